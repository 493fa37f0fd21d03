package process

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"symsync/internal/read/limits"
	"symsync/internal/work"
	"symsync/ir"
)

// room says how many deferred messages fit on each shelf, and has no limits if it is nil. A listing
// has every list that fits, so the room should be no more than runs need.
type room map[shelf]int

// A shelf counts the messages in a process's list: all, those of one sender, or of one kind from it.
type shelf struct {
	to, from ir.ProcessID
	kind     string
}

const anyone ir.ProcessID = -1

// loads yields the shelves of a message, and how full they are once it has joined the list.
func loads(x Explorer, p ir.ProcessID, list []Message, m Message) func(func(shelf, int) bool) {
	return func(yield func(shelf, int) bool) {
		kind, fromSender, ofKind := x.Label(m.Label).Kind, 1, 1
		for _, other := range list {
			if other.From == m.From {
				if fromSender++; x.Label(other.Label).Kind == kind {
					ofKind++
				}
			}
		}
		_ = yield(shelf{p, anyone, ""}, len(list)+1) && yield(shelf{p, m.From, ""}, fromSender) && yield(shelf{p, m.From, kind}, ofKind)
	}
}

func (r room) fits(x Explorer, p ir.ProcessID, list []Message, m Message) bool {
	for shelf, n := range loads(x, p, list, m) {
		if r != nil && n > r[shelf] {
			return false
		}
	}
	return true
}

// DeferError says why no list can stand for the deferred messages.
type DeferError struct{ Reason string }

func (e *DeferError) Error() string { return e.Reason }

// grow makes room for a message that a state defers.
func (r room) grow(e *stasher, p ir.ProcessID, s ir.StateID, m Message) {
	for shelf, n := range loads(e, p, e.holders[p][s].list, m) {
		if r[shelf] = max(r[shelf], n); shelf.from != anyone && n > limits.Deferred {
			work.Halt(&DeferError{fmt.Sprintf("%s can defer more than %d messages from %s, so its list of them may grow for ever",
				e.Processes[p].Name, limits.Deferred, e.Processes[m.From].Name)})
		}
	}
}

// Defers reports whether some process has a defer.
func (m *Model) Defers() bool {
	return slices.ContainsFunc(m.Processes, func(p Process) bool { return p.Defers })
}

// NewStash gives the lists the room that some random runs need. It may Halt, with a *DeferError too.
func NewStash(m *Model, x Explorer) *Stash {
	const walks, tries = 24, 1000
	if m.Queues == ir.Unordered {
		work.Halt(&DeferError{"deferred messages can be listed only for queues that keep their order"})
	}
	e, needed, random := newStash(m, nil).over(x), room{}, rand.New(rand.NewPCG(1, 2))
	n := len(m.Processes)
	states, queues, pace := make([]ir.StateID, n), make([][]Message, n), make([]int, n)
	var moves []Move
	for range walks {
		for p := range ir.ProcessID(n) {
			states[p], queues[p], pace[p] = e.Initial(p), nil, 1<<(2*random.IntN(3))
		}
		for try, idle := 0, 0; try < tries && idle < 32*n; try, idle = try+1, idle+1 {
			p := ir.ProcessID(random.IntN(n))
			if x.Meter().Spend(50); random.IntN(pace[p]) > 0 {
				continue
			}
			moves = append(moves[:0], e.State(p, states[p]).Own...)
			head := -1
			if queue := queues[p]; len(queue) > 0 {
				lane := e.lane(queue[random.IntN(len(queue))])
				head = slices.IndexFunc(queue, func(m Message) bool { return e.lane(m) == lane })
				moves = append(moves, e.Take(p, states[p], queue[head]).Moves...)
			}
			if len(moves) == 0 {
				continue
			}
			move := moves[random.IntN(len(moves))]
			switch idle = 0; move.Op {
			case ir.Send:
				queues[move.Peer] = append(queues[move.Peer], Message{p, move.Label})
			case ir.Receive:
				if len(e.holders[p][move.To].list) > len(e.holders[p][states[p]].list) {
					needed.grow(e, p, states[p], queues[p][head])
				}
				queues[p] = slices.Delete(queues[p], head, head+1)
			}
			states[p] = move.To
		}
	}
	return newStash(m, needed)
}

// Widen gives a stash that also has room for a message that a state of one of this one's explorers
// defers. It may Halt with a *DeferError.
func (s *Stash) Widen(x Explorer, p ir.ProcessID, from ir.StateID, m Message) *Stash {
	wider := maps.Clone(s.room)
	wider.grow(x.(*stasher), p, from, m)
	for shelf, n := range wider {
		if n > s.room[shelf] { // A list that has no bound should not take a search for each message.
			wider[shelf] += n / 4
		}
	}
	return newStash(s.source, wider)
}
