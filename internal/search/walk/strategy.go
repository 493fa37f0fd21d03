package walk

import (
	"math"
	"math/rand/v2"

	"symsync/internal/run/simulate"
	"symsync/ir"
)

// A strategy is the bias of one walk. No one bias suits every model, and a fair coin at each
// choice suits few: it never has all of 8 voters say yes. So each walk draws its own.
type strategy struct {
	length        int    // in steps
	period        int    // the steps between two draws of the processes' weights
	classes       int    // how many different weights the processes may have
	patience      int    // a process is slow to send to a queue of this length
	wholeHandlers bool   // a process mostly ends its handler before another moves
	taste         uint64 // decides which branches of the source are taken often, by all processes alike
	sloth         uint64 // the weight of letting a timeout, or another step that needs no message, wait
	personal      bool   // each process has a taste of its own
	contrast      uint64 // the logarithm of the ratio between often and seldom
}

const longestWalk = 1 << 18

func newStrategy(random *rand.Rand, processes int) strategy {
	s := strategy{
		length:        64 + 24*processes,
		period:        []int{15, 15, 60, math.MaxInt}[random.IntN(4)],
		classes:       []int{1, 2, int(dozing), int(dozing)}[random.IntN(4)],
		patience:      []int{1, 2, 4, math.MaxInt}[random.IntN(4)],
		wholeHandlers: random.IntN(4) != 0,
		taste:         random.Uint64(),
		personal:      random.IntN(2) == 0,
		contrast:      []uint64{0, 2, 3, 5}[random.IntN(4)],
	}
	s.sloth = []uint64{0, 1 << s.contrast, 4 << (2 * s.contrast), 4 << (2 * s.contrast)}[random.IntN(4)]
	s.period = max(s.period, processes)
	// Walks of twice the length get a little less of the work, so that every length has its turn.
	for s.length < longestWalk && random.IntN(5) < 2 {
		s.length *= 2
	}
	return s
}

func (s *strategy) class(random *rand.Rand) class { return class(random.IntN(s.classes)) }

// choose picks an option by the weight of its branch. If the process may wait, it may pick none.
func (s *strategy) choose(random *rand.Rand, p ir.ProcessID, options []simulate.Option, mayWait bool) (simulate.Option, bool) {
	var total uint64
	if mayWait {
		total = s.sloth
	}
	for _, o := range options {
		total += s.weight(p, o)
	}
	ticket := random.Uint64N(total)
	for _, o := range options {
		weight := s.weight(p, o)
		if ticket < weight {
			return o, true
		}
		ticket -= weight
	}
	return simulate.Option{}, false
}

func (s *strategy) weight(p ir.ProcessID, o simulate.Option) uint64 {
	move := o.Move
	branch := uint64(move.Pos.Line)<<32 ^ uint64(move.Pos.Column)<<16 ^ uint64(o.Rank)<<2 ^ uint64(move.Op)
	if move.Op == ir.Receive {
		// The first way to take a message has one weight throughout, which sets how eager receivers are.
		branch = uint64(o.Rank) * branch
	}
	if s.personal {
		branch ^= uint64(p) << 48
	}
	return 1 << (simulate.Hash(s.taste, branch) % 3 * s.contrast)
}

// class is a process's weight: each is drawn 8 times as seldom as the one before.
type class uint8

const (
	dozing  class = 4 // the process has let a step wait
	classes       = int(dozing) + 1
)

// A lottery draws a process by weight, in constant time.
type lottery struct {
	members [classes][]ir.ProcessID
	class   []class // by process
	place   []int32 // by process: where it is among the members of its class, or absent
}

const absent = -1

func newLottery(processes int) lottery {
	l := lottery{class: make([]class, processes), place: make([]int32, processes)}
	for p := range l.place {
		l.place[p] = absent
	}
	return l
}

func (l *lottery) has(p ir.ProcessID) bool { return l.place[p] != absent }

func (l *lottery) add(p ir.ProcessID) {
	if members := &l.members[l.class[p]]; !l.has(p) {
		l.place[p], *members = int32(len(*members)), append(*members, p)
	}
}

func (l *lottery) remove(p ir.ProcessID) {
	if members := &l.members[l.class[p]]; l.has(p) {
		last := (*members)[len(*members)-1]
		(*members)[l.place[p]], l.place[last] = last, l.place[p]
		*members, l.place[p] = (*members)[:len(*members)-1], absent
	}
}

func (l *lottery) weigh(p ir.ProcessID, c class) {
	had := l.has(p)
	l.remove(p)
	if l.class[p] = c; had {
		l.add(p)
	}
}

// tickets counts those of one class's members.
func (l *lottery) tickets(c int) int { return len(l.members[c]) << (3 * (classes - 1 - c)) }

func (l *lottery) total() (total int) {
	for c := range classes {
		total += l.tickets(c)
	}
	return total
}

func (l *lottery) isEmpty() bool { return l.total() == 0 }

func (l *lottery) draw(random *rand.Rand) ir.ProcessID {
	ticket, c := random.IntN(l.total()), 0
	for ; ticket >= l.tickets(c); c++ {
		ticket -= l.tickets(c)
	}
	return l.members[c][ticket>>(3*(classes-1-c))]
}
