package exchanges

import (
	"errors"
	"math/rand/v2"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/run/simulate"
	"symsync/internal/work"
	"symsync/ir"
)

// A search at too small a k is wasted, and it can take several to reach the least. Random runs with
// real queues often show that k at once. Whatever they show is real, so they can only save work.
const (
	firstWalks = 8 // all that a system gets if no messages cross in them
	maxWalks   = 128
	maxSteps   = 1000
	// In a system whose exchanges grow for ever, the largest one met is an accident, and a search
	// at that k would be slow. So a size counts only if several walks end on it.
	witnessesNeeded = 3

	graphCost work.Units = 250 // to replay a step and place it in the conflict graph
)

// NoK says why k has no meaning for the model's queues, or is "" if it has one.
func NoK(m *process.Model) string {
	switch m.Queues {
	case ir.Unordered:
		return "k is defined only for queues that keep their order"
	case ir.Channels:
		return "k is defined only for mailboxes and pairwise queues, and this model has numbered channels"
	}
	return ""
}

// Sample says what a few random runs show of k: that there is none, or that it is at least so much.
// It meets only the local states on those runs, so it serves models that are too wide to list.
func Sample(m *process.Model, meter *work.Meter) (need Need, err error) {
	need.AtLeast = 1
	if NoK(m) != "" {
		return need, nil
	}
	if halted := work.Run(func() {
		if m.Defers() {
			m = process.NewStash(m, m.Open(meter)).Model
		}
		if e := worstRun(m, m.Open(meter), meter); e != nil {
			need, err = needOf(e, 1, func(_ ir.ProcessID, s ir.StateID) ir.StateID { return s }, meter)
		}
	}); halted != nil {
		if _, ok := errors.AsType[*process.DeferError](halted); ok {
			halted = nil // the listing will say so
		}
		return Need{AtLeast: 1}, halted
	}
	return need, err
}

// worstRun returns a run with a bad cycle, or else with the largest exchange that random runs
// agree on. It returns nil if there is none of more than one message.
func worstRun(m *process.Model, x process.Explorer, meter *work.Meter) *replay.Execution {
	var run replay.Run
	net, random := simulate.New(m, x, meter), rand.New(rand.NewPCG(1, 2))
	size, bad, witnesses := 1, false, 0
	for n := 0; n < maxWalks && (n < firstWalks || run != nil) && !(bad && n >= firstWalks && witnesses >= witnessesNeeded); n++ {
		e := mustReplay(m, x, walk(net, x, random, 1<<(n%4)))
		meter.Spend(graphCost * work.Units(len(e.Run)+e.Processes))
		worst := e.Worst()
		switch {
		case worst.Bad && !bad, !bad && len(worst.Messages) > size:
			run, bad, size, witnesses = nil, worst.Bad, len(worst.Messages), 0
		case worst.Bad != bad, !bad && (len(worst.Messages) < size || size == 1):
			continue
		}
		if prefix := upTo(e, worst.Messages); run == nil || len(prefix) < len(run) {
			run = prefix
		}
		witnesses++
	}
	if !bad && witnesses < witnessesNeeded {
		return nil
	}
	return mustReplay(m, x, run)
}

func mustReplay(m *process.Model, x process.Explorer, run replay.Run) *replay.Execution {
	e, err := replay.Replay(m, x, run)
	if err != nil {
		work.Halt(noReplay(err))
	}
	return e
}

// upTo cuts a run after the last action of the messages.
func upTo(e *replay.Execution, messages []replay.MessageID) replay.Run {
	var last replay.Index
	for _, m := range messages {
		last = max(last, e.Messages[m].Sent, e.Messages[m].Received)
	}
	return e.Run[:last+1]
}

// walk takes random steps, about two for each local state. It takes only one in so many of the
// receives that it meets, which lets messages cross.
func walk(net *simulate.Configuration, x process.Explorer, random *rand.Rand, oneIn int) replay.Run {
	var (
		run     replay.Run
		options []simulate.Option
	)
	net.Reset()
	steps := 32
	for p := range net.States {
		steps = min(steps+2*max(4, x.Met(ir.ProcessID(p))), maxSteps)
	}
	for try := 0; try < 16*steps && len(run) < steps && len(net.States) > 0; try++ {
		p, messages := ir.ProcessID(random.IntN(len(net.States))), 0
		if random.IntN(oneIn) == 0 {
			messages = 8
		}
		if options, _ = net.SomeOptions(options[:0], p, random.IntN(len(net.States)), messages); len(options) > 0 {
			o := options[random.IntN(len(options))]
			net.Apply(p, o)
			run = append(run, replay.Step{Process: p, Move: o.Move})
		}
	}
	return run
}
