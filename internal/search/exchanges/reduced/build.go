package reduced

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"symsync/internal/process"
	"symsync/ir"
)

// Removing silent steps can square the number of transitions. This many take about 1 GB to reduce.
const maxMoves = 20_000_000

// ErrTooLarge is returned for a system past maxMoves.
var ErrTooLarge = errors.New("a process has too many transitions once its silent steps are folded in")

// New reduces the system. Without merge it keeps bisimilar states apart.
func New(ctx context.Context, sys *ir.System, merge bool) (*Model, error) {
	m := &Model{
		Queues:    sys.Queues,
		Processes: make([]Process, len(sys.Processes)),
		system:    sys,
		classOf:   make([][]ir.StateID, len(sys.Processes)),
	}
	live, sent := liveStates(sys)
	channelOf := m.numberChannels(sent)
	observed := observations(sys)
	for p := range ir.ProcessID(len(sys.Processes)) {
		plain, err := m.withoutSilence(ctx, p, live[p], channelOf)
		if err != nil {
			return nil, err
		}
		m.classOf[p] = classes(ctx, plain, live[p], observed[p], merge)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		m.Processes[p].Initial, m.Processes[p].States = quotient(plain, m.classOf[p])
	}
	m.Properties = sys.Properties()
	for i := range m.Properties {
		if p := &m.Properties[i]; p.Target != nil {
			p.Target, p.Explain = ir.Fold(p.Target, m.reduceFormula), nil
		}
	}
	return m, nil
}

func wireOf(p ir.ProcessID, a ir.Action) wire {
	if a.Op == ir.Receive {
		return wire{process.Channel{From: a.Peer, To: p}, a.Label}
	}
	return wire{process.Channel{From: p, To: a.Peer}, a.Label}
}

// liveStates finds the states that are reachable if a message, once sent, can be received at will.
func liveStates(sys *ir.System) (live [][]bool, sent map[wire]bool) {
	type place struct {
		process ir.ProcessID
		state   ir.StateID
	}
	live, sent = make([][]bool, len(sys.Processes)), map[wire]bool{}
	waiting := map[wire][]place{}
	var todo []place
	for p, process := range sys.Processes {
		live[p] = make([]bool, len(process.States))
		todo = append(todo, place{ir.ProcessID(p), process.Initial})
	}
	for len(todo) > 0 {
		at := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if live[at.process][at.state] {
			continue
		}
		live[at.process][at.state] = true
		for _, t := range sys.Processes[at.process].States[at.state].Out {
			w, next := wireOf(at.process, t.Action), place{at.process, t.To}
			if t.Op == ir.Receive && !sent[w] {
				waiting[w] = append(waiting[w], next)
				continue
			}
			if t.Op == ir.Send && !sent[w] {
				sent[w] = true
				todo = append(todo, waiting[w]...)
			}
			todo = append(todo, next)
		}
	}
	return live, sent
}

func (m *Model) numberChannels(sent map[wire]bool) map[process.Channel]ChannelID {
	channelOf := map[process.Channel]ChannelID{}
	m.wires = make(map[wire]address, len(sent))
	for _, w := range slices.SortedFunc(maps.Keys(sent), func(a, b wire) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.label, b.label))
	}) {
		c, ok := channelOf[w.Channel]
		if !ok {
			c = ChannelID(len(m.Channels))
			channelOf[w.Channel] = c
			m.Channels = append(m.Channels, Channel{Channel: w.Channel})
			m.Processes[w.To].In = append(m.Processes[w.To].In, c)
		}
		m.wires[w] = address{c, Payload(len(m.Channels[c].Labels))}
		m.Channels[c].Labels = append(m.Channels[c].Labels, w.label)
	}
	return channelOf
}

// withoutSilence lets each action end in any state that silent steps then lead to. No other
// process can tell when a silent step is taken, so the traces and the state vectors stay the same.
func (m *Model) withoutSilence(ctx context.Context, p ir.ProcessID, live []bool, channelOf map[process.Channel]ChannelID) (*Process, error) {
	source := &m.system.Processes[p]
	closure := newClosure(source)
	plain := &Process{Initial: slices.Clone(closure.of(source.Initial)), States: make([]State, len(source.States))}
	total := 0
	for s := range source.States {
		if !live[s] {
			continue
		}
		from, state := &source.States[s], &plain.States[s]
		state.Rest = from.Rest()
		state.End = from.End && state.Rest == ir.Waiting
		for _, t := range from.Out {
			w := wireOf(p, t.Action)
			if m.Queues == ir.Pairwise && state.Rest == ir.Waiting {
				if c, ok := channelOf[w.Channel]; ok {
					state.Listens = append(state.Listens, c)
				} else {
					state.ListensIdly = true
				}
			}
			at, ok := m.wires[w]
			if !ok || t.Op == ir.Silent {
				continue
			}
			port := at.channel.SendPort()
			if t.Op == ir.Receive {
				port = at.channel.ReceivePort()
			}
			for _, to := range closure.of(t.To) {
				state.Moves = append(state.Moves, Move{port, at.payload, to})
			}
			if total+len(state.Moves) > maxMoves {
				return nil, ErrTooLarge
			}
		}
		total += len(state.Moves)
		slices.Sort(state.Listens)
		state.Listens = slices.Compact(state.Listens)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
	}
	return plain, nil
}

// closure follows silent steps.
type closure struct {
	process *ir.Process
	seen    []bool
	found   []ir.StateID
}

func newClosure(p *ir.Process) *closure {
	return &closure{process: p, seen: make([]bool, len(p.States))}
}

// of lists s and all that follows it silently. The list lasts until the next call.
func (c *closure) of(s ir.StateID) []ir.StateID {
	for _, old := range c.found {
		c.seen[old] = false
	}
	c.found, c.seen[s] = append(c.found[:0], s), true
	for i := 0; i < len(c.found); i++ {
		for _, t := range c.process.States[c.found[i]].Out {
			if t.Op == ir.Silent && !c.seen[t.To] {
				c.seen[t.To] = true
				c.found = append(c.found, t.To)
			}
		}
	}
	return c.found
}

// observations lists, for each process, the sets of states that some property asks about.
func observations(sys *ir.System) [][][]bool {
	sets := make([][][]bool, len(sys.Processes))
	all := &ir.Formula{Op: ir.And}
	for _, claim := range sys.Claims {
		all.Args = append(all.Args, claim.Target)
	}
	ir.Fold(all, func(f *ir.Formula, _ []struct{}) struct{} {
		if f.Op == ir.In {
			sets[f.Process] = append(sets[f.Process], f.States)
		}
		return struct{}{}
	})
	return sets
}

func (m *Model) reduceFormula(f *ir.Formula, args []*ir.Formula) *ir.Formula {
	reduced := &ir.Formula{Op: f.Op, Args: args, Process: f.Process}
	if f.Op == ir.In {
		reduced.States = make([]bool, len(m.Processes[f.Process].States))
		for s, class := range m.classOf[f.Process] {
			if class != none {
				reduced.States[class] = f.States[s]
			}
		}
	}
	return reduced
}
