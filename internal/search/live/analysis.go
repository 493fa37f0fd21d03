package live

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/search/queues/diagram"
	"symsync/internal/search/queues/explicit"
	"symsync/internal/search/queues/network"
	"symsync/ir"
)

// An Engine meets every configuration of a network, and can then be asked about its runs.
type Engine func(*network.Network, network.Client) judge

// OnDiagrams works on decision diagrams.
func OnDiagrams(n *network.Network, client network.Client) judge {
	a := newAnalysis(n, diagram.NewGraph(n, client))
	a.fairLoops = a.fairPart
	return a
}

// ByComponents lists every configuration and step.
func ByComponents(n *network.Network, client network.Client) judge {
	g := explicit.NewGraph(n, client)
	a := newAnalysis(n, g)
	place := make([]int32, int(g.Summary().Configurations))
	a.fairLoops = func(r region[*explicit.Set], demands []demand) region[*explicit.Set] {
		return (&components{a, g, demands, place}).search(slices.Collect(r.set.Members()), a.setOf(r.steps))
	}
	return a
}

// A judge answers for one network. A proof counts only if no queue was full.
type judge interface {
	Summary() network.Summary
	// served reports whether every need of a kind can always still be met. It shows the runs to
	// those that cannot, until one is accepted.
	served(kind ir.Kind, accept func(need, steps) bool) bool
	// kept reports whether every fair run keeps the promises. It shows runs that break one, each
	// with its loop if it has one, until one is accepted.
	kept(promises []process.Promise, accept func(run, loop steps) bool) bool
}

type analysis[S comparable] struct {
	network.Graph[S]
	*terms
	none      S
	fairLoops func(region[S], []demand) region[S]

	plain, eager *fairness
	sets         map[*ir.Formula]S
	ending       map[*fairness]S
}

func newAnalysis[S comparable](n *network.Network, g network.Graph[S]) *analysis[S] {
	return &analysis[S]{Graph: g, terms: newTerms(n), sets: map[*ir.Formula]S{}, ending: map[*fairness]S{}}
}

// where has every configuration that meets a formula.
func (a *analysis[S]) where(f *ir.Formula) S {
	set, ok := a.sets[f]
	if !ok && f != nil {
		set = a.Where(a.All(), f)
		a.sets[f] = set
	}
	return set
}

// tidy reports whether the sets and relations made so far are gone.
func (a *analysis[S]) tidy() bool {
	freed := a.Tidy()
	if freed {
		clear(a.sets)
		clear(a.ending)
	}
	return freed
}

// ends has the members of a set in which a run may end. That is where no demand is raised and unanswered.
func (a *analysis[S]) ends(set S, demands []demand) S {
	for i := 0; i < len(demands) && set != a.none; i++ {
		unmet := []*ir.Formula{not(demands[i].answer.at)}
		for _, cause := range demands[i].causes {
			unmet = append(unmet, cause.at)
		}
		if f := all(unmet...); f != nil && !demands[i].implied {
			set = a.Where(set, not(f))
		}
	}
	return set
}

// A need is a waiting process's to move, or else a message's to be received.
type need struct {
	process ir.ProcessID
	class   // its queue is NoQueue for a process
	raised  *ir.Formula
	met     steps
}

func (t *terms) needs(kind ir.Kind) (all []need) {
	for p := range ir.ProcessID(len(t.In)) {
		if kind == ir.Stuck {
			waits := t.in(p, func(s *process.State) bool { return s.Rest == ir.Waiting && !s.End })
			all = append(all, need{p, class{queue: network.NoQueue}, waits, t.made[p]})
			continue
		}
		for _, q := range t.In[p] {
			for _, c := range t.classes(q, false) {
				all = append(all, need{p, c, t.mayHold(c), t.taking(c)})
			}
		}
	}
	return slices.DeleteFunc(all, func(n need) bool { return n.raised == nil })
}

func (a *analysis[S]) served(kind ir.Kind, accept func(need, steps) bool) bool {
	needs, proved := a.needs(kind), len(a.Full) == 0
	var along network.Relation[S]
	var doubtful S
	for _, n := range needs {
		if a.tidy() {
			along = nil
		}
		// Only real queues can show that a continuation exists. With others, every eager run must meet the need.
		if proved && !a.IsReal() {
			if proved = a.isAlwaysMet(n); proved {
				continue
			}
		}
		if along == nil {
			along = a.Along(a.Fired)
			doubtful = a.doubtful(needs, along)
		}
		raised := a.Where(doubtful, n.raised)
		hope := a.Along(n.met).Next(network.Backward, a.All(), raised)
		if lost := a.Minus(raised, along.Closure(network.Backward, hope, raised)); lost != a.none {
			w := &way{at: a.Initial()}
			a.extend(w, lost, a.All(), along, a.setOf(a.Fired))
			if proved = false; accept(n, w.steps) {
				break
			}
		}
	}
	return proved
}

