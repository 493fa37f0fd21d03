package explicit

import (
	"slices"

	"symsync/internal/search/exchanges/prime"
	"symsync/ir"
)

// The count stops at k + 1, and k + 2 stands for "bad". At k = 1 any cycle is a violation,
// so got and owe are not kept.

// follows reports whether the exchange comes after the held message in the conflict graph.
func (s *search) follows(c config, shape *prime.Shape) bool {
	return slices.ContainsFunc(shape.Parts, func(part prime.Part) bool { return c.has(s.post.of(part.Process)) })
}

// observe updates the monitor, but for the choice of who owes next.
func (s *search) observe(c config, shape *prime.Shape) {
	oversize, bad := uint64(s.K)+1, uint64(s.K)+2
	count := c.get(s.count)
	if count != bad {
		count = min(count+uint64(len(shape.Messages)), oversize)
	}
	for _, part := range shape.Parts {
		c.add(s.post.of(part.Process))
		if s.K == 1 {
			continue
		}
		if len(part.Sends) > 0 && c.has(s.got.of(part.Process)) {
			count = bad
		}
		if len(part.Receives) > 0 {
			c.add(s.got.of(part.Process))
		}
		c.drop(s.owe.of(part.Process))
	}
	c.set(s.count, count)
}

// closes reports whether the held message, once its receiver takes it, is on a cycle that k forbids.
func (s *search) closes(c config, receiver ir.ProcessID) bool {
	if c.get(s.count) <= uint64(s.K) {
		return false
	}
	if s.K == 1 {
		return c.has(s.post.of(receiver))
	}
	for p := range ir.ProcessID(s.processes) {
		if p != receiver && c.has(s.owe.of(p)) {
			return false
		}
	}
	return true
}
