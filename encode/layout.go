package encode

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/ir"
)

// A machine never gets near this, since its shapes are limited to 20 million messages.
const mostVars = 1 << 30

type style struct {
	exact   bool  // every row of B, whatever the query asks for
	machine bool  // base and tail in one relation
	slots   []int // by channel: the most messages that an exchange can have on it
}

// newEncoding gives each process a block, with its state, its bit in every set, and the channels
// that join it to a busier process. Rows of B are thus stored by columns, and adding one row to
// another relates only neighbouring bits.
func newEncoding(q *engine.Query, s style) *encoding {
	m, n := q.Model, len(q.Model.Processes)
	e := &encoding{
		Layout: symbolic.Layout{Circuit: circuit.New(q.Meter)}, meter: q.Meter, model: m, k: q.K, bridges: m.Bridges(), paths: map[string]path{},
		stages:    map[string][]symbolic.Stage{},
		byPairs:   !s.machine && q.Uses(engine.Uniting),
		processes: make([]processFields, n), channels: make([]channelFields, len(m.Channels)), rowOf: make([]*row, n),
	}
	for p := range ir.ProcessID(n) {
		switch {
		case !m.Shared(p):
		case s.exact || slices.Contains(q.Rows, p):
			e.rowOf[p] = &row{owner: p, front: make([]*field, n), box: make([]*field, n)}
			e.rows = append(e.rows, e.rowOf[p])
		default:
			e.coarse = true
		}
	}
	peers := neighbours(m)
	homed := make([][]reduced.ChannelID, n)
	for c, channel := range m.Channels {
		home := channel.To
		if len(peers[channel.From]) < len(peers[home]) {
			home = channel.From
		}
		homed[home] = append(homed[home], reduced.ChannelID(c))
	}
	l := placer{encoding: e}
	for _, group := range processOrder(m, peers) {
		for _, p := range group {
			l.process(p)
			for _, c := range homed[p] {
				l.channel(c, q.NeedsHeads())
			}
			l.block++
		}
		// Every rule of the group's tails touches its count. At the bottom it raises no rule's top.
		if e.k > 1 {
			count := l.add(tail, e.k+3)
			for _, p := range group {
				e.processes[p].count = count
			}
			l.block++
		}
	}
	if s.machine {
		e.inTail = l.add(tail, 2)
	}
	e.Vars = symbolic.Bit(len(e.BlockOf)).Now()
	for c, channel := range m.Channels {
		e.channels[c].payloads = e.Vars
		// Wrapping round would give wrong answers. Stopping here is a refusal, as rudd takes far fewer.
		e.Vars = circuit.Var(min(int(e.Vars)+s.slots[c]*widthOf(len(channel.Labels)), mostVars))
	}
	return e
}

// placer appends fields to a block.
type placer struct {
	*encoding
	block symbolic.Block
}

func (l placer) add(when phase, size int) *field {
	f := &field{first: symbolic.Bit(len(l.BlockOf)), size: size, phase: when}
	l.fields = append(l.fields, f)
	l.fieldOf = append(l.fieldOf, slices.Repeat([]*field{f}, widthOf(size))...)
	l.BlockOf = append(l.BlockOf, slices.Repeat([]symbolic.Block{l.block}, widthOf(size))...)
	return f
}

func (l placer) process(p ir.ProcessID) {
	fields, shared := &l.processes[p], l.model.Shared(p)
	// Below the monitor, the tables over the state would be repeated for each of its values.
	fields.state = l.add(always, len(l.model.Processes[p].States))
	fields.post = l.add(tail, 2)
	if l.k > 1 {
		fields.got, fields.owe = l.add(tail, 2), l.add(tail, 2)
	}
	if shared {
		fields.holds = l.add(tail, 2)
	}
	if l.coarse {
		fields.front = l.add(tail, 2)
		if shared {
			fields.box = l.add(tail, 2)
		}
	}
	for _, r := range l.rows {
		r.front[p], r.box[p] = l.add(always, 2), l.add(always, 2)
		if r.owner == p {
			r.cutsHeld = l.add(tail, 2)
		}
	}
}

func (l placer) channel(c reduced.ChannelID, heads bool) {
	fields, channel := &l.channels[c], &l.model.Channels[c]
	l.ChannelOrder = append(l.ChannelOrder, c)
	fields.blocked = l.add(always, 2)
	if heads {
		var kinds int
		fields.kindOf, kinds = l.model.Kinds(c)
		fields.head = l.add(base, kinds+1)
	}
	fields.held = l.add(tail, len(channel.Labels)+1)
	if l.k == 1 && channel.From == channel.To {
		fields.second = l.add(tail, 2)
	}
}
