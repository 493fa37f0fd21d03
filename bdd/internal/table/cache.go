package table

// Op names an operation.
type Op uint32

// The operations.
const (
	opAnd Op = iota + 1
	opOr
	opMinus
	opMeets
	Image    // a relation, forwards
	Preimage // a relation, backwards
	Keep     // quantify all variables but some
	Forget   // quantify some variables
	opRecall
)

// key names a call. Its third operand shares a word with the operation.
type key struct {
	a, b Node
	rest uint32
}

func tag(op Op, third Node) uint32 { return uint32(op)*mostNodes | uint32(third) }

type line struct {
	key
	result Node
}

// cache remembers recent results. A collision overwrites.
type cache struct {
	lines   []line
	shift   uint8
	grownAt int // in steps
}

func newCache(bits uint8) cache { return cache{lines: make([]line, 1<<bits), shift: 64 - bits} }

func (c *cache) line(k key) *line {
	hash := (uint64(k.a)<<32 | uint64(k.b)) + uint64(k.rest)*0xbf58476d1ce4e5b9
	return &c.lines[(hash^hash>>29)*0x9e3779b97f4a7c15>>(c.shift&63)]
}

func (c *cache) put(k key, result Node) Node {
	*c.line(k) = line{k, result}
	return result
}

const (
	maxLines     = 1 << 25 // half a gigabyte
	slotsPerLine = 2
	overwrites   = 16
)

// fit lets the cache grow with the table. It also grows once it has been written over many times:
// the calls worth remembering can far outnumber the nodes, and forgetting them costs exponential time.
func (c *cache) fit(t *Table) {
	if len(c.lines) == maxLines || len(c.lines)*slotsPerLine >= cap(t.slots) && t.steps-c.grownAt < overwrites*len(c.lines) {
		return
	}
	old := c.lines
	c.lines, c.shift, c.grownAt = make([]line, 2*len(old)), c.shift-1, t.steps
	for _, l := range old {
		if l.rest != 0 {
			*c.line(l.key) = l
		}
	}
	t.resized()
}

// Recall returns what Remember was told of a set, if the cache still has it. The subject is any node
// that tells one question from another.
func (t *Table) Recall(set, subject Node) (result Node, ok bool) {
	key := key{set, subject, tag(opRecall, 0)}
	if l := t.cache.line(key); l.key == key {
		return l.result, true
	}
	t.step()
	return Zero, false
}

// Remember puts a result of the caller's own in the cache, and returns it.
func (t *Table) Remember(set, subject, result Node) Node {
	return t.cache.put(key{set, subject, tag(opRecall, 0)}, result)
}

// Name returns a new node that is no BDD, and serves as a subject.
func (t *Table) Name() Node {
	t.names--
	return t.Keep(t.Branch(t.names, Zero, One))
}
