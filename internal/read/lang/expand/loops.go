package expand

import (
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/internal/read/lang/program"
)

// warnOfSilentLoops finds loops that a choice could keep going without a send or a wait. The code
// between two communications runs at once, so a claim of liveness is proved as if they always ended.
func (c *compiled) warnOfSilentLoops(f *program.Family) {
	var arcs []graph.Arc[program.PC]
	for pc := range program.PC(len(f.Code)) {
		if in := &f.Code[pc]; in.Code != program.Send && in.Code != program.Wait && !counts(in) {
			for _, next := range successors(in) {
				arcs = append(arcs, graph.Arc[program.PC]{From: pc, To: next})
			}
		}
	}
	component, _ := graph.New(len(f.Code), arcs).Components()
	var warned []graph.Component
	for _, arc := range arcs {
		in, loop := &f.Code[arc.From], component[arc.From]
		chooses := in.Code == program.Pick || in.Code == program.Jump && len(in.Next) > 1
		if !chooses || loop != component[arc.To] || slices.Contains(warned, loop) {
			continue
		}
		// A function's code is written out for each call.
		if warned = append(warned, loop); !slices.ContainsFunc(c.model.Warnings, func(w process.Warning) bool { return w.Pos == in.Pos }) {
			c.model.Warnings = append(c.model.Warnings, process.Warning{Kind: process.SilentLoop, Pos: in.Pos, Text: "this choice can repeat without a send or a wait, " +
				"and `eventually` takes such a loop to end; if it may go on for ever, put the choice in an `anytime` handler"})
		}
	}
}

// counts reports whether an instruction steps a value on, as a loop does that must end.
func counts(in *program.Instr) bool {
	if in.Code != program.Assign {
		return false
	}
	value := in.Values[0]
	for value.Op == program.Check || value.Op == program.Convert {
		value = value.Args[0]
	}
	return slices.Contains([]program.Op{program.Add, program.Sub, program.Concat, program.Union, program.Difference}, value.Op)
}

// successors leaves out the branches that constants rule out.
func successors(in *program.Instr) []program.PC {
	switch {
	case in.Code != program.Branch && in.Code != program.Loop:
	case never(in.Cond):
		return in.Next[1:]
	case in.Cond.Op == program.Const:
		return in.Next[:1]
	}
	return in.Next
}
