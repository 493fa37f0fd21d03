package replay

import (
	"fmt"
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/ir"
)

// Schedule is Interleave for a path of each process in a system whose states are written out.
func Schedule(sys *ir.System, paths [][]process.EdgeID, head *process.Channel) (Run, error) {
	if len(paths) > len(sys.Processes) {
		return nil, fmt.Errorf("%d paths for %d processes", len(paths), len(sys.Processes))
	}
	var steps Run
	for p, path := range paths {
		state := sys.Processes[p].Initial
		for _, edge := range path {
			out := sys.Processes[p].States[state].Out
			if edge < 0 || int(edge) >= len(out) {
				return nil, fmt.Errorf("%s has no transition %d in state %d", sys.Processes[p].Name, edge, state)
			}
			steps, state = append(steps, StepOf(ir.ProcessID(p), &out[edge])), out[edge].To
		}
	}
	return Interleave(sys.Queues, len(sys.Processes), steps, head)
}

// Interleave keeps each process's order of the steps, and makes them a run with FIFO queues. A
// channel's n-th receive takes its n-th send. If head is set, that channel's first unreceived message
// ends up at the head of its queue. If the queues allow no such run, the error is an *OrderError.
func Interleave(queues ir.Queues, processes int, steps Run, head *process.Channel) (Run, error) {
	h, err := match(processes, steps)
	if err != nil {
		return nil, err
	}
	var ahead []graph.Arc[MessageID]
	if head != nil {
		first := MessageID(slices.IndexFunc(h.Messages, func(m Message) bool { return m.Channel == *head && m.Received == Never }))
		if first == NoMessage {
			return nil, fmt.Errorf("no message from process %d to process %d is left to head its queue", head.From, head.To)
		}
		for id, m := range h.Messages {
			if m.Received == Never && m.Channel != *head && QueueOf(queues, m.Channel) == QueueOf(queues, *head) {
				ahead = append(ahead, graph.Arc[MessageID]{From: first, To: MessageID(id)})
			}
		}
	}
	order, err := h.order(queues, ahead)
	if err != nil {
		return nil, err
	}
	return steps.pick(order), nil
}

// match pairs each receive with its send.
func match(processes int, steps Run) (*History, error) {
	h := &History{Processes: processes}
	sent := map[process.Channel][]MessageID{}
	for _, step := range steps {
		if m := h.add(step.Process, step.Move.Action); m != NoMessage {
			sent[h.Messages[m].Channel] = append(sent[h.Messages[m].Channel], m)
		}
	}
	for i, step := range steps {
		if step.Move.Op != ir.Receive {
			continue
		}
		c := process.Channel{From: step.Move.Peer, To: step.Process}
		if len(sent[c]) == 0 || h.Messages[sent[c][0]].Label != step.Move.Label {
			return nil, fmt.Errorf("process %d receives a message from process %d which is not at the head of its queue", c.To, c.From)
		}
		h.Events[i].Message, h.Messages[sent[c][0]].Received = sent[c][0], Index(i)
		sent[c] = sent[c][1:]
	}
	return h, nil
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
