package program

import "slices"

// Function is one that changes nothing and makes no choice, so that a call is an expression.
// The checker writes any other function out at each of its calls.
type Function struct {
	Name      string
	Code      []Instr
	InProcess bool // it may read the variables of a process
	Width     int  // how many slots its variables need; the parameters come first
}

func (m *Machine) call(e *Expr, args [][]int32) []int32 {
	out := m.fresh(e.Width())
	frame, base, bound, mark := m.frame, m.base, len(m.bound), len(m.scratch)
	m.frame, m.base = m.fresh(e.Function.Width), bound
	rest := m.frame
	for _, arg := range args {
		rest = rest[copy(rest, arg):]
	}
	start := m.notes.mark()
	if last := m.execute(e.Function, out); m.Fault != nil {
		if m.notes != nil && m.Fault.Calls == nil {
			m.noteOperands(start, last)
		}
		m.Fault.Calls = append(m.Fault.Calls, e)
	} else {
		m.notes.result(start, e, out...)
	}
	m.frame, m.base, m.bound, m.scratch = frame, base, m.bound[:bound], m.scratch[:mark]
	return out
}

// execute runs a function on m.frame, and returns the instruction at which it stopped.
func (m *Machine) execute(f *Function, result []int32) *Instr {
	// A loop that never ends comes back to the same values. Brent's method finds that by
	// comparing with a copy which is renewed after twice as many rounds each time.
	seen, seenAt, rounds := m.fresh(f.Width), PC(-1), 0
	mark, start := len(m.scratch), m.notes.mark()
	for pc := PC(0); ; {
		m.Meter.Spend(2)
		in, cond := &f.Code[pc], int32(1)
		switch in.Code {
		case Return:
			copy(result, m.view(in.Values[0]))
			return in
		case Assign:
			value := m.view(in.Values[0])
			if target := m.view(in.Targets[0]); m.Fault == nil {
				copy(target, value)
			}
		case Branch, Loop, Assert:
			cond = m.Eval(in.Cond)
		}
		if in.Code == Loop && cond == 1 {
			m.Meter.Spend(f.Width / 8)
			if pc == seenAt && slices.Equal(seen, m.frame) {
				m.fail(Fault{Instr: in})
			} else if rounds++; rounds&(rounds-1) == 0 {
				seenAt = pc
				copy(seen, m.frame)
			}
		}
		if in.Code == Assert && cond == 0 {
			m.fail(Fault{Instr: in})
		}
		if m.Fault != nil {
			return in
		}
		m.notes.trim(start)
		pc, m.scratch = in.Next[1-cond], m.scratch[:mark]
	}
}

// noteOperands puts the values that a failed instruction reads in place of all the call's notes.
func (m *Machine) noteOperands(start int, in *Instr) {
	fault := m.Fault
	m.Fault, m.notes.list, m.notes.locals = nil, m.notes.list[:start], true
	for e := range in.Operands {
		m.view(e)
	}
	m.Fault, m.notes.locals = fault, false
}
