// Package search settles a model's properties. It gives turns to walks, to searches of the queues
// and to the search over exchanges, and keeps what each of them establishes.
package search

import (
	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges"
	"symsync/internal/search/queues"
	"symsync/ir"
)

// Findings are what has been established. Every execution in them has been replayed.
type Findings struct {
	Model   *process.Model
	Answers []Answer // the properties to show, in the model's order

	exchanges.Need
	Synchronizable bool   // the last k searched fits
	NoK            string // why k is not sought, such as unordered queues

	Unrolled *Unrolled
	Bounded  *Bounded
	Growing  []process.Queue // those that are known to grow for ever
	Listing  *ir.System      // the local states that were listed, or else met; nil if neither
	Partial  bool            // Listing has only the states that were met
	Unmet    []ir.Part       // the parts of the source that no run reaches

	Statistics Statistics
	Stopped    error // what cut the work short
	Left       bool  // the verdict was settled, and the effort asked for left the rest open
}

// Status is the answer on one property.
type Status uint8

// The answers.
const (
	Open Status = iota
	Holds
	Violated
)

// Answer is a property with what is known of it.
type Answer struct {
	process.Property
	ID     ir.PropertyID
	Status Status
	By     Method
	Run    *replay.Execution // the run that violates it, or that reaches a goal
	Proof  *Proof            // if no run does, and By is Queues
	Reason string            // why it is open, if a search for liveness has given up
}

// Method names the kind of search that gave an answer.
type Method string

// The methods.
const (
	Exchanges Method = "exchanges"
	Queues    Method = "queues"
	Walk      Method = "walk"
	Unrolling Method = "unrolling"
)

// Proof and Bounded describe searches of the queues.
type (
	Proof   = queues.Proof
	Bounded = queues.Bounded
)

// Unrolled says that every run of at most Depth prime exchanges of at most K messages was covered.
type Unrolled struct{ Depth, K int }

// Statistics measure the work done. Counts that do not apply are zero.
type Statistics struct {
	LocalStates, Shapes, Refinements int
	States                           float64
	Nodes                            uint64
}
