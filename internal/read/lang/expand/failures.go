package expand

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
	"symsync/ir"
)

// siteKey is a rule that should hold at a place in the source.
type siteKey struct {
	pos  source.Pos
	rule string
}

// site has the states that break a rule, by process.
type site map[ir.ProcessID][]ir.StateID

func (b *builder) site(key siteKey) site {
	if b.sites[key] == nil {
		b.sites[key] = site{}
	}
	return b.sites[key]
}

func (p *process) assertSite(in *program.Instr) siteKey {
	return siteKey{in.Pos, syntax.Excerpt(p.program.File, in.Cond.Span)}
}

// declareAsserts lists each written assert as a property, even if no state fails it.
func (p *process) declareAsserts() {
	for i := range p.family.Code {
		if in := &p.family.Code[i]; in.Code == program.Assert {
			p.site(p.assertSite(in))
		}
	}
}

func (p *process) fail(id ir.StateID, key siteKey, failure string) {
	p.meter.Spend(4*entryCost + len(key.rule) + len(failure))
	p.out.States[id].Failure, p.out.States[id].Pos = failure, key.pos
	broken := p.site(key)
	broken[p.id] = append(broken[p.id], id)
}

// diagnose says why the process has stopped in a state.
func (p *process) diagnose(id ir.StateID) {
	r, file := &p.runner, p.program.File
	in := p.load(p.locals[id].at[0])
	if p.locals[id].kind == looping {
		p.failInLoop(id, in.Pos)
		return
	}
	r.Evaluate(in)
	rule, failure := r.Failure(file, in)
	p.fail(id, siteKey{rule.Pos, rule.Text}, failure)
}

func (p *process) failInLoop(id ir.StateID, pos source.Pos) {
	state := &p.out.States[id]
	var values []string
	for i, value := range state.Values {
		if value != "" {
			values = append(values, p.out.Vars[i]+" = "+value)
		}
	}
	failure := fmt.Sprintf("the loop in %s can never communicate again", state.Name)
	p.fail(id, siteKey{pos, "the loop can end or communicate"}, program.When(failure, strings.Join(values, ", ")))
}

// assertions turns the sites into properties. They are sorted later.
func (b *builder) assertions() {
	sys := b.sys
	for key, broken := range b.sites {
		target := &ir.Formula{Op: ir.Or}
		for _, p := range slices.Sorted(maps.Keys(broken)) {
			in := &ir.Formula{Op: ir.In, Process: p, States: make([]bool, len(sys.Processes[p].States))}
			b.meter.Spend(len(in.States))
			for _, s := range broken[p] {
				in.States[s] = true
			}
			target.Args = append(target.Args, in)
		}
		explain := func(states []ir.StateID) string {
			for _, in := range target.Args {
				if process, s := &sys.Processes[in.Process], states[in.Process]; in.States[s] {
					return fmt.Sprintf("in %s, %s", process.Name, process.States[s].Failure)
				}
			}
			return ""
		}
		sys.Claims = append(sys.Claims, ir.Property{Kind: ir.Assertion, Name: key.rule, Pos: key.pos, Target: target, Explain: explain})
	}
}
