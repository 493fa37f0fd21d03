package recorded

import (
	"fmt"
	"slices"

	"symsync/internal/read/source"
	"symsync/internal/run/replay"
	"symsync/internal/show/words"
	"symsync/ir"
)

const (
	wholeRun     = 20     // a run of at most so many messages is shown whole
	mostMessages = 10_000 // and no witness holds more
)

func inWords(a words.Account) *words.Witness {
	return &words.Witness{Summary: a.Summary, Details: a.Details, Advice: a.Advice, Processes: []words.Process{}, Steps: []words.Step{}}
}

// witness shows the messages that an account is about. The run must have a causal order.
func (r *Run) witness(a words.Account, cycle []replay.Conflict) *words.Witness {
	h, w := &r.history, inWords(a)
	focus := slices.Compact(slices.Sorted(slices.Values(a.Focus)))
	if len(focus) > mostMessages {
		w.Details = append(w.Details, fmt.Sprintf("Only the first %d of the %d messages are shown.", mostMessages, len(focus)))
		focus, cycle = focus[:mostMessages], nil
	}
	shown := slices.Repeat([]bool{len(h.Messages) <= wholeRun}, len(h.Messages))
	for _, m := range focus {
		shown[m] = true
		w.Focus = append(w.Focus, r.ids.name(m))
	}
	events := excerpt(h, shown)
	if len(events) == 0 {
		return w
	}
	exchanges := h.Exchanges()
	takesPart, stepOf := make([]bool, h.Processes), map[replay.Index]int{}
	for _, i := range events {
		event := h.Events[i]
		m, id := h.Messages[event.Message], r.ids.name(event.Message)
		peer := m.Channel.To
		if event.Op == ir.Receive {
			peer = m.Channel.From
		}
		takesPart[event.Process], takesPart[peer], stepOf[i] = true, true, len(w.Steps)
		w.Steps = append(w.Steps, words.Step{
			Process: r.processes.name(event.Process), Op: event.Op, ID: id,
			Peer: r.processes.name(peer), Label: r.labels.name(m.Label),
			Exchange: exchanges[event.Message], Pos: source.Pos{Line: r.lines[i], Column: 1},
		})
		if m.Received == replay.Never {
			w.Unreceived = append(w.Unreceived, id)
		}
	}
	for p := range ir.ProcessID(h.Processes) {
		if takesPart[p] {
			w.Processes = append(w.Processes, words.Process{Name: r.processes.name(p)})
		}
	}
	for _, c := range cycle {
		w.Cycle = append(w.Cycle, words.Conflict{Before: stepOf[c.Before], After: stepOf[c.After]})
	}
	return w
}

// excerpt lists the events of the chosen messages, with each receive after its send.
func excerpt(h *replay.History, chosen []bool) []replay.Index {
	part := replay.History{Processes: h.Processes}
	var origin []replay.Index
	ids := map[replay.MessageID]replay.MessageID{}
	for i, event := range h.Events {
		if !chosen[event.Message] {
			continue
		}
		id, known := ids[event.Message]
		if !known {
			id = replay.MessageID(len(ids))
			ids[event.Message] = id
			part.Messages = append(part.Messages, replay.Message{Channel: h.Messages[event.Message].Channel, Received: replay.Never})
		}
		if at := replay.Index(len(origin)); event.Op == ir.Send {
			part.Messages[id].Sent = at
		} else {
			part.Messages[id].Received = at
		}
		event.Message = id
		part.Events, origin = append(part.Events, event), append(origin, replay.Index(i))
	}
	order, _ := part.CausalOrder() // a part of a causal run is causal
	for i, at := range order {
		order[i] = origin[at]
	}
	return order
}
