package replay

import (
	"cmp"
	"fmt"
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/ir"
)

// Reason says why one event must come before another.
type Reason uint8

// The reasons.
const (
	ProcessOrder  Reason = iota // one process does both
	Delivery                    // a message is sent before it is received
	ReceivedFirst               // two sends to one queue, whose messages are received in this order
	LeftBehind                  // two sends to one queue, of which the second is never received
)

// Precedence says that one event must come before another.
type Precedence struct {
	Before, After Index
	Reason        Reason
}

// OrderError says that no run with FIFO queues has the history.
type OrderError struct {
	// Mailboxes lists, in rising order, the receivers of the cycle's LeftBehind messages.
	Mailboxes []ir.ProcessID
	Cycle     []Precedence
}

func (e *OrderError) Error() string {
	return fmt.Sprintf("no order of the actions suits the queues: %d of them form a cycle, through the unreceived messages of mailboxes %v",
		len(e.Cycle), e.Mailboxes)
}

// precedences lists all that FIFO queues demand of the order of events, and that the sends of
// each pair of unreceived messages in ahead keep that order.
func (h *History) precedences(queues ir.Queues, ahead []graph.Arc[MessageID]) []Precedence {
	all := make([]Precedence, 0, 2*len(h.Events))
	previous := slices.Repeat([]Index{Never}, h.Processes)
	lastTaken := map[process.Channel]Index{}
	for i, event := range h.Events {
		if before := previous[event.Process]; before != Never {
			all = append(all, Precedence{before, Index(i), ProcessOrder})
		}
		previous[event.Process] = Index(i)
		if event.Op == ir.Receive {
			m := h.Messages[event.Message]
			queue := QueueOf(queues, m.Channel)
			all = append(all, Precedence{m.Sent, m.Received, Delivery})
			if before, ok := lastTaken[queue]; ok {
				all = append(all, Precedence{before, m.Sent, ReceivedFirst})
			}
			lastTaken[queue] = m.Sent
		}
	}
	for _, m := range h.Messages {
		if m.Received != Never {
			continue
		}
		if before, ok := lastTaken[QueueOf(queues, m.Channel)]; ok {
			all = append(all, Precedence{before, m.Sent, LeftBehind})
		}
	}
	for _, a := range ahead {
		all = append(all, Precedence{h.Messages[a.From].Sent, h.Messages[a.To].Sent, LeftBehind})
	}
	return all
}

// Contradiction returns why FIFO queues could not have produced the history, or nil if they
// could have. It takes linear time.
func (h *History) Contradiction(queues ir.Queues) *OrderError {
	_, contradiction := h.constrain(h.precedences(queues, nil))
	return contradiction
}

// CausalOrder puts every receive after its send, whatever the queues, and moves as little as it can.
func (h *History) CausalOrder() ([]Index, *OrderError) {
	g, contradiction := h.constrain(slices.DeleteFunc(h.precedences(ir.Mailbox, nil), func(p Precedence) bool { return p.Reason > Delivery }))
	if contradiction != nil {
		return nil, contradiction
	}
	return g.Sorted(cmp.Compare), nil
}

func (h *History) constrain(all []Precedence) (graph.Graph[Index], *OrderError) {
	arcs := make([]graph.Arc[Index], len(all))
	for i, p := range all {
		arcs[i] = graph.Arc[Index]{From: p.Before, To: p.After}
	}
	g := graph.New(len(h.Events), arcs)
	cycle := g.Cycle()
	if cycle == nil {
		return g, nil
	}
	e := &OrderError{Cycle: make([]Precedence, len(cycle))}
	place := make([]int32, len(h.Events))
	for i, event := range cycle {
		place[event] = int32(i)
		e.Cycle[i] = Precedence{event, cycle[(i+1)%len(cycle)], LeftBehind}
	}
	// Of two reasons for one edge the plainer stands, so that no mailbox is blamed without need.
	for _, p := range all {
		if edge := &e.Cycle[place[p.Before]]; edge.Before == p.Before && edge.After == p.After {
			edge.Reason = min(edge.Reason, p.Reason)
		}
	}
	for _, p := range e.Cycle {
		if p.Reason == LeftBehind {
			e.Mailboxes = append(e.Mailboxes, h.Messages[h.Events[p.After].Message].Channel.To)
		}
	}
	slices.Sort(e.Mailboxes)
	e.Mailboxes = slices.Compact(e.Mailboxes)
	return g, e
}

// order returns the events in an order that the queues allow, exchange by exchange as far as they do.
func (h *History) order(queues ir.Queues, ahead []graph.Arc[MessageID]) ([]Index, error) {
	g, contradiction := h.constrain(h.precedences(queues, ahead))
	if contradiction != nil {
		return nil, contradiction
	}
	// Ties go by process, so that the result depends on the trace and not on how it was found.
	tie := func(a, b Index) int { return cmp.Compare(h.Events[a].Process, h.Events[b].Process) }
	// A first order, with every receive as early as can be, tells which exchanges the queues want first.
	eager := g.Sorted(func(a, b Index) int {
		return cmp.Or(cmp.Compare(h.Events[b].Op, h.Events[a].Op), tie(a, b))
	})
	ranks := h.exchangeRanks(eager)
	// A silent event goes with the exchange before it, and there after the receives.
	rank, latest := make([]int32, len(h.Events)), slices.Repeat([]int32{-1}, h.Processes)
	for i, event := range h.Events {
		if event.Op != ir.Silent {
			latest[event.Process] = ranks[event.Message]
		}
		rank[i] = latest[event.Process]
	}
	return g.Sorted(func(a, b Index) int {
		return cmp.Or(cmp.Compare(rank[a], rank[b]), cmp.Compare(h.Events[a].Op, h.Events[b].Op), tie(a, b))
	}), nil
}

// exchangeRanks gives each message its component's place in a topological order of the conflict
// graph. Where there is a choice, the component whose sends end first in the given order goes first.
func (h *History) exchangeRanks(order []Index) []int32 {
	g := h.Graph()
	lastSend := make([]int, g.Components)
	for time, i := range order {
		if event := h.Events[i]; event.Op == ir.Send {
			lastSend[g.Component[event.Message]] = time
		}
	}
	var arcs []graph.Arc[graph.Component]
	for c := range h.Conflicts() {
		if a := h.arcOf(c); g.Component[a.From] != g.Component[a.To] {
			arcs = append(arcs, graph.Arc[graph.Component]{From: g.Component[a.From], To: g.Component[a.To]})
		}
	}
	place := make([]int32, g.Components)
	for i, c := range graph.New(g.Components, arcs).Sorted(func(a, b graph.Component) int { return lastSend[a] - lastSend[b] }) {
		place[c] = int32(i)
	}
	ranks := make([]int32, len(h.Messages))
	for m, c := range g.Component {
		ranks[m] = place[c]
	}
	return ranks
}
