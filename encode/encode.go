// Package encode is the one bit-level encoding of the k-synchronous transition relation: process
// states, B-sets, the held message and the monitors. The semantics is written once, over a
// description of an exchange whose parts may be symbolic. A constant description gives a Rule,
// for a fixpoint. One that selects among all shapes gives a Machine, for unrolling.
package encode

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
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

// Encoding is the layout of a configuration, for one query.
type Encoding struct {
	Circuit *circuit.Circuit
	BlockOf []Block     // by bit
	Vars    circuit.Var // all are below this: first those of the bits, then the inputs
	// ChannelOrder lists the channels as their bits lie.
	ChannelOrder []reduced.ChannelID

	model *reduced.Model
	k     int
	meter *work.Meter

	bridges   []bool // by channel
	fields    []*field
	fieldOf   []*field // by bit
	processes []processFields
	channels  []channelFields
	rows      []*row
	rowOf     []*row // by process; nil unless its row is exact
	coarse    bool   // some shared mailbox has no exact row
	byPairs   bool   // tabulate paths by their pairs of ends
	inTail    *field // in a Machine
	paths     map[string]path
}

// Each field is nil where the query does not need it.
type processFields struct {
	state          *field
	post, got, owe *field
	count          *field // one for each connected group of processes
	holds          *field // the held message is in its mailbox, which is shared
	front, box     *field // of the coarse row
}

type channelFields struct {
	blocked  *field // it has an unmatched message
	head     *field // 0, or 1 + the kind of its first unmatched message
	held     *field // 0, or 1 + the held message's payload
	second   *field // from a process to itself, if k = 1: the tail has a second message
	kindOf   []reduced.Payload
	payloads circuit.Var // the first of its inputs
}

// row is an exact row of B. Its cut is its box, and the held message's destination if cutsHeld.
type row struct {
	owner      ir.ProcessID
	front, box []*field // by process
	cutsHeld   *field
}

// New lays out the bits for a fixpoint.
func New(q *engine.Query) *Encoding {
	return newEncoding(q, style{exact: !q.Uses(engine.CoarseB), slots: slices.Repeat([]int{q.K}, len(q.Model.Channels))})
}

// States reads the local states from the values of the bits.
func (e *Encoding) States(value func(Bit) bool) []ir.StateID {
	states := make([]ir.StateID, len(e.processes))
	for p, fields := range e.processes {
		states[p] = ir.StateID(fields.state.read(value))
	}
	return states
}

// StateBits lists the bits of a process's local state.
func (e *Encoding) StateBits(p ir.ProcessID) []Bit { return e.processes[p].state.bits() }

// TailBits lists, in order, the bits that only the tail needs.
func (e *Encoding) TailBits() []Bit { return e.bitsOf(func(f *field) bool { return f.phase == tail }) }

// HeadBits lists, in order, the bits that only the base needs.
func (e *Encoding) HeadBits() []Bit { return e.bitsOf(func(f *field) bool { return f.phase == base }) }

func (e *Encoding) bitsOf(wanted func(*field) bool) []Bit {
	var bits []Bit
	for b, f := range e.fieldOf {
		if wanted(f) {
			bits = append(bits, Bit(b))
		}
	}
	return bits
}
