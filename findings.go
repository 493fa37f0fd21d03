package symsync

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/source"
	"symsync/internal/search"
	"symsync/internal/show/words"
	"symsync/ir"
)

// newResult puts findings in the public form.
func newResult(o Options, f *search.Findings) *Result {
	r := &Result{
		Model: f.Model.Name(), Queues: Queues(f.Model.Queues.String()), Engine: o.Engine, LeftOpen: f.Left,
		Synchronizability: synchronizabilityOf(o, f), Warnings: warningsOf(f), Flow: flowOf(f),
		Unrolled: (*Unrolled)(f.Unrolled), Bounded: (*Bounded)(f.Bounded),
		Statistics: Statistics{
			Processes: len(f.Model.Processes), LocalStates: f.Statistics.LocalStates, States: f.Statistics.States,
			Nodes: f.Statistics.Nodes, Shapes: f.Statistics.Shapes, Refinements: f.Statistics.Refinements,
		},
	}
	for _, a := range f.Answers {
		if !a.Advisory {
			r.Properties = append(r.Properties, propertyOf(a))
		} else if a.Status == search.Open {
			r.Unchecked = append(r.Unchecked, Kind(a.Kind.String()))
		}
	}
	for _, q := range f.Growing {
		r.Growing = append(r.Growing, queueOf(f.Model, q))
	}
	switch {
	case errors.Is(f.Stopped, context.DeadlineExceeded):
		r.Stopped = "the time limit was reached"
	case errors.Is(f.Stopped, context.Canceled):
		r.Stopped = "the check was interrupted"
	case f.Stopped != nil:
		r.Stopped, _, _ = strings.Cut(f.Stopped.Error(), "\n") // without an excerpt of the source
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
	case has(Undecided) || r.Synchronizability.Status == SyncUnknown && r.Synchronizability.K > 0:
		return Unknown
	}
	return Safe
}

func synchronizabilityOf(o Options, f *search.Findings) Synchronizability {
	s := Synchronizability{Status: SyncUnknown, K: o.K, AtLeast: max(f.AtLeast, 1)}
	switch {
	case o.K > 0 && (f.Never || f.AtLeast > o.K):
		s.Status = Exceeded
	case f.Never:
		s.Status = Never
	case f.Synchronizable:
		s.Status, s.K = Synchronizable, cmp.Or(o.K, s.AtLeast)
	default:
		s.Reason = f.NoK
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

var statuses = [...]Status{search.Open: Undecided, search.Holds: Holds, search.Violated: Violated}

func propertyOf(a search.Answer) Property {
	p := Property{Kind: Kind(a.Kind.String()), Name: a.Name, Status: statuses[a.Status], Position: positionOf(a.Pos), By: Method(a.By)}
	if a.Status == search.Open {
		p.Reason = a.Reason
	}
	if a.Run != nil {
		p.Witness = witnessOf(words.PropertyWitness(a.Run, a.ID))
	}
	if proof := a.Proof; proof != nil {
		p.Proof = &Proof{proof.Configurations, proof.Queues, proof.Folded, slices.Clone(proof.Folds), proof.LongestQueue}
	}
	return p
}

func queueOf(m *process.Model, q process.Queue) Queue {
	named := Queue{To: m.Processes[q.To].Name}
	switch m.Queues {
	case ir.Pairwise:
		named.From = m.Processes[q.Lane].Name
	case ir.Channels:
		named.Channel = new(int(q.Lane))
	}
	return named
}

var unmet = [...]WarningKind{
	ir.StatePart: UnreachedState, ir.HandlerPart: UnreachedHandler, ir.MessagePart: UnsentMessage,
	process.StatementPart: UnreachedStatement, process.ReceiptPart: UnhandledMessage, process.GoalPart: UndefinedGoal,
}

// warningsOf lists the gravest first: faults, then doubts about the text, then what no run reaches.
func warningsOf(f *search.Findings) []Warning {
	var warnings []Warning
	for _, a := range f.Answers {
		if a.Advisory && a.Status == search.Violated {
			w := propertyOf(a).Witness
			warnings = append(warnings, Warning{Kind: WarningKind(a.Kind.String()), Name: w.Summary, Witness: w})
		}
	}
	for _, w := range f.Model.Warnings {
		warnings = append(warnings, Warning{Kind: WarningKind(w.Kind), Name: w.Text, Position: positionOf(w.Pos)})
	}
	for _, part := range f.Unmet {
		warnings = append(warnings, Warning{Kind: unmet[part.Kind], Name: part.Name, Position: positionOf(part.Pos)})
	}
	return warnings
}

func positionOf(pos source.Pos) *Position {
	if pos.Line == 0 {
		return nil
	}
	return &Position{File: pos.File, Line: int(pos.Line), Column: int(pos.Column)}
}
