package program

import (
	"fmt"
	"math"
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
)

// Type is a set of values. A value of an array type fills several slots, and any other one.
type Type struct {
	Kind           Kind
	Name           string
	Low, High      int32
	Members        []string
	Index, Element *Type
}

// Undefined is no type's value. It marks a dead slot, or the result of a fault.
const Undefined = math.MinInt32

// The built-in types.
var (
	Bool    = &Type{Kind: Enum, Name: "bool", High: 1, Members: []string{"false", "true"}}
	Integer = &Type{Kind: Int, Low: -math.MaxInt32, High: math.MaxInt32}
)

// Count is the number of values of a type that is no array.
func (t *Type) Count() int { return int(min(max(int64(t.High)-int64(t.Low)+1, 0), math.MaxInt32)) }

// Has reports whether the value is of the type.
func (t *Type) Has(value int32) bool { return t.Low <= value && value <= t.High }

// Size is the number of slots that a value fills.
func (t *Type) Size() int {
	if t.Kind == Array {
		return t.Index.Count() * t.Element.Size()
	}
	return 1
}

// Scalar is the type of each slot.
func (t *Type) Scalar() *Type {
	for t.Kind == Array {
		t = t.Element
	}
	return t
}

func (t *Type) String() string {
	switch t.Kind {
	case Array:
		return fmt.Sprintf("[%s]%s", t.Index, t.Element)
	case Int:
		return fmt.Sprintf("%d..%d", t.Low, t.High)
	}
	return t.Name
}

// Format writes the value that the slots start with, as a model would. What is Undefined shows as _.
func (t *Type) Format(slots ...int32) string {
	switch {
	case t.Kind == Array:
		elements, size := make([]string, t.Index.Count()), t.Element.Size()
		for i := range elements {
			elements[i] = t.Element.Format(slots[i*size:]...)
		}
		return "[" + strings.Join(elements, ", ") + "]"
	case slots[0] == Undefined:
		return "_"
	case t.Kind == Enum:
		return t.Members[slots[0]]
	}
	return strconv.Itoa(int(slots[0]))
}

// Var is a named value.
type Var struct {
	Name    string
	Type    *Type
	Slot    int     // its first slot; for a quantifier's variable, how many quantifiers enclose that one
	Table   []int32 // the value of a constant that the compiler knows, which needs no slot
	Fixed   bool    // it cannot be assigned
	Bound   bool    // it belongs to a quantifier
	Watched bool    // an invariant or a goal reads it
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

// elementName names the variable's slot at the offset: "seen[2]".
func (v *Var) elementName(offset int) string {
	name := v.Name
	for t := v.Type; t.Kind == Array; t = t.Element {
		size := t.Element.Size()
		name += "[" + t.Index.Format(t.Index.Low+int32(offset/size)) + "]"
		offset %= size
	}
	return name
}
