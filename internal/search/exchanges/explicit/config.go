package explicit

import (
	"math/bits"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// config is a packed configuration.
type config []uint64

// place is the number of a bit in a config.
type place uint32

// field is a run of at most 64 bits.
type field struct{ at, width place }

func (c config) has(p place) bool { return c[p/64]>>(p%64)&1 != 0 }
func (c config) add(p place)      { c[p/64] |= 1 << (p % 64) }
func (c config) drop(p place)     { c[p/64] &^= 1 << (p % 64) }

func (c config) get(f field) uint64 {
	word, shift := f.at/64, f.at%64
	value := c[word] >> shift
	if shift+f.width > 64 {
		value |= c[word+1] << (64 - shift)
	}
	return value & (1<<f.width - 1)
}

func (c config) set(f field, value uint64) {
	word, shift, mask := f.at/64, f.at%64, uint64(1)<<f.width-1
	c[word] = c[word]&^(mask<<shift) | value<<shift
	if shift+f.width > 64 {
		c[word+1] = c[word+1]&^(mask>>(64-shift)) | value>>(64-shift)
	}
}

// merge adds the n bits at from to those at to.
func (c config) merge(to, from, n place) {
	for done := place(0); done < n; done += 64 {
		width := min(64, n-done)
		target := field{to + done, width}
		c.set(target, c.get(target)|c.get(field{from + done, width}))
	}
}

// set is the place of a set of processes.
type set place

func (s set) of(p ir.ProcessID) place { return place(s) + place(p) }

// row is a row of B. Its parts are adjacent, so that one merge adds a row to another.
type row struct {
	owner      ir.ProcessID
	front, box set
	cutsHeld   place // the held message's destination is in cut; otherwise cut equals box
}

// layout says where everything is in a config. The key words come first: two configurations
// can stand for each other only if those are equal.
type layout struct {
	states   []field
	heads    []field // with pairwise queues, in the base: 0, or 1 + the kind of the queue's head
	held     field   // 0 in the base, else 1 + the held message's channel
	payload  field   // the held message's
	keyWords int

	blocked        place // by channel: it has an unmatched message
	rows           []row
	rowOf          []*row // by process; nil if one bit for each channel says it all
	post, got, owe set
	count          field
	processes      place

	// Of the bits past the key, these are better clear, and these better set.
	burdens, powers config
}

func newLayout(q *engine.Query, kinds []int) *layout {
	m := q.Model
	l := &layout{processes: place(len(m.Processes)), rowOf: make([]*row, len(m.Processes))}
	var end place
	take := func(n place) place { end += n; return end - n }
	upTo := func(n int) field {
		width := place(bits.Len(uint(n)))
		if width == 0 {
			return field{}
		}
		return field{take(width), width}
	}
	for _, p := range m.Processes {
		l.states = append(l.states, upTo(len(p.States)-1))
	}
	for _, count := range kinds {
		l.heads = append(l.heads, upTo(count))
	}
	labels := 1
	for _, c := range m.Channels {
		labels = max(labels, len(c.Labels))
	}
	l.held, l.payload = upTo(max(1, len(m.Channels))), upTo(labels-1)
	l.keyWords = int(end+63) / 64
	end = place(64 * l.keyWords)

	l.blocked = take(place(len(m.Channels)))
	for p := range ir.ProcessID(len(m.Processes)) {
		if m.Shared(p) {
			l.rows = append(l.rows, row{p, set(take(l.processes)), set(take(l.processes)), take(1)})
		}
	}
	for i := range l.rows {
		l.rowOf[l.rows[i].owner] = &l.rows[i]
	}
	if q.K > 1 {
		l.owe = set(take(l.processes))
	}
	l.post = set(take(l.processes))
	if q.K > 1 {
		l.got = set(take(l.processes))
	}
	l.count = upTo(q.K + 2)

	words := (end + 63) / 64
	l.burdens, l.powers = make(config, words), make(config, words)
	for p := l.blocked; p < l.count.at; p++ {
		if p < place(l.post) {
			l.burdens.add(p)
		} else {
			l.powers.add(p)
		}
	}
	if !q.Uses(engine.Dominance) {
		l.keyWords = int(words)
	}
	return l
}

func (l *layout) blank() config { return make(config, len(l.burdens)) }

func (l *layout) state(c config, p ir.ProcessID) ir.StateID { return ir.StateID(c.get(l.states[p])) }

func (l *layout) isBlocked(c config, channel reduced.ChannelID) bool {
	return c.has(l.blocked + place(channel))
}

func (l *layout) heldOn(c config) (channel reduced.ChannelID, ok bool) {
	value := c.get(l.held)
	return reduced.ChannelID(value) - 1, value != 0
}

// dominates reports whether a can do all that b can, given equal keys. A smaller B forbids
// fewer exchanges, and a smaller owe with a larger post, got and count is nearer to a violation.
func (l *layout) dominates(a, b config) bool {
	for i := l.keyWords; i < len(a); i++ {
		if a[i]&^b[i]&l.burdens[i]|b[i]&^a[i]&l.powers[i] != 0 {
			return false
		}
	}
	return a.get(l.count) >= b.get(l.count)
}
