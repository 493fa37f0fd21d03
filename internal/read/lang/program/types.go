package program

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is the kind of a type.
type Kind uint8

// The kinds. Invalid is the type of what an error was already reported for.
const (
	Invalid Kind = iota
	Int
	Enum // Booleans too
	Array
	Record
	Set
	List
	Optional
	Nothing // the Element of {}, [] and none
)

// Type is a set of values. An integer or an enum's member fills one slot, and an array or a record
// its parts' slots in order. A set, a list or an optional value is a count, that many elements, and
// zeros for the rest of its Capacity. A set's elements rise. So equal values have equal slots.
type Type struct {
	Kind           Kind
	Name           string
	Low, High      int32
	Members        []string
	Index, Element *Type
	Fields         []*Var
	Capacity       int
	// Loose marks a type that was worked out from an expression, and is too tight to give a variable.
	Loose bool
	Depth int // how many arrays, records and collections lie in each other here

	size int
}

// Undefined is no type's value. It marks a dead slot, or the result of a fault.
const Undefined = math.MinInt32

// The built-in types.
var (
	Bool    = &Type{Kind: Enum, Name: "bool", High: 1, Members: []string{"false", "true"}}
	Integer = Between(-math.MaxInt32, math.MaxInt32)
	Absent  = &Type{Kind: Nothing, Name: "nothing", Loose: true, size: 1}
)

// Between is the type of an integer expression that is known to lie in a range.
func Between(low, high int64) *Type {
	clamp := func(n int64) int32 { return int32(min(max(n, -math.MaxInt32), math.MaxInt32)) }
	return &Type{Kind: Int, Low: clamp(low), High: clamp(high), Loose: true}
}

// ArrayOf makes an array type.
func ArrayOf(index, element *Type) *Type {
	return &Type{Kind: Array, Index: index, Element: element, Loose: element.Loose, Depth: element.Depth + 1, size: index.Count() * element.Size()}
}

// CollectionOf makes a Set, a List or an Optional.
func CollectionOf(kind Kind, element *Type, capacity int) *Type {
	return &Type{Kind: kind, Element: element, Capacity: capacity, Loose: element.Loose, Depth: element.Depth + 1, size: 1 + capacity*element.Size()}
}

// RecordOf makes a record type. The fields fill slots from 0.
func RecordOf(name string, fields []*Var) *Type {
	t := &Type{Kind: Record, Name: name, Fields: fields, size: fields[len(fields)-1].End()}
	for _, field := range fields {
		t.Depth = max(t.Depth, field.Type.Depth+1)
	}
	return t
}

// Scalar reports whether a value is one integer or member.
func (t *Type) Scalar() bool { return t.Kind <= Enum }

// Collection reports whether the type is a set or a list.
func (t *Type) Collection() bool { return t.Kind == Set || t.Kind == List }

// Size is the number of slots that a value fills.
func (t *Type) Size() int {
	if t.Scalar() {
		return 1
	}
	return t.size
}

// Leaf is what is left of the type inside all its arrays.
func (t *Type) Leaf() *Type {
	for t.Kind == Array {
		t = t.Element
	}
	return t
}

// Has reports whether the value is of a scalar type.
func (t *Type) Has(value int32) bool { return t.Low <= value && value <= t.High }

// Count is the number of the type's values, or math.MaxInt32 if there are more.
func (t *Type) Count() int {
	const many = math.MaxInt32
	count := 1
	switch t.Kind {
	case Nothing:
		return 0
	case Array:
		for i, each := 0, t.Element.Count(); i < t.Index.Count() && count < many; i++ {
			count *= each
		}
	case Record:
		for _, field := range t.Fields {
			count = min(count*field.Type.Count(), many)
		}
	case Set, List, Optional:
		for n, each, ways := 0, t.Element.Count(), 1; n < t.Capacity && count < many; n++ {
			if t.Kind == Set {
				ways = ways * (each - n) / (n + 1)
			} else {
				ways *= each
			}
			count += ways
		}
	default:
		count = max(int(t.High)-int(t.Low)+1, 0)
	}
	return min(count, many)
}

// First is the value that a variable starts with if it is given none.
func (t *Type) First() []int32 {
	switch {
	case t.Scalar():
		return []int32{t.Low}
	case t.Kind == Array:
		return slices.Repeat(t.Element.First(), t.Index.Count())
	case t.Kind == Record:
		var slots []int32
		for _, field := range t.Fields {
			slots = append(slots, field.Type.First()...)
		}
		return slots
	}
	return make([]int32, t.Size())
}

// Values lists all values of the type in rising order, end to end.
func (t *Type) Values() (all []int32) {
	for value, more := t.First(), t.Count() > 0; more; more = t.step(value) {
		all = append(all, value...)
	}
	return all
}

