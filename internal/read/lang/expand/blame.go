package expand

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"symsync/internal/read/lang/program"
)

// blame reports a limit that was met, with the variables that took the most values.
func (p *process) blame(excess program.Excess) error {
	advice := "lower the model's constants"
	if culprits := p.culprits(); len(culprits) > 0 {
		advice = "narrow or remove what varies most: " + strings.Join(culprits, ", ")
	}
	return p.program.File.Errorf(p.family.Pos, "%s %s; %s", p.member(), excess, advice)
}

// sample picks the latest snapshots, as many as can be unpacked in a moment.
func (p *process) sample() (sample []snapshot) {
	const slots = 1 << 20
	most := slots/(p.family.Width+4) + 1
	for _, l := range p.locals[max(len(p.locals)-most, 0):] {
		sample = append(sample, l.at[:min(len(l.at), most-len(sample))]...)
	}
	if r := &p.runner; r.family == p.family && len(r.forks) > 0 {
		for _, f := range r.forks[max(len(r.forks)-most, 1):] {
			sample = append(sample, f.at)
		}
		for _, s := range r.stops[max(len(r.stops)-most, 0):] {
			sample = append(sample, s.at)
		}
	}
	return sample
}

func (p *process) culprits() (culprits []string) {
	const named = 4
	taken := map[*program.Var]map[string]bool{}
	var vars []*program.Var
	slots := make([]int32, p.family.Width)
	var key []byte
	for _, at := range p.sample() {
		p.family.unpack(at, slots)
		for v := p.family.instr(at).Scope; v != nil; v = v.Outer {
			if slices.Max(v.Of(slots)) == program.Undefined {
				continue
			}
			if taken[v] == nil {
				taken[v], vars = map[string]bool{}, append(vars, v)
			}
			key = key[:0]
			for _, value := range v.Of(slots) {
				key = binary.AppendVarint(key, int64(value))
			}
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
