package replay

import (
	"fmt"
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/ir"
)

// Schedule interleaves a path of each process into a run with real queues. A channel's n-th
// receive takes its n-th send. If head is set, that channel's first unreceived message ends up at
// the head of its queue. If the queues allow no such run, the error is an *OrderError.
func Schedule(sys *ir.System, paths [][]ir.EdgeID, head *ir.Channel) (Run, error) {
	steps, h, err := match(sys, paths)
	if err != nil {
		return nil, err
	}
	var ahead []graph.Arc[MessageID]
	if head != nil {
		first := MessageID(slices.IndexFunc(h.Messages, func(m Message) bool { return m.Channel == *head && m.Received == Never }))
		if first == NoMessage {
			return nil, fmt.Errorf("no message from %s to %s is left to head its queue", sys.Processes[head.From].Name, sys.Processes[head.To].Name)
		}
		for id, m := range h.Messages {
			if m.Received == Never && m.Channel != *head && QueueOf(sys.Queues, m.Channel) == QueueOf(sys.Queues, *head) {
				ahead = append(ahead, graph.Arc[MessageID]{From: first, To: MessageID(id)})
			}
		}
	}
	order, err := h.order(sys.Queues, ahead)
	if err != nil {
		return nil, err
	}
	return steps.pick(order), nil
}

// match lays the paths end to end, and pairs each receive with its send.
func match(sys *ir.System, paths [][]ir.EdgeID) (Run, *History, error) {
	if len(paths) > len(sys.Processes) {
		return nil, nil, fmt.Errorf("%d paths for %d processes", len(paths), len(sys.Processes))
	}
	var (
		steps   Run
		actions []ir.Action
	)
	h := &History{Processes: len(sys.Processes)}
	sent := map[ir.Channel][]MessageID{}
	for p, path := range paths {
		state := sys.Processes[p].Initial
		for _, edge := range path {
			out := sys.Processes[p].States[state].Out
			if edge < 0 || int(edge) >= len(out) {
				return nil, nil, fmt.Errorf("%s has no transition %d in state %d", sys.Processes[p].Name, edge, state)
			}
			t := &out[edge]
			step := StepOf(ir.ProcessID(p), t)
			if m := h.add(step.Process, t.Action); m != NoMessage {
				sent[h.Messages[m].Channel] = append(sent[h.Messages[m].Channel], m)
			}
			steps, actions, state = append(steps, step), append(actions, t.Action), t.To
		}
	}
	for i, action := range actions {
		if action.Op != ir.Receive {
			continue
		}
		c := ir.Channel{From: action.Peer, To: steps[i].Process}
		if len(sent[c]) == 0 || h.Messages[sent[c][0]].Label != action.Label {
			return nil, nil, fmt.Errorf("%s receives %s from %s, which is not at the head of its queue",
				sys.Processes[c.To].Name, sys.Labels[action.Label], sys.Processes[c.From].Name)
		}
		h.Events[i].Message, h.Messages[sent[c][0]].Received = sent[c][0], Index(i)
		sent[c] = sent[c][1:]
	}
	return steps, h, nil
}

// StepOf is the step that takes a transition of a system whose states are written out.
func StepOf(p ir.ProcessID, t *ir.Transition) Step {
	return Step{p, &process.Move{Action: t.Action, To: t.To, Lost: t.Lost, Pos: t.Pos}}
}

func (r Run) pick(order []Index) Run {
	picked := make(Run, len(order))
	for i, from := range order {
		picked[i] = r[from]
	}
	return picked
}
