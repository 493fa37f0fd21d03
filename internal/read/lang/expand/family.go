package expand

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// family is a process declaration, with what its members share.
type family struct {
	*program.Family
	live     []program.SlotSet
	shown    []*program.Var // the variables that users see in a run
	names    []string       // of those
	watched  []*program.Var // the variables that properties read
	handlers []handlers     // by state
	defers   bool
	known    map[*program.Message]bool
	// firstSet has, for each of Vars, the instruction that gives it its first value.
	firstSet map[*program.Var]program.PC
}

// handlers sorts a state's handlers by what sets them off.
type handlers struct {
	anytime []*program.Handler
	on      map[*program.Message][]*program.Handler // those that yield to others come last
	taking  []*program.Handler                      // parallel to wants
	wants   []process.Want
	defers  bool
	picky   bool // a sender depends on the process's values
}

func newFamily(meter *program.Meter, declared *program.Family) *family {
	f := &family{Family: declared, live: declared.Live(meter), known: map[*program.Message]bool{}, firstSet: map[*program.Var]program.PC{}}
	for _, v := range f.Vars {
		if !v.Fixed {
			f.shown, f.names = append(f.shown, v), append(f.names, v.Name)
		}
		if v.Watched {
			f.watched = append(f.watched, v)
		}
	}
	for pc, in := range f.Code[:f.States[0].Entry] {
		for _, target := range in.Targets {
			f.firstSet[target.Var] = program.PC(pc)
		}
	}
	for _, state := range f.States {
		f.handlers = append(f.handlers, f.sortHandlers(state.Handlers))
	}
	return f
}

func (f *family) sortHandlers(all []program.Handler) handlers {
	sorted := handlers{on: map[*program.Message][]*program.Handler{}}
	var messages []*program.Message
	for i := range all {
		h := &all[i]
		if h.Message == nil {
			sorted.anytime = append(sorted.anytime, h)
			continue
		}
		if sorted.on[h.Message] == nil {
			messages = append(messages, h.Message)
		}
		f.known[h.Message], sorted.on[h.Message] = true, append(sorted.on[h.Message], h)
	}
	for _, message := range messages {
		last := program.Ranks // no message gets past an ignore or a defer
		for _, h := range sorted.on[message] {
			if h.Ignores || h.Defers {
				last = min(last, h.Rank)
			}
		}
		for _, h := range sorted.on[message] {
			sorted.taking, sorted.wants = append(sorted.taking, h), append(sorted.wants, wantOf(h, h.Rank > last))
			sorted.picky, sorted.defers, f.defers = sorted.picky || h.Sender != nil, sorted.defers || h.Defers, f.defers || h.Defers
		}
		slices.SortStableFunc(sorted.on[message], func(a, b *program.Handler) int { return int(a.Rank) - int(b.Rank) })
	}
	return sorted
}

func wantOf(h *program.Handler, overruled bool) process.Want {
	want := process.Want{Kind: h.Message.Name, Text: h.Wants, Pos: h.Pos, Ignores: h.Ignores, Defers: h.Defers, Overruled: overruled}
	if h.From != nil {
		want.From, want.Named = h.From.Name, h.From.Self == nil
		if want.Senders = h.From.Members; want.Senders == nil {
			want.Senders = []ir.ProcessID{}
		}
	}
	return want
}
