package live

import (
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

type steps = []*network.Step

// terms names sets of configurations and of steps, once a search of the network has ended.
// The atoms of its formulas name slots, and a nil formula is false.
type terms struct {
	*network.Network
	states [][]ir.StateID // by process: those that occur
	made   []steps        // by process
	takes  []steps        // by queue
	puts   []steps        // by queue
	lanes  [][]network.QueueID
	atoms  map[queueTest]*ir.Formula
}

func newTerms(n *network.Network) *terms {
	t := &terms{
		Network: n, states: make([][]ir.StateID, len(n.In)), made: make([]steps, len(n.In)),
		takes: make([]steps, len(n.Queues)), puts: make([]steps, len(n.Queues)), atoms: map[queueTest]*ir.Formula{},
	}
	for p, s := range n.Initial()[:len(n.In)] {
		t.states[p] = []ir.StateID{ir.StateID(s)}
	}
	n.Meter.Spend(work.Units(100 * len(n.Fired)))
	for _, s := range n.Fired {
		t.states[s.Process], t.made[s.Process] = append(t.states[s.Process], s.To), append(t.made[s.Process], s)
		if s.Queue != network.NoQueue {
			t.takes[s.Queue] = append(t.takes[s.Queue], s)
		}
		for _, put := range s.Puts {
			t.puts[put.Queue] = append(t.puts[put.Queue], s)
		}
	}
	for p := range t.states {
		slices.Sort(t.states[p])
		t.states[p] = slices.Compact(t.states[p])
	}
	t.lanes = groupBy(t.queues(), func(q network.QueueID) process.Queue { return n.Queues[q].Queue })
	return t
}

func (t *terms) queues() (all []network.QueueID) {
	for q := range network.QueueID(len(t.Queues)) {
		all = append(all, q)
	}
	return all
}

// groupBy keeps the order in which the keys first occur.
func groupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	places := map[K]int{}
	for _, item := range items {
		k := key(item)
		i, ok := places[k]
		if !ok {
			i, places[k], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}

func (t *terms) those(all steps, test func(*network.Step) bool) (some steps) {
	t.Meter.Spend(work.Units(20 + 8*len(all)))
	for _, s := range all {
		if test(s) {
			some = append(some, s)
		}
	}
	return some
}

func all(args ...*ir.Formula) *ir.Formula {
	if slices.Contains(args, nil) {
		return nil
	}
	return &ir.Formula{Op: ir.And, Args: args}
}

func some(args ...*ir.Formula) *ir.Formula {
	if args = slices.DeleteFunc(slices.Clone(args), func(f *ir.Formula) bool { return f == nil }); len(args) == 0 {
		return nil
	}
	return &ir.Formula{Op: ir.Or, Args: args}
}

func not(f *ir.Formula) *ir.Formula {
	if f == nil {
		return all()
	}
	return &ir.Formula{Op: ir.Not, Args: []*ir.Formula{f}}
}

// among holds where a slot has one of the values, which must rise.
func among[V ~int32](slot network.Slot, values ...V) *ir.Formula {
	if len(values) == 0 {
		return nil
	}
	marks := make([]bool, values[len(values)-1]+1)
	for _, v := range values {
		marks[v] = true
	}
	return &ir.Formula{Op: ir.In, Process: ir.ProcessID(slot), States: marks}
}

func (t *terms) statesOf(p ir.ProcessID, test func(*process.State) bool) []ir.StateID {
	t.Meter.Spend(work.Units(100 + 15*len(t.states[p])))
	return slices.DeleteFunc(slices.Clone(t.states[p]), func(s ir.StateID) bool { return !test(t.State(p, s)) })
}

func (t *terms) in(p ir.ProcessID, test func(*process.State) bool) *ir.Formula {
	return among(network.Slot(p), t.statesOf(p, test)...)
}

func isBetween(s *process.State) bool { return s.Between }

// A listener is the states between handlers that treat the messages of one real queue alike.
type listener struct {
	in     *ir.Formula
	sample ir.StateID
}

func (t *terms) listeners(lane []network.QueueID) (all []listener) {
	p := t.Queues[lane[0]].To
	for _, states := range groupBy(t.statesOf(p, isBetween), func(s ir.StateID) string {
		var key []byte
		t.Meter.Spend(work.Units(60 * len(lane)))
		for _, q := range lane {
			if deferred, refused := t.Deferred(s, q), t.Refused(s, q); deferred+refused != "" {
				key = fmt.Appendf(key, "%d%q%q", q, deferred, refused)
			}
		}
		return string(key)
	}) {
		all = append(all, listener{among(network.Slot(p), states...), states[0]})
	}
	return all
}

// A queueTest asks whether a queue may offer a refused letter, or if none is given, whether it may
// hold only those passed over.
type queueTest struct {
	queue           network.QueueID
	passed, refused fold.Letters
}

func (t *terms) values(q network.QueueID, test func(fold.Value) bool) *ir.Formula {
	var values []fold.Value
	for v := range fold.Value(t.Queues[q].Len()) {
		if t.Meter.Spend(50); test(v) {
			values = append(values, v)
		}
	}
	return among(t.Slot(q), values...)
}

func (t *terms) passing(test queueTest) *ir.Formula {
	f, ok := t.atoms[test]
	if queue := &t.Queues[test.queue]; !ok {
		f = t.values(test.queue, func(v fold.Value) bool {
			if test.refused == "" {
				return queue.Quiet(v, test.passed)
			}
			return slices.ContainsFunc(queue.Takings(v, test.passed), func(taking fold.Taking) bool { return test.refused.Has(taking.Letter) })
		})
		t.atoms[test] = f
	}
	return f
}

func (t *terms) letters(q network.QueueID, test func(fold.Letter) bool) (letters fold.Letters) {
	t.Meter.Spend(work.Units(30 * len(t.Queues[q].Messages)))
	for x := range fold.Letter(len(t.Queues[q].Messages)) {
		if test(x) {
			letters = letters.With(x)
		}
	}
	return letters
}

func (t *terms) isBag() bool { return t.Model.Queues == ir.Unordered }

// mayRefuse holds where a message that the state cannot take may block a real queue.
func (t *terms) mayRefuse(s ir.StateID, lane []network.QueueID) *ir.Formula {
	var heads []*ir.Formula
	for _, q := range lane {
		if refused := t.Refused(s, q); refused != "" && !t.isBag() {
			heads = append(heads, t.passing(queueTest{q, t.Deferred(s, q), refused}))
		}
	}
	return some(heads...)
}

// mayIdle holds where a real queue may offer the state nothing that it can take.
func (t *terms) mayIdle(s ir.StateID, lane []network.QueueID) *ir.Formula {
	var quiet []*ir.Formula
	for _, q := range lane {
		passed := t.Deferred(s, q)
		if t.isBag() {
			passed = t.letters(q, func(x fold.Letter) bool { return t.passesOver(s, class{q, x}) })
		}
		quiet = append(quiet, t.passing(queueTest{queue: q, passed: passed}))
	}
	return some(all(quiet...), t.mayRefuse(s, lane))
}

// A class is the messages in one queue that have some letter, or any.
type class struct {
	queue  network.QueueID
	letter fold.Letter
}

const anyLetter fold.Letter = -1

// classes splits a queue by letter if that is asked for, or if one message can be taken before an older one.
func (t *terms) classes(q network.QueueID, byLetter bool) (all []class) {
	if !byLetter && !t.isBag() && len(t.statesOf(t.Queues[q].To, func(s *process.State) bool { return s.Defers })) == 0 {
		return []class{{q, anyLetter}}
	}
	for x := range fold.Letter(len(t.Queues[q].Messages)) {
		all = append(all, class{q, x})
	}
	return all
}

func (c class) has(x fold.Letter) bool { return c.letter == anyLetter || c.letter == x }

func (t *terms) mayHold(c class) *ir.Formula {
	return t.values(c.queue, func(v fold.Value) bool { return slices.ContainsFunc(t.Queues[c.queue].Letters(v), c.has) })
}

func (t *terms) mustHold(c class) *ir.Formula {
	others := t.letters(c.queue, func(x fold.Letter) bool { return !c.has(x) })
	return t.values(c.queue, func(v fold.Value) bool { return !t.Queues[c.queue].Quiet(v, others) })
}

// passesOver reports whether a state leaves a message where it is, and looks at the others.
func (t *terms) passesOver(s ir.StateID, c class) bool {
	return c.letter != anyLetter && (t.Deferred(s, c.queue).Has(c.letter) || t.isBag() && t.Refused(s, c.queue).Has(c.letter))
}

func (t *terms) taking(c class) steps {
	return t.those(t.takes[c.queue], func(s *network.Step) bool { return c.has(s.Letter) })
}

func (t *terms) putting(c class) steps {
	return t.those(t.puts[c.queue], func(s *network.Step) bool {
		return slices.ContainsFunc(s.Puts, func(put network.Put) bool { return put.Queue == c.queue && slices.ContainsFunc(put.Word, c.has) })
	})
}

// nearlyFull holds wherever the bound on an exact queue may have held a step up.
func (t *terms) nearlyFull() *ir.Formula {
	var full []*ir.Formula
	for _, q := range t.Full {
		queue := &t.Queues[q]
		full = append(full, t.values(q, func(v fold.Value) bool { return queue.Length(v) >= queue.FullAt }))
	}
	return some(full...)
}
