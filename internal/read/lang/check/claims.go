package check

import (
	"strings"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
	"symsync/ir"
)

var claimKinds = [...]ir.Kind{syntax.Invariant: ir.Invariant, syntax.Reachable: ir.Reachable, syntax.Eventually: ir.Eventually}

func (c *checker) claims(claims []*syntax.Claim) {
	seen := namespace[*syntax.Claim]{}
	for _, decl := range claims {
		c.scope = scope{inClaim: true, locals: namespace[*program.Var]{}}
		seen.declare(c, decl.Name, decl)
		claim := program.Claim{Kind: claimKinds[decl.Kind], Name: decl.Name.Text, Pos: decl.Pos}
		switch {
		case decl.Kind != syntax.Eventually:
			claim.Cond = c.condition(decl.Cond)
		case decl.Then == nil:
			claim.Promises = []program.Promise{{Then: c.condition(decl.Cond)}}
		default:
			c.promises(decl, decl.Each, nil, &claim)
		}
		c.out.Claims = append(c.out.Claims, claim)
	}
}

// promises adds one to the claim for each value of the names that are left, which become constants.
func (c *checker) promises(decl *syntax.Claim, left []*syntax.Binding, chosen []string, claim *program.Claim) {
	if len(left) == 0 {
		if len(claim.Promises) == limits.Cases {
			c.Add(decl.Pos, "%s makes more than %d claims, which is the limit; use narrower types", claim.Name, limits.Cases)
		}
		claim.Promises = append(claim.Promises, program.Promise{For: strings.Join(chosen, ", "), If: c.condition(decl.Cond), Then: c.condition(decl.Then)})
		return
	}
	name := left[0].Name
	t, values := c.fixedValues(left[0].Domain)
	if len(values) == 0 {
		// There is nothing to claim, but the conditions may still have errors.
		claim, values = &program.Claim{}, make([]int32, t.Size())
	}
	for ; len(values) > 0; values = values[t.Size():] {
		v := known(name.Text, t, values[:t.Size()]...)
		c.bind(name, v)
		c.promises(decl, left[1:], append(chosen, name.Text+" = "+t.Format(v.Table...)), claim)
		if c.unbind(v); c.Any() {
			return
		}
	}
}

// fixedValues lists a domain that must be the same throughout a run.
func (c *checker) fixedValues(at syntax.Domain) (*program.Type, []int32) {
	d := c.domain(at)
	parts := []expr{d.low, d.high}
	if d.members != nil {
		parts = []expr{d.members}
	}
	if !closed(c.meter, parts...) {
		c.Add(at.Where().Pos, "a forall before ~> makes one claim for each value, so `%s` must be constant; range over a type, and test the value left of ~>", c.text(at))
		return invalid, nil
	}
	var values []int32
	for _, part := range parts {
		v := c.evaluate("", part.Type, part)
		if v.Type == invalid {
			return invalid, nil
		}
		values = append(values, v.Table...)
	}
	if d.members != nil {
		return d.typ, d.members.Type.Elements(values)
	}
	span := program.Between(int64(values[0]), int64(values[1]))
	if !c.few(at, span) {
		return invalid, nil
	}
	return d.typ, span.Values()
}
