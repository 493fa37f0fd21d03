// Package network joins a model's processes by queues. A configuration is a vector of small
// numbers: a local state for each process, and a value for each queue. A step changes a few of
// them, each by itself. The diagrams and the explicit search both run on these steps.
package network

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/search/queues/fold"
	"symsync/internal/work"
	"symsync/ir"
)

// Wire is one sender's part of a real queue.
type Wire struct {
	From ir.ProcessID
	process.Queue
}

// Plan says how to keep the queues, and which reductions to use.
type Plan struct {
	Wires []Wire // those that are known so far
	// Joined picks the real queues that are kept whole. Any other is split into its wires, and its
	// receiver may take from any of them. That only adds runs.
	Joined func(process.Queue) bool
	Fold   func([]Wire) fold.Fold
	// Whole lets a step run on through a handler, as far as the Watched conditions cannot tell.
	Whole   bool
	Watched []process.Condition
	// Lean drops a step if another does the same and also sends to queues that forget. It keeps
	// every fault, but not every fair run.
	Lean bool
	// Fair keeps the choice of first values a step of its own, since a fair run makes all those first.
	Fair bool
	// Order, if set, is known to suit a diagram of these slots.
	Order []Slot
}

// QueueID indexes Network.Queues.
type QueueID int32

// NoQueue is the queue of a step that takes nothing.
const NoQueue QueueID = -1

// Queue is a queue as it is kept: a real one, or one of its wires.
type Queue struct {
	*fold.Table
	process.Queue
	Wires    []Wire
	Messages []process.Message // by letter
	FullAt   int               // if it is in Network.Full: the shortest exact value that had no room for a word
	letters  map[process.Message]fold.Letter
}

// Config has each process's state, and then each queue's value.
type Config []int32

// Slot indexes a Config.
type Slot int32

// A Network serves one goroutine.
type Network struct {
	Plan
	Model    *process.Model
	Explorer process.Explorer
	Meter    *work.Meter
	Queues   []Queue
	In       [][]QueueID // by process

	// What the searches have met. If a wire is missing, they have lost its messages, and their
	// results mean nothing. If a queue was full, they have not covered every run.
	Missing []Wire
	Full    []QueueID
	Fired   []*Step
	Longest int    // of the exact queues
	Failed  []bool // by property: some state that was asked about fails this assertion

	start    Config // if StartAt has set it
	queueOf  map[Wire]QueueID
	locals   [][]*local // by process and state
	steps    int
	hasLanes bool
}

// New lays the queues out.
func New(m *process.Model, x process.Explorer, meter *work.Meter, plan Plan) *Network {
	n := &Network{
		Plan: plan, Model: m, Explorer: x, Meter: meter, queueOf: map[Wire]QueueID{}, hasLanes: process.HasLanes(m.Queues),
		Failed: make([]bool, len(m.Properties)), In: make([][]QueueID, len(m.Processes)), locals: make([][]*local, len(m.Processes)),
	}
	joined := map[process.Queue]QueueID{}
	for _, w := range plan.Wires {
		q, ok := joined[w.Queue]
		if !ok {
			q = QueueID(len(n.Queues))
			n.Queues, n.In[w.To] = append(n.Queues, Queue{Queue: w.Queue, letters: map[process.Message]fold.Letter{}}), append(n.In[w.To], q)
			if plan.Joined(w.Queue) {
				joined[w.Queue] = q
			}
		}
		n.queueOf[w], n.Queues[q].Wires = q, append(n.Queues[q].Wires, w)
	}
	for q := range n.Queues {
		n.Queues[q].Table = fold.NewTable(plan.Fold(n.Queues[q].Wires), meter)
	}
	meter.Spend(work.Units(500 * n.Slots()))
	return n
}

// Slots is the length of a Config.
func (n *Network) Slots() int { return len(n.In) + len(n.Queues) }

// Slot is a queue's place in a Config.
func (n *Network) Slot(q QueueID) Slot { return Slot(len(n.In)) + Slot(q) }

// Initial is the configuration in which every run starts.
func (n *Network) Initial() Config {
	if n.start != nil {
		return slices.Clone(n.start)
	}
	c := make(Config, n.Slots())
	for p := range ir.ProcessID(len(n.In)) {
		c[p] = int32(n.Explorer.Initial(p))
	}
	return c
}

// Bytes is about how much memory the network and its explorer hold.
func (n *Network) Bytes() uint64 {
	bytes := 250 * n.steps
	for q := range n.Queues {
		bytes += n.Queues[q].Bytes
	}
	return uint64(bytes) + n.Explorer.Bytes()
}

// Fire notes that a search has taken the step.
func (n *Network) Fire(s *Step) {
	if s.Number != 0 {
		return
	}
	n.Fired = append(n.Fired, s)
	s.Number = StepNumber(len(n.Fired))
	for _, w := range s.missing {
		if !slices.Contains(n.Missing, w) {
			n.Missing = append(n.Missing, w)
		}
	}
}

// Put carries out an append that a search has found possible. It returns fold.Full if there is no room.
func (n *Network) Put(q QueueID, v fold.Value, word []fold.Letter) fold.Value {
	queue := &n.Queues[q]
	before := queue.Length(v)
	switch v = queue.Put(v, word); {
	case v == fold.Full:
		if !slices.Contains(n.Full, q) {
			n.Full, queue.FullAt = append(n.Full, q), before
		}
		queue.FullAt = min(queue.FullAt, before)
	case queue.IsExact():
		n.Longest = max(n.Longest, queue.Length(v))
	}
	return v
}

// IsReal reports whether the network's runs are just the real ones: nothing is folded, and no
// queue whose order matters is split.
func (n *Network) IsReal() bool {
	seen := map[process.Queue]bool{}
	for _, q := range n.Queues {
		if !q.IsExact() || seen[q.Queue] && n.Model.Queues != ir.Unordered {
			return false
		}
		seen[q.Queue] = true
	}
	return true
}

func (q *Queue) letter(m process.Message) fold.Letter {
	x, ok := q.letters[m]
	if !ok {
		x = fold.Letter(len(q.Messages))
		q.letters[m], q.Messages = x, append(q.Messages, m)
	}
	return x
}
