package bdd

import (
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
	"symsync/ir"
)

// exploreBase computes what is reachable with nothing held. It encodes a larger shape only once
// a reached configuration lets its processes pass their ports, and stops when no new one turns up.
// A tail needs no others: without its monitor, each of its configurations is in the base too.
func (s *search) exploreBase() {
	finder, words := prime.NewFinder(s.Model, s.K, s.Meter), prime.EmptyAnywhere(s.Model)
	finder.NoneLarger = s.K > 1 && s.Uses(engine.Uncounted)
	starts := map[*prime.Word]node{}
	for s.base = s.set(s.Initial()); len(s.baseRules) < len(s.shapes); {
		s.Meter.Enter("base")
		s.base = s.newSaturator(s.byTop(s.baseFamilies()), s.Uses(engine.Saturation)).close(s.base, 0)
		if s.Uses(engine.Learning) {
			finder.Viable = s.viable(s.headless(s.base), starts)
		}
		s.Meter.Enter("shapes")
		err := finder.Find(words, func(shape *prime.Shape, fresh bool) {
			if fresh {
				s.shapes = append(s.shapes, shape)
				s.beside = finder.Bytes()
				s.account()
			}
		})
		if err != nil {
			work.Halt(err)
		}
	}
	if finder.NoneLarger {
		s.StopCounting()
	}
}

func (s *search) viable(reached node, starts map[*prime.Word]node) func([]*prime.Word, []reduced.ChannelID) bool {
	return func(words []*prime.Word, matched []reduced.ChannelID) bool {
		s.Meter.Spend(1000)
		needs := one
		for _, c := range matched {
			needs = s.And(needs, s.set(s.Unblocked(c)))
		}
		for _, word := range words {
			if starts[word] == zero {
				starts[word] = s.set(s.Among(word.Process, word.Starts()))
			}
			needs = s.And(needs, starts[word])
		}
		return s.Meets(reached, needs)
	}
}

func (s *search) checkBase() {
	for _, goal := range s.open {
		if s.InTail(goal) {
			continue
		}
		for _, term := range s.BaseGoal(goal) {
			if target := s.set(term); s.Meets(s.base, target) {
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
	var bits []symbolic.Bit
	for p := range ir.ProcessID(len(s.Model.Processes)) {
		bits = append(bits, s.StateBits(p)...)
	}
	return s.Count(s.base, current(union(bits)))
}
