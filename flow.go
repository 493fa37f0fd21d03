package symsync

import (
	"symsync/internal/search"
	"symsync/internal/search/exchanges/flow"
	"symsync/ir"
)

// Flow says how many sends, and how many receives, each process can do in a row. It looks at
// each automaton alone, so it counts paths that the other processes may never allow.
type Flow struct {
	Bounded   bool          `json:"bounded"` // no process has a loop of sends only, or of receives only
	Processes []ProcessFlow `json:"processes"`
	// Unknown means that the check did not list every local state. Bounded is then false, and Processes empty.
	Unknown bool `json:"unknown,omitempty"`
}

// ProcessFlow is the flow of one process.
type ProcessFlow struct {
	Process  string `json:"process"`
	Sends    Streak `json:"sends"`
	Receives Streak `json:"receives"`
}

// Streak is the longest run of sends, or of receives, or else the loop that makes it unbounded.
type Streak struct {
	Bounded bool       `json:"bounded"`
	Longest int        `json:"longest"`        // 0 unless Bounded
	Loop    []LoopStep `json:"loop,omitempty"` // unless Bounded
}

// LoopStep is one send or receive of a loop.
type LoopStep struct {
	State    string    `json:"state"` // the state that the step leaves
	Message  string    `json:"message"`
	Peer     string    `json:"peer"`
	Position *Position `json:"position,omitempty"`
}

// After a stop, nobody waits for the flow of more local states than this.
const promptFlow = 1 << 16

func flowOf(f *search.Findings) Flow {
	sys := f.Listing
	if sys == nil || f.Partial || f.Stopped != nil && f.Statistics.LocalStates > promptFlow {
		return Flow{Processes: []ProcessFlow{}, Unknown: true}
	}
	result := Flow{Bounded: true, Processes: make([]ProcessFlow, len(sys.Processes))}
	for i := range sys.Processes {
		p := &sys.Processes[i]
		f := ProcessFlow{p.Name, streakOf(sys, p, ir.Send), streakOf(sys, p, ir.Receive)}
		result.Processes[i] = f
		result.Bounded = result.Bounded && f.Sends.Bounded && f.Receives.Bounded
	}
	return result
}

func streakOf(sys *ir.System, p *ir.Process, op ir.Op) Streak {
	longest, loop := flow.Longest(p, op)
	streak := Streak{Bounded: loop == nil, Longest: longest}
	for _, edge := range loop {
		state := &p.States[edge.From]
		if t := state.Out[edge.Edge]; t.Op == op {
			streak.Loop = append(streak.Loop, LoopStep{state.Name, sys.Labels[t.Label], sys.Processes[t.Peer].Name, positionOf(t.Pos)})
		}
	}
	return streak
}
