package diagram

import (
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/internal/work"
)

// A relay may append any of a hundred messages, but only the one that it has just taken. Triggers
// say which of a relation's puts to try, given the messages that can be taken lower down.
type triggers struct {
	always []int32 // the puts of steps that take nothing there
	queues []trigger
}

type trigger struct {
	level level
	puts  [][]int32 // by letter
}

// note enters that a step with this put takes a letter on a lower level, or nothing if that is 0.
func (t *triggers) note(put int32, at level, x fold.Letter) {
	puts := &t.always
	if at > 0 {
		i := slices.IndexFunc(t.queues, func(q trigger) bool { return q.level == at })
		if i < 0 {
			i, t.queues = len(t.queues), append(t.queues, trigger{level: at})
		}
		q := &t.queues[i]
		q.puts = append(q.puts, make([][]int32, max(0, int(x)+1-len(q.puts)))...)
		puts = &q.puts[x]
	}
	if !slices.Contains(*puts, put) {
		*puts = append(*puts, put)
	}
}

// pays reports whether looking at the lower queues costs less than trying so many puts.
func (t *triggers) pays(puts int) bool { return puts > 8+2*len(t.always)+4*len(t.queues) }

// triggered lists the puts that may be possible in a set.
func (s *Space) triggered(t *triggers, n node, puts []int32) []int32 {
	puts = append(puts, t.always...)
	for _, q := range t.queues {
		for _, head := range s.edges(s.heads(s.project(n, q.level, s.levels[q.level].projection))) {
			if int(head.value) < len(q.puts) {
				puts = append(puts, q.puts[head.value]...)
			}
		}
	}
	slices.Sort(puts)
	return slices.Compact(puts)
}

// heads turns a projection onto a queue into one of the letters that may come next.
func (s *Space) heads(values node) node {
	if known, ok := s.images.get(values, s.headsOf); ok {
		return known
	}
	at, base := s.level(values), len(s.stack)
	s.meter.Spend(nodeCost + 2*edgeCost*work.Units(len(s.edges(values))))
	for _, e := range s.edges(values) {
		for _, taking := range s.net.Queues[s.levels[at].queue].Takings(fold.Value(e.value), "") {
			s.push(int32(taking.Letter), unit)
		}
	}
	return s.images.put(values, s.headsOf, s.popUnited(at, base))
}
