package encode

import (
	"os"
	"slices"
	"strings"

	"symsync/internal/circuit"
	"symsync/internal/engine"
	"symsync/internal/ir"
	"symsync/internal/model"
)

func X(s string) bool { return strings.Contains(os.Getenv("X"), s) }

type style struct {
	exact   bool // every row of B, whatever the query asks for
	closed  bool
	machine bool // base and tail in one relation
}

// newEncoding gives each process a block, with its state, its bit in every set, and the channels
// that join it to a busier process. Rows of B are thus stored by columns, and adding one row to
// another relates only neighbouring bits.
func newEncoding(q *engine.Query, s style) *Encoding {
	m, n := q.Model, len(q.Model.Processes)
	e := &Encoding{
		Circuit: circuit.New(), model: m, k: q.K, closed: s.closed, paths: map[string]circuit.Lit{},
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
	homed := make([][]model.ChannelID, n)
	for c, channel := range m.Channels {
		home := channel.To
		if len(peers[channel.From]) < len(peers[home]) {
			home = channel.From
		}
		homed[home] = append(homed[home], model.ChannelID(c))
	}
	order := processOrder(peers)
	for block, p := range order {
		l := placer{e, Block(block)}
		l.process(p)
		for _, c := range homed[p] {
			l.channel(c, q.NeedsHeads())
		}
	}
	last := placer{e, Block(n)}
	if e.k > 1 {
		e.count = last.add(tail, e.k+3, larger)
	}
	if s.machine {
		e.inTail = last.add(tail, 2, neither)
	}
	e.Vars = Bit(len(e.BlockOf)).Now()
	for c, channel := range m.Channels {
		e.channels[c].payloads = e.Vars
		e.Vars += circuit.Var(e.k * widthOf(len(channel.Labels)))
	}
	return e
}

// placer appends fields to a block.
type placer struct {
	*Encoding
	block Block
}

func (l placer) add(when phase, size int, better preference) *field {
	f := &field{first: Bit(len(l.BlockOf)), size: size, better: better, phase: when}
	l.fields = append(l.fields, f)
	l.fieldOf = append(l.fieldOf, slices.Repeat([]*field{f}, widthOf(size))...)
	l.BlockOf = append(l.BlockOf, slices.Repeat([]Block{l.block}, widthOf(size))...)
	return f
}

func (l placer) process(p ir.ProcessID) {
	fields, shared := &l.processes[p], l.model.Shared(p)
	fields.post = l.add(tail, 2, larger)
	if l.k > 1 {
		fields.got, fields.owe = l.add(tail, 2, larger), l.add(tail, 2, smaller)
	}
	if shared {
		fields.holds = l.add(tail, 2, smaller)
	}
	if l.coarse {
		fields.front = l.add(tail, 2, smaller)
		if shared {
			fields.box = l.add(tail, 2, smaller)
		}
	}
	fields.state = l.add(always, len(l.model.Processes[p].States), neither)
	for _, r := range l.rows {
		r.front[p], r.box[p] = l.add(always, 2, smaller), l.add(always, 2, smaller)
		if r.owner == p {
			r.cutsHeld = l.add(tail, 2, smaller)
		}
	}
}

func (l placer) channel(c model.ChannelID, heads bool) {
	fields, channel := &l.channels[c], &l.model.Channels[c]
	fields.blocked = l.add(always, 2, smaller)
	if heads {
		var kinds int
		fields.kindOf, kinds = l.model.Kinds(c)
		fields.head = l.add(base, kinds+1, neither)
	}
	fields.held = l.add(tail, len(channel.Labels)+1, neither)
	if l.k == 1 && channel.From == channel.To {
		fields.second = l.add(tail, 2, larger)
	}
}
