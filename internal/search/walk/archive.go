package walk

import (
	"math/rand/v2"
	"slices"

	"symsync/internal/run/replay"
)

// An archive keeps the shortest known run to each landmark, so that a walk can start where an
// earlier one was lucky. A fault that needs three rare things then costs their sum, not their product.
type archive struct {
	slots    []slot
	marks    [sorts][]landmark
	improved []*slot // by the present walk
	steps    int     // that the runs hold, or once held
}

// sort is what a landmark is made of. There are few of the first sorts, and each is worth more.
type sort uint8

const (
	sight sort = iota // all that an invariant or a goal reads
	state             // a local state
	pair              // the states of two processes
	sorts
)

type slot struct {
	key   uint32 // 0 if it is free
	depth int32
	index int32
	sort  sort
}

type landmark struct {
	run      replay.Run
	strategy *strategy // of the walk that got here
	starts   int
}

const (
	slotCount = 1 << 16
	// Past this the archive starts afresh, which also gets the walks out of a rut.
	mostArchivedSteps = 1 << 20
)

// pass notes that the walk is at a landmark after so many steps. One whose slot is taken goes unnoticed.
func (a *archive) pass(sort sort, hash uint64, depth int) {
	s, key := &a.slots[hash%slotCount], uint32(hash>>32)|1
	switch {
	case s.key == 0 && (sort != pair || len(a.marks[pair]) < slotCount/2):
		*s = slot{key, int32(depth), int32(len(a.marks[sort])), sort}
		a.marks[sort] = append(a.marks[sort], landmark{})
	case s.key == key && int32(depth) < s.depth:
		s.depth = int32(depth)
	default:
		return
	}
	a.improved = append(a.improved, s)
}

// keep stores the walk's run for the landmarks that it was the first or the quickest to pass.
func (a *archive) keep(run replay.Run, by strategy) {
	if len(a.improved) == 0 {
		return
	}
	run = slices.Clone(run[:a.improved[len(a.improved)-1].depth])
	for _, s := range a.improved {
		mark := &a.marks[s.sort][s.index]
		mark.run, mark.strategy = run[:s.depth], &by
	}
	a.improved = a.improved[:0]
	if a.steps += len(run); a.steps > mostArchivedSteps {
		clear(a.slots)
		*a = archive{slots: a.slots}
	}
}

// draw picks a run to go on from, and favours those that have had few turns.
func (a *archive) draw(random *rand.Rand) landmark {
	marks := a.marks[random.IntN(int(sorts))]
	if len(marks) == 0 {
		return landmark{}
	}
	mark := &marks[random.IntN(len(marks))]
	const rivals = 3
	for range rivals {
		if other := &marks[random.IntN(len(marks))]; other.starts < mark.starts {
			mark = other
		}
	}
	mark.starts++
	return *mark
}

func (a *archive) bytes() int {
	return 16*(len(a.slots)+a.steps) + 32*(len(a.marks[sight])+len(a.marks[state])+len(a.marks[pair]))
}
