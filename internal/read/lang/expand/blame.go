package expand

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/internal/read/source"
	"symsync/ir"
)

// Blame names the variables that took the most values.
func (x *explorer) Blame(p ir.ProcessID, excess string) *process.LimitError {
	a, advice := x.automata[p], "lower the model's constants"
	if culprits := a.culprits(); len(culprits) > 0 {
		advice = "narrow or remove what varies most: " + strings.Join(culprits, ", ")
	}
	return &process.LimitError{Cause: x.File.Errorf(a.family.Pos, "%s %s; %s", x.Processes[p], excess, advice)}
}

// blameJob reports one run of a handler, or one evaluation of a claim, that passed a limit.
func (x *explorer) blameJob(excess program.Excess) error {
	if x.claim != nil {
		return &process.LimitError{Cause: x.blameClaim(x.claim, excess), Endless: !x.encoding}
	}
	return &process.LimitError{Cause: x.Blame(x.busy.id, string(excess)).Cause, Endless: true}
}

func (c *compiled) blameClaim(claim *program.Claim, excess program.Excess) *source.Error {
	return c.File.Errorf(claim.Pos, "with %s the model %s; use fewer nested quantifiers or smaller ranges", claim.Name, excess)
}

// sample picks the latest snapshots, as many as can be unpacked in a moment.
func (a *automaton) sample() (sample []snapshot) {
	const slots = 1 << 20
	most := slots/(a.family.Width+4) + 1
	for _, l := range a.locals[max(len(a.locals)-most, 0):] {
		sample = append(sample, l.at[:min(len(l.at), most-len(sample))]...)
	}
	if r := &a.runner; r.family == a.family && len(r.forks) > 0 {
		for _, f := range r.forks[max(len(r.forks)-most, 1):] {
			sample = append(sample, f.at)
		}
		for _, s := range r.stops[max(len(r.stops)-most, 0):] {
			sample = append(sample, s.at)
		}
	}
	return sample
}

func (a *automaton) culprits() (culprits []string) {
	const named = 4
	taken := map[*program.Var]map[string]bool{}
	var vars []*program.Var
	slots := make([]int32, a.family.Width)
	var key []byte
	for _, at := range a.sample() {
		a.family.unpack(at, slots)
		for v := a.family.instr(at).Scope; v != nil; v = v.Outer {
			if slices.Max(v.Of(slots)) == program.Undefined {
				continue
			}
			if taken[v] == nil {
				taken[v], vars = map[string]bool{}, append(vars, v)
			}
			key = appendValues(key[:0], v.Of(slots))
			taken[v][string(key)] = true
		}
	}
	slices.SortStableFunc(vars, func(a, b *program.Var) int { return cmp.Compare(len(taken[b]), len(taken[a])) })
	for _, v := range vars[:min(len(vars), named)] {
		if len(taken[v]) > 1 {
			culprits = append(culprits, fmt.Sprintf("`%s` (at least %d values)", v.Name, len(taken[v])))
		}
	}
	return culprits
}
