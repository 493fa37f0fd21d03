package symsync

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"symsync/internal/read/source"
	"symsync/internal/search/exchanges"
	"symsync/internal/show/words"
	"symsync/ir"
)

// newResult puts findings in the public form.
func newResult(sys *ir.System, o Options, f *exchanges.Findings) *Result {
	r := &Result{
		Queues: Queues(sys.Queues.String()), Engine: o.Engine, Flow: flowOf(sys),
		Synchronizability: synchronizabilityOf(o, f), Warnings: warningsOf(sys, f.Coverage),
		Statistics: Statistics{
			Processes: len(sys.Processes), States: f.Summary.States, Nodes: f.Summary.Nodes,
			Shapes: f.Summary.Shapes, Refinements: f.Refinements,
		},
	}
	if sys.File != nil {
		r.Model = sys.File.Name
	}
	for _, p := range sys.Processes {
		r.Statistics.LocalStates += len(p.States)
	}
	for id, p := range sys.Properties() {
		r.Properties = append(r.Properties, propertyOf(ir.PropertyID(id), p, f))
	}
	if o.Engine == BMC && f.K > 0 && f.Summary.Depth >= 0 {
		r.Unrolled = &Unrolled{Depth: f.Summary.Depth, K: f.K}
	}
	if b := f.Bounded; b != nil {
		r.Bounded = &Bounded{Bound: b.Bound, Complete: b.Complete, LongestQueue: b.LongestQueue, States: b.States}
	}
	switch {
	case errors.Is(f.Stopped, context.DeadlineExceeded):
		r.Stopped = "the time limit was reached"
	case errors.Is(f.Stopped, context.Canceled):
		r.Stopped = "the check was interrupted"
	case f.Stopped != nil:
		r.Stopped = f.Stopped.Error()
	}
	r.Verdict = r.verdict()
	return r
}

func (r *Result) verdict() Verdict {
	has := func(status Status) bool {
		return slices.ContainsFunc(r.Properties, func(p Property) bool { return p.Status == status })
	}
	switch {
	case has(Violated) || r.Synchronizability.Status == Exceeded:
		return Unsafe
	case has(Undecided):
		return Unknown
	}
	return Safe
}

func synchronizabilityOf(o Options, f *exchanges.Findings) Synchronizability {
	s := Synchronizability{Status: SyncUnknown, K: o.K, AtLeast: f.AtLeast}
	switch {
	case o.K > 0 && (f.Never || f.AtLeast > o.K):
		s.Status = Exceeded
	case f.Never:
		s.Status = Never
	case f.Synchronizable:
		s.Status, s.K = Synchronizable, cmp.Or(o.K, f.AtLeast)
	}
	switch {
	case f.Stretch != nil:
		s.Cause, s.Witness = GrowingExchange, witnessOf(words.NeedWitness(f.Exchange, f.Stretch))
	case f.Never:
		s.Cause, s.Witness = BadCycle, witnessOf(words.NeedWitness(f.Exchange, nil))
	case f.Exchange != nil:
		s.Witness = witnessOf(words.NeedWitness(f.Exchange, nil))
	}
	return s
}

func propertyOf(id ir.PropertyID, p ir.Property, f *exchanges.Findings) Property {
	answer := Property{Kind: Kind(p.Kind.String()), Name: p.Name, Status: Undecided, Position: positionOf(p.Pos)}
	ifReached, ifImpossible := Violated, Holds
	if p.Kind == ir.Reachable {
		ifReached, ifImpossible = Holds, Violated
	}
	if run := f.Reached[id]; run != nil {
		answer.Status, answer.Witness = ifReached, witnessOf(words.PropertyWitness(run, id))
	} else if f.Impossible[id] {
		answer.Status = ifImpossible
	}
	return answer
}

func warningsOf(sys *ir.System, covered ir.Coverage) []Warning {
	kinds := [...]WarningKind{
		ir.StatePart: UnreachedState, ir.HandlerPart: UnreachedHandler, ir.MessagePart: UnsentMessage,
		ir.StatementPart: UnreachedStatement, ir.ReceiptPart: UnhandledMessage, ir.GoalPart: UndefinedGoal,
	}
	var warnings []Warning
	for id, reached := range covered {
		if part := sys.Parts[id]; !reached {
			warnings = append(warnings, Warning{kinds[part.Kind], part.Name, positionOf(part.Pos)})
		}
	}
	return warnings
}

func positionOf(pos source.Pos) *Position {
	if pos.Line == 0 {
		return nil
	}
	at := &Position{Line: int(pos.Line), Column: int(pos.Column)}
	if pos.File != nil {
		at.File = pos.File.Name
	}
	return at
}
