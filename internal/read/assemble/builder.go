// Package assemble puts a system together from the names that a reader meets. It holds every outside
// format to the limits, and lets it be stopped at any point.
package assemble

import (
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"

	"symsync/internal/process"
	"symsync/internal/read/limits"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/internal/work"
	"symsync/ir"
)

// Result is a system that has been read.
type Result struct {
	ir.System
	Warnings []process.Warning
}

// Builder takes one process after another. A peer may be named before it is defined, so peers are
// looked up last. Past a limit, or once the context is done, its methods halt the work.
type Builder struct {
	Result
	File        *source.File // the first
	Meter       *work.Meter
	labels      table[ir.LabelID]
	peers       table[ir.ProcessID] // until Finish, an action's Peer indexes this
	named       map[string]ir.StateID
	states      int
	transitions int
	unshown     int // warnings past the limit
}

// Run lets a reader build a system, which starts with pairwise queues. The file is the model's first.
// The reader may return its error, or pass it to work.Halt.
func Run(ctx context.Context, file *source.File, read func(*Builder) error) (*Result, error) {
	b := &Builder{Meter: work.Until(ctx, work.Unlimited)}
	b.File, b.Queues = file, ir.Pairwise
	var err error
	if halted := work.Run(func() { err = read(b) }); halted != nil {
		return nil, halted
	}
	if err != nil {
		return nil, err
	}
	if b.unshown > 0 {
		b.Warnings[len(b.Warnings)-1].Text += fmt.Sprintf(" (%d more warnings are not shown)", b.unshown)
	}
	result := b.Result // a copy, which lets go of the builder's tables
	return &result, nil
}

// Warn notes a doubt that the text means what its writer meant.
func (b *Builder) Warn(kind process.WarningKind, pos source.Pos, format string, args ...any) {
	if len(b.Warnings) == limits.Warnings {
		b.unshown++
		return
	}
	b.Warnings = append(b.Warnings, process.Warning{Kind: kind, Pos: pos, Text: fmt.Sprintf(format, args...)})
}

// Within halts at the position if the count is past its limit.
func (b *Builder) Within(count, limit int, what string, pos source.Pos) {
	if count > limit {
		work.Halt(b.File.Errorf(pos, "too many %s: the limit is %s", what, humanize.Comma(int64(limit))))
	}
}

// Append is append for a list that may take up much of the memory. The built-in one would copy
// it at one go, and no stop could come between.
func Append[T any](meter *work.Meter, list []T, item T) []T {
	const piece = 1 << 12
	meter.Spend(200)
	if len(list) == cap(list) && len(list) > piece {
		larger := make([]T, 0, len(list)+len(list)/2)
		for part := range slices.Chunk(list, piece) {
			meter.Spend(50 * piece)
			larger = append(larger, part...)
		}
		list = larger
	}
	return append(list, item)
}

// table numbers names in the order of their first mention.
type table[ID ~int32] struct {
	ids   map[string]ID
	first []scan.Token
}

func (t *table[ID]) id(meter *work.Meter, name scan.Token) ID {
	id, ok := t.ids[name.Text]
	if !ok {
		if t.ids == nil {
			t.ids = map[string]ID{}
		}
		id = ID(len(t.first))
		t.ids[name.Text] = id
		t.first = Append(meter, t.first, name)
	}
	return id
}

// AddProcess starts the next process.
func (b *Builder) AddProcess(pos source.Pos) {
	b.Processes, b.named = append(b.Processes, ir.Process{}), map[string]ir.StateID{}
	b.Within(len(b.Processes), limits.Processes, "processes", pos)
}

// Current is the process that was added last.
func (b *Builder) Current() *ir.Process { return &b.Processes[len(b.Processes)-1] }

// AddState adds a state to the current process.
func (b *Builder) AddState(name scan.Token) ir.StateID {
	p := b.Current()
	b.states++
	b.Within(len(p.States)+1, limits.LocalStates, "local states in one process", name.Pos)
	b.Within(b.states, limits.SystemStates, "local states in all processes together", name.Pos)
	p.States = Append(b.Meter, p.States, ir.State{Name: name.Text, Pos: name.Pos})
	return ir.StateID(len(p.States) - 1)
}

// State finds the current process's state of this name, and adds it at its first mention.
func (b *Builder) State(name scan.Token) ir.StateID {
	id, ok := b.named[name.Text]
	if !ok {
		id = b.AddState(name)
		b.named[name.Text] = id
	}
	return id
}

// Action makes the action that sends or receives a message.
func (b *Builder) Action(op ir.Op, peer, message scan.Token) ir.Action {
	action := ir.Action{Op: op, Peer: b.peers.id(b.Meter, peer), Label: b.labels.id(b.Meter, message)}
	b.Within(len(b.labels.first), limits.MessageKinds, "kinds of message", message.Pos)
	return action
}

// Written gives an action's peer and message, each at its first mention. It serves until Finish.
func (b *Builder) Written(a ir.Action) (peer, message scan.Token) {
	return b.peers.first[a.Peer], b.labels.first[a.Label]
}

// Peers lists the peers that have been named, each at its first mention.
func (b *Builder) Peers() []scan.Token { return b.peers.first }

// AddTransition adds a transition to the current process.
func (b *Builder) AddTransition(from ir.StateID, t ir.Transition) {
	b.transitions++
	b.Within(b.transitions, limits.Transitions, "transitions", t.Pos)
	state := &b.Current().States[from]
	state.Out = Append(b.Meter, state.Out, t)
}
