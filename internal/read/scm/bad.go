package scm

import (
	"slices"
	"strconv"
	"strings"

	"symsync/internal/read/limits"
	"symsync/internal/read/names"
	"symsync/internal/work"
	"symsync/ir"
)

// badStates reads groups such as "(automaton a: in 0: true in 2: true  automaton b: in 1: true)".
func (r *reader) badStates() {
	r.need(":", `after "bad_states"`)
	for r.Rest() != "" {
		claim := ir.Property{Kind: ir.Invariant, Name: "bad_states_" + strconv.Itoa(len(r.builder.Claims)+1), Pos: r.Pos()}
		if !r.Accept("(") {
			r.expected(`"(" and a group of bad states`)
		}
		var tests []*ir.Formula
		for r.keyword("automaton") {
			tests = append(tests, r.test(tests))
		}
		switch pos := r.Pos(); {
		case r.keyword("with"):
			r.fail(pos, `symsync cannot check what the channels hold; without "with" and its expression, the group is bad whatever they hold, so a proof of that covers this too`)
		case len(tests) == 0:
			r.expected(`"automaton" and its bad states`)
		case !r.Accept(")"):
			r.expected(`"in", "automaton" or ")"`)
		}
		claim.Target, claim.Explain = &ir.Formula{Op: ir.And, Args: tests}, explain(tests, &r.builder.System)
		r.builder.Claims = append(r.builder.Claims, claim)
	}
}

// test reads what follows "automaton" in a group.
func (r *reader) test(earlier []*ir.Formula) *ir.Formula {
	name := r.name("an automaton's name")
	p, ok := r.numbers[name.Text]
	if !ok {
		r.fail(name.Pos, "no automaton is named %s%s", name, names.Suggest(name.Text, r.names()))
	}
	if slices.ContainsFunc(earlier, func(f *ir.Formula) bool { return f.Process == p }) {
		r.fail(name.Pos, "this group names automaton %s twice: list its states together", name)
	}
	r.need(":", "after the automaton's name")
	a := r.automata[p]
	const formulaBytes = 64
	r.marks += len(a.states) + formulaBytes
	r.builder.Within(r.marks, limits.BadStateMarks, "bad states, counted by the states of the automata that they name", name.Pos)
	r.builder.Meter.Spend(work.Units(len(a.states) + len(earlier)))
	test := &ir.Formula{Op: ir.In, Process: p, States: make([]bool, len(a.states))}
	if !r.keyword("in") {
		r.expected(`"in" and a state`)
	}
	for more := true; more; more = r.keyword("in") {
		state := r.stateName("a state's number")
		id, ok := a.ids[state.Text]
		if !ok {
			r.fail(state.Pos, "automaton %s has no state %s", name, state)
		}
		test.States[id] = true
		r.need(":", "after the state's number")
		r.guard()
	}
	return test
}

// explain names the states of the automata that a group tests.
func explain(tests []*ir.Formula, sys *ir.System) func([]ir.StateID) (string, bool) {
	return func(states []ir.StateID) (string, bool) {
		where := make([]string, len(tests))
		for i, test := range tests {
			p := &sys.Processes[test.Process]
			where[i] = p.Name + " is in state " + p.States[states[test.Process]].Name
		}
		return strings.Join(where, ", "), true
	}
}
