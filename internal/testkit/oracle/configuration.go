package oracle

import (
	"cmp"
	"encoding/binary"
	"slices"

	"symsync/internal/process"
	"symsync/ir"
)

// A configuration is never changed once it is made.
type configuration struct {
	states []ir.StateID
	flying []message // queue after queue, each with its head first; a bag is sorted
}

type message struct {
	process.Channel
	label ir.LabelID
}

// queue numbers the queue that carries a message.
func queue(sys *ir.System, m message) int64 {
	switch sys.Queues {
	case ir.Pairwise:
		return int64(m.To)<<32 + int64(m.From)
	case ir.Channels:
		return int64(m.To)<<32 + int64(sys.Lanes[m.label])
	}
	return int64(m.To) << 32
}

// ahead reports whether a message in flight stays in front of a new one.
func ahead(sys *ir.System, old, m message) bool {
	if sys.Queues == ir.Unordered {
		return cmp.Or(cmp.Compare(old.To, m.To), cmp.Compare(old.From, m.From), cmp.Compare(old.label, m.label)) <= 0
	}
	return queue(sys, old) <= queue(sys, m)
}

func received(p ir.ProcessID, receive ir.Action) message {
	return message{process.Channel{From: receive.Peer, To: p}, receive.Label}
}

func initial(sys *ir.System) (c configuration) {
	for _, p := range sys.Processes {
		c.states = append(c.states, p.Initial)
	}
	return c
}

func with[T any](values []T, p ir.ProcessID, value T) []T {
	values = slices.Clone(values)
	values[p] = value
	return values
}

func (c configuration) appendKey(key []byte) []byte {
	for _, s := range c.states {
		key = binary.AppendUvarint(key, uint64(s))
	}
	key = binary.AppendUvarint(key, uint64(len(c.flying)))
	for _, m := range c.flying {
		for _, n := range [...]int32{int32(m.From), int32(m.To), int32(m.label)} {
			key = binary.AppendUvarint(key, uint64(n))
		}
	}
	return key
}

func (c configuration) state(sys *ir.System, p ir.ProcessID) *ir.State {
	return &sys.Processes[p].States[c.states[p]]
}

// head finds the head of the queue that a receive of p listens to, or gives -1 if the queue is
// empty. It also says whether the receive can take that head. In a bag, any message is a head.
func (c configuration) head(sys *ir.System, p ir.ProcessID, receive ir.Action) (at int, takes bool) {
	wanted := received(p, receive)
	if sys.Queues == ir.Unordered {
		at = slices.Index(c.flying, wanted)
		return at, at >= 0
	}
	at = slices.IndexFunc(c.flying, func(m message) bool { return queue(sys, m) == queue(sys, wanted) })
	return at, at >= 0 && c.flying[at] == wanted
}

// take gives the configuration after p takes a transition, if it can.
func (c configuration) take(sys *ir.System, p ir.ProcessID, t ir.Transition) (configuration, bool) {
	switch t.Op {
	case ir.Send:
		m := message{process.Channel{From: p, To: t.Peer}, t.Label}
		end := 0
		for end < len(c.flying) && ahead(sys, c.flying[end], m) {
			end++
		}
		c.flying = slices.Concat(c.flying[:end], []message{m}, c.flying[end:])
	case ir.Receive:
		at, takes := c.head(sys, p, t.Action)
		if !takes {
			return c, false
		}
		c.flying = slices.Concat(c.flying[:at], c.flying[at+1:])
	}
	c.states = with(c.states, p, t.To)
	return c, true
}

func (c configuration) longestQueue(sys *ir.System) (longest int) {
	start := 0
	for i, m := range c.flying {
		if queue(sys, m) != queue(sys, c.flying[start]) {
			start = i
		}
		longest = max(longest, i-start+1)
	}
	return longest
}

func (c configuration) orphan(sys *ir.System) bool {
	return slices.ContainsFunc(c.flying, func(m message) bool { return c.state(sys, m.To).Rest() == ir.Final })
}

func (c configuration) reception(sys *ir.System) bool {
	for p := range ir.ProcessID(len(c.states)) {
		if c.refuses(sys, p) {
			return true
		}
	}
	return false
}

// refuses reports whether p has a reception fault.
func (c configuration) refuses(sys *ir.System, p ir.ProcessID) bool {
	state := c.state(sys, p)
	if state.Rest() != ir.Waiting {
		return false
	}
	if sys.Queues != ir.Unordered {
		return !c.canReceive(sys, p) && !c.listensToEmpty(sys, p)
	}
	return slices.ContainsFunc(c.flying, func(m message) bool {
		return m.To == p && !slices.ContainsFunc(state.Out, func(t ir.Transition) bool { return received(p, t.Action) == m })
	})
}

func (c configuration) canReceive(sys *ir.System, p ir.ProcessID) bool {
	return slices.ContainsFunc(c.state(sys, p).Out, func(t ir.Transition) bool {
		_, takes := c.head(sys, p, t.Action)
		return takes
	})
}

func (c configuration) listensToEmpty(sys *ir.System, p ir.ProcessID) bool {
	return slices.ContainsFunc(c.state(sys, p).Out, func(t ir.Transition) bool {
		at, _ := c.head(sys, p, t.Action)
		return at < 0
	})
}

func (c configuration) deadlock(sys *ir.System) bool {
	waits := false
	for p := range ir.ProcessID(len(c.states)) {
		state := c.state(sys, p)
		if state.Rest() == ir.Busy || c.canReceive(sys, p) {
			return false
		}
		waits = waits || state.Rest() == ir.Waiting && !state.End
	}
	if sys.Queues == ir.Mailbox || sys.Queues == ir.Unordered {
		return waits && len(c.flying) == 0
	}
	return waits && !c.reception(sys)
}
