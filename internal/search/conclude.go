package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"symsync/internal/run/replay"
	"symsync/internal/work"
	"symsync/internal/work/memory"
	"symsync/ir"
)

func disagreement(a *Answer, by Method) error {
	return fmt.Errorf("%w: %s and %s disagree on %v %s", work.ErrInternal, a.By, by, a.Kind, a.Name)
}

// findings puts what the board holds in the form in which it is shown.
func (b *board) findings(ctx context.Context) *Findings {
	b.shorten(ctx)
	f := b.Findings
	onlyImplicit := !slices.ContainsFunc(b.answers, func(a Answer) bool { return b.isNeeded(a.ID) && !a.Implicit })
	for _, a := range b.answers {
		if !a.Implicit || b.listed[a.ID] || a.Status == Violated || a.Status == Open && onlyImplicit {
			f.Answers = append(f.Answers, a)
		}
	}
	f.Unmet = b.unmet()
	seeksK := b.Method != Queues && b.NoK == "" && !b.Unrolls && !b.knowsK()
	if f.Left = b.left && (b.needs() || seeksK && b.gaveUpOnK == nil); b.needs() && !b.left {
		f.Stopped = cmp.Or(b.interrupted, b.gaveUpOnK, b.limit)
		if full, ok := errors.AsType[memory.Exceeded](b.limit); ok && b.interrupted != nil {
			f.Stopped = fmt.Errorf("%w, and before that %v", b.interrupted, full) // so more time may not help
		}
	} else if seeksK || b.Unrolls && !b.knowsK() {
		f.Stopped = cmp.Or(b.interrupted, b.gaveUpOnK)
	}
	return &f
}

// unmet lists the parts of the source that no run reaches. A listing adds some of its own after the model's.
func (b *board) unmet() (parts []ir.Part) {
	all := b.Model.Parts
	if b.Listing != nil {
		all = b.Listing.Parts
	}
	for id, part := range all {
		if id >= len(b.Model.Parts) || part.Kind > ir.MessagePart || id < len(b.covered) && !b.covered[id] {
			parts = append(parts, part)
		}
	}
	return parts
}

// Few people read the run to a goal, and nobody wants to wait after a stop or in a quick check.
const (
	hastyShortening = 5 * work.Millisecond
	briskShortening = 10 * work.Millisecond
)

func (b *board) shorten(ctx context.Context) {
	for id := range b.answers {
		a := &b.answers[id]
		if a.Run == nil || b.shortened[id] || a.Kind > ir.Reachable {
			continue
		}
		meter := work.Until(ctx, work.Unlimited)
		switch {
		case ctx.Err() != nil || a.Kind == ir.Reachable && b.Effort != Full:
			meter = work.Until(context.Background(), hastyShortening)
		case a.Kind == ir.Reachable || b.Effort == Quick:
			meter = work.Until(ctx, briskShortening)
		}
		a.Run, b.shortened[id] = replay.Shorten(a.Run, a.ID, meter), true
	}
}
