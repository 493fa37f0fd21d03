package bdd

import (
	"slices"

	"symsync/internal/encode"
	"symsync/internal/engine"
	"symsync/internal/exchange"
	"symsync/internal/ir"
	"symsync/internal/model"
)

// exploreBase computes what is reachable with nothing held. It encodes a larger shape only once
// a reached configuration lets its processes pass their ports, and stops when no new one turns up.
// A tail needs no others: without its monitor, each of its configurations is in the base too.
func (s *search) exploreBase() {
	finder, words := exchange.NewFinder(s.Model, s.K), exchange.EmptyAnywhere(s.Model)
	if s.Uses(engine.Learning) {
		finder.Viable = s.viable()
	}
	var rules []*rule
	s.base, s.shapes = s.set(s.Initial()), exchange.Singles(s.Model)
	for {
		s.Meter.Enter("base")
		for _, shape := range s.shapes[len(rules):] {
			rules = append(rules, s.compile(s.BaseRule(shape)))
		}
		s.baseGroups = s.partition(rules, byProcesses)
		s.base = s.newSaturator(s.baseGroups, s.Uses(engine.Saturation)).close(s.base, 0)
		s.headless = s.project(opForget, s.base, s.cube(s.HeadBits()))
		s.Meter.Enter("shapes")
		err := finder.Find(s.ctx, words, func(shape *exchange.Shape, fresh bool) {
			if fresh {
				s.shapes = append(s.shapes, shape)
			}
		})
		if err != nil {
			panic(halt{err})
		}
		if len(s.shapes) == len(rules) {
			return
		}
	}
}

func (s *search) viable() func([]*exchange.Word, []model.ChannelID) bool {
	starts := map[*exchange.Word]node{}
	return func(words []*exchange.Word, matched []model.ChannelID) bool {
		s.spend(20)
		needs := one
		for _, c := range matched {
			needs = s.and(needs, s.set(s.Unblocked(c)))
		}
		for _, word := range words {
			if starts[word] == zero {
				starts[word] = s.set(s.Among(word.Process, word.Starts()))
			}
			needs = s.and(needs, starts[word])
		}
		return s.meets(s.headless, needs)
	}
}

func (s *search) checkBase() {
	for _, goal := range s.open {
		if s.InTail(goal) {
			continue
		}
		for _, term := range s.BaseGoal(goal) {
			if target := s.set(term); s.meets(s.base, target) {
				s.Meter.Enter("witness")
				steps, end := s.baseWitness(target)
				s.report(goal, steps, end)
				break
			}
		}
	}
}

// vectors counts the vectors of local states in the base.
func (s *search) vectors() float64 {
	var bits []encode.Bit
	for p := range ir.ProcessID(len(s.Model.Processes)) {
		bits = append(bits, s.StateBits(p)...)
	}
	slices.Sort(bits)
	return s.count(s.headless, bits)
}
