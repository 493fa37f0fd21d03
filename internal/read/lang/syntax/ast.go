// Package syntax turns the text of a model into a tree, and knows nothing of what names mean.
package syntax

import "symsync/internal/read/source"

// Span is a stretch of the source.
type Span struct {
	Pos        source.Pos
	Start, End int32 // byte offsets
}

// Where returns the span itself, for the nodes that embed one.
func (s Span) Where() Span { return s }

// Name is an identifier, as a declaration or as an expression.
type Name struct {
	Span
	Text string
}

// Model is a file's declarations, each kind in source order.
type Model struct {
	Consts    []*Variable
	Types     []*TypeDecl
	Messages  []*Message
	Processes []*Process
	Claims    []*Claim
}

// TypeDecl names a type. An enum has members instead of a Type.
type TypeDecl struct {
	Name    *Name
	Type    Type
	Members []*Name
}

// Message declares a kind of message.
type Message struct {
	Name   *Name
	Fields []*Typed
}

// Typed is a name with its type: a field, or the index of a family.
type Typed struct {
	Name *Name
	Type Type
}

// Process declares one process, or a family if it has an Index.
type Process struct {
	Name   *Name
	Index  *Typed
	Vars   []*Variable
	States []*State
}

// State is a state with its entry code and its handlers.
type State struct {
	Name     *Name
	End      bool
	Entry    []Stmt
	Handlers []*Handler
}

// HandlerKind is the word that starts a handler.
type HandlerKind uint8

// The kinds of handler.
const (
	On HandlerKind = iota
	Ignore
	Anytime
)

// Handler is one way to leave a wait. An ignore of several messages gives one for each.
type Handler struct {
	Span
	Kind    HandlerKind
	Message *Name
	Fields  []*Name
	From    Expr
	When    Expr
	Body    []Stmt
}

// Claim is an invariant, or a goal that must be reachable.
type Claim struct {
	Span
	Goal bool
	Name *Name
	Cond Expr
}

// Node is a type, a statement or an expression.
type Node interface{ Where() Span }

type (
	// Type is *Name, *Range or *ArrayType.
	Type Node
	// Range is Low..High.
	Range struct {
		Span
		Low, High Expr
	}
	// ArrayType is [Index]Element.
	ArrayType struct {
		Span
		Index, Element Type
	}
)

type (
	// Stmt is a pointer to one of the types of this group.
	Stmt Node
	// Variable is a var or a const. Type or Value may be nil.
	Variable struct {
		Span
		Const bool
		Name  *Name
		Type  Type
		Value Expr
	}
	// Assign is Target = Value. Op is "+" for +=, "-" for -=, and otherwise empty.
	Assign struct {
		Span
		Op            string
		Target, Value Expr
	}
	// Send is send Message(Args) to To.
	Send struct {
		Span
		Message *Name
		Args    []Argument
		To      Expr
	}
	// Goto enters a state.
	Goto struct {
		Span
		State *Name
	}
	// Assert is assert Cond, "Why".
	Assert struct {
		Span
		Cond Expr
		Why  string
	}
	// If is a chain of if and else if. A last else has no Cond.
	If struct {
		Span
		Arms []Arm
	}
	// Choose runs any one of its blocks.
	Choose struct {
		Span
		Blocks [][]Stmt
	}
	// For runs Body for each value of Domain.
	For struct {
		Span
		Name   *Name
		Domain Type
		Body   []Stmt
	}
	// While runs Body as long as Cond holds.
	While struct {
		Span
		Arm
	}
)

// Argument is the value of a field, perhaps with the field's name.
type Argument struct {
	Field *Name
	Value Expr
}

// Arm is a block under a condition.
type Arm struct {
	Cond Expr
	Body []Stmt
}

type (
	// Expr is *Name, or a pointer to one of the types of this group.
	Expr Node
	// Number is an integer literal.
	Number struct {
		Span
		Value int32
	}
	// Operation applies an operator: a prefix or infix one, "?", "min" or "max".
	Operation struct {
		Span
		Op   string
		Args []Expr
	}
	// Index is Of[Index]: an element of an array, or a member of a family.
	Index struct {
		Span
		Of, Index Expr
	}
	// Select is Process.Var.
	Select struct {
		Span
		Process Expr
		Var     *Name
	}
	// At is Process at State.
	At struct {
		Span
		Process Expr
		State   *Name
	}
	// Any is a free value.
	Any struct {
		Span
		Type Type
	}
	// List is an array written out.
	List struct {
		Span
		Elements []Expr
	}
	// Quantifier is forall, exists, count or sum.
	Quantifier struct {
		Span
		Op     string
		Names  []*Name
		Domain Type
		Body   Expr
	}
)
