package promela

import (
	"fmt"
	"slices"
	"strings"

	"symsync/ir"
)

// A phase is a class of a process's states that no invariant tells apart. A global variable
// holds it, so that the steps within a phase stay invisible and Spin can still reorder them.
type phase int32

type invariant struct {
	name   string
	broken string // an expression over the phases
}

// textLimit bounds the text of an invariant's parts. Promela cannot share subexpressions, so the text
// can be exponentially longer than the formula.
const textLimit = 16 << 20

func (m *model) watchInvariants() error {
	m.phases = make([][]phase, len(m.sys.Processes))
	claims := slices.DeleteFunc(slices.Clone(m.sys.Claims), func(c ir.Property) bool { return c.Kind != ir.Invariant })
	for _, claim := range claims {
		ir.Fold(claim.Target, func(f *ir.Formula, _ []struct{}) (none struct{}) {
			if f.Op == ir.In {
				m.splitPhases(f.Process, f.States)
			}
			return none
		})
	}
	for _, claim := range claims {
		room := textLimit
		broken := ir.Fold(claim.Target, func(f *ir.Formula, args []string) string {
			for _, arg := range args {
				room -= len(arg)
			}
			if room < 0 {
				return ""
			}
			return m.expression(f, args)
		})
		if room < 0 {
			return fmt.Errorf("invariant %s is too large to write as one Promela expression", claim.Name)
		}
		m.invariants = append(m.invariants, invariant{claim.Name, broken})
	}
	return nil
}

// splitPhases parts the marked states of each phase from the others.
func (m *model) splitPhases(p ir.ProcessID, marked []bool) {
	if m.phases[p] == nil {
		m.phases[p] = make([]phase, len(marked))
	}
	type half struct {
		phase
		marked bool
	}
	halves := map[half]phase{}
	for s, old := range m.phases[p] {
		h := half{old, marked[s]}
		if _, ok := halves[h]; !ok {
			halves[h] = phase(len(halves))
		}
		m.phases[p][s] = halves[h]
	}
}

func (m *model) expression(f *ir.Formula, args []string) string {
	operator, neutral := " || ", "false"
	switch f.Op {
	case ir.Not:
		return "(!" + args[0] + ")"
	case ir.And:
		operator, neutral = " && ", "true"
	case ir.In:
		var phases []phase
		for s, marked := range f.States {
			if marked {
				phases = append(phases, m.phases[f.Process][s])
			}
		}
		slices.Sort(phases)
		for _, phase := range slices.Compact(phases) {
			args = append(args, fmt.Sprintf("phase_%s == %d", m.processes[f.Process], phase))
		}
	}
	if len(args) == 0 {
		return neutral
	}
	return "(" + strings.Join(args, operator) + ")"
}

func (m *model) phaseVariables() {
	if len(m.invariants) > 0 {
		m.printf("\n/* What the invariants need to know of each process's state. */\n")
	}
	for p, phases := range m.phases {
		if phases != nil {
			m.printf("%s phase_%s = %d;\n", numberType(int(slices.Max(phases))+1), m.processes[p], phases[m.sys.Processes[p].Initial])
		}
	}
}

// monitor writes a process that moves only when an invariant is broken. Unlike a never claim, it
// leaves the check for invalid end states on.
func (m *model) monitor() {
	if len(m.invariants) == 0 {
		return
	}
	m.printf("\nactive proctype invariants() {\nend:\n\tif\n")
	for _, invariant := range m.invariants {
		m.printf("\t:: atomic { %s -> assert(false) } /* %s */\n", invariant.broken, comment(invariant.name))
	}
	m.printf("\tfi\n}\n")
}
