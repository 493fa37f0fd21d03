// Package simulate holds one configuration with real queues, and changes it in place. It keeps no
// history and checks nothing, so it is fast enough for the millions of steps that walks and the
// shortening of runs take. Whatever they find is then checked by package replay.
package simulate

import (
	"cmp"
	"encoding/binary"
	"slices"

	"symsync/internal/process"
	"symsync/internal/work"
	"symsync/ir"
)

// What the operations cost, as measured.
const (
	stepCost  work.Units = 60
	offerCost work.Units = 25
	localCost work.Units = 150
)

// Configuration has a state for each process, and the queues. Its methods may Halt, as its explorer and its meter do.
type Configuration struct {
	States []ir.StateID // by process

	model   *process.Model
	x       process.Explorer
	meter   *work.Meter
	now     []*local   // by process
	first   []*local   // likewise
	locals  [][]*local // by process and state, filled on demand
	inboxes [][]queue  // by receiver, in the order of the lanes
	busy    int        // how many processes are ir.Busy
	judge
}

// local is a local state.
type local struct {
	*process.State
	id    ir.StateID
	views []uint64 // by watched condition: a hash of what it reads here
	all   uint64   // a hash of the views

	listens []ir.Lane // filled on demand
}

// queue has its messages from head on, the oldest first. A bag keeps them sorted.
type queue struct {
	lane     ir.Lane
	head     int
	messages []process.Message
}

func (q *queue) content() []process.Message { return q.messages[q.head:] }

// Option is a move that a process can make now.
type Option struct {
	Move      *process.Move
	Rank      int32 // its place among the state's own moves, or among those for its message
	queue, at int32 // where a receive finds its message
}

// New returns the initial configuration. Of the invariants and goals, it can test only those watched.
func New(m *process.Model, x process.Explorer, meter *work.Meter, watched ...ir.PropertyID) *Configuration {
	count := len(m.Processes)
	n := &Configuration{
		States: make([]ir.StateID, count), model: m, x: x, meter: meter, judge: newJudge(m, watched),
		now: make([]*local, count), locals: make([][]*local, count), inboxes: make([][]queue, count),
	}
	for p := range ir.ProcessID(count) {
		n.now[p] = &local{State: &process.State{Rest: ir.Final}, views: make([]uint64, len(n.watches))}
		n.first = append(n.first, n.local(p, x.Initial(p)))
	}
	n.Reset()
	return n
}

// Reset goes back to the initial configuration.
func (n *Configuration) Reset() {
	for p, first := range n.first {
		n.enter(ir.ProcessID(p), first)
		n.empty(ir.ProcessID(p))
	}
}

func (n *Configuration) empty(p ir.ProcessID) {
	n.meter.Spend(work.Units(10 + 2*len(n.inboxes[p])))
	for i := range n.inboxes[p] {
		q := &n.inboxes[p][i]
		q.head, q.messages = 0, q.messages[:0]
	}
}

// State is the state that a process is in.
func (n *Configuration) State(p ir.ProcessID) *process.State { return n.now[p].State }

func (n *Configuration) local(p ir.ProcessID, s ir.StateID) *local {
	if int(s) >= len(n.locals[p]) {
		n.locals[p] = append(n.locals[p], make([]*local, int(s)+1-len(n.locals[p]))...)
	}
	if n.locals[p][s] == nil {
		n.meter.Spend(localCost)
		l := &local{State: n.x.State(p, s), id: s}
		n.view(p, l)
		n.locals[p][s] = l
	}
	return n.locals[p][s]
}

func (n *Configuration) enter(p ir.ProcessID, l *local) {
	old := n.now[p]
	n.now[p], n.States[p] = l, l.id
	if old.Rest == ir.Busy {
		n.busy--
	}
	if l.Rest == ir.Busy {
		n.busy++
	}
	if old.all != l.all {
		for i := range n.watches {
			n.watches[i].sight ^= old.views[i] ^ l.views[i]
		}
	}
}

// Options appends all that a process can do.
func (n *Configuration) Options(options []Option, p ir.ProcessID) []Option {
	options, _ = n.SomeOptions(options, p, 0, -1)
	return options
}

