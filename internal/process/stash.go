package process

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"symsync/internal/work"
	"symsync/ir"
)

// A Stash is a model without defer that behaves like one with it. A process receives a message that
// it defers when it first looks at it, and keeps it in a list in its local state. The list followed
// by the queue is the real queue, so both models have the same faults, as long as the lists fit.
type Stash struct {
	// Model has the source's properties, and then the three invariants of the lists.
	*Model
	source *Model
	room   room
}

// A mark is a fault that lies in a list, where no test of the queues can see it.
type mark int32

const (
	unmarked mark = iota
	leftOver      // the process has ended
	refused       // it waits, and can take none of the messages that come next
	overfull      // it has deferred a message for which there is no room, and stops
)

// Conditions below AtStart test the marks.
func (m mark) condition() Condition { return AtStart - Condition(m) }
func markOf(c Condition) mark       { return max(mark(AtStart-c), unmarked) }

var markTexts = [...]struct{ claim, failure string }{
	leftOver: {"no process ends with a deferred message", "it has ended with a deferred message"},
	refused:  {"no process refuses a message that it has deferred", "it cannot take a message that it has deferred"},
	overfull: {"the deferred messages fit their lists", "its list of deferred messages is full"},
}

func newStash(source *Model, room room) *Stash {
	m := *source
	s := &Stash{&m, source, room}
	m.Processes, m.Properties = slices.Clone(m.Processes), slices.Clip(m.Properties)
	for p, about := range m.Processes {
		if about.Defers {
			m.Processes[p] = Process{Name: about.Name, Vars: append(slices.Clip(about.Vars), "(deferred)")}
		}
	}
	for mark := leftOver; mark <= overfull; mark++ {
		m.Properties = append(m.Properties, Property{Kind: ir.Invariant, Name: markTexts[mark].claim, Target: mark.condition(), Implicit: true})
	}
	m.Open = func(meter *work.Meter) Explorer { return s.over(source.Open(meter)) }
	return s
}

func (s *Stash) property(m mark) ir.PropertyID {
	return ir.PropertyID(len(s.source.Properties)) + ir.PropertyID(m-leftOver)
}

// Overflow is the invariant that the lists fit. Until it is proved, no other proof counts.
func (s *Stash) Overflow() ir.PropertyID { return s.property(overfull) }

// Source names the source's property that one of the model's is a case of. Overflow is of none.
func (s *Stash) Source(id ir.PropertyID) (_ ir.PropertyID, ok bool) {
	switch id {
	case s.property(leftOver):
		return ir.PropertyID(ir.Orphan), true
	case s.property(refused):
		return ir.PropertyID(ir.Reception), true
	}
	return id, id != s.Overflow()
}

// Unstash gives the source's explorer under one of the model's, and a function that turns a move out
// of a state into the source's. That gives nil for a move that only puts a message into a list.
func (s *Stash) Unstash(x Explorer) (Explorer, func(p ir.ProcessID, from ir.StateID, move Move) *Move) {
	e := x.(*stasher)
	return e.Explorer, func(p ir.ProcessID, from ir.StateID, move Move) *Move {
		before, after := e.holders[p][from], e.holders[p][move.To]
		if len(after.list) > len(before.list) || after.full {
			return nil
		}
		if move.To = after.inner; move.Task == recall {
			i := 0
			for i < len(after.list) && after.list[i] == before.list[i] {
				i++
			}
			move.Action, move.Task = ir.Action{Op: ir.Receive, Peer: before.list[i].From, Label: before.list[i].Label}, Due
		}
		return &move
	}
}

// recall is the task of a silent step that takes a message out of a list.
const recall Task = Settle - 1

// stasher is the explorer of a Stash. It shares its labels with the source's.
type stasher struct {
	Explorer
	*Stash
	holders [][]*holder // by process
	numbers map[holderKey]ir.StateID
	bytes   uint64
}

// holder is a state of the source with a list. With pairwise queues the list is sorted by sender.
type holder struct {
	inner ir.StateID
	list  []Message
	full  bool

	// These are filled in by State.
	state *State
	mark  mark
	shut  []ir.Lane // those whose next message lies in the list
}

type holderKey struct {
	process ir.ProcessID
	inner   ir.StateID
	list    string
	full    bool
}

