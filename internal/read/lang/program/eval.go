package program

import "symsync/internal/read/source"

// Machine evaluates expressions.
type Machine struct {
	Meter *Meter
	Slots []int32 // the variables of the process that runs
	// Remote looks into another process, for invariants and goals. One that is Starting has no slots.
	Remote func(Member) ([]int32, StateIndex)
	// Fault is the first fault met since it was last cleared. Values computed after it mean nothing.
	Fault *Fault

	bound []int32
	notes *notes // nil unless explaining
}

func (m *Machine) fail(e *Expr, value int32) {
	if m.Fault == nil {
		m.Fault = &Fault{e, value}
	}
}

// Eval computes the expression, or sets m.Fault.
func (m *Machine) Eval(e *Expr) int32 {
	m.Meter.Spend(1)
	if m.Fault != nil {
		return 0
	}
	switch e.Op {
	case Const:
		return e.Value
	case Load:
		return m.load(e)
	case Bound:
		return m.bound[e.Var.Slot]
	case At:
		return m.at(e)
	case Check:
		value := m.Eval(e.Args[0])
		if !e.Type.Has(value) {
			m.fail(e, value)
		}
		return value
	case Not:
		return 1 - m.Eval(e.Args[0])
	case And, Or:
		decisive := Truth(e.Op == Or)
		for _, arg := range e.Args {
			if m.Eval(arg) == decisive {
				return decisive
			}
		}
		return 1 - decisive
	case Select:
		if m.Eval(e.Args[0]) == 1 {
			return m.Eval(e.Args[1])
		}
		return m.Eval(e.Args[2])
	case Forall, Exists, Sum:
		return m.quantify(e)
	}
	return m.apply(e, e.Op, m.Eval(e.Args[0]), m.Eval(e.Args[1]))
}

func (m *Machine) apply(e *Expr, op Op, a, b int32) int32 {
	value := op.Apply(a, b)
	if value == Undefined {
		m.fail(e, 0)
	}
	return value
}

// Offset finds the slot that a Load means, counted from its variable's first.
func (m *Machine) Offset(load *Expr) int {
	offset, t := int(load.Value), load.Var.Type
	for _, index := range load.Args {
		offset += int(m.Eval(index)-t.Index.Low) * t.Element.Size()
		t = t.Element
	}
	return offset
}

func (m *Machine) load(e *Expr) int32 {
	var member Member
	if e.Family != nil {
		member = Member{e.Family, m.Eval(e.Member)}
	}
	offset, slots := m.Offset(e), m.Slots
	switch {
	case m.Fault != nil:
		return 0
	case e.Var.Table != nil:
		return e.Var.Table[offset]
	case e.Family != nil:
		if slots, _ = m.Remote(member); slots == nil {
			return e.Var.Type.Scalar().Low
		}
	}
	value := slots[e.Var.Slot+offset]
	if m.notes != nil {
		m.notes.read(member, e.Var, offset, value)
	}
	return value
}

func (m *Machine) at(e *Expr) int32 {
	member := Member{e.Family, m.Eval(e.Member)}
	if m.Fault != nil {
		return 0
	}
	_, state := m.Remote(member)
	if m.notes != nil {
		m.notes.add(member.String() + " at " + e.Family.StateName(state))
	}
	return Truth(state == StateIndex(e.Value))
}

func (m *Machine) quantify(e *Expr) int32 {
	low, high := m.Eval(e.Args[0]), m.Eval(e.Args[1])
	result, start := Truth(e.Op == Forall), m.notes.mark()
	for i := int64(low); i <= int64(high) && m.Fault == nil; i++ {
		for len(m.bound) <= e.Var.Slot {
			m.bound = append(m.bound, 0)
		}
		m.bound[e.Var.Slot] = int32(i)
		mark := m.notes.mark()
		value := m.Eval(e.Args[2])
		if m.Fault != nil || e.Op != Sum && value != result {
			m.notes.decided(start, mark, e.Var, int32(i))
			return value
		}
		if e.Op == Sum {
			result = m.apply(e, Add, result, value)
		}
		m.notes.passed(start, mark, e.Op == Sum && value == 0)
	}
	if e.Op == Sum && m.Fault == nil {
		m.notes.total(start, e, result)
	}
	return result
}

// Explain evaluates the expression, and names the values that settle it: "a = 1, Door at Open".
// After a fault it starts with what went wrong.
func (m *Machine) Explain(file *source.File, e *Expr) string {
	m.Fault, m.notes = nil, &notes{file: file, meter: m.Meter}
	m.Eval(e)
	text := m.notes.String()
	if m.Fault != nil {
		_, breach := m.Fault.Describe(file)
		text = When(breach, text)
	}
	m.Fault, m.notes = nil, nil
	return text
}

// When adds the values, if there are any, to what happened.
func When(happened, values string) string {
	if values == "" {
		return happened
	}
	return happened + " when " + values
}
