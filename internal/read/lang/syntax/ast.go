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
	Functions []*Function
	Processes []*Process
	Claims    []*Claim
}

// TypeDecl names a type. An enum has Members instead of a Type, and a record has Fields.
type TypeDecl struct {
	Name    *Name
	Type    Type
	Members []*Name
	Fields  []*Typed
}

// Message declares a kind of message.
type Message struct {
	Name   *Name
	Fields []*Typed
	Lossy  bool
}

// Function declares a function, at the top level or in a process. Result may be nil.
type Function struct {
	Name   *Name
	Params []*Typed
	Result Type
	Body   []Stmt
}

// Binding is Name in Domain.
type Binding struct {
	Name   *Name
	Domain Domain
}

// Typed is a name with its type: a field, a parameter, or the index of a family.
type Typed struct {
	Name *Name
	Type Type
}

// Process declares one process, or a family if it has an Index.
type Process struct {
	Name      *Name
	Index     *Typed
	Vars      []*Variable
	Functions []*Function
	Always    []*Handler
	States    []*State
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
	Defer
)

// Handler is one way to leave a wait. An ignore or a defer of several messages gives one for each.
type Handler struct {
	Span
	Kind    HandlerKind
	Message *Name
	Fields  []*Name
	From    Expr
	Each    *Binding // makes an anytime one handler for each value
	Unfair  bool
	When    Expr
	Body    []Stmt
}

// ClaimKind is the word that starts a claim.
type ClaimKind uint8

// The kinds of claim.
const (
	Invariant ClaimKind = iota
	Reachable
	Eventually
)

// Claim is a property. With Then it is `eventually Name: forall Each: Cond ~> Then`.
type Claim struct {
	Span
	Kind       ClaimKind
	Name       *Name
	Each       []*Binding
	Cond, Then Expr
}

// Node is a type, a statement or an expression.
type Node interface{ Where() Span }

type (
	// Type is *Name, or a pointer to one of the structs of this group.
	Type Node
	// Domain is a Type, or an Expr whose value is a set or a list. A *Name is a type if one has that name.
	Domain Node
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
	// SetType is set[Element].
	SetType struct {
		Span
		Element Type
	}
	// ListType is list[Element, Capacity].
	ListType struct {
		Span
		Element  Type
		Capacity Expr
	}
	// OptionalType is Element?.
	OptionalType struct {
		Span
		Element *Name
	}
)

type (
	// Stmt is *Call, or a pointer to one of the types of this group.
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
	// Send is send Message(Args) to To. In a broadcast, To is the family's name.
	Send struct {
		Span
		Message  *Name
		Args     []Argument
		Audience Audience
		To       Expr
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
		Domain Domain
		Body   []Stmt
	}
	// While runs Body as long as Cond holds.
	While struct {
		Span
		Arm
	}
	// Return leaves a function. Value may be nil.
	Return struct {
		Span
		Value Expr
	}
)

// Audience says who gets a message.
type Audience uint8

// The audiences: `to P`, `to all P` and `to other P`.
const (
	One Audience = iota
	All
	Other
)

// Argument is the value of a field or a parameter, perhaps with its name.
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
	// Expr is *Name (`none` too), or a pointer to one of the types of this group.
	Expr Node
	// Number is an integer literal.
	Number struct {
		Span
		Value int32
	}
	// Operation applies an operator: a prefix or infix one ("in" too), "?", "min" or "max".
	Operation struct {
		Span
		Op   string
		Args []Expr
	}
	// Index is Of[Index]: an element of an array or a list, or a member of a family.
	Index struct {
		Span
		Of, Index Expr
	}
	// Slice is Of[Low..High].
	Slice struct {
		Span
		Of, Low, High Expr
	}
	// Select is Of.Name: a field of a record, or a variable of a process.
	Select struct {
		Span
		Of   Expr
		Name *Name
	}
	// Call is Name(Args): a function of the model's, a record being built, or else `size`.
	Call struct {
		Span
		Name *Name
		Args []Argument
	}
	// Set is a set written out.
	Set struct {
		Span
		Elements []Expr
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
	// List is a list or an array written out.
	List struct {
		Span
		Elements []Expr
	}
	// Quantifier is forall, exists, count or sum.
	Quantifier struct {
		Span
		Op     string
		Names  []*Name
		Domain Domain
		Body   Expr
	}
)
