package program

import (
	"cmp"
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
)

// Fault is an expression that has no value.
type Fault struct {
	Expr  *Expr
	Instr *Instr  // in place of Expr: a function's assert that failed, or its loop that never ends
	Value int32   // the integer, index or length that does not fit
	Type  *Type   // what it does not fit
	Size  int32   // of the list that an index is outside
	Calls []*Expr // those that led there, innermost first
}

// Rule is what should always hold at a place in the source.
type Rule struct {
	Pos  source.Pos
	Text string
}

// LoopRule is broken by code that goes round for ever.
func LoopRule(pos source.Pos) Rule { return Rule{pos, "the loop can end or communicate"} }

// rule is that of an Assert or a Loop.
func (in *Instr) rule(file *source.File) Rule {
	if in.Code == Assert {
		return Rule{in.Pos, syntax.Excerpt(file, in.Cond.Span)}
	}
	return LoopRule(in.Pos)
}

// mayFault reports whether the operator at the top can be a Fault's Expr in a process.
func (e *Expr) mayFault() bool {
	switch e.Op {
	case Check, Unwrap, Slice, Div, Mod:
		return true
	case Convert:
		return e.Subject != ""
	case Item:
		return e.Args[0].Type.Kind == List
	case Add, Sub, Mul, Sum:
		return e.Type.Low == Integer.Low || e.Type.High == Integer.High
	}
	return false
}

func (e *Expr) rule(file *source.File) Rule {
	text := syntax.Excerpt(file, e.Span)
	switch e.Op {
	case Check, Convert:
		text = fmt.Sprintf("%s stays in %s", e.Subject, e.Type.Leaf())
	case Unwrap:
		text += " is not none"
	case Item, Slice:
		text = fmt.Sprintf("the index of %s stays within the list", e.Subject)
	case Div, Mod:
		text += " never divides by zero"
	default:
		text += " fits in 32 bits"
	}
	return Rule{e.Pos, text}
}

// Rule is the one that the fault breaks.
func (f *Fault) Rule(file *source.File) Rule {
	if f.Instr != nil {
		return f.Instr.rule(file)
	}
	return f.Expr.rule(file)
}

// Describe says what happened, with the values that settle it if there are any.
func (f *Fault) Describe(file *source.File, values string, outer *Site) process.Fault {
	d := process.Fault{What: When(f.breach(file), values), Calls: f.Within(outer).List()}
	if f.Instr != nil {
		d.Message = f.Instr.Why
	}
	return d
}

func (f *Fault) breach(file *source.File) string {
	switch {
	case f.Instr != nil && f.Instr.Code == Assert:
		return "assert " + f.Rule(file).Text + " failed"
	case f.Instr != nil:
		return "the loop can never end"
	}
	e, text := f.Expr, syntax.Excerpt(file, f.Expr.Span)
	switch e.Op {
	case Check, Convert:
		switch {
		case f.Type.Kind == List:
			return fmt.Sprintf("%s would hold %d values, but has room for %d", e.Subject, f.Value, f.Type.Capacity)
		case f.Type.Kind == Optional:
			return e.Subject + " would hold none"
		case e.Type.Leaf().Collection():
			return fmt.Sprintf("%s would hold %d, outside %s", e.Subject, f.Value, f.Type)
		}
		return fmt.Sprintf("%s would be %d, outside %s", e.Subject, f.Value, f.Type)
	case Load:
		return text + " has no value"
	case Unwrap:
		return text + " is none"
	case Item, Slice:
		return fmt.Sprintf("the index of %s would be %d, but its size is %d", e.Subject, f.Value, f.Size)
	case Div, Mod:
		return text + " divides by zero"
	}
	return text + " does not fit in 32 bits"
}

// Site is a call of a function, within the call Outer.
type Site struct {
	Name  string
	Pos   source.Pos
	Outer *Site
}

// List gives the chain of calls, innermost first.
func (s *Site) List() (calls []process.Call) {
	for ; s != nil; s = s.Outer {
		calls = append(calls, process.Call{Function: s.Name, Pos: s.Pos})
	}
	return calls
}

// Within is the chain of the fault's calls, inside an outer one.
func (f *Fault) Within(outer *Site) *Site {
	for _, call := range slices.Backward(f.Calls) {
		outer = &Site{call.Function.Name, call.Pos, outer}
	}
	return outer
}

// Failure says why the instruction last evaluated could not be carried out.
func (m *Machine) Failure(file *source.File, in *Instr) process.Fault {
	values, fault := m.explain(file, m.culprit)
	if fault == nil {
		fault = &Fault{Instr: in}
	}
	return fault.Describe(file, values, in.Calls)
}

// Explain evaluates the expression, and names the values that settle it: "a = 1, Door at Open".
// After a fault it starts with what went wrong.
func (m *Machine) Explain(file *source.File, e *Expr) string {
	values, fault := m.explain(file, e)
	if fault != nil {
		return fault.Describe(file, values, nil).String()
	}
	return values
}

func (m *Machine) explain(file *source.File, e *Expr) (values string, fault *Fault) {
	m.Fault, m.notes = nil, &notes{file: file, meter: m.Meter}
	m.Append(nil, e)
	values, fault = m.notes.String(), m.Fault
	m.Fault, m.notes = nil, nil
	return values, fault
}

// When adds the values, if there are any, to what happened.
func When(happened, values string) string {
	if values == "" {
		return happened
	}
	return happened + " when " + values
}

// Assertion is a rule that some code could break.
type Assertion struct {
	Rule
	Implicit bool // it is no written assert
}

// Rules lists every rule that a process could break, in source order.
func (p *Program) Rules(meter *Meter) (all []Assertion) {
	var visit func(e *Expr)
	visit = func(e *Expr) {
		if meter.Spend(1); e.mayFault() {
			meter.Spend(40 + int(e.End-e.Start)/64)
			all = append(all, Assertion{e.rule(p.File), true})
		}
		for _, arg := range e.Args {
			visit(arg)
		}
	}
	list := func(code []Instr) {
		for i := range code {
			in := &code[i]
			if in.Code == Assert || in.Code == Loop || in.Code == Enter || in.Code == Guard {
				all = append(all, Assertion{in.rule(p.File), in.Code != Assert})
			}
			for e := range in.Operands {
				visit(e)
			}
		}
	}
	for _, f := range p.Families {
		list(f.Code)
	}
	for _, f := range p.Functions {
		list(f.Code)
	}
	slices.SortFunc(all, func(a, b Assertion) int { return cmp.Or(syntax.ComparePos(a.Pos, b.Pos), cmp.Compare(a.Text, b.Text)) })
	return slices.Compact(all)
}
