// Package oracle answers every question about a small system by trying all its runs with real
// queues. It follows the definitions and shares nothing with the engines, which tests hold against it.
package oracle

import (
	"symsync/internal/process"
	"symsync/ir"
)

// Answer is what the runs that were tried show. All of it is real, so it is a lower bound even
// where it is not exact.
type Answer struct {
	// Complete means that every run was tried, so everything here is exact.
	Complete bool
	// Closed means that every reachable configuration was met, though perhaps not by every run.
	// Then all but K and Never is exact. Complete implies it.
	Closed bool

	K     int  // the largest component of any conflict graph, and at least 1: the least k, unless Never
	Never bool // some conflict graph has a bad cycle

	// Stuck and Unread say that some run leads to a waiting process that no continuation moves, or to
	// a message that none receives. Only Survey looks for them.
	Stuck, Unread bool

	Reached  []bool   // by PropertyID: some run reaches the target
	Shortest []int    // by PropertyID: the steps of the shortest such run
	States   [][]bool // by process and state: some run gets there
	Coverage process.Coverage

	Configurations int // distinct vectors of local states and queue contents
	LongestQueue   int
}

// Explore tries the system's runs, shortest first, until it has met budget of them. Runs that
// have the same trace and end in the same configuration count as one. Traces are defined
// for mailboxes and pairwise queues, so with other queues it gives what Survey does.
func Explore(sys *ir.System, budget int) Answer {
	if sys.Queues != ir.Mailbox && sys.Queues != ir.Pairwise {
		return Survey(sys, budget)
	}
	e := newExplorer(sys)
	e.meet(run{configuration: initial(sys), histories: make([]*history, len(sys.Processes))})
	e.Complete = true
	for len(e.todo) > 0 {
		r := e.todo[0]
		e.todo = e.todo[1:]
		if len(e.seen) > budget || r.messages == maxMessages {
			e.Complete = false
			break
		}
		e.extend(r)
	}
	e.Configurations = len(e.extended)
	e.Closed = true
	for _, done := range e.extended {
		e.Closed = e.Closed && done
	}
	return e.Answer
}

// A run is known by where it ends and by its trace.
type run struct {
	configuration
	histories []*history // by process
	steps     int
	messages  int
}

type explorer struct {
	Answer
	sys      *ir.System
	claims   []func([]ir.StateID) bool
	todo     []run
	seen     map[string]bool // runs
	judged   map[string]bool // traces
	extended map[string]bool // configurations, and whether their successors have been met
	interned map[history]*history
	key      []byte
}

func newExplorer(sys *ir.System) *explorer {
	e := &explorer{sys: sys, seen: map[string]bool{}, judged: map[string]bool{}, extended: map[string]bool{}, interned: map[history]*history{}}
	e.K = 1
	e.Reached = make([]bool, len(sys.Properties()))
	e.Shortest = make([]int, len(e.Reached))
	e.Coverage = make(process.Coverage, len(sys.Parts))
	for _, p := range sys.Processes {
		e.States = append(e.States, make([]bool, len(p.States)))
	}
	for _, claim := range sys.Claims {
		e.claims = append(e.claims, process.Evaluator(claim.Target))
	}
	return e
}

// extend meets each run that is one step longer.
func (e *explorer) extend(r run) {
	e.extended[string(r.appendKey(e.key[:0]))] = true
	for p := range ir.ProcessID(len(r.states)) {
		for _, t := range r.state(e.sys, p).Out {
			after, ok := r.take(e.sys, p, t)
			if !ok {
				continue
			}
			e.Coverage.Mark(t.Covers)
			next := run{after, r.histories, r.steps + 1, r.messages}
			if t.Op != ir.Silent {
				next.histories = with(r.histories, p, e.append(r.histories[p], t.Action))
			}
			if t.Op == ir.Send {
				next.messages++
			}
			e.meet(next)
		}
	}
}

func (e *explorer) meet(r run) {
	e.key = r.appendKey(e.key[:0])
	split := len(e.key)
	e.key = appendTraceKey(e.key, r.histories)
	if e.seen[string(e.key)] {
		return
	}
	key := string(e.key)
	e.seen[key] = true
	e.todo = append(e.todo, r)
	if _, ok := e.extended[key[:split]]; !ok {
		e.extended[key[:split]] = false
		e.inspect(r)
	}
	if !e.judged[key[split:]] {
		e.judged[key[split:]] = true
		size, bad := components(r.histories)
		e.K, e.Never = max(e.K, size), e.Never || bad
	}
}

// inspect notes what a configuration shows, when the first run gets there.
func (e *explorer) inspect(r run) {
	for p := range ir.ProcessID(len(r.states)) {
		e.States[p][r.states[p]] = true
		e.Coverage.Mark(r.state(e.sys, p).Covers)
	}
	e.LongestQueue = max(e.LongestQueue, r.longestQueue(e.sys))
	hits := []bool{ir.Deadlock: r.deadlock(e.sys), ir.Orphan: r.orphan(e.sys), ir.Reception: r.reception(e.sys)}
	for _, claim := range e.claims {
		hits = append(hits, claim(r.states))
	}
	for id, hit := range hits {
		if hit && !e.Reached[id] {
			e.Reached[id], e.Shortest[id] = true, r.steps
		}
	}
}
