package kmc

import (
	"github.com/dustin/go-humanize"

	"symsync/internal/read/limits"
	"symsync/internal/read/source"
	"symsync/ir"
)

// Builder puts a system together, one process after another, and holds it to the limits.
// A peer may be named before it is defined, so peers are looked up last.
type Builder struct {
	system      ir.System
	labels      table[ir.LabelID]
	peers       table[ir.ProcessID] // until Finish, an action's Peer indexes this
	states      int
	transitions int
}

// table numbers names in the order of their first mention.
type table[ID ~int32] struct {
	ids   map[string]ID
	first []Token
}

func (t *table[ID]) id(name Token) ID {
	id, ok := t.ids[name.Text]
	if !ok {
		if t.ids == nil {
			t.ids = map[string]ID{}
		}
		id = ID(len(t.first))
		t.ids[name.Text] = id
		t.first = append(t.first, name)
	}
	return id
}

// NewBuilder starts a system with pairwise queues, which is what both formats mean.
func NewBuilder(file *source.File) *Builder {
	return &Builder{system: ir.System{File: file, Queues: ir.Pairwise}}
}

func (b *Builder) within(count, limit int, what string, pos source.Pos) error {
	if count > limit {
		return b.system.File.Errorf(pos, "too many %s: the limit is %s", what, humanize.Comma(int64(limit)))
	}
	return nil
}

// AddProcess starts the next process.
func (b *Builder) AddProcess(pos source.Pos) error {
	b.system.Processes = append(b.system.Processes, ir.Process{})
	return b.within(len(b.system.Processes), limits.Processes, "processes", pos)
}

// Current is the process that was added last.
func (b *Builder) Current() *ir.Process { return &b.system.Processes[len(b.system.Processes)-1] }

// AddState adds a state to the current process.
func (b *Builder) AddState(name Token) (ir.StateID, error) {
	p := b.Current()
	p.States = append(p.States, ir.State{Name: name.Text, Pos: name.Pos})
	b.states++
	err := b.within(len(p.States), limits.LocalStates, "local states in one process", name.Pos)
	if err == nil {
		err = b.within(b.states, limits.SystemStates, "local states in all processes together", name.Pos)
	}
	return ir.StateID(len(p.States) - 1), err
}

// Action makes the action that sends or receives a message.
func (b *Builder) Action(op ir.Op, peer, message Token) (ir.Action, error) {
	action := ir.Action{Op: op, Peer: b.peers.id(peer), Label: b.labels.id(message)}
	return action, b.within(len(b.labels.first), limits.MessageKinds, "kinds of message", message.Pos)
}

// AddTransition adds a transition to the current process.
func (b *Builder) AddTransition(from ir.StateID, t ir.Transition) error {
	state := &b.Current().States[from]
	state.Out = append(state.Out, t)
	b.transitions++
	return b.within(b.transitions, limits.Transitions, "transitions", t.Pos)
}

// Finish names the processes, looks up each peer at its first mention, and returns the system.
func (b *Builder) Finish(names []string, lookUp func(peer Token) (ir.ProcessID, error)) (*ir.System, error) {
	peers := make([]ir.ProcessID, len(b.peers.first))
	for i, peer := range b.peers.first {
		var err error
		if peers[i], err = lookUp(peer); err != nil {
			return nil, err
		}
	}
	sys := b.system
	for i, name := range names {
		sys.Processes[i].Name = name
	}
	sys.Parts = make([]ir.Part, 0, len(b.labels.first)+b.states+b.transitions/2)
	for _, label := range b.labels.first {
		sys.Labels = append(sys.Labels, label.Text)
		// These come first, so that a message's PartID is its LabelID.
		sys.Parts = append(sys.Parts, ir.Part{Kind: ir.MessagePart, Name: label.Text, Pos: label.Pos})
	}
	part := func(kind ir.PartKind, name string, pos source.Pos) []ir.PartID {
		sys.Parts = append(sys.Parts, ir.Part{Kind: kind, Name: name, Pos: pos})
		return []ir.PartID{ir.PartID(len(sys.Parts) - 1)}
	}
	for _, p := range sys.Processes {
		for i := range p.States {
			state := &p.States[i]
			name := brief(p.Name) + "." + brief(state.Name)
			state.Out = resolve(state.Out, peers)
			state.Covers = part(ir.StatePart, name, state.Pos)
			for j := range state.Out {
				switch t := &state.Out[j]; t.Op {
				case ir.Send:
					t.Covers = []ir.PartID{ir.PartID(t.Label)}
				case ir.Receive:
					t.Covers = part(ir.HandlerPart, "on "+brief(sys.Labels[t.Label])+" from "+brief(sys.Processes[t.Peer].Name)+" in "+name, t.Pos)
				}
			}
		}
	}
	return &sys, nil
}

// resolve puts in the real peers, and drops each transition that repeats an earlier one.
func resolve(out []ir.Transition, peers []ir.ProcessID) []ir.Transition {
	type edge struct {
		ir.Action
		to ir.StateID
	}
	seen, kept := map[edge]bool{}, out[:0]
	for _, t := range out {
		if t.Op != ir.Silent {
			t.Peer = peers[t.Peer]
		}
		if e := (edge{t.Action, t.To}); !seen[e] {
			seen[e], kept = true, append(kept, t)
		}
	}
	return kept
}

// brief shortens a name for a part, where one long name could be copied a million times.
func brief(name string) string {
	const most = 60
	for i := range name {
		if i > most {
			return name[:i] + "..."
		}
	}
	return name
}
