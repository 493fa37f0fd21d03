package network

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues/fold"
	"symsync/internal/work"
	"symsync/ir"
)

// Step is one or more moves of one process, of which only the first may be a receive.
type Step struct {
	Process  ir.ProcessID
	From, To ir.StateID
	Queue    QueueID // the one that it takes from, or NoQueue
	Letter   fold.Letter
	Puts     []Put // by rising queue, and never to the one that it takes from
	Moves    []*process.Move
	Dropped  []*Step // those that it covers, under Plan.Lean
	Number   StepNumber
	missing  []Wire
}

// StepNumber is 1 more than a step's index in Network.Fired, and 0 until it is fired.
type StepNumber uint32

// Put appends a word to a queue.
type Put struct {
	Queue QueueID
	Word  []fold.Letter
}

// RunOf spells steps out as single moves.
func RunOf(steps []*Step) replay.Run {
	run := replay.Run{}
	for _, s := range steps {
		for _, move := range s.Moves {
			run = append(run, replay.Step{Process: s.Process, Move: move})
		}
	}
	return run
}

// local is what is known of one local state.
type local struct {
	*process.State
	views    []process.View // by watched condition
	own      []*Step
	hasOwn   bool
	lanes    [][]QueueID
	takes    map[head][]*Step
	deferred map[QueueID]deferral
	refused  map[QueueID]fold.Letters // of those that it has been asked about
}

type head struct {
	queue  QueueID
	letter fold.Letter
}

// deferral has those of a queue's first so many letters that a state puts off.
type deferral struct {
	letters fold.Letters
	among   int
}

func (n *Network) local(p ir.ProcessID, s ir.StateID) *local {
	if known := n.locals[p]; int(s) < len(known) && known[s] != nil {
		return known[s]
	}
	n.Meter.Spend(200)
	l := &local{State: n.Explorer.State(p, s)}
	n.locals[p] = append(n.locals[p], make([]*local, max(0, int(s)+1-len(n.locals[p])))...)
	n.locals[p][s], n.Failed[l.Fails] = l, true
	return l
}

// State is Explorer.State, but faster.
func (n *Network) State(p ir.ProcessID, s ir.StateID) *process.State { return n.local(p, s).State }

// Own lists the steps that a state can start without a message.
func (n *Network) Own(p ir.ProcessID, s ir.StateID) []*Step {
	l := n.local(p, s)
	if !l.hasOwn {
		l.own, l.hasOwn = n.stepsOf(Step{Process: p, From: s, Queue: NoQueue}, l.Own), true
	}
	return l.own
}

// Takes lists the steps that a state can start with a message.
func (n *Network) Takes(s ir.StateID, q QueueID, x fold.Letter) []*Step {
	queue := &n.Queues[q]
	l := n.local(queue.To, s)
	steps, ok := l.takes[head{q, x}]
	if !ok && l.Between {
		if l.takes == nil {
			l.takes, l.refused = map[head][]*Step{}, map[QueueID]fold.Letters{}
		}
		n.Meter.Spend(100)
		steps = n.stepsOf(Step{Process: queue.To, From: s, Queue: q, Letter: x}, n.Explorer.Take(queue.To, s, queue.Messages[x]).Moves)
		if l.takes[head{q, x}] = steps; len(steps) == 0 {
			l.refused[q] = l.refused[q].With(x)
		}
	}
	return steps
}

// Deferred has the letters of a queue, so far, that a state of its receiver puts off.
func (n *Network) Deferred(s ir.StateID, q QueueID) fold.Letters {
	queue := &n.Queues[q]
	l := n.local(queue.To, s)
	if !l.Defers {
		return ""
	}
	d := l.deferred[q]
	for ; d.among < len(queue.Messages); l.deferred[q] = d {
		if l.deferred == nil {
			l.deferred = map[QueueID]deferral{}
		}
		if n.Explorer.Take(queue.To, s, queue.Messages[d.among]).Deferred {
			d.letters = d.letters.With(fold.Letter(d.among))
		}
		d.among++
	}
	return d.letters
}

func (n *Network) stepsOf(start Step, moves []process.Move) (steps []*Step) {
	for i := range moves {
		for _, path := range n.paths(start.Process, start.From, &moves[i]) {
			steps = append(steps, n.step(start, path))
		}
	}
	if n.Lean {
		steps = n.withoutLosses(steps)
	}
	return steps
}

func (n *Network) wireOf(p ir.ProcessID, send *process.Move) Wire {
	return Wire{p, process.QueueOf(n.Model.Queues, n.Explorer, send.Peer, process.Message{From: p, Label: send.Label})}
}

func (n *Network) step(s Step, path []*process.Move) *Step {
	n.Meter.Spend(work.Units(200 + 200*len(path)))
	n.steps++
	s.Moves, s.To = path, path[len(path)-1].To
	for _, move := range path {
		if move.Op != ir.Send {
			continue
		}
		w := n.wireOf(s.Process, move)
		q, ok := n.queueOf[w]
		if !ok {
			s.missing = append(s.missing, w)
			continue
		}
		i, found := slices.BinarySearchFunc(s.Puts, q, func(p Put, q QueueID) int { return int(p.Queue - q) })
		if !found {
			s.Puts = slices.Insert(s.Puts, i, Put{Queue: q})
		}
		s.Puts[i].Word = append(s.Puts[i].Word, n.Queues[q].letter(process.Message{From: s.Process, Label: move.Label}))
	}
	return &s
}

// Successors calls visit with each step of a process that the configuration allows, while c holds
// the result. It leaves c as it was.
func (n *Network) Successors(c Config, p ir.ProcessID, visit func(*Step)) {
	s := ir.StateID(c[p])
	for _, step := range n.Own(p, s) {
		n.carryOut(c, step, 0, visit)
	}
	if !n.State(p, s).Between {
		return
	}
	for _, q := range n.In[p] {
		slot := n.Slot(q)
		v := c[slot]
		if fold.Value(v) == fold.Empty {
			continue
		}
		for _, taking := range n.Queues[q].Takings(fold.Value(v), n.Deferred(s, q)) {
			c[slot] = int32(taking.Left)
			for _, step := range n.Takes(s, q, taking.Letter) {
				n.carryOut(c, step, 0, visit)
			}
		}
		c[slot] = v
	}
}

// carryOut makes the step's appends from the i-th on.
func (n *Network) carryOut(c Config, s *Step, i int, visit func(*Step)) {
	if i == len(s.Puts) {
		n.Fire(s)
		c[s.Process] = int32(s.To)
		visit(s)
		c[s.Process] = int32(s.From)
		return
	}
	slot := n.Slot(s.Puts[i].Queue)
	v := c[slot]
	if after := n.Put(s.Puts[i].Queue, fold.Value(v), s.Puts[i].Word); after != fold.Full {
		c[slot] = int32(after)
		n.carryOut(c, s, i+1, visit)
		c[slot] = v
	}
}
