package program

import (
	"fmt"

	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
)

// Op is the operator at the top of an Expr.
type Op uint8

// The operators. Those from Add on take two values, and Apply computes them.
const (
	Const  Op = iota // Value
	Load             // slot Value of Var, or of its element at the indexes Args; in another process if Family is set
	Bound            // the value of a quantifier's Var
	At               // whether the Member of Family is in state Value
	Check            // Args[0], which must be of Type
	Not              // of Args[0]
	And              // of any number, left to right, as far as needed
	Or               // likewise
	Select           // Args[1] if Args[0], else Args[2]
	Forall           // of Args[2], for Var from Args[0] to Args[1]
	Exists           // likewise
	Sum              // likewise; a count is a sum of Booleans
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

// Expr computes the value of one slot.
type Expr struct {
	syntax.Span
	Op      Op
	Value   int32
	Args    []*Expr
	Var     *Var
	Family  *Family
	Member  *Expr
	Type    *Type
	Subject string // what a Check is about: "votes", "the index of Participant"
}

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

// Fault is an expression that has no value.
type Fault struct {
	Expr  *Expr
	Value int32 // what failed a Check
}

// Describe says what should always hold at the fault's place, and what happened instead.
func (f *Fault) Describe(file *source.File) (rule, breach string) {
	e := f.Expr
	if e.Op == Check {
		return fmt.Sprintf("%s stays in %s", e.Subject, e.Type), fmt.Sprintf("%s would be %d, outside %s", e.Subject, f.Value, e.Type)
	}
	text := syntax.Excerpt(file, e.Span)
	if e.Op == Div || e.Op == Mod {
		return text + " never divides by zero", text + " divides by zero"
	}
	return text + " fits in 32 bits", text + " does not fit in 32 bits"
}