// step changes a value to the next one. After the last, it goes back to the first and returns false.
func (t *Type) step(value []int32) bool {
	switch {
	case t.Scalar():
		if value[0] < t.High {
			value[0]++
			return true
		}
		value[0] = t.Low
		return false
	case t.Kind == Array:
		return t.Element.stepRow(value)
	case t.Kind == Record:
		for _, field := range slices.Backward(t.Fields) {
			if field.Type.step(field.Of(value)) {
				return true
			}
		}
		return false
	case t.Kind == Set:
		for i := int(value[0]) - 1; i >= 0; i-- {
			if t.Element.step(t.At(value, i)) && t.riseAfter(value, i) {
				return true
			}
		}
	case t.Element.stepRow(t.Elements(value)):
		return true
	}
	if n := int(value[0]); n == t.Capacity || t.Kind == Set && n == t.Element.Count() {
		clear(value)
		return false
	}
	value[0]++
	copy(t.Elements(value), slices.Repeat(t.Element.First(), int(value[0])))
	if t.Kind == Set {
		t.riseAfter(value, 0)
	}
	return true
}

// stepRow steps values that lie end to end, like the digits of a number.
func (t *Type) stepRow(row []int32) bool {
	for end := len(row); end > 0; end -= t.Size() {
		if t.step(row[end-t.Size() : end]) {
			return true
		}
	}
	return false
}

// riseAfter makes each later element of a set the one after its neighbour, if there are enough.
func (t *Type) riseAfter(set []int32, i int) bool {
	for i++; i < int(set[0]); i++ {
		if copy(t.At(set, i), t.At(set, i-1)); !t.Element.step(t.At(set, i)) {
			return false
		}
	}
	return true
}

// At is an element of a set, a list or an optional value.
func (t *Type) At(value []int32, i int) []int32 {
	size := t.Element.Size()
	return value[1+i*size:][:size]
}

// Elements are those that a set, a list or an optional value holds, end to end.
func (t *Type) Elements(value []int32) []int32 { return value[1:][:int(value[0])*t.Element.Size()] }

func (t *Type) String() string {
	switch t.Kind {
	case Array:
		return fmt.Sprintf("[%s]%s", t.Index, t.Element)
	case Int:
		return fmt.Sprintf("%d..%d", t.Low, t.High)
	case Set:
		return fmt.Sprintf("set[%s]", t.Element)
	case List:
		return fmt.Sprintf("list[%s, %d]", t.Element, t.Capacity)
	case Optional:
		if t.Element.Name != "" {
			return t.Element.Name + "?"
		}
		return fmt.Sprintf("(%s)?", t.Element)
	}
	return t.Name
}

// Format writes the value that the slots start with, as a model would. What is Undefined shows as _.
func (t *Type) Format(slots ...int32) string {
	var parts []string
	switch {
	case t.Kind == Array:
		for i := range t.Index.Count() {
			parts = append(parts, t.Element.Format(slots[i*t.Element.Size():]...))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case t.Kind == Record:
		for _, field := range t.Fields {
			parts = append(parts, field.Name+": "+field.Type.Format(field.Of(slots)...))
		}
		return t.Name + "(" + strings.Join(parts, ", ") + ")"
	case slots[0] == Undefined:
		return "_"
	case t.Kind == Enum:
		return t.Members[slots[0]]
	case t.Scalar():
		return strconv.Itoa(int(slots[0]))
	}
	for i := range int(slots[0]) {
		parts = append(parts, t.Element.Format(t.At(slots, i)...))
	}
	switch {
	case t.Kind == Set:
		return "{" + strings.Join(parts, ", ") + "}"
	case t.Kind == List:
		return "[" + strings.Join(parts, ", ") + "]"
	case parts == nil:
		return "none"
	}
	return parts[0]
}

// Var is a named value.
type Var struct {
	Name    string
	Type    *Type
	Slot    int     // its first slot, among those of its process, its function or the enclosing quantifiers
	Table   []int32 // the value of a constant that the compiler knows, which needs no slot
	Fixed   bool    // it cannot be assigned
	Bound   bool    // it belongs to a quantifier
	Local   bool    // it belongs to a Function
	Watched bool    // a property reads it
	Outer   *Var    // the variable declared before it that is still in scope
}

// End is the first slot after the variable's own. It is 0 for nil.
func (v *Var) End() int {
	if v == nil {
		return 0
	}
	return v.Slot + v.Type.Size()
}

// Of returns the variable's own part of the slots.
func (v *Var) Of(slots []int32) []int32 { return slots[v.Slot:v.End()] }

// partName names the variable's part of a type at an offset: "seen[2]", "last.term".
func (v *Var) partName(offset int, part *Type) string {
	name := v.Name
	for t := v.Type; t != part && (t.Kind == Array || t.Kind == Record); {
		if t.Kind == Array {
			size := t.Element.Size()
			name += "[" + t.Index.Format(t.Index.Low+int32(offset/size)) + "]"
			t, offset = t.Element, offset%size
			continue
		}
		field := t.Fields[slices.IndexFunc(t.Fields, func(f *Var) bool { return offset < f.End() })]
		name += "." + field.Name
		t, offset = field.Type, offset-field.Slot
	}
	return name
}
