package bdd

import (
	"slices"

	"symsync/internal/encode"
	"symsync/internal/exchange"
	"symsync/internal/model"
)

// glance checks a tail's entry through just the bits that matter, and reports whether the tail
// needs a search. It does not if its receiver can never act again, or if no exchange can follow
// the held message's: the receiver then keeps its state, and no cycle closes.
func (s *search) glance(c model.ChannelID, bridge bool) bool {
	groups, hopeful := s.together(s.holdRules(c)), s.set(s.Hopeful(c, bridge))
	bits := append(s.OfferBits(c), s.support(hopeful)...)
	for _, g := range groups {
		for _, next := range g.stages {
			bits = append(bits, s.support(next.relation)...)
		}
	}
	entry := s.entryThrough(bits, groups)
	s.checkOffers(c, entry, func() *tail { return s.enter(c) })
	if !s.meets(entry, hopeful) {
		return false
	}
	var enabled []node
	for _, shape := range s.followers(c) {
		first := s.tailRule(shape).pieces[0]
		enabled = append(enabled, s.image(opPreimage, one, s.finish(first.relation), s.cube(first.writes)))
		// Through most of the bits, a glance costs as much as the search.
		if bits = union(bits, s.support(enabled[len(enabled)-1])); 2*len(bits) > len(s.BlockOf) {
			return true
		}
	}
	entry = s.and(s.entryThrough(bits, groups), hopeful)
	return slices.ContainsFunc(enabled, func(set node) bool { return s.meets(entry, set) })
}

// entryThrough projects a tail's entry on bits that include all that the groups read.
func (w *workspace) entryThrough(bits []encode.Bit, holds []*group) node {
	view := w.cube(union(bits))
	return w.fireAll(opImage, w.and(w.project(opKeep, w.base, view), w.project(opKeep, w.set(w.TailStart()), view)), holds)
}

// followers lists the shapes that share a process with one that holds on the channel.
func (w *workspace) followers(c model.ChannelID) []*exchange.Shape {
	post := make([]bool, len(w.query.Model.Processes))
	for _, r := range w.holdRules(c) {
		for _, part := range r.Shape.Parts {
			post[part.Process] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(w.shapes), func(shape *exchange.Shape) bool {
		return !slices.ContainsFunc(shape.Parts, func(part exchange.Part) bool { return post[part.Process] })
	})
}
