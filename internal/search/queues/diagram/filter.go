package diagram

import (
	"encoding/binary"
	"slices"

	"symsync/internal/work"
	"symsync/ir"
)

// A test is a formula as a diagram of its own, so that one pass over a set applies all its atoms.
// It skips the levels that it does not read, and has one branch for the values that no atom tells apart.
type test struct {
	id       operand
	level    level
	branches []*test // by class
}

var never, always = &test{}, &test{}

// A sieve turns the parts of one formula, whose atoms name slots, into tests.
type sieve struct {
	*Space
	classes map[level]*classes
	tests   map[string]*test
	made    map[*ir.Formula]*test
	joined  map[junction]*test
	key     []byte
	room    int // how many more junctions may be made
}

// classes groups the values of a level. Class 0 has those that meet no atom.
type classes struct {
	of      []int32 // by value
	samples []int   // a value of each class
}

type junction struct {
	a, b *test
	op   ir.Connective
}

// A disjunction whose test needs more junctions than this, for each operand, is applied in halves.
const roomPerOperand = 200

// find returns some of the members of a set that meet the formula, or empty if none does.
func (s *Space) find(set node, formula *ir.Formula) node {
	return s.newSieve(formula).findAny(set, disjuncts(formula, false, nil))
}

func (s *Space) newSieve(formula *ir.Formula) *sieve {
	v := &sieve{Space: s, room: 1 << 62, classes: map[level]*classes{}, tests: map[string]*test{}, made: map[*ir.Formula]*test{}, joined: map[junction]*test{}}
	atoms := map[level][]*ir.Formula{}
	ir.Fold(formula, func(f *ir.Formula, _ []struct{}) (none struct{}) {
		if s.meter.Spend(work.Units(100 + 3*len(f.States))); f.Op == ir.In {
			atoms[s.levelOf[f.Process]] = append(atoms[s.levelOf[f.Process]], f)
		}
		return none
	})
	for at := range atoms {
		v.classes[at] = classify(atoms[at], len(s.levels[at].met))
	}
	return v
}

func meets(atom *ir.Formula, value int) bool { return value < len(atom.States) && atom.States[value] }

// classify also covers the values of an unfinished set that have not been worked on yet. Without
// them a test could skip their level, and take them for some other value.
func classify(atoms []*ir.Formula, values int) *classes {
	for _, atom := range atoms {
		values = max(values, len(atom.States))
	}
	c := &classes{of: make([]int32, values), samples: []int{1 << 30}}
	key := make([]byte, len(atoms))
	numbers := map[string]int32{string(key): 0}
	for value := range values {
		for i, atom := range atoms {
			if key[i] = 0; meets(atom, value) {
				key[i] = 1
			}
		}
		class, ok := numbers[string(key)]
		if !ok {
			class = int32(len(c.samples))
			numbers[string(key)], c.samples = class, append(c.samples, value)
		}
		c.of[value] = class
	}
	return c
}

// disjuncts appends formulas of which one holds just if the given one, or its negation, does.
func disjuncts(f *ir.Formula, negated bool, all []*ir.Formula) []*ir.Formula {
	const most = 1 << 16 // shared operands could otherwise be spelt out exponentially often
	switch {
	case f.Op == ir.Not:
		return disjuncts(f.Args[0], !negated, all)
	case len(all) < most && (f.Op == ir.Or && !negated || f.Op == ir.And && negated):
		for _, arg := range f.Args {
			all = disjuncts(arg, negated, all)
		}
		return all
	case negated:
		f = &ir.Formula{Op: ir.Not, Args: []*ir.Formula{f}}
	}
	return append(all, f)
}

func (v *sieve) findAny(set node, formulas []*ir.Formula) node {
	var tests []*test
	for _, f := range formulas {
		if t := v.testOf(f); t != never {
			tests = append(tests, t)
		}
	}
	return v.filterAny(set, sortedByLevel(tests))
}

func (v *sieve) filterAny(set node, tests []*test) node {
	v.room = roomPerOperand * len(tests)
	if t := v.joinAll(ir.Or, tests); t != nil {
		return v.filter(set, t)
	}
	if found := v.filterAny(set, tests[:len(tests)/2]); found != empty {
		return found
	}
	return v.filterAny(set, tests[len(tests)/2:])
}

