package exchanges

import (
	"context"
	"math/rand/v2"

	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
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
)

// sample says what random runs need.
func (d *decider) sample(ctx context.Context) (Need, error) {
	if d.Off&engine.Sampling == 0 {
		if run := worstRun(ctx, d.model); run != nil {
			return d.need(ctx, 1, run)
		}
	}
	return d.Need, nil
}

// worstRun returns a run with a bad cycle, or else with the largest exchange that random runs
// agree on. It returns nil if there is none of more than one message.
func worstRun(ctx context.Context, m *reduced.Model) (run replay.Run) {
	sys := m.System()
	random := rand.New(rand.NewPCG(1, 2))
	steps := 32
	for _, p := range sys.Processes {
		steps = min(steps+2*len(p.States), maxSteps)
	}
	size, bad, witnesses := 1, false, 0
	for n := 0; n < maxWalks && (n < firstWalks || run != nil) && ctx.Err() == nil; n++ {
		e, err := m.Replay(walk(sys, random, steps, 1<<(n%4)))
		if err != nil {
			panic(err)
		}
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
	return run
}

// upTo cuts a run after the last action of the messages.
func upTo(e *replay.Execution, messages []replay.MessageID) replay.Run {
	var last replay.Index
	for _, m := range messages {
		last = max(last, e.Messages[m].Sent, e.Messages[m].Received)
	}
	return e.Run[:last+1]
}

// walk takes random steps. It takes only one in so many of the receives that it meets, which lets
// messages cross.
func walk(sys *ir.System, random *rand.Rand, steps, oneIn int) replay.Run {
	var run replay.Run
	var enabled []ir.EdgeID
	states := make([]ir.StateID, len(sys.Processes))
	for p, process := range sys.Processes {
		states[p] = process.Initial
	}
	queues := map[ir.Channel][]ir.Action{} // each message as the receive that would take it
	for try := 0; try < 16*steps && len(run) < steps && len(states) > 0; try++ {
		p := ir.ProcessID(random.IntN(len(states)))
		out, eager := sys.Processes[p].States[states[p]].Out, random.IntN(oneIn) == 0
		from := func(peer ir.ProcessID) ir.Channel { return replay.QueueOf(sys.Queues, ir.Channel{From: peer, To: p}) }
		enabled = enabled[:0]
		// A window keeps a state with a vast choice from costing more than the search would.
		for i, first := 0, random.IntN(max(1, len(out))); i < min(len(out), 64); i++ {
			edge := (first + i) % len(out)
			if t := &out[edge]; t.Op != ir.Receive {
				enabled = append(enabled, ir.EdgeID(edge))
			} else if eager && len(queues[from(t.Peer)]) > 0 && queues[from(t.Peer)][0] == t.Action {
				enabled = append(enabled, ir.EdgeID(edge))
			}
		}
		if len(enabled) == 0 {
			continue
		}
		edge := enabled[random.IntN(len(enabled))]
		switch t := out[edge]; t.Op {
		case ir.Send:
			queue := replay.QueueOf(sys.Queues, ir.Channel{From: p, To: t.Peer})
			queues[queue] = append(queues[queue], ir.Action{Op: ir.Receive, Peer: p, Label: t.Label})
		case ir.Receive:
			queues[from(t.Peer)] = queues[from(t.Peer)][1:]
		}
		states[p], run = out[edge].To, append(run, replay.StepOf(p, &out[edge]))
	}
	return run
}
