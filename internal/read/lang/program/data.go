package program

import "slices"

// Compute applies an operator for which OnValues holds to the values of its Args, or sets m.Fault.
// The result lasts until the machine's next use.
func (m *Machine) Compute(e *Expr, args [][]int32) []int32 {
	m.Fault, m.scratch = nil, m.scratch[:0]
	return m.compute(e, args)
}

func (m *Machine) compute(e *Expr, args [][]int32) []int32 {
	m.Meter.Spend(2)
	if m.Fault != nil {
		return m.fresh(e.Width())
	}
	switch e.Op {
	case Field:
		return args[0][e.Value:][:e.Width()]
	case Item:
		return m.item(e, args[0], args[1][0])
	case Unwrap:
		if args[0][0] == 0 {
			m.fail(Fault{Expr: e})
		}
		return args[0][1:]
	case Size:
		return args[0][:1]
	case Call:
		return m.call(e, args)
	}
	out := m.fresh(e.Width())
	switch e.Op {
	case Build:
		m.build(e.Type, out, args)
	case Fill:
		for rest := out; len(rest) > 0; {
			rest = rest[copy(rest, args[0]):]
		}
	case Convert:
		m.convert(e, out, e.Type, args[0], e.Args[0].Type)
	case Same:
		m.Meter.Spend(len(args[0]) / 8)
		out[0] = Truth(slices.Equal(args[0], args[1]))
	case In:
		out[0] = Truth(m.contains(e.Args[1].Type, args[1], args[0]))
	case Concat:
		first := copy(out[1:], e.Type.Elements(args[0]))
		copy(out[1+first:], e.Type.Elements(args[1]))
		out[0] = args[0][0] + args[1][0]
	case Slice:
		if low, high := args[1][0], args[2][0]; low <= high && m.inList(e, args[0], low) && m.inList(e, args[0], high) {
			out[0] = high - low + 1
			copy(e.Type.Elements(out), args[0][1+int(low)*e.Type.Element.Size():])
		}
	default:
		m.merge(e.Op, e.Type, out, args[0], args[1])
	}
	return out
}

func (m *Machine) item(e *Expr, of []int32, index int32) []int32 {
	switch t := e.Args[0].Type; {
	case t.Kind == Array:
		return of[int(index-t.Index.Low)*e.Width():][:e.Width()]
	case m.inList(e, of, index):
		return t.At(of, int(index))
	}
	return m.fresh(e.Width())
}

func (m *Machine) inList(e *Expr, list []int32, index int32) bool {
	if index < 0 || index >= list[0] {
		m.fail(Fault{Expr: e, Value: index, Size: list[0]})
	}
	return m.Fault == nil
}

func (m *Machine) contains(t *Type, collection, value []int32) bool {
	elements := t.Elements(collection)
	m.Meter.Spend(len(elements) / 4)
	if len(value) == 1 {
		return slices.Contains(elements, value[0])
	}
	for ; len(elements) > 0; elements = elements[len(value):] {
		if slices.Equal(elements[:len(value)], value) {
			return true
		}
	}
	return false
}

func (m *Machine) build(t *Type, out []int32, parts [][]int32) {
	if t.Kind == Set {
		m.Meter.Spend(8 * len(parts))
		slices.SortFunc(parts, slices.Compare)
		parts = slices.CompactFunc(parts, slices.Equal)
	}
	if t.Collection() {
		out[0], out = int32(len(parts)), out[1:]
	}
	for _, part := range parts {
		out = out[copy(out, part):]
	}
}

// merge computes the Union, Difference or Intersection of two sets.
func (m *Machine) merge(op Op, t *Type, out, left, right []int32) {
	a, b, size := t.Elements(left), t.Elements(right), t.Element.Size()
	m.Meter.Spend(len(a) + len(b))
	for len(a)+len(b) > 0 {
		var order int
		switch {
		case len(a) == 0:
			order = 1
		case len(b) == 0:
			order = -1
		default:
			order = slices.Compare(a[:size], b[:size])
		}
		var next []int32
		if order <= 0 {
			next, a = a[:size], a[size:]
		}
		if order >= 0 {
			next, b = b[:size], b[size:]
		}
		if op == Union || op == Difference && order < 0 || op == Intersection && order == 0 {
			copy(t.At(out, int(out[0])), next)
			out[0]++
		}
	}
}

// convert lays a value out as one of a like type, into zeroed slots. It keeps the order of values.
func (m *Machine) convert(e *Expr, out []int32, to *Type, value []int32, from *Type) {
	m.Meter.Spend(1)
	switch {
	case from == to:
		copy(out, value)
	case to.Kind == Optional && from.Kind != Optional:
		out[0] = 1
		m.convert(e, out[1:], to.Element, value, from)
	case to.Kind != Optional && from.Kind == Optional:
		if value[0] == 0 {
			m.fail(Fault{Expr: e, Type: from})
			return
		}
		m.convert(e, out, to, value[1:], from.Element)
	case to.Scalar():
		if out[0] = value[0]; !to.Has(value[0]) {
			m.fail(Fault{Expr: e, Value: value[0], Type: to})
		}
	case to.Kind == Array:
		a, b := to.Element.Size(), from.Element.Size()
		for i := range to.Index.Count() {
			m.convert(e, out[i*a:][:a], to.Element, value[i*b:][:b], from.Element)
		}
	case to.Kind == List && int(value[0]) > to.Capacity:
		m.fail(Fault{Expr: e, Value: value[0], Type: to})
	default:
		// A set with too many elements has one that does not fit, so the loop will fault.
		out[0] = value[0]
		for i := range int(value[0]) {
			m.convert(e, to.At(out, min(i, to.Capacity-1)), to.Element, from.At(value, i), from.Element)
		}
	}
}
