package expand

import (
	"slices"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// automaton is what an explorer has met of one process.
type automaton struct {
	*explorer
	id      ir.ProcessID
	family  *family
	initial ir.StateID
	locals  []*local
	failed  []ir.StateID
	ids     map[snapshot]ir.StateID
	sequels map[snapshot]sequel // of the code that was dear to run, by where it starts
}

// local is a local state. It stands for one stop, for several sends to choose from, or for all the
// waits of a circle of anytime steps.
type local struct {
	process.State
	kind  stopKind
	stage stage
	at    []snapshot   // empty in a state that is Starting
	one   [1]snapshot  // the room for at, which seldom has more
	seen  *observation // made when a property first looks
}

// stage says how much of a local's State is filled in.
type stage uint8

const (
	numbered stage = iota
	idling         // all but a Settle move: its moves are silent, and lead to waits
	complete
)

// sequel is what the code after a communication leads to.
type sequel struct {
	states []ir.StateID
	covers []ir.PartID
}

// begin starts a job of running this process's code.
func (a *automaton) begin() {
	a.busy, a.claim = a, nil
	a.meter.Begin()
	a.runner.use(a.family)
}

// start runs the process up to its first communication.
func (a *automaton) start() {
	a.begin()
	clear(a.runner.Slots)
	if a.family.Self != nil {
		a.runner.Slots[a.family.Self.Slot] = a.Processes[a.id].Index
	}
	first := a.after(0, nil)
	a.initial = first.states[0]
	if len(first.states) > 1 {
		silent := process.Move{Action: ir.Action{Op: ir.Silent}, Pos: a.family.Pos}
		a.initial = a.add(&local{kind: starting, stage: complete, State: process.State{Starting: true, Own: toEach(nil, silent, first.states)}})
	}
	if a.locals[a.initial].Covers = slices.Clip(first.covers); a.id == 0 {
		a.locals[a.initial].Covers = slices.Concat(first.covers, a.excused)
	}
}

// toEach appends the move once for each target.
func toEach(moves []process.Move, move process.Move, targets []ir.StateID) []process.Move {
	for _, move.To = range targets {
		moves = append(moves, move)
	}
	return moves
}

// after runs the code from pc on the runner's slots. The parts given are passed on the way there.
// The states of the result last until the next call.
func (a *automaton) after(pc program.PC, passed []ir.PartID) sequel {
	const dear = 8 // forks
	r := &a.runner
	r.origin = append(r.origin[:0], r.key(pc)...)
	if known, ok := a.sequels[snapshot(r.origin)]; ok {
		return known
	}
	stops, covers := r.run(pc)
	result := sequel{a.statesOf(stops), passed}
	if len(covers) > 0 {
		result.covers = slices.Concat(passed, covers)
	}
	if r.forked >= dear {
		if a.sequels == nil {
			a.sequels = map[snapshot]sequel{}
		}
		a.sequels[snapshot(r.origin)] = sequel{slices.Clone(result.states), result.covers}
		a.hold(100 + len(r.origin) + 4*len(result.states))
	}
	return result
}

// outside is what a property could see at a snapshot. It lasts until the runner packs again.
func (a *automaton) outside(at snapshot) []byte {
	r := &a.runner
	r.buffer = a.family.outside(r.buffer[:0], r.load(at).State, r.Slots)
	return r.buffer
}

// statesOf gives a state for each stop, but only one for all the sends that no property can tell
// apart. A process that will send in any case may as well choose late: the traces and faults are
// the same, and `send M(any T)` costs one state instead of one for each value.
func (a *automaton) statesOf(stops []stop) []ir.StateID {
	if len(stops) == 1 {
		a.runner.sole[0] = a.intern(stops[0].kind, stops[0].at)
		return a.runner.sole[:]
	}
	var states []ir.StateID
	var groups [][]snapshot
	groupOf := map[string]int{}
	for _, s := range stops {
		if s.kind != sending {
			states = append(states, a.intern(s.kind, s.at))
			continue
		}
		outside := a.outside(s.at)
		group, ok := groupOf[string(outside)]
		if !ok {
			group = len(groups)
			groupOf[string(outside)], groups = group, append(groups, nil)
		}
		groups[group] = append(groups[group], s.at)
	}
	for _, group := range groups {
		slices.Sort(group)
		states = append(states, a.intern(sending, group...))
	}
	return states
}

func (a *automaton) intern(kind stopKind, at ...snapshot) ir.StateID {
	key := at[0]
	if len(at) > 1 {
		var joined strings.Builder
		for _, s := range at {
			joined.WriteString(string(s))
		}
		key = snapshot(joined.String())
	}
	if id, ok := a.ids[key]; ok {
		return id
	}
	l := &local{kind: kind}
	l.at = append(l.one[:0], at...)
	if kind == faulted || kind == looping {
		l.stage, l.Fails = complete, a.rules[a.broken(l)]
		if a.failed = append(a.failed, ir.StateID(len(a.locals))); l.Fails == process.NoFailure {
			panic("expand: a check failed that was not listed: " + a.broken(l).Text)
		}
	}
	a.hold(len(key) * min(len(at), 2))
	id := a.add(l)
	a.ids[key] = id
	return id
}

func (a *automaton) add(l *local) ir.StateID {
	a.meter.Spend(stateCost)
	a.hold(170 + 16*len(l.at))
	a.locals = append(a.locals, l)
	return ir.StateID(len(a.locals) - 1)
}
