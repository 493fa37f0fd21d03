package network

import (
	"cmp"
	"maps"
	"slices"

	"symsync/internal/process"
	"symsync/internal/work"
	"symsync/ir"
)

// Survey guesses which wires a model has, by running each process for a while on any message that
// has been sent to it. A wire too many only costs time, and a search finds those that are missing.
func Survey(m *process.Model, x process.Explorer, meter *work.Meter) []Wire {
	s := &survey{model: m, explorer: x, meter: meter, wires: map[Wire]bool{}, processes: make([]surveyed, len(m.Processes))}
	for p := range ir.ProcessID(len(m.Processes)) {
		s.processes[p] = surveyed{met: map[ir.StateID]bool{}, sent: map[process.Message]bool{}, tries: surveyTries}
		s.meet(p, x.Initial(p))
	}
	for ; len(s.todo) > 0; s.todo = s.todo[1:] {
		s.todo[0]()
	}
	return SortWires(slices.Collect(maps.Keys(s.wires)))
}

// SortWires sorts by receiver, lane and sender, and drops repeats.
func SortWires(wires []Wire) []Wire {
	slices.SortFunc(wires, func(a, b Wire) int {
		return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.Lane, b.Lane), cmp.Compare(a.From, b.From))
	})
	return slices.Compact(wires)
}

// A process may meet this many states, and more for each wire that it turns out to have.
const surveyTries = 40

type survey struct {
	model     *process.Model
	explorer  process.Explorer
	meter     *work.Meter
	wires     map[Wire]bool
	processes []surveyed
	todo      []func()
}

type surveyed struct {
	met     map[ir.StateID]bool
	sent    map[process.Message]bool
	waiting []ir.StateID
	inbox   []process.Message
	tries   int
}

func (s *survey) meet(p ir.ProcessID, id ir.StateID) {
	known := &s.processes[p]
	if known.met[id] || known.tries <= 0 {
		return
	}
	known.met[id] = true
	known.tries--
	s.todo = append(s.todo, func() {
		state := s.explorer.State(p, id)
		for i := range state.Own {
			s.meter.Spend(200)
			if move := &state.Own[i]; move.Op == ir.Send {
				s.send(move.Peer, process.Message{From: p, Label: move.Label})
			}
			s.meet(p, state.Own[i].To)
		}
		if state.Between {
			known.waiting = append(known.waiting, id)
			for _, m := range known.inbox {
				s.take(p, id, m)
			}
		}
	})
}

func (s *survey) send(to ir.ProcessID, m process.Message) {
	receiver := &s.processes[to]
	if w := (Wire{m.From, process.QueueOf(s.model.Queues, s.explorer, to, m)}); !s.wires[w] {
		s.wires[w] = true
		receiver.tries += surveyTries / 4
		s.processes[m.From].tries += surveyTries / 4
	}
	if !receiver.sent[m] {
		receiver.sent[m], receiver.inbox = true, append(receiver.inbox, m)
		for _, id := range receiver.waiting {
			s.take(to, id, m)
		}
	}
}

func (s *survey) take(p ir.ProcessID, id ir.StateID, m process.Message) {
	if s.processes[p].tries > 0 {
		s.meter.Spend(100)
		for _, move := range s.explorer.Take(p, id, m).Moves {
			s.meet(p, move.To)
		}
	}
}
