package expand

import (
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// judge is what an explorer keeps to answer conditions.
type judge struct {
	machine  program.Machine
	states   []ir.StateID // where the machine looks; nil for sole
	sole     *observation
	views    []map[ir.ProcessID]*views // by condition
	read     []int32
	key      []byte
	encoding bool // a formula is being made, which not every search needs
}

// observation is what a property can see of a local state.
type observation struct {
	state program.StateIndex
	slots []int32 // up to the last that is watched; nil in a state that is Starting
}

// views numbers what one condition sees of one process.
type views struct {
	of      []process.View // 1 + the view, by state
	numbers map[string]process.View
	samples []*local // a state for each view
}

// observe unpacks a state. All snapshots of a send agree on what is watched, and a circle is seen
// as its first wait.
func (a *automaton) observe(l *local) *observation {
	if l.seen != nil {
		return l.seen
	}
	l.seen = &observation{state: program.Starting}
	if l.kind == starting {
		return l.seen
	}
	f := a.family
	l.seen.state, l.seen.slots = f.instr(l.at[0]).State, []int32{}
	if len(f.watched) > 0 {
		slots := make([]int32, f.Width)
		f.unpack(l.at[0], slots)
		for _, v := range f.watched {
			// A process that failed in an initialiser has only the values that came before it.
			if pc, ok := f.firstSet[v]; ok && pc >= l.at[0].pc() {
				copy(v.Of(slots), slices.Repeat([]int32{program.Undefined}, v.Type.Size()))
			}
		}
		l.seen.slots = slots[:f.watched[len(f.watched)-1].End()]
	}
	a.bytes += uint64(32 + 4*cap(l.seen.slots))
	return l.seen
}

func (x *explorer) remote(member program.Member) ([]int32, program.StateIndex) {
	seen := x.sole
	if x.states != nil {
		p := member.Family.Process(member.Index)
		a := x.automata[p]
		seen = a.observe(a.locals[x.states[p]])
	}
	return seen.slots, seen.state
}

// consider starts a job of evaluating a claim.
func (x *explorer) consider(test *condition) {
	if x.machine.Remote == nil {
		x.machine.Meter, x.machine.Remote = x.meter, x.remote
	}
	x.claim, x.encoding = test.claim, false
	x.meter.Begin()
}

// value evaluates an expression of a claim. A fault gives Undefined.
func (x *explorer) value(e *program.Expr) int32 {
	x.machine.Fault = nil
	if value := x.machine.Eval(e); x.machine.Fault == nil {
		return value
	}
	return program.Undefined
}

func (x *explorer) failing(id ir.PropertyID, states []ir.StateID) (ir.ProcessID, bool) {
	for p, s := range states {
		if x.automata[p].locals[s].Fails == id {
			return ir.ProcessID(p), true
		}
	}
	return 0, false
}

func (x *explorer) Meets(c process.Condition, states []ir.StateID) bool {
	test := x.conditions[c]
	x.consider(test)
	if test.expr == nil {
		x.meter.Spend(len(states))
		_, failed := x.failing(test.fails, states)
		return failed
	}
	x.meter.Spend(4 + 4*len(test.processes))
	for _, p := range test.processes {
		if x.automata[p].locals[states[p]].kind == starting {
			return false
		}
	}
	x.states = states
	return (x.value(test.expr) == test.value) != test.negated
}

func (x *explorer) Explain(c process.Condition, states []ir.StateID) (values string, defined bool) {
	test := x.conditions[c]
	if test.expr == nil {
		if p, ok := x.failing(test.fails, states); ok {
			values = fmt.Sprintf("in %s, %s", x.Processes[p], x.Describe(p, states[p]).Failure)
		}
		return values, true
	}
	x.states = states
	m := program.Machine{Remote: x.remote}
	m.Eval(test.expr)
	defined = m.Fault == nil
	return m.Explain(x.File, test.expr), defined
}

func (x *explorer) View(c process.Condition, p ir.ProcessID, s ir.StateID) process.View {
	test := x.conditions[c]
	if test.expr == nil {
		return process.View(program.Truth(x.automaton(p).locals[s].Fails == test.fails))
	}
	v := x.viewsOf(c, p)
	if v == nil {
		return 0
	}
	if int(s) >= len(v.of) {
		more := len(x.automaton(p).locals) - len(v.of)
		v.of, x.bytes = append(v.of, make([]process.View, more)...), x.bytes+uint64(4*more)
	}
	if v.of[s] == 0 {
		v.of[s] = 1 + x.automata[p].view(test, v, x.automata[p].locals[s])
	}
	return v.of[s] - 1
}

// viewsOf is nil if the condition does not look at the process.
func (x *explorer) viewsOf(c process.Condition, p ir.ProcessID) *views {
	if x.views == nil {
		x.views = make([]map[ir.ProcessID]*views, len(x.conditions))
	}
	if x.views[c] == nil {
		x.views[c] = map[ir.ProcessID]*views{}
		for _, p := range x.conditions[c].processes {
			x.views[c][p] = &views{}
		}
	}
	return x.views[c][p]
}

func (a *automaton) view(test *condition, v *views, l *local) process.View {
	a.consider(test)
	a.meter.Spend(2*entryCost + a.family.Width)
	a.states, a.sole, a.key = nil, a.observe(l), a.key[:0]
	if l.kind != starting {
		for _, r := range test.of[a.id] {
			if r.v != nil {
				a.key = appendValues(a.key, r.v.Of(a.sole.slots))
				continue
			}
			a.machine.Fault = nil
			if a.read = a.machine.Append(a.read[:0], r.expr); a.machine.Fault != nil {
				a.read = append(a.read[:0], program.Undefined)
			}
			a.key = appendValues(a.key, a.read)
		}
	}
	view, ok := v.numbers[string(a.key)]
	if !ok {
		if view = process.View(len(v.samples)); view == 0 {
			v.numbers = map[string]process.View{}
		}
		v.numbers[string(a.key)], v.samples = view, append(v.samples, l)
		a.bytes += uint64(50 + len(a.key))
	}
	return view
}