// doubtful leaves out what can lead to a configuration without any need, or past the bound on the
// queues. In a sound protocol that is often everything, and one closure does for all needs.
func (a *analysis[S]) doubtful(needs []need, along network.Relation[S]) S {
	var raised []*ir.Formula
	for _, n := range needs {
		raised = append(raised, n.raised)
	}
	calm := a.Where(a.All(), some(not(some(raised...)), a.nearlyFull()))
	return a.Minus(a.All(), along.Closure(network.Backward, calm, a.All()))
}

func (a *analysis[S]) isAlwaysMet(n need) bool {
	if a.eager == nil {
		a.eager = newFairness(a.terms, true)
	}
	var first, others []demand
	if n.queue != network.NoQueue {
		first, others = a.eager.assuming(n.class)
	}
	if a.ends(a.Where(a.endsOf(a.eager), n.raised), slices.Concat(first, others)) != a.none {
		return false
	}
	demands, rest := slices.Concat(first, a.eager.demands, others), a.repeatable(a.without(a.Fired, n.met))
	return len(rest) == 0 || a.fairLoops(region[S]{a.Where(a.All(), n.raised), rest}, demands).set == a.none
}

// endsOf has every configuration in which a run may end.
func (a *analysis[S]) endsOf(f *fairness) S {
	set, ok := a.ending[f]
	if !ok {
		set = a.ends(a.All(), f.demands)
		a.ending[f] = set
	}
	return set
}

func (a *analysis[S]) kept(promises []process.Promise, accept func(run, loop steps) bool) bool {
	if a.plain == nil {
		a.plain = newFairness(a.terms, false)
	}
	proved := len(a.Full) == 0
	for _, promise := range promises {
		a.tidy()
		if run, loop, broken := a.breach(promise); broken {
			if proved = false; accept(run, loop) {
				break
			}
		}
	}
	return proved
}

// breach finds a fair run in which a promise is raised, and not met then or later.
func (a *analysis[S]) breach(promise process.Promise) (run, loop steps, found bool) {
	isStart := func(s *network.Step) bool { return a.State(s.Process, s.From).Starting }
	later := a.those(a.Fired, func(s *network.Step) bool { return !isStart(s) && taskOf(s) != process.Settle })
	along, allowed := a.Along(later), a.setOf(later)
	choices := a.those(a.Fired, isStart)
	choosing := a.Along(choices)
	starts := choosing.Closure(network.Forward, a.Only(a.Initial()), a.All())
	for _, s := range choices {
		starts = a.Minus(starts, a.Where(starts, among(network.Slot(s.Process), s.From)))
	}
	reached := a.All()
	if len(later) < len(a.Fired) {
		reached = along.Closure(network.Forward, starts, reached)
	}
	unmet := a.Minus(reached, a.Where(reached, a.Explorer.Formula(promise.Then)))
	raised := a.Common(unmet, starts)
	if promise.If != process.AtStart {
		raised = a.Where(unmet, a.Explorer.Formula(promise.If))
	}
	unmet = along.Closure(network.Forward, raised, unmet)
	wayTo := func(goals S) *way {
		causes := a.Common(raised, along.Closure(network.Backward, goals, unmet))
		firsts, w := causes, &way{at: a.Initial()}
		if promise.If != process.AtStart {
			firsts = a.Common(starts, along.Closure(network.Backward, causes, reached))
		}
		a.extend(w, firsts, a.All(), choosing, a.setOf(choices))
		a.extend(w, causes, reached, along, allowed)
		a.extend(w, goals, unmet, along, allowed)
		return w
	}
	if ends := a.Common(unmet, a.endsOf(a.plain)); ends != a.none {
		return wayTo(ends).steps, nil, true
	}
	fair := a.fairLoops(region[S]{unmet, later}, a.plain.demands)
	if fair.set == a.none {
		return nil, nil, false
	}
	fair = a.component(wayTo(fair.set).at, fair, a.plain.demands)
	w := wayTo(fair.set)
	return w.steps, a.loop(w.at, fair, a.plain.demands), true
}
