package bdd

import (
	"slices"

	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
)

// With more shapes than this next to a held message, one of them can nearly always follow it.
const maxFollowers = 8

// afterUnmatched lists the shapes that can start where some channel is blocked, as one is in every
// tail. That leaves out those of the largest that need every message so far to have arrived.
func (s *search) afterUnmatched() []*prime.Shape {
	if !s.Uses(engine.Learning) || s.K == 1 {
		return s.shapes
	}
	var open []circuit.Lit
	for _, c := range s.ChannelOrder {
		open = append(open, s.Unblocked(c))
	}
	blocked := s.Minus(s.base, s.set(s.Circuit.And(open...)))
	return slices.DeleteFunc(slices.Clone(s.shapes), func(shape *prime.Shape) bool { return !s.Meets(blocked, s.set(s.Enables(shape))) })
}

// glance checks a tail's entry through just the bits that matter, and reports whether the tail
// needs a search. It does not if its receiver can never act again, or if no exchange can follow
// the held message's: the receiver then keeps its state, and no cycle closes.
func (s *search) glance(c reduced.ChannelID) bool {
	hold, hopeful := s.loosely(s.holdFamilies(c)), s.set(s.Hopeful(c))
	bits := union(s.OfferBits(c), s.support(hopeful), s.support(hold.relation))
	entry := s.entryThrough(bits, hold)
	s.checkOffers(c, entry, func() *tail { return s.route([]reduced.ChannelID{c}).enter(s.Table) })
	if !s.Meets(entry, hopeful) {
		return false
	}
	followers := s.followers(c)
	if len(followers) > maxFollowers {
		return true
	}
	var enabled []node
	for _, f := range s.tailFamiliesOf(followers) {
		first := s.loosely([]*family{f})
		enabled = append(enabled, s.Fire(table.Preimage, one, first.relation, first.written))
		// Through most of the bits, a glance costs as much as the search.
		if bits = union(bits, s.support(enabled[len(enabled)-1])); 2*len(bits) > len(s.BlockOf) {
			return true
		}
	}
	entry = s.And(s.entryThrough(bits, hold), hopeful)
	return slices.ContainsFunc(enabled, func(set node) bool { return s.Meets(entry, set) })
}

// entryThrough projects a tail's entry on bits that include all that the stage reads.
func (w *workspace) entryThrough(bits []symbolic.Bit, hold stage) node {
	view := w.cube(bits)
	start := w.And(w.Project(table.Keep, w.around(bits), view), w.Project(table.Keep, w.tailStart, view))
	return w.Fire(table.Image, start, hold.relation, hold.written)
}

// A projection visits the whole base, so one serves the channels of this many blocks in a row.
const nearBlocks = 4

// around is the base as seen through the bits, and through those of the blocks that come next.
func (w *workspace) around(bits []symbolic.Bit) node {
	if w.nearby != nil && !slices.ContainsFunc(bits, func(b symbolic.Bit) bool { return !w.nearby[w.BlockOf[b]] }) {
		return w.near
	}
	w.nearby = make([]bool, w.BlockOf[len(w.BlockOf)-1]+nearBlocks)
	for _, b := range bits {
		// The first block is often a hub's, and its neighbours in the order have nothing to do with these bits.
		for next := range symbolic.Block(nearBlocks) {
			w.nearby[w.BlockOf[b]+next*min(1, w.BlockOf[b])] = true
		}
	}
	var wider []symbolic.Bit
	for b, block := range w.BlockOf {
		if w.nearby[block] {
			wider = append(wider, symbolic.Bit(b))
		}
	}
	w.near = w.Project(table.Keep, w.base, w.cube(wider))
	return w.near
}

// followers lists the shapes that share a process with one that holds on the channel.
func (w *workspace) followers(c reduced.ChannelID) []*prime.Shape {
	post := make([]bool, len(w.query.Model.Processes))
	for _, f := range w.holdFamilies(c) {
		// A hold puts its processes in post, so a family's rules all have the same ones.
		for _, part := range f.rules[0].Shape.Parts {
			post[part.Process] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(w.later), func(shape *prime.Shape) bool {
		return !slices.ContainsFunc(shape.Parts, func(part prime.Part) bool { return post[part.Process] })
	})
}