func sortedByLevel(tests []*test) []*test {
	slices.SortStableFunc(tests, func(a, b *test) int { return int(a.level - b.level) })
	return tests
}

func (v *sieve) testOf(f *ir.Formula) *test {
	t := v.made[f]
	if t != nil {
		return t
	}
	switch f.Op {
	case ir.In:
		at := v.levelOf[f.Process]
		t = v.build(at, func(class int) *test {
			if meets(f, v.classes[at].samples[class]) {
				return always
			}
			return never
		})
	case ir.Not:
		t = v.join(ir.Not, v.testOf(f.Args[0]), never)
	default:
		args := make([]*test, len(f.Args))
		for i, arg := range f.Args {
			if args[i] = v.testOf(arg); args[i] == nil {
				return nil
			}
		}
		t = v.joinAll(f.Op, sortedByLevel(args))
	}
	v.made[f] = t
	return t
}

// joinAll joins halves, since adding one operand at a time would rebuild the levels above each.
func (v *sieve) joinAll(op ir.Connective, tests []*test) *test {
	switch {
	case len(tests) == 1:
		return tests[0]
	case len(tests) > 1:
		return v.join(op, v.joinAll(op, tests[:len(tests)/2]), v.joinAll(op, tests[len(tests)/2:]))
	case op == ir.And:
		return always
	}
	return never
}

// join gives nil once the room is used up. Not ignores b.
func (v *sieve) join(op ir.Connective, a, b *test) *test {
	decisive, neutral := always, never
	if op == ir.And {
		decisive, neutral = never, always
	}
	switch {
	case a == nil || b == nil || v.room < 0:
		return nil
	case op == ir.Not && a == always:
		return never
	case op == ir.Not && a == never:
		return always
	case op == ir.Not:
	case a == decisive || b == neutral || a == b:
		return a
	case b == decisive || a == neutral:
		return b
	}
	t := v.joined[junction{a, b, op}]
	if t == nil {
		at := max(a.level, b.level)
		v.room--
		t = v.build(at, func(class int) *test { return v.join(op, a.below(at, class), b.below(at, class)) })
		v.joined[junction{a, b, op}] = t
	}
	return t
}

func (t *test) below(at level, class int) *test {
	if t.level < at {
		return t
	}
	return t.branches[class]
}

func (v *sieve) build(at level, branch func(class int) *test) *test {
	branches := make([]*test, len(v.classes[at].samples))
	v.meter.Spend(work.Units(400 + 30*len(branches)))
	for class := range branches {
		if branches[class] = branch(class); branches[class] == nil {
			return nil
		}
	}
	if !slices.ContainsFunc(branches, func(t *test) bool { return t != branches[0] }) {
		return branches[0]
	}
	v.key = binary.AppendUvarint(v.key[:0], uint64(at))
	for _, t := range branches {
		if v.key = binary.AppendUvarint(v.key, 2*uint64(t.id)); t == always {
			v.key[len(v.key)-1] = 1
		}
	}
	t, ok := v.tests[string(v.key)]
	if !ok {
		t = &test{v.newOperand(), at, branches}
		v.tests[string(v.key)] = t
	}
	return t
}

func (v *sieve) filter(n node, t *test) node {
	switch t {
	case always:
		return n
	case never:
		return empty
	}
	if known, ok := v.images.get(n, t.id); ok {
		return known
	}
	at, edges, base := v.level(n), v.edges(n), len(v.stack)
	v.meter.Spend(nodeCost + edgeCost*work.Units(len(edges)))
	if t.level < at {
		for _, e := range edges {
			v.push(e.value, v.filter(e.to, t))
		}
	} else {
		classes := v.classes[at].of
		for _, e := range edges {
			if int(e.value) < len(classes) {
				v.push(e.value, v.filter(e.to, t.branches[classes[e.value]]))
			}
		}
	}
	return v.images.put(n, t.id, v.pop(at, base))
}
