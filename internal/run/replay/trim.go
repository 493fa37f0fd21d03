package replay

import (
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/internal/work"
	"symsync/ir"
)

const (
	replayCost work.Units = 80 // for a step
	trimBudget            = 250 * work.Millisecond
)

// Trim cuts the ends of processes' paths, and loops in them, for as long as keep accepts what
// is left and the meter allows. Then it puts the run in an order that reads well.
func Trim(e *Execution, meter *work.Meter, keep func(*Execution) bool) *Execution {
	return e.trimmed(trimBudget, meter, keep).tidiedFor(keep)
}

func (e *Execution) trimmed(budget work.Units, meter *work.Meter, keep func(*Execution) bool) *Execution {
	s := &trimmer{keep: keep, budget: budget, meter: meter}
	s.adopt(e)
	for length := len(e.Run) + 1; len(s.best.Run) < length; {
		length = len(s.best.Run)
		for p := range ir.ProcessID(e.Processes) {
			s.cutEnd(p)
		}
		for p := range ir.ProcessID(e.Processes) {
			s.cutLoops(p)
		}
	}
	return s.best
}

func (e *Execution) tidiedFor(keep func(*Execution) bool) *Execution {
	if tidy := e.tidied(); tidy != nil && keep(tidy) {
		return tidy
	}
	return e
}

// tidied is the same trace with the same final queues, exchange by exchange.
func (e *Execution) tidied() *Execution {
	var ahead []graph.Arc[MessageID]
	last := map[process.Channel]MessageID{}
	for id, m := range e.Messages {
		if m.Received == Never {
			queue := QueueOf(e.Model.Queues, m.Channel)
			if before, ok := last[queue]; ok {
				ahead = append(ahead, graph.Arc[MessageID]{From: before, To: MessageID(id)})
			}
			last[queue] = MessageID(id)
		}
	}
	order, err := e.order(e.Model.Queues, ahead)
	if err != nil {
		return nil
	}
	tidy, _ := Replay(e.Model, e.Explorer, e.Run.pick(order))
	return tidy
}

type trimmer struct {
	keep   func(*Execution) bool
	budget work.Units
	meter  *work.Meter
	best   *Execution
	paths  [][]Index // by process: its steps in best
	place  []int     // by Index: the step's place in its path
}

// span is the part [from, to) of a path. The zero span is empty.
type span struct{ from, to int }

func (s *trimmer) spend(n work.Units) {
	if s.budget -= n; s.meter.Charge(n) != nil {
		s.budget = 0
	}
}

func (s *trimmer) adopt(e *Execution) {
	s.best, s.paths, s.place = e, make([][]Index, e.Processes), make([]int, len(e.Run))
	for i, step := range e.Run {
		s.place[i] = len(s.paths[step.Process])
		s.paths[step.Process] = append(s.paths[step.Process], Index(i))
	}
}

// stateAt is a process's state after n of its steps.
func (s *trimmer) stateAt(p ir.ProcessID, n int) ir.StateID {
	if n == len(s.paths[p]) {
		return s.best.Final[p]
	}
	return s.best.From[s.paths[p][n]]
}

// try drops the steps that drop picks, which it is asked about in order, if the rest still serves.
func (s *trimmer) try(drop func(Index) bool) bool {
	s.spend(replayCost * work.Units(len(s.best.Run)+s.best.Processes))
	rest := make(Run, 0, len(s.best.Run))
	for i, step := range s.best.Run {
		if !drop(Index(i)) {
			rest = append(rest, step)
		}
	}
	e := start(s.best.Model, s.best.Explorer, len(rest))
	e.split = s.best.split
	e, err := e.follow(rest)
	if err != nil || !s.keep(e) {
		return false
	}
	s.adopt(e)
	return true
}

// cutEnd drops last steps of a process, with all that they cause: many at once, then fewer.
// A short path is tried at every length, since a cut may serve where a smaller one does not.
func (s *trimmer) cutEnd(p ir.ProcessID) {
	const short = 32
	for n := len(s.paths[p]); n > 0 && s.budget > 0; n = min(n, len(s.paths[p])) {
		first, e := s.paths[p][len(s.paths[p])-n], s.best
		stopped, lost := make([]bool, e.Processes), make([]bool, len(e.Messages))
		cut := s.try(func(i Index) bool {
			event := e.Events[i]
			if i == first || event.Op == ir.Receive && lost[event.Message] {
				stopped[event.Process] = true
			}
			if event.Op == ir.Send {
				lost[event.Message] = stopped[event.Process]
			}
			return stopped[event.Process]
		})
		switch {
		case cut:
		case n > short:
			n /= 2
		default:
			n--
		}
	}
}

// cutLoops drops stretches that bring a process back to a state, the longest first.
func (s *trimmer) cutLoops(p ir.ProcessID) {
	for from := 0; from < len(s.paths[p]) && s.budget > 0; from++ {
		var returns []int
		for to := from + 1; to <= len(s.paths[p]); to++ {
			if s.stateAt(p, to) == s.stateAt(p, from) {
				returns = append(returns, to)
			}
		}
		s.spend(5 * work.Units(len(s.paths[p])-from))
		for n := len(returns); n > 0; n /= 2 {
			cuts, e := s.closeLoops(p, span{from, returns[n-1]}), s.best
			if cuts != nil && s.try(func(i Index) bool {
				cut := cuts[e.Events[i].Process]
				return cut.from <= s.place[i] && s.place[i] < cut.to
			}) {
				from--
				break
			}
		}
	}
}

// closeLoops widens a loop of one process to a loop in each, such that they hold both ends of
// their messages. It returns nil if a process does not come back to its state.
func (s *trimmer) closeLoops(p ir.ProcessID, loop span) []span {
	e := s.best
	cuts := make([]span, e.Processes)
	cuts[p] = loop
	for todo := slices.Clone(s.paths[p][loop.from:loop.to]); len(todo) > 0; todo = todo[1:] {
		s.spend(replayCost)
		event := e.Events[todo[0]]
		if event.Op == ir.Silent || e.Messages[event.Message].Received == Never {
			continue
		}
		other := e.Messages[event.Message].Sent
		if event.Op == ir.Send {
			other = e.Messages[event.Message].Received
		}
		q, at := e.Events[other].Process, s.place[other]
		old := cuts[q]
		if old.to == 0 {
			old = span{at, at}
		}
		cut := span{min(old.from, at), max(old.to, at+1)}
		for ; s.stateAt(q, cut.to) != s.stateAt(q, cut.from); cut.to++ {
			if cut.to == len(s.paths[q]) {
				return nil
			}
		}
		cuts[q] = cut
		todo = append(append(todo, s.paths[q][cut.from:old.from]...), s.paths[q][old.to:cut.to]...)
	}
	return cuts
}
