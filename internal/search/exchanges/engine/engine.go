// Package engine is the contract between the search over k and the engines. An engine answers
// one query, for one k. It never sees syntax, and never prints.
package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"symsync/internal/read/built"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// Search explores the k-synchronous runs, and reports each goal that it reaches to Query.Found.
// It ends early at a violation, and with any error that Found returns. The summary is
// meaningful even beside an error.
type Search func(ctx context.Context, q *Query) (Summary, error)

// Importing package bdd or bmc sets its engine here. Whatever those two export is promised to users
// for ever, with every type that it leads to, so they cannot export a function of a Query.
var (
	BDD Search
	// BMC makes an engine that covers every run of at most depth prime exchanges. The solver is the
	// command of a DIMACS solver, or "" for the embedded one.
	BMC func(depth int, solver string) (Search, error)
)

// Admits says why the engines cannot search a system with exchanges of at most k messages, if they cannot.
func Admits(sys *ir.System, k int) error {
	switch err := built.Validate(sys); {
	case err != nil:
		return fmt.Errorf("invalid system: %w", err)
	case k < 1:
		return fmt.Errorf("k is %d, but an exchange has at least 1 message", k)
	case sys.Queues != ir.Mailbox && sys.Queues != ir.Pairwise:
		return errors.New("exchanges are defined only for mailbox and pairwise queues")
	}
	return nil
}

// Goal is a property's target, by its PropertyID, or Violation.
type Goal ir.PropertyID

// Violation is the goal of a run that one more receive makes not k-synchronous.
const Violation Goal = -1

// Query is one question to an engine.
type Query struct {
	Model *reduced.Model
	K     int
	Goals []Goal
	// Rows lists the mailboxes whose rows of B must be exact. An engine may drop the others.
	Rows  []ir.ProcessID
	Off   Reductions
	Found func(Goal, *Witness) error
	// Meter is charged for all work, and stops the search. It must stop once the context is done.
	Meter *work.Meter
}

// ErrFailed marks an engine that could not do its work, so that there is no answer to give.
var ErrFailed = errors.New("the solver failed")

// Reductions is a set of speed-ups. Each can be switched off, so that tests can show that it
// changes no answer.
type Reductions uint16

// The reductions.
const (
	Merging    Reductions = 1 << iota // one state for each class of bisimilar ones
	Dominance                         // a configuration stands for all that can do no more than it
	Pruning                           // skip tails in which the held message's receiver cannot act
	CoarseB                           // drop rows of B until a witness needs them
	Learning                          // encode only the shapes that reached configurations allow
	Saturation                        // fire rules bottom-up, each to a fixpoint
	Uniting                           // join small relations into one, and tabulate paths by their pairs of ends
	Patience                          // free BDD nodes only when the table is crowded, and not at every chance
	SecondCore                        // search every other tail on a second core
	Invariants                        // tell the SAT solver which pairs of values never occur together, and drop the goals that induction rules out
	Census                            // let the SAT solver list the configurations, and drop the goals that none meets
	Sampling                          // start at the k that random runs show
	Uncounted                         // if no exchange past k can start, look only for bad cycles
	Sketching                         // if only k is in question, merge what differs only for the properties

	AllReductions Reductions = 1<<iota - 1
)

// Uses reports whether a reduction is on.
func (q *Query) Uses(r Reductions) bool { return q.Off&r == 0 }

// NeedsHeads reports whether some goal depends on the first unmatched message of every queue.
func (q *Query) NeedsHeads() bool {
	return q.Model.Queues == ir.Pairwise && (slices.Contains(q.Goals, Goal(ir.Deadlock)) || slices.Contains(q.Goals, Goal(ir.Reception)))
}

// Witness is a sequence of prime exchanges from an initial configuration.
type Witness struct {
	Exchanges []Exchange
	Final     []ir.StateID // the model's states at the end
}

// Exchange is a shape with its payloads.
type Exchange struct {
	Shape    *prime.Shape
	Payloads []reduced.Payload // by message
	Held     prime.Index       // or exchange.None
}

// Summary describes a search.
type Summary struct {
	// Complete means that every k-synchronous run was covered, so a goal that was not reported
	// cannot be reached by one. Offers then holds at least the offers that a receiver can take.
	Complete bool
	Offers   map[reduced.Offer]bool
	Depth    int     // for a search by depth: the runs of this many exchanges were all covered
	States   float64 // configurations stored, or for a symbolic search vectors of local states
	Nodes    uint64
	Shapes   int
}

// Share is the part of a meter's Bytes that one holder of memory answers for.
type Share struct {
	Meter *work.Meter
	bytes int
}

// Set says how much the holder has now.
func (s *Share) Set(bytes int) {
	if s.Meter != nil {
		s.Meter.Bytes.Add(uint64(bytes - s.bytes))
	}
	s.bytes = bytes
}
