package bdd

type operation uint32

const (
	opBranch operation = iota + 1
	opAnd
	opOr
	opMinus
	opMeets
	opImage
	opPreimage
	opKeep
	opForget
)

// key names a call. Its third operand shares a word with the operation.
type key struct {
	a, b node
	rest uint32
}

const mostNodes = 1 << 28

func tag(op operation, third node) uint32 { return uint32(op)*mostNodes | uint32(third) }

type line struct {
	key
	result node
}

// cache remembers recent results. A collision overwrites.
type cache struct {
	lines []line
	shift uint8
	puts  int
}

const (
	minCacheBits = 10
	maxCacheBits = 25 // half a gigabyte
)

func newCache() cache { return cache{lines: make([]line, 1<<minCacheBits), shift: 64 - minCacheBits} }

func (c *cache) line(k key) *line {
	hash := (uint64(k.a)<<32 | uint64(k.b)) * 0x9e3779b97f4a7c15
	return &c.lines[(hash^hash>>32+uint64(k.rest))*0xbf58476d1ce4e5b9>>c.shift]
}

func (c *cache) get(k key) (node, bool) {
	l := c.line(k)
	return l.result, l.key == k
}

// put also grows the cache each time that it has been written over: the calls worth remembering
// can outnumber the nodes many times, and forgetting them costs exponential time.
func (c *cache) put(k key, result node) node {
	if c.puts++; c.puts > len(c.lines) && len(c.lines) < 1<<maxCacheBits {
		old := c.lines
		c.lines, c.shift, c.puts = make([]line, 2*len(old)), c.shift-1, 0
		for _, l := range old {
			if l.rest != 0 {
				*c.line(l.key) = l
			}
		}
	}
	*c.line(k) = line{k, result}
	return result
}
