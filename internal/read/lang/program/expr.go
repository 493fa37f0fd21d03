package program

import "symsync/internal/read/lang/syntax"

// Op is the operator at the top of an Expr.
type Op uint8

// The operators. Those from Add on take two values, and Apply computes them.
const (
	Const  Op = iota // Value
	Load             // the slots from Value on of Var, or of its element at the indexes Args; in another process if Family is set
	Bound            // the value of a quantifier's Var
	At               // whether the Member of Family is in state Value
	Check            // Args[0], which must be of Type
	Not              // of Args[0]
	And              // of any number, left to right, as far as needed
	Or               // likewise
	Select           // Args[1] if Args[0], else Args[2]
	Forall           // of the Body, for Var from Args[0] to Args[1], or in the set or list Args[0]
	Exists           // likewise
	Sum              // likewise; a count is a sum of Booleans

	Field        // the slots from Value on of a record
	Item         // the element of an array or a list at an index, which for an array is known to fit
	Unwrap       // what an optional value holds
	Size         // of a set or a list
	Call         // of Function
	Build        // an array, a record, a set or a list from its parts
	Fill         // an array with one value throughout
	Convert      // to a like Type, which it must fit if Subject is set
	Same         // whether two values with one layout are equal
	In           // whether a value is in a set or a list
	Concat       // of two lists
	Slice        // of a list, from one index to another
	Union        // of two sets
	Difference   // likewise
	Intersection // likewise

	Add
	Sub
	Mul
	Div
	Mod
	Min
	Max
	Equal
	Unequal
	Less
	AtMost
	Greater
	AtLeast
)

// OnValues reports whether the operator evaluates all its Args in order, and may take or give
// values of several slots. Machine.Compute applies it.
func (op Op) OnValues() bool { return Field <= op && op < Add }

// Expr computes a value of its Type.
type Expr struct {
	syntax.Span
	Op       Op
	Value    int32
	Args     []*Expr
	Var      *Var
	Family   *Family
	Member   *Expr
	Function *Function
	Type     *Type
	Subject  string // what a Check is about: "votes", "the index of Participant"
}

// Width is the number of slots that the value fills.
func (e *Expr) Width() int { return e.Type.Size() }

// Body is what a quantifier evaluates for each value.
func (e *Expr) Body() *Expr { return e.Args[len(e.Args)-1] }

// Truth is 1 for true and 0 for false.
func Truth(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

// Apply computes the operator on two values. An overflow or a division by zero gives Undefined.
func (op Op) Apply(a, b int32) int32 {
	x, y := int64(a), int64(b)
	switch op {
	case Add:
		return narrow(x + y)
	case Sub:
		return narrow(x - y)
	case Mul:
		return narrow(x * y)
	case Div, Mod:
		if y == 0 {
			return Undefined
		}
		// Rounding down makes (i - 1) % n the neighbour on a ring.
		rest := (x%y + y) % y
		if op == Mod {
			return int32(rest)
		}
		return int32((x - rest) / y)
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case Equal:
		return Truth(a == b)
	case Unequal:
		return Truth(a != b)
	case Less:
		return Truth(a < b)
	case AtMost:
		return Truth(a <= b)
	case Greater:
		return Truth(a > b)
	}
	return Truth(a >= b)
}

func narrow(n int64) int32 {
	if n < int64(Integer.Low) || n > int64(Integer.High) {
		return Undefined
	}
	return int32(n)
}
