package diagram

import (
	"fmt"
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// A relation is a set of steps, as a tree of what they do from the top level down. Steps that do
// the same on the upper levels pass through those together. The nil relation changes nothing more.
type relation struct {
	id    operand
	level level // the highest that one of the steps touches
	takes []takes
	puts  []put
	triggers
	moves []move    // by rising from
	rest  *relation // the steps that leave this level alone, if there are any
}

// takes has the steps whose states defer the same letters, by the letter that they take.
type takes struct {
	deferred fold.Letters
	letters  []take
}

type take struct {
	made bool
	then *relation
}

type put struct {
	word []fold.Letter
	then *relation
}

type move struct {
	from, to ir.StateID
	then     *relation
	step     *network.Step
}

// An effect is what a step does on one level.
type effect struct {
	level level
	word  []fold.Letter // if it appends
}

// tail identifies what a step does below its process. That is shared, and never changes.
type tail struct {
	level    level
	word     string
	letter   fold.Letter
	deferred fold.Letters
	then     *relation
}

// add enters a step in the relation of its highest level.
//
// Cached images stay right, since a step is entered before any set to which it applies is closed.
// The exception is a step that is entered again because its state defers a new letter.
func (s *Space) add(step *network.Step, deferred fold.Letters) {
	own := s.levelOf[step.Process]
	effects, taken := []effect{{level: own}}, level(0)
	if step.Queue != network.NoQueue {
		taken = s.levelOf[s.net.Slot(step.Queue)]
		effects = append(effects, effect{level: taken})
	}
	for _, p := range step.Puts {
		effects = append(effects, effect{s.levelOf[s.net.Slot(p.Queue)], p.Word})
	}
	s.meter.Spend(work.Units(150 * len(effects)))
	slices.SortFunc(effects, func(a, b effect) int { return int(a.level - b.level) })
	var below *relation
	for ; effects[0].level < own; effects = effects[1:] {
		key := tail{level: effects[0].level, then: below}
		if effects[0].word == nil {
			key.letter, key.deferred = step.Letter, deferred
		} else {
			key.word = fmt.Sprint(effects[0].word)
		}
		if below = s.tails[key]; below == nil {
			below = s.newRelation(key.level, nil)
			*below.branch(effects[0], step.Letter, deferred), s.tails[key] = key.then, below
		}
	}
	at := &s.levels[effects[len(effects)-1].level].steps
	for _, e := range slices.Backward(effects) {
		r := s.part(at, e.level, deferred != "")
		if e.level == own {
			r.moves = slices.Insert(r.moves, r.firstMove(step.From), move{step.From, step.To, below, step})
			continue
		}
		if at = r.branch(e, step.Letter, deferred); e.word != nil && taken < e.level && deferred == "" {
			r.note(r.put(e.word), taken, step.Letter)
		} else if e.word != nil {
			r.note(r.put(e.word), 0, 0)
		}
	}
}

func (s *Space) newRelation(at level, rest *relation) *relation {
	s.relations++
	return &relation{id: s.newOperand(), level: at, rest: rest}
}

// part finds or makes the part of a relation for a level. With renew, cached images of it are void.
func (s *Space) part(at **relation, wanted level, renew bool) *relation {
	for ; ; at = &(*at).rest {
		if *at == nil || (*at).level < wanted {
			*at = s.newRelation(wanted, *at)
		} else if renew {
			(*at).id = s.newOperand()
		}
		if (*at).level == wanted {
			return *at
		}
	}
}

// branch finds or makes the place for what follows an append, or else the taking of a letter.
func (r *relation) branch(e effect, x fold.Letter, deferred fold.Letters) **relation {
	if e.word != nil {
		i := r.put(e.word)
		return &r.puts[i].then
	}
	i := slices.IndexFunc(r.takes, func(t takes) bool { return t.deferred == deferred })
	if i < 0 {
		i, r.takes = len(r.takes), append(r.takes, takes{deferred: deferred})
	}
	t := &r.takes[i]
	t.letters = append(t.letters, make([]take, max(0, int(x)+1-len(t.letters)))...)
	t.letters[x].made = true
	return &t.letters[x].then
}

// put finds or makes the put of a word.
func (r *relation) put(word []fold.Letter) int32 {
	i := slices.IndexFunc(r.puts, func(p put) bool { return slices.Equal(p.word, word) })
	if i < 0 {
		i, r.puts = len(r.puts), append(r.puts, put{word: word})
	}
	return int32(i)
}

func (r *relation) firstMove(from ir.StateID) int {
	low, high := 0, len(r.moves)
	for low < high {
		if middle := (low + high) / 2; r.moves[middle].from < from {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// image is the set that the steps lead to from a closed set.
func (s *Space) image(n node, r *relation) node {
	if r == nil {
		return n
	}
	if known, ok := s.images.get(n, r.id); ok {
		return known
	}
	at, edges, base := s.level(n), s.edges(n), len(s.stack)
	s.meter.Spend(nodeCost + edgeCost*work.Units(len(edges)))
	if r.level < at {
		for _, e := range edges {
			s.push(e.value, s.image(e.to, r))
		}
		return s.images.put(n, r.id, s.pop(at, base))
	}
	for _, e := range edges {
		if s.apply(r, e); r.rest != nil {
			s.push(e.value, s.image(e.to, r.rest))
		}
	}
	return s.images.put(n, r.id, s.popUnited(at, base))
}

// apply pushes the edges that the steps which touch the relation's own level make of one.
func (s *Space) apply(r *relation, e edge) {
	q := s.levels[r.level].queue
	if q == network.NoQueue {
		for _, m := range r.moves[r.firstMove(ir.StateID(e.value)):] {
			if int32(m.from) != e.value {
				break
			}
			if to := s.image(e.to, m.then); to != empty {
				s.net.Fire(m.step)
				s.push(int32(m.to), to)
			}
		}
		return
	}
	for _, t := range r.takes {
		for _, taking := range s.net.Queues[q].Takings(fold.Value(e.value), t.deferred) {
			if int(taking.Letter) < len(t.letters) && t.letters[taking.Letter].made {
				s.push(int32(taking.Left), s.image(e.to, t.letters[taking.Letter].then))
			}
		}
	}
	if !r.pays(len(r.puts)) {
		for i := range r.puts {
			s.append(q, &r.puts[i], e)
		}
		return
	}
	for _, i := range s.triggered(&r.triggers, e.to, make([]int32, 0, 32)) {
		s.append(q, &r.puts[i], e)
	}
}

// append does the lower levels first, so that only a step which is possible can find a queue full.
func (s *Space) append(q network.QueueID, p *put, e edge) {
	s.meter.Spend(edgeCost)
	if to := s.image(e.to, p.then); to != empty {
		if v := s.net.Put(q, fold.Value(e.value), p.word); v != fold.Full {
			s.push(int32(v), to)
		}
	}
}