func (s *Stash) over(x Explorer) *stasher {
	return &stasher{Explorer: x, Stash: s, holders: make([][]*holder, len(s.Processes)), numbers: map[holderKey]ir.StateID{}}
}

func (e *stasher) number(p ir.ProcessID, inner ir.StateID, list []Message, full bool) ir.StateID {
	e.Meter().Spend(work.Units(100 + 10*len(list)))
	var packed []byte
	for _, m := range list {
		packed = binary.AppendUvarint(binary.AppendUvarint(packed, uint64(m.From)), uint64(m.Label))
	}
	key := holderKey{p, inner, string(packed), full}
	s, ok := e.numbers[key]
	if !ok {
		s = ir.StateID(len(e.holders[p]))
		e.numbers[key], e.holders[p] = s, append(e.holders[p], &holder{inner: inner, list: list, full: full})
		e.bytes += uint64(300 + 12*len(list))
	}
	return s
}

// carry appends the source's moves, with a list for their targets.
func (e *stasher) carry(to, moves []Move, p ir.ProcessID, list []Message) []Move {
	for _, move := range moves {
		move.To = e.number(p, move.To, list, false)
		to = append(to, move)
	}
	return to
}

func (e *stasher) lane(m Message) ir.Lane { return QueueOf(e.Queues, e.Explorer, 0, m).Lane }

func (e *stasher) Initial(p ir.ProcessID) ir.StateID {
	return e.number(p, e.Explorer.Initial(p), nil, false)
}

func (e *stasher) State(p ir.ProcessID, s ir.StateID) *State { return e.complete(p, s).state }

func (e *stasher) complete(p ir.ProcessID, s ir.StateID) *holder {
	h := e.holders[p][s]
	if h.state != nil {
		return h
	}
	if h.full {
		h.state, h.mark = &State{}, overfull
		return h
	}
	state := *e.Explorer.State(p, h.inner)
	state.Defers, state.Own = false, e.carry(nil, state.Own, p, h.list)
	for i, m := range h.list {
		if !state.Between || slices.Contains(h.shut, e.lane(m)) {
			continue
		}
		reaction := e.Explorer.Take(p, h.inner, m)
		if reaction.Deferred {
			continue
		}
		h.shut = append(h.shut, e.lane(m))
		for _, move := range e.carry(nil, reaction.Moves, p, slices.Concat(h.list[:i], h.list[i+1:])) {
			move.Action, move.Task = ir.Action{Op: ir.Silent}, recall
			state.Own, state.Rest = append(state.Own, move), ir.Busy
		}
	}
	switch lanes := HasLanes(e.Queues); {
	case state.Rest == ir.Final && len(h.list) > 0:
		// A mailbox that is not empty rules out a deadlock, and so does a busy process.
		if h.mark = leftOver; !lanes {
			state.Rest = ir.Busy
		}
	case state.Rest == ir.Waiting && h.shut != nil && (!lanes || len(e.open(p, h)) == 0):
		h.mark, state.Rest, state.Between = refused, ir.Busy, false
	case h.shut != nil && !lanes:
		state.Between = false
	}
	h.state, e.bytes = &state, e.bytes+uint64(64*len(state.Own))
	return h
}

func (e *stasher) open(p ir.ProcessID, h *holder) []ir.Lane {
	return slices.DeleteFunc(slices.Clone(e.Explorer.Listens(p, h.inner)), func(lane ir.Lane) bool { return slices.Contains(h.shut, lane) })
}

func (e *stasher) Listens(p ir.ProcessID, s ir.StateID) []ir.Lane { return e.open(p, e.complete(p, s)) }

func (e *stasher) Take(p ir.ProcessID, s ir.StateID, m Message) Reaction {
	h := e.complete(p, s)
	if !h.state.Between || slices.Contains(h.shut, e.lane(m)) {
		return Reaction{}
	}
	reaction := e.Explorer.Take(p, h.inner, m)
	if !reaction.Deferred {
		return Reaction{Moves: e.carry(nil, reaction.Moves, p, h.list)}
	}
	move := Move{Action: ir.Action{Op: ir.Receive, Peer: m.From, Label: m.Label}}
	for _, want := range e.Explorer.Wants(p, h.inner) {
		if want.Defers && want.Kind == e.Label(m.Label).Kind {
			move.Pos = want.Pos
		}
	}
	if e.room.fits(e, p, h.list, m) {
		end := len(h.list)
		for end > 0 && e.lane(h.list[end-1]) > e.lane(m) {
			end--
		}
		move.To = e.number(p, h.inner, slices.Concat(h.list[:end], []Message{m}, h.list[end:]), false)
	} else {
		move.To = e.number(p, h.inner, nil, true)
	}
	return Reaction{Moves: []Move{move}}
}

