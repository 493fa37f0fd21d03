package interpreter

import (
	"cmp"
	"encoding/binary"
	"slices"

	"symsync/internal/read/lang/syntax"
)

type shape uint8

const (
	single shape = iota // an integer, a bool or an enum's member
	absent              // none; as a type, an optional one
	array
	record
	set
	list
)

// A value is never changed once it is made. A set's items are sorted.
type value struct {
	shape shape
	n     int
	items []value
	of    *typ // of an array or a record
}

type typ struct {
	shape     shape
	low, high int  // a single value's range, an array's indices, or 0 and a list's capacity
	element   *typ // of an array, a set, a list or an optional value
	fields    []binding
}

// A binding is a name with its value. Its type is nil where nothing is checked.
type binding struct {
	name string
	typ  *typ
	value
}

func number(n int) value { return value{n: n} }

func truth(b bool) value {
	if b {
		return number(1)
	}
	return number(0)
}

// compare puts none first, and shorter lists before longer ones.
func compare(a, b value) int {
	if (a.shape == absent) != (b.shape == absent) {
		return truth(b.shape == absent).n - truth(a.shape == absent).n
	}
	return cmp.Or(cmp.Compare(a.n, b.n), cmp.Compare(len(a.items), len(b.items)), slices.CompareFunc(a.items, b.items, compare))
}

func (v value) has(x value) bool {
	return slices.ContainsFunc(v.items, func(item value) bool { return compare(item, x) == 0 })
}

func setOf(items []value) value {
	sorted := slices.SortedFunc(slices.Values(items), compare)
	return value{shape: set, items: slices.CompactFunc(sorted, func(a, b value) bool { return compare(a, b) == 0 })}
}

func (v value) appendKey(key []byte) []byte {
	key = binary.AppendVarint(append(key, byte(v.shape)), int64(v.n+len(v.items)))
	for _, item := range v.items {
		key = item.appendKey(key)
	}
	return key
}

func (t *typ) values() (all []value) {
	for n := t.low; n <= t.high; n++ {
		all = append(all, number(n))
	}
	return all
}

// build makes a value of a type from one for each of its single parts.
func (t *typ) build(part func(*typ) value) value {
	v := value{shape: t.shape, of: t}
	switch t.shape {
	case array:
		for range t.high - t.low + 1 {
			v.items = append(v.items, t.element.build(part))
		}
	case record:
		for _, field := range t.fields {
			v.items = append(v.items, field.typ.build(part))
		}
	default:
		return part(t)
	}
	return v
}

func (t *typ) first() value {
	return t.build(func(t *typ) value {
		if t.shape == single {
			return number(t.low)
		}
		return value{shape: t.shape}
	})
}

// fit gives a value a type, and fails if it is outside.
func (r *runner) fit(v value, t *typ) value {
	if t == nil {
		return v
	}
	switch t.shape {
	case single:
		r.require(v.shape == single && t.low <= v.n && v.n <= t.high)
		return v
	case absent:
		if v.shape == absent {
			return v
		}
		return r.fit(v, t.element)
	case record:
		r.require(v.shape == record)
		return v
	case array:
		if v.shape != array && v.shape != list {
			v = value{items: slices.Repeat([]value{v}, t.high-t.low+1)}
		}
	case list:
		r.require(len(v.items) <= t.high)
	}
	fitted := value{shape: t.shape, of: t}
	for _, item := range v.items {
		fitted.items = append(fitted.items, r.fit(item, t.element))
	}
	return fitted
}

func (r *runner) typeOf(node syntax.Type) *typ {
	switch node := node.(type) {
	case nil:
		return nil
	case *syntax.Range:
		return &typ{low: r.integer(node.Low), high: r.integer(node.High)}
	case *syntax.ArrayType:
		index := r.typeOf(node.Index)
		return &typ{shape: array, low: index.low, high: index.high, element: r.typeOf(node.Element)}
	case *syntax.SetType:
		return &typ{shape: set, element: r.typeOf(node.Element)}
	case *syntax.ListType:
		return &typ{shape: list, high: r.integer(node.Capacity), element: r.typeOf(node.Element)}
	case *syntax.OptionalType:
		return &typ{shape: absent, element: r.typeOf(node.Element)}
	case *syntax.Name:
		return r.namedType(node.Text)
	}
	panic(unknown(node))
}

func (r *runner) fields(declared []*syntax.Typed) (fields []binding) {
	for _, field := range declared {
		fields = append(fields, binding{name: field.Name.Text, typ: r.typeOf(field.Type)})
	}
	return fields
}

// domain lists what a loop, a quantifier or a handler ranges over.
func (r *runner) domain(node syntax.Domain) []value {
	if bounds, ok := node.(*syntax.Range); ok {
		return r.typeOf(bounds).values()
	}
	if name, ok := node.(*syntax.Name); ok && r.namedType(name.Text) != nil {
		return r.namedType(name.Text).values()
	}
	return r.eval(node).items
}
