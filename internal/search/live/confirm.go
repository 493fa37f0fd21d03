package live

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// Shows gives the run as a violation of a property, or nil if the run does not show one by itself.
func Shows(e *replay.Execution, id ir.PropertyID) *replay.Execution {
	if kind := e.Model.Properties[id].Kind; kind != ir.Eventually {
		if neglect, ok := e.Evident(kind); ok {
			return e.Neglecting(neglect)
		}
		return nil
	}
	if !e.IsFair() {
		return nil
	}
	if _, _, found := e.Unmet(id); !found {
		return nil
	}
	return e
}

const (
	cutBudget  = 40 * work.Millisecond
	longestCut = 6
)

// shortBreach is breach, after dropping what the loop can do without. It was built one demand at a
// time, so a later part often makes an earlier one needless.
func (a *attempt) shortBreach(id ir.PropertyID, run, loop steps) *replay.Execution {
	best, end := a.breach(id, run, loop), a.meter.Spent()+cutBudget
	for length := longestCut; best != nil && length > 0; length-- {
		for at := len(loop) - length; at >= 0 && a.meter.Spent() < end; at = min(at-1, len(loop)-length) {
			cut := slices.Concat(loop[:at], loop[at+length:])
			if e := a.breach(id, run, cut); e != nil && len(e.Run) < len(best.Run) {
				best, loop = e, cut
			}
		}
	}
	return best
}

// breach replays a run and its loop with real queues, and gives nil unless that is fair and breaks a promise.
func (a *attempt) breach(id ir.PropertyID, run, loop steps) *replay.Execution {
	a.meter.Spend(work.Units(2000 * (len(run) + len(loop))))
	e, err := replay.Replay(a.model, a.explorer, network.RunOf(run))
	if err == nil && len(loop) > 0 {
		e, err = replay.ReplayLoop(a.model, a.explorer, e.Run, network.RunOf(loop))
	}
	if err != nil {
		return nil
	}
	return Shows(e, id)
}

// neglect replays a run with real queues, and gives nil unless it leaves a need that is never met.
func (a *attempt) neglect(n *network.Network, need need, run steps) *replay.Execution {
	a.meter.Spend(work.Units(1000 * len(run)))
	e, err := replay.Replay(a.model, a.explorer, network.RunOf(run))
	if err != nil {
		return nil
	}
	found := replay.Neglect{Process: need.process, Message: replay.NoMessage}
	if need.queue != network.NoQueue {
		queue := &n.Queues[need.queue]
		if found.Message = replay.MessageID(slices.IndexFunc(e.Messages, func(m replay.Message) bool {
			letter := slices.Index(queue.Messages, process.Message{From: m.Channel.From, Label: m.Label})
			return m.Received == replay.Never && m.Channel.To == need.process && letter >= 0 && need.has(fold.Letter(letter))
		})); found.Message == replay.NoMessage {
			return nil
		}
	}
	if slices.ContainsFunc(n.Queues, func(q network.Queue) bool { return !q.IsExact() }) && !a.isHopeless(e, found) {
		return nil
	}
	return e.Neglecting(found)
}

// isHopeless searches on from the end of a real run, since its queues need not be among those that
// the folded values stood for.
func (a *attempt) isHopeless(e *replay.Execution, n replay.Neglect) bool {
	meets := func(s *network.Step) bool {
		if s.Process != n.Process || n.Message == replay.NoMessage {
			return s.Process == n.Process
		}
		m := e.Messages[n.Message]
		return s.Moves[0].Action == ir.Action{Op: ir.Receive, Peer: m.Channel.From, Label: m.Label}
	}
	var seen int
	err := work.Run(func() {
		a.explore(func() {
			seen = 0
			add := a.net.StartAt(e.Final)
			for id, m := range e.Messages {
				if m.Received == replay.Never {
					add(network.Wire{From: m.Channel.From, Queue: e.QueueOf(replay.MessageID(id))}, process.Message{From: m.Channel.From, Label: m.Label})
				}
			}
		}, func() {
			if slices.ContainsFunc(a.net.Fired[seen:], meets) {
				work.Halt(errUseless)
			}
			seen = len(a.net.Fired)
		})
	})
	if err != nil && err != errUseless {
		work.Halt(err)
	}
	return err == nil
}
