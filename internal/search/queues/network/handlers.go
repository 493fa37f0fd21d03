package network

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/search/queues/fold"
	"symsync/internal/work"
	"symsync/ir"
)

// Whole handlers. A move is unseen if it changes nothing that a watched condition reads, and sends
// only to a queue that has no other sender. Other processes cannot tell when such a move is made,
// and a process that has only such moves is in no fault, so it may as well make one at once.
// Likewise nobody can tell when a process takes a message, or chooses, as long as that is unseen
// and sends nothing: it may as well wait, and do it just before its next move.

// mostPaths bounds the steps that one move starts, since each choice in a handler multiplies them.
const mostPaths = 64

// paths lists the ways in which a step that starts with the move may go on.
func (n *Network) paths(p ir.ProcessID, from ir.StateID, first *process.Move) [][]*process.Move {
	if !n.Whole || n.Fair && n.State(p, from).Starting {
		return [][]*process.Move{{first}}
	}
	h := handler{Network: n, process: p, branches: true}
	if h.follow(from, first, true); len(h.paths) > mostPaths {
		h = handler{Network: n, process: p}
		h.follow(from, first, true)
	}
	return h.paths
}

type handler struct {
	*Network
	process  ir.ProcessID
	branches bool // go on through a state with several moves
	passed   []ir.StateID
	path     []*process.Move
	paths    [][]*process.Move
}

// follow makes a move. The step is hushed if all its moves before were unseen, and sent nothing.
func (h *handler) follow(from ir.StateID, move *process.Move, hushed bool) {
	h.Meter.Spend(work.Units(100 + len(h.path)))
	h.passed, h.path = append(h.passed, from), append(h.path, move)
	hushed = hushed && move.Op != ir.Send && h.looksAlike(h.process, from, move.To)
	if next := h.State(h.process, move.To).Own; !h.goesOn(move.To, hushed) {
		h.paths = append(h.paths, slices.Clone(h.path))
	} else {
		for i := 0; i < len(next) && len(h.paths) <= mostPaths; i++ {
			h.follow(move.To, &next[i], hushed)
		}
	}
	h.passed, h.path = h.passed[:len(h.passed)-1], h.path[:len(h.path)-1]
}

// longestPath keeps a loop that sends a long count from becoming one step.
const longestPath = 2048

// goesOn reports whether the step may leave a state at once, by any of its moves.
func (h *handler) goesOn(s ir.StateID, hushed bool) bool {
	state := h.State(h.process, s)
	if state.Between || len(state.Own) == 0 || len(state.Own) > 1 && !h.branches || len(h.path) == longestPath || slices.Contains(h.passed, s) {
		return false
	}
	for i := range state.Own {
		move := &state.Own[i]
		if move.Task != process.Due || move.Op == ir.Send && move.Peer == h.process {
			return false
		}
		if !hushed && !(h.looksAlike(h.process, s, move.To) && (move.Op != ir.Send || h.sendsAlone(move))) {
			return false
		}
	}
	return true
}

// sendsAlone is true of a missing wire too, since a search that uses one is made again.
func (h *handler) sendsAlone(send *process.Move) bool {
	q, ok := h.queueOf[h.wireOf(h.process, send)]
	return !ok || len(h.Queues[q].Wires) == 1
}

func (n *Network) looksAlike(p ir.ProcessID, a, b ir.StateID) bool {
	return slices.Equal(n.views(p, a), n.views(p, b))
}

func (n *Network) views(p ir.ProcessID, s ir.StateID) []process.View {
	l := n.local(p, s)
	for _, c := range n.Watched[len(l.views):] {
		l.views = append(l.views, n.Explorer.View(c, p, s))
	}
	return l.views
}

// withoutLosses drops each step that another covers. The other's values stand for the words that
// the dropped one would leave, since those come of losing messages.
func (n *Network) withoutLosses(steps []*Step) (kept []*Step) {
	if len(steps) < 2 || len(steps) > 16*mostPaths {
		return steps
	}
	n.Meter.Spend(work.Units(5 * len(steps) * len(steps)))
	for _, s := range steps {
		if i := slices.IndexFunc(kept, func(k *Step) bool { return n.covers(k, s) }); i >= 0 {
			kept[i].Dropped = append(kept[i].Dropped, s)
			continue
		}
		kept = append(slices.DeleteFunc(kept, func(k *Step) bool {
			covered := n.covers(s, k)
			if covered {
				s.Dropped = append(append(s.Dropped, k), k.Dropped...)
			}
			return covered
		}), s)
	}
	return kept
}

func (n *Network) covers(more, less *Step) bool {
	if more.To != less.To || len(less.missing) > 0 {
		return false
	}
	rest := less.Puts
	for _, put := range more.Puts {
		var word []fold.Letter
		if len(rest) > 0 && rest[0].Queue == put.Queue {
			word, rest = rest[0].Word, rest[1:]
		}
		if !slices.Equal(word, put.Word) && !(n.Queues[put.Queue].Forgets() && isWithin(word, put.Word)) {
			return false
		}
	}
	return len(rest) == 0
}

// isWithin reports whether losing messages from the longer word can leave the shorter.
func isWithin(shorter, longer []fold.Letter) bool {
	for _, x := range longer {
		if len(shorter) > 0 && shorter[0] == x {
			shorter = shorter[1:]
		}
	}
	return len(shorter) == 0
}