func (e *stasher) Wants(p ir.ProcessID, s ir.StateID) []Want {
	return e.Explorer.Wants(p, e.holders[p][s].inner)
}

func (e *stasher) Met(p ir.ProcessID) int { return len(e.holders[p]) }
func (e *stasher) Bytes() uint64          { return e.bytes + e.Explorer.Bytes() }

func (e *stasher) Describe(p ir.ProcessID, s ir.StateID) Description {
	h := e.holders[p][s]
	d := e.Explorer.Describe(p, h.inner)
	if e.source.Processes[p].Defers {
		texts := make([]string, len(h.list))
		for i, m := range h.list {
			texts[i] = e.Label(m.Label).Text + " from " + e.Processes[m.From].Name
		}
		if h.full {
			texts = []string{"too many"}
		}
		d.Values = append(d.Values, "["+strings.Join(texts, ", ")+"]")
	}
	if h.mark != unmarked && h.state.Rest == ir.Busy {
		d.Failure, d.Fault = markTexts[h.mark].failure, Fault{What: markTexts[h.mark].failure}
	}
	return d
}

func (e *stasher) Blame(p ir.ProcessID, excess string) *LimitError {
	if n := e.room[shelf{p, anyone, ""}]; n > 0 {
		excess += fmt.Sprintf(", counting a list of up to %d deferred messages", n)
	}
	return e.Explorer.Blame(p, excess)
}

func (e *stasher) inner(states []ir.StateID) []ir.StateID {
	inner := make([]ir.StateID, len(states))
	for p, s := range states {
		inner[p] = e.holders[p][s].inner
	}
	return inner
}

func (e *stasher) Meets(c Condition, states []ir.StateID) bool {
	if markOf(c) == unmarked {
		return e.Explorer.Meets(c, e.inner(states))
	}
	for p, s := range states {
		if e.View(c, ir.ProcessID(p), s) == 1 {
			return true
		}
	}
	return false
}

func (e *stasher) View(c Condition, p ir.ProcessID, s ir.StateID) View {
	switch markOf(c) {
	case unmarked:
		return e.Explorer.View(c, p, e.holders[p][s].inner)
	case e.complete(p, s).mark:
		return 1
	}
	return 0
}

func (e *stasher) Explain(c Condition, states []ir.StateID) (values string, defined bool) {
	if markOf(c) != unmarked {
		return "", true
	}
	return e.Explorer.Explain(c, e.inner(states))
}

func (e *stasher) Formula(c Condition) *ir.Formula {
	in := func(p ir.ProcessID, test func(ir.StateID) bool) *ir.Formula {
		f := &ir.Formula{Op: ir.In, Process: p, States: make([]bool, e.Met(p))}
		e.Meter().Spend(work.Units(4 * len(f.States)))
		for s := range f.States {
			f.States[s] = test(ir.StateID(s))
		}
		return f
	}
	if markOf(c) == unmarked {
		return ir.Fold(e.Explorer.Formula(c), func(f *ir.Formula, args []*ir.Formula) *ir.Formula {
			if f.Op != ir.In {
				return &ir.Formula{Op: f.Op, Args: args}
			}
			return in(f.Process, func(s ir.StateID) bool { return f.States[e.holders[f.Process][s].inner] })
		})
	}
	some := &ir.Formula{Op: ir.Or}
	for p := range ir.ProcessID(len(e.holders)) {
		// Completing a state may number others, so this stays with those that are complete.
		if f := in(p, func(s ir.StateID) bool { return e.holders[p][s].mark == markOf(c) }); slices.Contains(f.States, true) {
			some.Args = append(some.Args, f)
		}
	}
	return some
}
