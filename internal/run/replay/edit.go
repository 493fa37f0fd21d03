package replay

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/simulate"
	"symsync/internal/work"
	"symsync/ir"
)

// An editor shortens a run by random edits. An edited run is only a plan: each process does the
// likest thing that it can, so that dropping a whole election, say, just lowers the later terms.
// Edits that gain nothing are kept too, since they lead to ones that do.
type editor struct {
	net     *simulate.Configuration
	id      ir.PropertyID
	meter   *work.Meter
	random  *rand.Rand
	options []simulate.Option

	plan    []intent
	run     Run // of the present trial
	limit   int // on its length
	reached bool
}

// intent is a planned step. Without a move, any will do.
type intent struct {
	Step
	differ bool // any move but this one
}

func newEditor(net *simulate.Configuration, id ir.PropertyID, meter *work.Meter) *editor {
	return &editor{net: net, id: id, meter: meter, random: rand.New(rand.NewPCG(1, 2))}
}

const patience, slack, uphill = 150, 4, 8

// shorten reports ever shorter runs, until edits have long stopped helping.
func (d *editor) shorten(run Run, atLeast int, report func(Run)) {
	current, best := slices.Clone(run), len(run)
	end := d.meter.Spent() + editBudget
	for idle := 0; idle < patience*best && best > atLeast && d.meter.Spent() < end; idle++ {
		d.edit(current)
		if d.limit = len(current); d.random.IntN(uphill) == 0 {
			d.limit = best + best/slack + 2
		}
		if !d.try() {
			continue
		}
		current = append(current[:0], d.run...)
		if len(current) < best {
			best, idle = len(current), 0
			report(current)
		}
	}
}

// some draws a number from 1 to about n, of any order of magnitude alike.
func (d *editor) some(n int) int { return 1 + d.random.IntN(1<<d.random.IntN(bits.Len(uint(n))+1)) }

// edit makes a plan that differs a little from the run.
func (d *editor) edit(run Run) {
	d.meter.Spend(work.Units(100 + 10*len(run)))
	d.plan = d.plan[:0]
	for _, step := range run {
		d.plan = append(d.plan, intent{Step: step})
	}
	for more := true; more && len(d.plan) > 0; more = d.random.IntN(3) == 0 {
		at := d.random.IntN(len(d.plan))
		p := d.plan[at].Process
		switch d.random.IntN(8) {
		case 0: // drop a stretch
			d.plan = slices.Delete(d.plan, at, min(len(d.plan), at+d.some(len(d.plan))))
		case 1, 2: // drop steps of one process
			d.extract(at, d.some(len(d.plan)), p, p+1)
		case 3: // stop some processes
			d.extract(at*d.random.IntN(2), len(d.plan), p, p+ir.ProcessID(d.some(len(d.net.States))))
		case 4, 5: // let a process be earlier or later
			moved := d.extract(at, d.some(8), p, p+1)
			d.plan = slices.Insert(d.plan, d.random.IntN(len(d.plan)+1), moved...)
		case 6:
			d.plan[at].differ = true
		case 7:
			p = ir.ProcessID(d.random.IntN(len(d.net.States)))
			d.plan = slices.Insert(d.plan, at, intent{Step: Step{Process: p}})
		}
	}
}

// extract takes out of the plan, from a place on, at most n steps of the processes in [low, high).
func (d *editor) extract(from, n int, low, high ir.ProcessID) (taken []intent) {
	rest := d.plan[:from]
	for _, step := range d.plan[from:] {
		if low <= step.Process && step.Process < high && len(taken) < n {
			taken = append(taken, step)
		} else {
			rest = append(rest, step)
		}
	}
	d.plan = rest
	return taken
}

// try follows the plan, goes on at random, and reports whether that reaches the target in time.
func (d *editor) try() bool {
	d.net.Reset()
	d.run, d.reached = d.run[:0], false
	insist := d.random.IntN(2) == 0
	for _, step := range d.plan {
		if !d.goesOn() {
			break
		}
		d.follow(step, insist)
	}
	for misses := 0; d.goesOn() && misses < 8+2*len(d.net.States); {
		p := ir.ProcessID(d.random.IntN(len(d.net.States)))
		if len(d.run) > 0 && d.random.IntN(2) == 0 {
			last := d.run[len(d.run)-1]
			if p = last.Process; last.Move.Op == ir.Send && d.random.IntN(2) == 0 {
				p = last.Move.Peer
			}
		}
		if d.options = d.net.Options(d.options[:0], p); len(d.options) == 0 {
			misses++
		} else {
			d.apply(p, d.options[d.random.IntN(len(d.options))])
		}
	}
	return d.reached
}

func (d *editor) goesOn() bool { return !d.reached && len(d.run) < d.limit }

// follow makes the move that is most like the planned one, if there is any. To insist is to
// first make the moves that stand in its way.
func (d *editor) follow(step intent, insist bool) {
	const mostInTheWay = 8
	p := step.Process
	for range mostInTheWay {
		d.options = d.net.Options(d.options[:0], p)
		if len(d.options) == 0 {
			return
		}
		var choice simulate.Option
		most, ties := -1, 0
		for _, o := range d.options {
			score := likeness(step, o.Move)
			if score > most {
				most, ties = score, 0
			}
			if score == most {
				if ties++; ties == 1 || d.random.IntN(ties) == 0 {
					choice = o
				}
			}
		}
		if most > 0 {
			d.apply(p, choice)
			return
		}
		if !insist || d.net.State(p).Between && step.Move.Op != ir.Receive || d.net.State(p).Between && choice.Move.Op != ir.Receive {
			return
		}
		if d.apply(p, choice); !d.goesOn() {
			return
		}
	}
}

func likeness(planned intent, move *process.Move) int {
	want := planned.Move
	switch {
	case want == nil, planned.differ && want != move:
		return 1
	case planned.differ, want.Op != move.Op, want.Peer != move.Peer && want.Pos != move.Pos:
		return 0
	}
	score := 1
	for _, same := range [...]bool{want.Peer == move.Peer, want.Pos == move.Pos, want.Label == move.Label, want.To == move.To} {
		if score *= 2; same {
			score++
		}
	}
	return score
}

func (d *editor) apply(p ir.ProcessID, o simulate.Option) {
	d.meter.Spend(30)
	d.net.Apply(p, o)
	d.run = append(d.run, Step{p, o.Move})
	d.reached = d.net.Entered(d.id, p, o.Move)
}
