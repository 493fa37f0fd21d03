package network

import (
	"fmt"
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/internal/work"
	"symsync/ir"
)

// Target spells out which configurations are in the target of a safety property or a goal. Its
// atoms name slots. It is right for those from which a search has tried every step, and for the
// built-in faults it says what a Lookout says.
func (n *Network) Target(id ir.PropertyID) *ir.Formula {
	property := &n.Model.Properties[id]
	if HasCondition(property) {
		return n.Explorer.Formula(property.Target)
	}
	var each, waits []*ir.Formula
	for p := range ir.ProcessID(len(n.In)) {
		t := targets{n, p, map[atomKey]*ir.Formula{}}
		switch property.Kind {
		case ir.Assertion:
			each = append(each, t.in(func(l *local) bool { return l.Fails == id }))
		case ir.Orphan:
			each = append(each, t.byState(t.orphan))
		case ir.Reception:
			each = append(each, t.byState(t.reception))
		case ir.Deadlock:
			each = append(each, t.byState(t.idle))
			waits = append(waits, t.in(func(l *local) bool { return l.Rest == ir.Waiting && !l.End }))
		}
	}
	if property.Kind == ir.Deadlock {
		return all(append(each, some(waits...))...)
	}
	return some(each...)
}

var yes, no = &ir.Formula{Op: ir.And}, &ir.Formula{Op: ir.Or}

func all(args ...*ir.Formula) *ir.Formula  { return connect(ir.And, yes, no, args) }
func some(args ...*ir.Formula) *ir.Formula { return connect(ir.Or, no, yes, args) }

func connect(op ir.Connective, neutral, decisive *ir.Formula, args []*ir.Formula) *ir.Formula {
	switch args = slices.DeleteFunc(slices.Clone(args), func(f *ir.Formula) bool { return f == neutral }); {
	case slices.Contains(args, decisive):
		return decisive
	case len(args) == 0:
		return neutral
	case len(args) == 1:
		return args[0]
	}
	return &ir.Formula{Op: op, Args: args}
}

func atom(slot Slot, marks []bool) *ir.Formula {
	if !slices.Contains(marks, true) {
		return no
	}
	return &ir.Formula{Op: ir.In, Process: ir.ProcessID(slot), States: marks}
}

// targets builds the part of a formula that speaks of one process and its queues.
type targets struct {
	*Network
	process ir.ProcessID
	atoms   map[atomKey]*ir.Formula
}

type atomKey struct {
	test              queueTest
	queue             QueueID
	deferred, refused fold.Letters
}

type queueTest uint8

const (
	holdsSome queueTest = iota
	isQuiet
	isRefused
)

func (t targets) in(test func(*local) bool) *ir.Formula {
	marks := make([]bool, len(t.locals[t.process]))
	t.Meter.Spend(work.Units(50 + 3*len(marks)))
	for s, l := range t.locals[t.process] {
		marks[s] = l != nil && test(l)
	}
	return atom(Slot(t.process), marks)
}

// byState asks each state that rests what its queues must be like. States that react to them alike answer as one.
func (t targets) byState(queues func(ir.StateID) *ir.Formula) *ir.Formula {
	var cases []*ir.Formula
	alike := map[string][]bool{}
	for s, l := range t.locals[t.process] {
		if l == nil || l.Rest == ir.Busy {
			continue
		}
		key := t.reactions(ir.StateID(s))
		marks, ok := alike[key]
		if !ok {
			marks = make([]bool, len(t.locals[t.process]))
			alike[key], marks[s] = marks, true
			cases = append(cases, all(atom(Slot(t.process), marks), queues(ir.StateID(s))))
		}
		marks[s] = true
	}
	return some(cases...)
}

func (t targets) reactions(s ir.StateID) string {
	l := t.local(t.process, s)
	t.Meter.Spend(work.Units(30 + 20*len(t.In[t.process])))
	key := []byte{byte(l.Rest)}
	if l.Rest == ir.Waiting && t.hasLanes {
		key = fmt.Append(key, t.Lanes(t.process, s))
	}
	if l.Defers || len(l.refused) > 0 {
		for _, q := range t.In[t.process] {
			key = fmt.Appendf(key, "%q%q", t.Deferred(s, q), l.refused[q])
		}
	}
	return string(key)
}

func (t targets) each(test queueTest, s ir.StateID, queues []QueueID) (atoms []*ir.Formula) {
	for _, q := range queues {
		key := atomKey{test, q, t.Deferred(s, q), ""}
		if test == isRefused {
			if key.refused = t.local(t.process, s).refused[q]; key.refused == "" {
				atoms = append(atoms, no)
				continue
			}
		}
		if t.atoms[key] == nil {
			marks := make([]bool, t.Queues[q].Len())
			t.Meter.Spend(work.Units(100 + 20*len(marks)))
			for v := range marks {
				marks[v] = key.passes(&t.Queues[q], fold.Value(v))
			}
			t.atoms[key] = atom(t.Slot(q), marks)
		}
		atoms = append(atoms, t.atoms[key])
	}
	return atoms
}

func (k atomKey) passes(q *Queue, v fold.Value) bool {
	switch k.test {
	case holdsSome:
		return v != fold.Empty
	case isQuiet:
		return q.Quiet(v, k.deferred)
	}
	return slices.ContainsFunc(q.Takings(v, k.deferred), func(t fold.Taking) bool { return k.refused.Has(t.Letter) })
}

func (t targets) orphan(s ir.StateID) *ir.Formula {
	if t.State(t.process, s).Rest != ir.Final {
		return no
	}
	return some(t.each(holdsSome, s, t.In[t.process])...)
}

func (t targets) reception(s ir.StateID) *ir.Formula {
	if t.State(t.process, s).Rest != ir.Waiting || len(t.Lanes(t.process, s)) == 0 {
		return no
	}
	var lanes []*ir.Formula
	for _, lane := range t.Lanes(t.process, s) {
		lanes = append(lanes, some(t.each(isRefused, s, lane)...))
	}
	return all(lanes...)
}

func (t targets) idle(s ir.StateID) *ir.Formula {
	switch final := t.State(t.process, s).Rest == ir.Final; {
	case !t.hasLanes:
		return all(t.each(isQuiet, s, t.In[t.process])...)
	case final || len(t.Lanes(t.process, s)) == 0:
		return yes
	}
	var blocked, quiet []*ir.Formula
	for _, lane := range t.Lanes(t.process, s) {
		silent := all(t.each(isQuiet, s, lane)...)
		blocked, quiet = append(blocked, some(append(t.each(isRefused, s, lane), silent)...)), append(quiet, silent)
	}
	return all(append(blocked, some(quiet...))...)
}
