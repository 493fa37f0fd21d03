// Package symbolic is the contract between package encode, which says in bits what an exchange
// does, and the packages bdd and bmc, which search with that.
package symbolic

import (
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// Importing package encode sets these. It cannot export them, for the reason given at engine.BDD.
var (
	// NewEncoding lays out the bits for a fixpoint.
	NewEncoding func(*engine.Query) *Encoding
	// NewMachine encodes every shape that the processes' automata allow.
	NewMachine func(*engine.Query) (*Machine, error)
)

// Bit is a state bit. Bits are numbered in a good order for BDDs.
type Bit int32

// Now is the bit's variable before a step. Current and next bits alternate, because
// copying a variable otherwise needs an exponential BDD.
func (b Bit) Now() circuit.Var { return circuit.Var(2 * b) }

// Next is the bit's variable after a step.
func (b Bit) Next() circuit.Var { return circuit.Var(2*b + 1) }

// BitOf is the bit that a current or next variable belongs to.
func BitOf(v circuit.Var) Bit { return Bit(v / 2) }

// Block numbers a run of bits that belong together, such as those of one process.
type Block int32

// Layout says where the parts of a configuration lie, for one query.
type Layout struct {
	Circuit      *circuit.Circuit
	BlockOf      []Block             // by bit
	Vars         circuit.Var         // all are below this: first those of the bits, then the inputs
	ChannelOrder []reduced.ChannelID // the channels as their bits lie
}

// Encoding is the relation as a rule for each shape, for a fixpoint.
type Encoding struct {
	*Layout
	Terms
}

// Terms are the rules, sets and bits that a fixpoint asks for. Package encode documents each.
type Terms interface {
	BaseRule(*prime.Shape) Rule
	HoldRule(shape *prime.Shape, held prime.Index) Rule
	TailRule(*prime.Shape) Rule
	Walks(*prime.Shape) []Walk
	StopCounting()

	Initial() circuit.Lit
	TailStart() circuit.Lit
	Among(ir.ProcessID, []ir.StateID) circuit.Lit
	Unblocked(reduced.ChannelID) circuit.Lit
	Hopeful(reduced.ChannelID) circuit.Lit
	Enables(*prime.Shape) circuit.Lit

	InTail(engine.Goal) bool
	BaseGoal(engine.Goal) []circuit.Lit
	TailGoal(engine.Goal, reduced.ChannelID) circuit.Lit

	StateBits(ir.ProcessID) []Bit
	HeadBits() []Bit
	TailBits() []Bit
	OfferBits(reduced.ChannelID) []Bit

	Offer(reduced.Offer) func(Bit) bool
	States(value func(Bit) bool) []ir.StateID
	Payloads(shape *prime.Shape, value func(circuit.Lit) bool) []reduced.Payload
}

// Rule is the exchanges of one shape, as stages to apply in turn.
type Rule struct {
	Shape *prime.Shape
	Held  prime.Index
	// The shape's Walks belong to the first stage. No later one touches the bits that depend on inputs.
	Stages []Stage
}

// Stage is a relation between configurations. Bits that it does not write stay as they are.
type Stage struct {
	Conjuncts []circuit.Lit // over current bits, next bits of Writes, and inputs
	Writes    []Bit         // in order
}

// Walk is one process's part in a shape.
type Walk struct {
	Path circuit.Lit // over its current state, its next state and the payloads
	// Settles lists, in order, the inputs that neither a later walk nor a stage reads.
	Settles []circuit.Var
}

// Machine is the whole relation as one step, for unrolling. Inputs select the shape and the
// held message. Next variables are inputs too: they carry the processes' choices.
type Machine struct {
	*Layout
	Step
	Readings
}

// Step is the circuit of a Machine.
type Step struct {
	Start       []circuit.Lit // by bit: a constant, or its own current variable if there is a choice
	StartGuards []circuit.Lit // what those choices must meet
	Values      []circuit.Lit // by bit: its value after the step
	Guards      []circuit.Lit // what the inputs must meet
	Moves       circuit.Lit   // a shape is selected; otherwise the step changes nothing
	Shapes      int
}

// Readings say what the bits and inputs of a Machine mean. Package encode documents each.
type Readings interface {
	Goal(engine.Goal) circuit.Lit
	Atoms(most int) []Atom
	Valid() []circuit.Lit
	States(value func(Bit) bool) []ir.StateID
	Exchanges(value func(circuit.Lit) bool) []engine.Exchange
}

// Atom says that a field has a value. Atoms of one group exclude each other.
type Atom struct {
	Holds circuit.Lit
	Group int
}
