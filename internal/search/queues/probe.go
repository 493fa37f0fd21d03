package queues

import (
	"math/rand/v2"
	"slices"

	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// A few random walks on a network usually show what is wrong with its plan, such as a fold that is
// too coarse or a queue that floods. A search could take far longer to meet the same.
const (
	exactProbes  = 4
	foldedProbes = 24
	probeSteps   = 250
	reweighEvery = 20
)

func (a *attempt) probe() {
	n, random := a.net, rand.New(rand.NewPCG(1, uint64(len(a.lessons))))
	lookout, walks := n.Look(a.Wanted()), foldedProbes
	if a.ladder == nil {
		walks = exactProbes
	}
	for range walks {
		w := prober{Network: n, random: random, config: n.Initial(), pace: make([]uint8, len(n.In))}
		for step := (*network.Step)(nil); len(w.steps) < probeSteps; w.steps = append(w.steps, step) {
			for _, id := range lookout.Hits(w.config, step) {
				if slices.Contains(a.Wanted(), id) {
					a.Reached(id, w.steps)
				}
			}
			if step = w.step(); step == nil {
				break
			}
		}
		a.Wanted()
	}
}

type prober struct {
	*network.Network
	random *rand.Rand
	config network.Config
	next   network.Config
	steps  []*network.Step
	pace   []uint8 // by process: it moves at one in so many of its chances
}

// step makes a random step, if it finds one soon.
func (w *prober) step() (chosen *network.Step) {
	if len(w.steps)%reweighEvery == 0 && w.random.IntN(3) > 0 || len(w.steps) == 0 {
		w.Meter.Spend(work.Units(5 * len(w.pace)))
		for p := range w.pace {
			w.pace[p] = 1 << (3 * w.random.IntN(3))
		}
	}
	for try := 0; chosen == nil && try < 8*len(w.pace); try++ {
		p, options := ir.ProcessID(w.random.IntN(len(w.pace))), 0
		if w.Meter.Spend(20); try < 4*len(w.pace) && w.random.IntN(int(w.pace[p])) > 0 {
			continue
		}
		w.Meter.Spend(work.Units(50 + 10*len(w.In[p])))
		w.Successors(w.config, p, func(s *network.Step) {
			w.Meter.Spend(work.Units(50 + len(w.config)/8))
			if options++; w.random.IntN(options) == 0 {
				chosen, w.next = s, append(w.next[:0], w.config...)
			}
		})
	}
	if chosen != nil {
		w.config, w.next = w.next, w.config
	}
	return chosen
}
