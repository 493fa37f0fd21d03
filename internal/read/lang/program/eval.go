package program

// Machine evaluates expressions and instructions. It allocates only until its buffers have grown.
type Machine struct {
	Meter *Meter
	Slots []int32 // the variables of the process that runs
	// Remote looks into another process, for properties. One that is Starting has no slots.
	Remote func(Member) ([]int32, StateIndex)
	// Fault is the first fault met since it was last cleared. Values computed after it mean nothing.
	Fault *Fault

	// The operands of the instruction last evaluated.
	Cond    int32
	Values  []int32
	target  []int32
	culprit *Expr // the one that faulted

	frame   []int32 // the variables of the function that runs
	bound   []int32 // those of quantifiers
	base    int     // where the running function's start among them
	scratch []int32 // a stack of values in the making
	args    [][]int32
	notes   *notes // nil unless explaining
}

func (m *Machine) fail(f Fault) {
	if m.Fault == nil {
		m.Fault = new(f)
	}
}

// Evaluate computes an instruction's operands, and reports whether it can be carried out.
func (m *Machine) Evaluate(in *Instr) bool {
	m.Fault, m.Cond, m.Values, m.target, m.scratch = nil, 1, m.Values[:0], nil, m.scratch[:0]
	for _, m.culprit = range in.Values {
		if m.Values = m.Append(m.Values, m.culprit); m.Fault != nil {
			return false
		}
	}
	if in.Code == Assign {
		m.culprit = in.Targets[0]
		m.target = m.view(m.culprit)
	} else if in.Cond != nil {
		m.culprit = in.Cond
		m.Cond = m.Eval(in.Cond)
	}
	return m.Fault == nil && (in.Code != Assert || m.Cond == 1)
}

// Store carries out the instruction last evaluated, if that is an Assign.
func (m *Machine) Store() { copy(m.target, m.Values) }

// Append computes a value of any width, or sets m.Fault.
func (m *Machine) Append(slots []int32, e *Expr) []int32 {
	if e.Width() == 1 {
		return append(slots, m.Eval(e))
	}
	mark := len(m.scratch)
	slots = append(slots, m.view(e)...)
	m.scratch = m.scratch[:mark]
	return slots
}

// Eval computes a value of one slot, or sets m.Fault.
func (m *Machine) Eval(e *Expr) int32 {
	m.Meter.Spend(1)
	if m.Fault != nil {
		return 0
	}
	switch e.Op {
	case Const:
		return e.Value
	case Load:
		return m.load(e)[0]
	case Bound:
		return m.bound[m.base+e.Var.Slot]
	case At:
		return m.at(e)
	case Check:
		value := m.Eval(e.Args[0])
		if !e.Type.Has(value) {
			m.fail(Fault{Expr: e, Value: value, Type: e.Type})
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
		return m.Eval(m.side(e))
	case Forall, Exists, Sum:
		return m.quantify(e)
	}
	if e.Op >= Add {
		return m.apply(e, e.Op, m.Eval(e.Args[0]), m.Eval(e.Args[1]))
	}
	mark := len(m.scratch)
	value := m.view(e)[0]
	m.scratch = m.scratch[:mark]
	return value
}

func (m *Machine) side(e *Expr) *Expr {
	if m.Eval(e.Args[0]) == 1 {
		return e.Args[1]
	}
	return e.Args[2]
}

// view computes a value. If that is a variable or a part of one, the result is its own slots, and no copy.
func (m *Machine) view(e *Expr) []int32 {
	switch {
	case m.Fault != nil:
		return m.fresh(e.Width())
	case e.Op == Load:
		return m.load(e)
	case e.Op == Bound:
		return e.Var.Of(m.bound[m.base:])
	case e.Op == Select:
		return m.view(m.side(e))
	case !e.Op.OnValues():
		value := m.Eval(e)
		slot := m.fresh(1)
		slot[0] = value
		return slot
	}
	start := len(m.args)
	for _, arg := range e.Args {
		value := m.view(arg)
		m.args = append(m.args, value)
	}
	value := m.compute(e, m.args[start:])
	m.args = m.args[:start]
	return value
}

// fresh takes zeroed slots from the scratch stack. Slots taken earlier stay where they are.
func (m *Machine) fresh(n int) []int32 {
	m.Meter.Spend(1 + n/8)
	start := len(m.scratch)
	if start+n > cap(m.scratch) {
		m.scratch = make([]int32, start, 2*(start+n))
	}
	m.scratch = m.scratch[:start+n]
	clear(m.scratch[start:])
	return m.scratch[start : start+n : start+n]
}

func (m *Machine) apply(e *Expr, op Op, a, b int32) int32 {
	value := op.Apply(a, b)
	if value == Undefined {
		m.fail(Fault{Expr: e})
	}
	return value
}

func (m *Machine) load(e *Expr) []int32 {
	var member Member
	if e.Family != nil {
		member = Member{e.Family, m.Eval(e.Member)}
	}
	v, offset, width := e.Var, int(e.Value), e.Width()
	t := v.Type
	for _, index := range e.Args {
		offset += int(m.Eval(index)-t.Index.Low) * t.Element.Size()
		t = t.Element
	}
	slots := m.Slots
	switch {
	case m.Fault != nil:
		return m.fresh(width)
	case v.Table != nil:
		return v.Table[offset : offset+width]
	case v.Local:
		slots = m.frame
	case e.Family != nil:
		if slots, _ = m.Remote(member); slots == nil || slots[v.Slot+offset] == Undefined {
			m.fail(Fault{Expr: e})
			return m.fresh(width)
		}
	}
	value := slots[v.Slot+offset:][:width]
	if m.notes != nil {
		m.notes.read(member, e, offset, value)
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
	mark := len(m.scratch)
	var low, high int32
	var members []int32
	if len(e.Args) == 2 {
		members = m.view(e.Args[0])
		high = members[0] - 1
	} else {
		low, high = m.Eval(e.Args[0]), m.Eval(e.Args[1])
	}
	for len(m.bound) < m.base+e.Var.End() {
		m.bound = append(m.bound, 0)
	}
	result, start := Truth(e.Op == Forall), m.notes.mark()
	for i := int64(low); i <= int64(high) && m.Fault == nil; i++ {
		bound := e.Var.Of(m.bound[m.base:])
		if bound[0] = int32(i); members != nil {
			copy(bound, e.Args[0].Type.At(members, int(i)))
		}
		round := m.notes.mark()
		value := m.Eval(e.Body())
		if m.Fault != nil || e.Op != Sum && value != result {
			m.notes.decided(start, round, e.Var, bound)
			result = value
			break
		}
		if e.Op == Sum {
			result = m.apply(e, Add, result, value)
		}
		m.notes.passed(start, round, e.Op == Sum && value == 0)
	}
	if e.Op == Sum && m.Fault == nil {
		m.notes.result(start, e, result)
	}
	m.scratch = m.scratch[:mark]
	return result
}
