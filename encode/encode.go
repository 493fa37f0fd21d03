// Package encode is the one bit-level encoding of the method of exchanges: process states, B-sets,
// the held message and the monitors. Package bdd computes fixpoints over it, package bmc unrolls it,
// and [WriteAIGER] gives it to other tools. The method is described in docs/exchanges.md.
//
// The semantics is written once, over a description of an exchange whose parts may be symbolic. A
// constant description gives a rule, for a fixpoint. One that selects among all shapes gives a
// machine, for unrolling.
package encode

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
	"symsync/ir"
)

func init() {
	symbolic.NewEncoding = func(q *engine.Query) *symbolic.Encoding {
		e := newEncoding(q, style{exact: !q.Uses(engine.CoarseB), slots: slices.Repeat([]int{q.K}, len(q.Model.Channels))})
		return &symbolic.Encoding{Layout: &e.Layout, Terms: e}
	}
	symbolic.NewMachine = wholeStep
}

// encoding is the layout of a configuration, for one query.
type encoding struct {
	symbolic.Layout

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
	uncounted bool   // the monitor looks only for bad cycles
	inTail    *field // in a machine
	paths     map[string]path
	stages    map[string][]symbolic.Stage // by outline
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

// States reads the local states from the values of the bits.
func (e *encoding) States(value func(symbolic.Bit) bool) []ir.StateID {
	states := make([]ir.StateID, len(e.processes))
	for p, fields := range e.processes {
		states[p] = ir.StateID(fields.state.read(value))
	}
	return states
}

// StateBits lists the bits of a process's local state.
func (e *encoding) StateBits(p ir.ProcessID) []symbolic.Bit { return e.processes[p].state.bits() }

// TailBits lists, in order, the bits that only the tail needs.
func (e *encoding) TailBits() []symbolic.Bit {
	return e.bitsOf(func(f *field) bool { return f.phase == tail })
}

// HeadBits lists, in order, the bits that only the base needs.
func (e *encoding) HeadBits() []symbolic.Bit {
	return e.bitsOf(func(f *field) bool { return f.phase == base })
}

func (e *encoding) bitsOf(wanted func(*field) bool) []symbolic.Bit {
	var bits []symbolic.Bit
	for b, f := range e.fieldOf {
		if wanted(f) {
			bits = append(bits, symbolic.Bit(b))
		}
	}
	return bits
}
