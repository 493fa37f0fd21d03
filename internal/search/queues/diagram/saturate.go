package diagram

import (
	"slices"

	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// A Space is the search of a network under one order of the levels.
type Space struct {
	*forest
	net     *network.Network
	levels  []levelInfo
	levelOf []level // by slot

	tails     map[tail]*relation
	relations int
	headsOf   operand
	asked     [][][]uint64 // by queue and letter, a bit for each state
	meetings  map[meeting]bool

	frames   []*frame // the nodes that are being closed, from the top down
	fired    []edge
	all      node       // every configuration, once the search has ended
	peak     int        // of the nodes held
	learning work.Units // spent on asking the network, which any order would have had to do
	pauseAt  work.Units
	pause    func() // if set, called where the search can be left, looked at, and collected
}

type levelInfo struct {
	slot       network.Slot
	process    ir.ProcessID    // the level's own, or the receiver of its queue
	queue      network.QueueID // or NoQueue
	steps      *relation       // those for which this is the highest level
	partners   []level         // the lower ones among its process and that process's queues
	projection operand
	met        []operand // by value; 0 if it has not occurred
	spare      []*frame
}

func newSpace(n *network.Network, order []network.Slot) *Space {
	s := &Space{
		forest: newForest(n.Meter), net: n, levels: make([]levelInfo, 1+len(order)), levelOf: make([]level, len(order)),
		tails: map[tail]*relation{}, asked: make([][][]uint64, len(n.Queues)), meetings: map[meeting]bool{},
	}
	s.headsOf = s.newOperand()
	for i, slot := range order {
		s.levelOf[slot] = level(len(order) - i)
		s.levels[s.levelOf[slot]] = levelInfo{slot: slot, process: ir.ProcessID(slot), queue: network.NoQueue, projection: s.newOperand()}
	}
	for q := range network.QueueID(len(n.Queues)) {
		queue, receiver := s.levelOf[n.Slot(q)], s.levelOf[n.Queues[q].To]
		s.levels[queue].process, s.levels[queue].queue = n.Queues[q].To, q
		upper := &s.levels[max(queue, receiver)]
		upper.partners = append(upper.partners, min(queue, receiver))
	}
	n.Meter.Spend(work.Units(3000 + 200*len(order)))
	return s
}

func (s *Space) initial() node {
	c, n := s.net.Initial(), unit
	for at := level(1); int(at) < len(s.levels); at++ {
		s.push(c[s.levels[at].slot], n)
		n = s.pop(at, len(s.stack)-1)
	}
	return n
}

// A frame is a node while it is being closed.
type frame struct {
	level    level
	source   node
	branches []branch // by value
	values   []int32  // those that have a branch
	todo     []int32
	done     int // how many of todo
	current  int32
}

type branch struct {
	set    node
	fired  node // the part of the set that is closed, and on which this level's steps have been fired
	queued bool
}

// saturate closes a set under the steps at and below its level. It may be given a closed part.
// What the steps add to a branch is united first and closed later, so no work goes into closing
// what was there already.
func (s *Space) saturate(n, closed node) node {
	if known := s.closure(n); known != empty {
		return known
	}
	f := s.open(n, closed)
	for f.next() {
		if s.pause != nil && s.meter.Spent() >= s.pauseAt {
			s.pause()
		}
		s.advance(f)
		for _, e := range s.fire(f) {
			s.include(f, e)
		}
	}
	n = s.nodeOf(f, empty)
	s.setClosure(f.source, n)
	s.setClosure(n, n)
	s.release(f)
	return n
}

func (s *Space) open(n, closed node) *frame {
	l := &s.levels[s.level(n)]
	f := &frame{level: s.level(n)}
	if last := len(l.spare) - 1; last >= 0 {
		f, l.spare = l.spare[last], l.spare[:last]
	}
	f.source, s.frames = n, append(s.frames, f)
	edges, done := s.edges(n), s.edges(closed)
	s.meter.Spend(nodeCost + 2*edgeCost*work.Units(len(edges)))
	f.reserve(edges[len(edges)-1].value)
	for _, e := range edges {
		b := branch{set: e.to}
		if len(done) > 0 && done[0].value == e.value {
			b.fired, done = done[0].to, done[1:]
		}
		if b.queued = b.set != b.fired; b.queued {
			f.todo = append(f.todo, e.value)
		}
		f.branches[e.value], f.values = b, append(f.values, e.value)
	}
	return f
}

func (s *Space) release(f *frame) {
	for _, v := range f.values {
		f.branches[v] = branch{}
	}
	f.values, f.todo, f.done, s.frames = f.values[:0], f.todo[:0], 0, s.frames[:len(s.frames)-1]
	s.levels[f.level].spare = append(s.levels[f.level].spare, f)
}

func (f *frame) reserve(value int32) {
	if int(value) >= len(f.branches) {
		f.branches = append(f.branches, make([]branch, int(value)+1-len(f.branches))...)
	}
}

// next picks the branch that has waited longest.
func (f *frame) next() bool {
	if f.done == len(f.todo) {
		return false
	}
	f.current = f.todo[f.done]
	f.branches[f.current].queued = false
	f.done++
	return true
}

// advance closes the current branch under the lower levels' steps.
func (s *Space) advance(f *frame) {
	b := &f.branches[f.current]
	b.set = s.saturate(b.set, b.fired)
	b.fired = b.set
}

// fire gives what this level's steps make of the current branch. The result lasts until the next call.
func (s *Space) fire(f *frame) []edge {
	e, base := edge{f.current, f.branches[f.current].set}, len(s.stack)
	s.meter.Spend(4 * edgeCost)
	s.learn(f.level, e)
	if r := s.levels[f.level].steps; r != nil {
		s.apply(r, e)
	}
	s.fired, s.stack = append(s.fired[:0], s.stack[base:]...), s.stack[:base]
	return s.fired
}

// include adds to a branch, and reports whether that has grown.
func (s *Space) include(f *frame, e edge) bool {
	f.reserve(e.value)
	b := &f.branches[e.value]
	united := s.union(b.set, e.to)
	if united == b.set {
		return false
	}
	if b.set == empty {
		f.values = append(f.values, e.value)
	}
	if b.set = united; !b.queued {
		b.queued, f.todo = true, append(f.todo, e.value)
	}
	return true
}

// nodeOf makes a node of a frame, with more in its current branch.
func (s *Space) nodeOf(f *frame, more node) node {
	base := len(s.stack)
	slices.Sort(f.values)
	for _, v := range f.values {
		set := f.branches[v].set
		if v == f.current {
			set = s.union(set, more)
		}
		s.push(v, set)
	}
	return s.pop(f.level, base)
}

// soFar gives, for each frame, the configurations that have been found from its source.
func (s *Space) soFar() []node {
	sets := make([]node, len(s.frames)+1)
	for i, f := range slices.Backward(s.frames) {
		sets[i] = s.nodeOf(f, sets[i+1])
	}
	return sets[:len(s.frames)]
}

func (s *Space) tidy() {
	if len(s.arena) < s.collectAt {
		return
	}
	s.collect(func(visit func(*node)) {
		for _, f := range s.frames {
			visit(&f.source)
			for _, v := range f.values {
				visit(&f.branches[v].set)
				visit(&f.branches[v].fired)
			}
		}
	})
}
