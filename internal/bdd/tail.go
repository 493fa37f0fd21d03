package bdd

import (
	"slices"

	"symsync/internal/circuit"
	"symsync/internal/encode"
	"symsync/internal/engine"
	"symsync/internal/model"
)

// tail is the configurations in which a message is held on one of some channels.
type tail struct {
	channels []model.ChannelID
	holds    []*group
	entry    node // just after the held message's exchange
	reached  node
}

// startOf prepares base configurations for a message to be held.
func (s *search) startOf(base node) node {
	return s.and(s.project(opForget, base, s.cube(s.HeadBits())), s.set(s.TailStart()))
}

func (s *search) exploreTails() {
	s.start = s.startOf(s.base)
	holds := make([][]encode.Rule, len(s.Model.Channels))
	for _, shape := range s.shapes {
		for _, i := range shape.Heads() {
			c := shape.Messages[i].Channel
			holds[c] = append(holds[c], s.HoldRule(shape, i))
		}
	}
	var channels []model.ChannelID
	for c := range holds {
		channels = append(channels, model.ChannelID(c))
	}
	size := 1
	if encode.X("all") {
		size = max(1, len(channels))
	}
	bridges := s.Model.Bridges()
	for batch := range slices.Chunk(channels, size) {
		s.Meter.Enter("tails")
		t := &tail{channels: batch}
		var rules []*rule
		for _, c := range batch {
			for _, r := range holds[c] {
				rules = append(rules, s.compile(r))
			}
		}
		t.holds = s.partition(rules, func(*rule) string { return "" })
		for _, g := range t.holds {
			t.entry = s.or(t.entry, s.fire(opImage, s.start, g))
		}
		t.reached = t.entry
		s.checkTail(t)
		hopeful := t.entry
		if s.Uses(engine.Pruning) {
			hopeful = zero
			for _, c := range batch {
				hopeful = s.or(hopeful, s.and(t.entry, s.set(s.Hopeful(c, bridges[c]))))
			}
		}
		if hopeful != zero {
			t.reached = s.or(t.entry, s.tailSaturator().close(hopeful, 0))
			s.checkTail(t)
		}
		s.noteOffers(t)
		trace("tail", s, t.reached)
	}
}

func (s *search) tailSaturator() *saturator {
	if s.saturator == nil {
		var rules []*rule
		for _, shape := range s.shapes {
			rules = append(rules, s.compile(s.TailRule(shape)))
		}
		s.tailGroups = s.partition(rules, byProcesses)
		s.saturator = s.newSaturator(s.tailGroups, s.Uses(engine.Saturation))
	}
	return s.saturator
}

func (s *search) checkTail(t *tail) {
	for _, goal := range s.open {
		if !s.InTail(goal) {
			continue
		}
		for _, c := range t.channels {
			if target := s.set(s.TailGoal(goal, c)); s.meets(t.reached, target) {
				s.Meter.Enter("witness")
				steps, end := s.tailWitness(t, target)
				s.report(goal, steps, end)
				break
			}
		}
	}
}

func (s *search) noteOffers(t *tail) {
	for _, c := range t.channels {
		made := s.project(opKeep, t.reached, s.cube(s.OfferBits(c)))
		for offer := range s.Model.Acceptable(c) {
			value := s.Offer(offer)
			if s.follow(made, s.firstInput(), func(v circuit.Var) bool { return value(encode.BitOf(v)) }) == one {
				s.offers[offer] = true
			}
		}
	}
}
