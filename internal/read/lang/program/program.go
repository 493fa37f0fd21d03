// Package program holds a model that has passed the type checker: flat code for each process
// declaration, over numbered slots. It also evaluates expressions, and says what is live.
package program

import (
	"fmt"

	"symsync/internal/read/source"
	"symsync/ir"
)

// Program is a checked model.
type Program struct {
	File      *source.File
	Families  []*Family
	Functions []*Function
	Processes []Member // by ir.ProcessID
	Claims    []Claim
	Parts     []ir.Part
}

// Claim is an invariant or a goal, with a Cond, or an eventually, with Promises.
type Claim struct {
	Kind     ir.Kind
	Name     string
	Pos      source.Pos
	Cond     *Expr
	Promises []Promise
}

// Promise claims that each moment of If is followed by one of Then. Without If, it speaks of the start.
type Promise struct {
	For      string // the values of a leading forall, such as "c = 1"
	If, Then *Expr
}

// Message is a kind of message. Its fields fill slots from 0.
type Message struct {
	Name   string
	Fields []*Var
	Part   ir.PartID
	Lossy  bool
}

// Family is a process declaration. A single process is a family of one, without Self.
type Family struct {
	Name    string
	Pos     source.Pos
	Self    *Var
	Members []ir.ProcessID
	Vars    []*Var // those that last as long as the process, constants included
	States  []State
	Code    []Instr // a process starts at the first
	Width   int     // how many slots it needs
}

// Process returns the member with the index, which must exist.
func (f *Family) Process(index int32) ir.ProcessID {
	if f.Self == nil {
		return f.Members[0]
	}
	return f.Members[index-f.Self.Type.Low]
}

// Member is one process.
type Member struct {
	Family *Family
	Index  int32
}

func (m Member) String() string {
	if m.Family.Self == nil {
		return m.Family.Name
	}
	return fmt.Sprintf("%s[%s]", m.Family.Name, m.Family.Self.Type.Format(m.Index))
}

// StateIndex indexes Family.States.
type StateIndex int32

// Starting is where a process is while its variables get their first values.
const Starting StateIndex = -1

// StateName names a state, or Starting.
func (f *Family) StateName(s StateIndex) string {
	if s == Starting {
		return "start"
	}
	return f.States[s].Name
}

// State is a state as it is written.
type State struct {
	Name     string
	End      bool
	Entry    PC
	Handlers []Handler
}

// Handler is one way to leave a wait.
type Handler struct {
	Pos     source.Pos
	Message *Message // nil in an anytime step
	Rank    Rank
	Defers  bool // the message keeps its place, and nothing runs
	Ignores bool
	Unfair  bool
	Task    int32   // numbers a fair anytime step from 1; the copies of an always handler share theirs
	Values  []int32 // what goes into the slots from Slot on, in an anytime step over a range
	From    *Family // nil for any sender
	Sender  *Expr   // the sender's index, if that is known before a message comes
	// The message's fields go into the slots from Slot on. The sender's index follows, if From is set.
	Slot  int
	Start PC     // a Guard
	Wants string // what it would take, for when nothing that is sent will do
}

// Rank orders the handlers that apply to a message: only those of the lowest count.
type Rank uint8

// The ranks. A fallback is an ignore or a defer.
const (
	StateOn Rank = iota
	StateFallback
	AlwaysOn
	AlwaysFallback
	Ranks
)

// PC indexes Family.Code.
type PC int32

// Code is the kind of an instruction.
type Code uint8

// The instructions.
const (
	Assign Code = iota // evaluate Values[0], then store it in Targets[0]
	Pick               // store any value of its type in Targets[0], a Load of one slot without Args
	Jump               // go to Next[0], or to any one of several
	Branch             // go to Next[0] if Cond holds, else to Next[1]
	Loop               // a Branch that might be met for ever
	Assert             // fail unless Cond holds
	Send               // send Message with Values to the process of To whose index is Cond
	Enter              // start a state
	Wait               // wait for the state's handlers, which are Next
	Guard              // start a handler, which applies if Cond holds
	Return             // leave a Function with Values[0]
)

// Instr is one instruction.
type Instr struct {
	Code    Code
	Pos     source.Pos
	State   StateIndex
	Scope   *Var // the innermost variable in scope
	Next    []PC
	Cond    *Expr
	Targets []*Expr
	Values  []*Expr
	Message *Message
	To      *Family
	Covers  []ir.PartID // for Enter and Guard
	Why     string      // for Assert
	Calls   *Site       // the calls that it was written out for
}

// Operands yields the instruction's expressions, in the order of their evaluation.
func (in *Instr) Operands(yield func(*Expr) bool) {
	for _, list := range [...][]*Expr{in.Values, in.Targets, {in.Cond}} {
		for _, e := range list {
			if e != nil && !yield(e) {
				return
			}
		}
	}
}
