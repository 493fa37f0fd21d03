package replay

import (
	"slices"

	"symsync/internal/run/simulate"
	"symsync/internal/work"
	"symsync/ir"
)

// The budgets count work and not time, so that every machine shows the same run.
const (
	breadthBudget = 3 * work.Millisecond
	editBudget    = 300 * work.Millisecond
	polishBudget  = 30 * work.Millisecond
)

// Shorten returns a short run to the property's target, which the execution must reach. Near the
// start it tries every run, so a small model gets a shortest. Past that it edits the given one.
// It has an explorer of its own, and returns a detached execution. If the meter stops it, or the
// model passes a limit, that is the best so far.
func Shorten(e *Execution, id ir.PropertyID, meter *work.Meter) *Execution {
	best := e
	own := meter.Within(work.Unlimited)
	reaches := func(e *Execution) bool { return e.Reaches(id) }
	err := work.Run(func() {
		x := e.Model.Open(own)
		net := simulate.New(e.Model, x, own, id)
		adopt := func(run Run) {
			own.Spend(replayCost * work.Units(len(run)+e.Processes))
			if shorter, err := Replay(e.Model, x, run); err == nil && shorter.Reaches(id) {
				best = shorter
			}
		}
		best = e.on(x)
		if run, atLeast := nearest(net, id, len(e.Run), own); run != nil {
			adopt(run)
		} else if atLeast < len(e.Run) {
			newEditor(net, id, own).shorten(best.Run, atLeast, adopt)
		}
	})
	if best = best.Detach(); err == nil {
		best = best.trimmed(polishBudget, meter, reaches)
	}
	return best.tidiedFor(reaches)
}

// nearest searches breadth first for a run to the target of fewer steps than the limit. If it finds
// none, it says how many steps such a run has at least.
func nearest(net *simulate.Configuration, id ir.PropertyID, limit int, meter *work.Meter) (_ Run, atLeast int) {
	if net.Reaches(id) {
		return Run{}, 0
	}
	type visit struct {
		key           string
		step          Step
		parent, depth int
	}
	var (
		visits    = []visit{{key: string(net.Save(nil))}}
		seen      = map[string]bool{visits[0].key: true}
		options   []simulate.Option
		from, key []byte
	)
	for i, end := 0, meter.Spent()+breadthBudget; i < len(visits) && visits[i].depth+1 < limit; i++ {
		from = append(from[:0], visits[i].key...)
		net.Load(from)
		for p := range ir.ProcessID(len(net.States)) {
			for n := 0; ; n++ {
				if meter.Spent() > end {
					return nil, visits[i].depth + 1
				}
				// A move may add a queue, which spoils the other options.
				if options = net.Options(options[:0], p); n == len(options) {
					break
				}
				step := Step{p, options[n].Move}
				net.Apply(p, options[n])
				if net.Entered(id, p, step.Move) {
					run := Run{step}
					for ; i > 0; i = visits[i].parent {
						run = append(run, visits[i].step)
					}
					slices.Reverse(run)
					return run, len(run)
				}
				meter.Spend(150)
				if key = net.Save(key[:0]); !seen[string(key)] {
					visits = append(visits, visit{string(key), step, i, visits[i].depth + 1})
					seen[visits[len(visits)-1].key] = true
				}
				net.Load(from)
			}
		}
	}
	return nil, limit
}
