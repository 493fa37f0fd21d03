package search

import (
	"context"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues"
	"symsync/internal/work"
	"symsync/ir"
)

// The board is what all searches know together. Tasks may read it during their turns.
type board struct {
	Options
	Findings
	ctx   context.Context
	clock work.Units // the work of the highest bids so far

	answers   []Answer // by property
	shortened []bool
	listed    []bool           // by property: some listed state fails this implicit check
	covered   process.Coverage // what no complete search has ruled out
	covers    []*queues.Cover  // in the order of their arrival
	gaveUpOnK error

	settled, announce, left bool
	interrupted, limit      error // why all searches were ended, and why one was
	fault                   error // there is no result to give
}

func newBoard(ctx context.Context, m *process.Model, options Options) *board {
	n := len(m.Properties)
	b := &board{Options: options, ctx: ctx, answers: make([]Answer, n), shortened: make([]bool, n), listed: make([]bool, n)}
	b.Model, b.AtLeast = m, 1
	for id, p := range m.Properties {
		b.answers[id] = Answer{Property: p, ID: ir.PropertyID(id)}
	}
	return b
}

func (b *board) isOpen(id ir.PropertyID) bool { return b.answers[id].Status == Open }

// isNeeded reports whether a property is open, and counts for the verdict.
func (b *board) isNeeded(id ir.PropertyID) bool { return b.isOpen(id) && !b.answers[id].Advisory }

// needs reports whether some needed property is of one of the kinds, or of any if none is given.
func (b *board) needs(kinds ...ir.Kind) bool {
	return slices.ContainsFunc(b.answers, func(a Answer) bool { return b.isNeeded(a.ID) && (kinds == nil || slices.Contains(kinds, a.Kind)) })
}

func (b *board) needsSafety() bool {
	return b.needs(ir.Deadlock, ir.Orphan, ir.Reception, ir.Assertion, ir.Invariant, ir.Reachable)
}

func (b *board) knowsK() bool { return b.Never || b.Synchronizable || b.Fixed && b.AtLeast > b.LastK }

// lacksK reports whether exchanges will prove nothing.
func (b *board) lacksK() bool {
	return b.Never || b.AtLeast > b.LastK || b.NoK != "" || b.gaveUpOnK != nil
}

func (b *board) isSettled() bool {
	violated := slices.ContainsFunc(b.answers, func(a Answer) bool { return a.Status == Violated && !a.Advisory })
	return violated || b.Fixed && (b.Never || b.AtLeast > b.LastK) || !b.needs() && (!b.Fixed || b.knowsK())
}

// reach enters a run to a property's target, or with a nil run the proof that there is none.
func (b *board) reach(id ir.PropertyID, run *replay.Execution, by Method, proof *Proof) {
	a := &b.answers[id]
	status := Holds
	if (run != nil) != (a.Kind == ir.Reachable) {
		status = Violated
	}
	switch a.Status {
	case Open:
		a.Status, a.By, a.Run, a.Proof = status, by, run, proof
	case status:
	default:
		b.note(disagreement(a, by))
	}
}

// cover enters which parts of the source a search that has covered every run may have reached.
func (b *board) cover(coverage process.Coverage) {
	for id, reached := range coverage {
		if id == len(b.covered) {
			b.covered = append(b.covered, true)
		}
		b.covered[id] = b.covered[id] && reached
	}
}