// SomeOptions appends the process's own moves, and those for at most limit messages, if that is
// not negative. The offset picks them. It also reports whether it met a message that is refused.
func (n *Configuration) SomeOptions(options []Option, p ir.ProcessID, offset, limit int) (_ []Option, refused bool) {
	state, inbox := n.now[p], n.inboxes[p]
	options = appendMoves(options, state.Own, 0, 0)
	cost := work.Units(10 + 4*len(state.Own))
	for i := 0; state.Between && i < len(inbox) && limit != 0; i++ {
		q := i
		if offset > 0 && len(inbox) > 1 {
			q = (i + offset) % len(inbox)
		}
		cost += 3
		messages, bag := inbox[q].content(), n.model.Queues == ir.Unordered
		for at := range messages {
			if bag {
				at = (at + offset) % len(messages)
			}
			if cost += 2; at > 0 && messages[at-1] == messages[at] {
				continue
			}
			cost += offerCost
			reaction := n.x.Take(p, state.id, messages[at])
			if reaction.Deferred {
				continue
			}
			if len(reaction.Moves) == 0 {
				refused = true
			} else {
				options, limit, cost = appendMoves(options, reaction.Moves, q, at), limit-1, cost+work.Units(4*len(reaction.Moves))
			}
			if !bag || limit == 0 {
				break
			}
		}
	}
	n.meter.Spend(cost)
	return options, refused
}

func appendMoves(options []Option, moves []process.Move, queue, at int) []Option {
	for i := range moves {
		options = append(options, Option{&moves[i], int32(i), int32(queue), int32(at)})
	}
	return options
}

// Apply makes a move that was offered in this very configuration.
func (n *Configuration) Apply(p ir.ProcessID, o Option) {
	n.meter.Spend(stepCost)
	switch move := o.Move; move.Op {
	case ir.Send:
		m := process.Message{From: p, Label: move.Label}
		q := n.queue(process.QueueOf(n.model.Queues, n.x, move.Peer, m))
		at := len(q.content())
		if n.model.Queues == ir.Unordered {
			at, _ = slices.BinarySearchFunc(q.content(), m, func(a, b process.Message) int {
				return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.Label, b.Label))
			})
			n.meter.Spend(work.Units(20 + len(q.content())/4))
		}
		q.messages = slices.Insert(q.messages, q.head+at, m)
	case ir.Receive:
		q := &n.inboxes[p][o.queue]
		copy(q.content()[1:], q.content()[:o.at])
		q.head++
	}
	n.enter(p, n.local(p, o.Move.To))
}

// find gives a queue's place in its owner's inbox, or where it would go.
func (n *Configuration) find(name process.Queue) (int, bool) {
	inbox := n.inboxes[name.To]
	if len(inbox) > 0 && inbox[0].lane == name.Lane {
		return 0, true
	}
	return slices.BinarySearchFunc(inbox, name.Lane, func(q queue, lane ir.Lane) int { return int(q.lane - lane) })
}

// Repeat makes a move that is known to be possible here.
func (n *Configuration) Repeat(p ir.ProcessID, move *process.Move) {
	o := Option{Move: move}
	if move.Op == ir.Receive {
		m := process.Message{From: move.Peer, Label: move.Label}
		q, _ := n.find(process.QueueOf(n.model.Queues, n.x, p, m))
		o.queue, o.at = int32(q), int32(slices.Index(n.inboxes[p][q].content(), m))
	}
	n.Apply(p, o)
}

func (n *Configuration) queue(name process.Queue) *queue {
	i, found := n.find(name)
	if !found {
		n.inboxes[name.To] = slices.Insert(n.inboxes[name.To], i, queue{lane: name.Lane})
	}
	return &n.inboxes[name.To][i]
}

// Target names the queue that a send appends to.
func (n *Configuration) Target(p ir.ProcessID, send *process.Move) process.Queue {
	return process.QueueOf(n.model.Queues, n.x, send.Peer, process.Message{From: p, Label: send.Label})
}

// Content is what a queue holds. It is valid until the configuration changes.
func (n *Configuration) Content(name process.Queue) []process.Message {
	if i, found := n.find(name); found {
		return n.inboxes[name.To][i].content()
	}
	return nil
}

// Save appends the configuration in a form that is equal for equal ones.
func (n *Configuration) Save(key []byte) []byte {
	start := len(key)
	for p, inbox := range n.inboxes {
		key = binary.AppendUvarint(key, uint64(n.States[p]))
		for i := range inbox {
			for _, m := range inbox[i].content() {
				key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(m.From)+1), uint64(m.Label))
			}
		}
		key = append(key, 0)
	}
	n.meter.Spend(work.Units(3 * (len(key) - start)))
	return key
}

// Load goes to a configuration that Save has written.
func (n *Configuration) Load(key []byte) {
	n.meter.Spend(work.Units(6 * len(key)))
	next := func() uint64 {
		value, size := binary.Uvarint(key)
		key = key[size:]
		return value
	}
	for p := range ir.ProcessID(len(n.now)) {
		n.enter(p, n.locals[p][next()])
		n.empty(p)
		for from := next(); from != 0; from = next() {
			m := process.Message{From: ir.ProcessID(from - 1), Label: ir.LabelID(next())}
			q := n.queue(process.QueueOf(n.model.Queues, n.x, p, m))
			q.messages = append(q.messages, m)
		}
	}
}
