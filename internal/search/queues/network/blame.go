package network

import (
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/ir"
)

// Blame names the folded queues that let the steps reach a target which exact queues do not.
// It is a guess, by which to pick finer folds.
func (n *Network) Blame(steps []*Step, id ir.PropertyID) (blamed []QueueID) {
	c, words := n.Initial(), make([][]fold.Letter, len(n.Queues))
	next := func(s ir.StateID, q QueueID) int {
		return slices.IndexFunc(words[q], func(x fold.Letter) bool { return !n.Deferred(s, q).Has(x) })
	}
	for _, s := range steps {
		if q := s.Queue; q != NoQueue {
			i := slices.Index(words[q], s.Letter)
			if i < 0 || i != next(s.From, q) && n.Model.Queues != ir.Unordered {
				return []QueueID{q}
			}
			words[q] = slices.Delete(words[q], i, i+1)
		}
		for _, put := range s.Puts {
			words[put.Queue] = append(words[put.Queue], put.Word...)
		}
		c[s.Process] = int32(s.To)
	}
	for q := range QueueID(len(n.Queues)) {
		s := ir.StateID(c[n.Queues[q].To])
		l, kind := n.local(n.Queues[q].To, s), n.Model.Properties[id].Kind
		if !n.Queues[q].IsExact() && (kind == ir.Deadlock && next(s, q) >= 0 || kind == ir.Orphan && l.Rest == ir.Final || kind != ir.Orphan && l.refused[q] != "") {
			blamed = append(blamed, q)
		}
	}
	return blamed
}
