package prime

import (
	"cmp"
	"slices"

	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// Word is a sequence of ports, sends before receives, that a process can pass from at least one
// of some starting states. Words form a tree that grows as it is read.
type Word struct {
	Process ir.ProcessID
	port    reduced.Port // the last one
	paths   []path
	states  []reduced.State
	next    []*Word
	grown   bool
}

type path struct{ start, end ir.StateID }

// Empty returns the empty word at the given starting states.
func Empty(m *reduced.Model, p ir.ProcessID, starts ...ir.StateID) *Word {
	w := &Word{Process: p, states: m.Processes[p].States}
	for _, s := range starts {
		w.paths = append(w.paths, path{s, s})
	}
	return w
}

// EmptyAnywhere returns, for each process, the empty word at all of its states.
func EmptyAnywhere(m *reduced.Model) []*Word {
	words := make([]*Word, len(m.Processes))
	for p := range words {
		starts := make([]ir.StateID, len(m.Processes[p].States))
		for s := range starts {
			starts[s] = ir.StateID(s)
		}
		words[p] = Empty(m, ir.ProcessID(p), starts...)
	}
	return words
}

// Starts lists, in order, the starting states from which the process can pass the word.
func (w *Word) Starts() []ir.StateID {
	starts := make([]ir.StateID, len(w.paths))
	for i, p := range w.paths {
		starts[i] = p.start
	}
	return slices.Compact(starts)
}

// longer lists the words that have one more port.
func (w *Word) longer() []*Word {
	if w.grown {
		return w.next
	}
	w.grown = true
	byPort := map[reduced.Port]*Word{}
	for _, p := range w.paths {
		for _, move := range w.states[p.end].Moves {
			if w.port.Receives() && !move.Port.Receives() {
				continue
			}
			next := byPort[move.Port]
			if next == nil {
				next = &Word{Process: w.Process, port: move.Port, states: w.states}
				byPort[move.Port] = next
				w.next = append(w.next, next)
			}
			next.paths = append(next.paths, path{p.start, move.To})
		}
	}
	slices.SortFunc(w.next, func(a, b *Word) int { return cmp.Compare(a.port, b.port) })
	for _, next := range w.next {
		slices.SortFunc(next.paths, func(a, b path) int {
			return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
		})
		next.paths = slices.Compact(next.paths)
	}
	return w.next
}
