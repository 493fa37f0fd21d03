// Package interpreter is the language's own oracle. It runs the syntax tree of a valid program with
// real queues, and decides each property by brute force. It follows the manual, and shares nothing
// with the compiler but the parser.
package interpreter

import (
	"context"
	"slices"

	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
	"symsync/internal/testkit/oracle"
	"symsync/ir"
)

// Answer says which faults and goals some run reaches. Maybe stands where the search did not get
// far enough to tell, or where the manual allows both answers.
type Answer struct {
	Closed         bool // every configuration was met
	Configurations int

	Deadlock, Orphan, Reception, Stuck, Unread Truth

	Failures []int            // the lines on which a process can fail, or Endless; all of them if Closed
	Claims   map[string]Truth // by name: a run violates the claim, or reaches it if it is a goal
}

// Endless stands for the line of a loop that can never end or communicate again.
const Endless = -1

// Decide explores a program until it has met budget configurations. It checks the syntax only, and
// may panic on a program with other errors.
func Decide(ctx context.Context, text string, queues ir.Queues, budget int) (Answer, error) {
	file, err := source.Decode("program.sym", []byte(text))
	if err != nil {
		return Answer{}, err
	}
	model, err := syntax.Parse(ctx, file)
	if err != nil {
		return Answer{}, err
	}
	w := &world{program: newProgram(model), queues: queues, index: map[string]int{}}
	starts := w.explore(budget)
	a := Answer{Closed: w.expanded == len(w.all), Configurations: len(w.all), Claims: map[string]Truth{}}
	unseen := min(-sure(a.Closed), Maybe)
	a.Deadlock, a.Orphan, a.Reception, a.Stuck, a.Unread = unseen, unseen, unseen, unseen, unseen
	for _, c := range w.all {
		w.inspect(c, &a)
	}
	slices.Sort(a.Failures)
	graph := w.graph()
	a.Stuck, a.Unread = max(a.Stuck, sure(graph.Stuck())), max(a.Unread, a.Orphan, sure(graph.Unread()))
	for _, claim := range model.Claims {
		a.Claims[claim.Name.Text] = max(unseen, sure(w.reaches(claim, starts)))
		if slices.ContainsFunc(w.processes, func(p *process) bool { return p.blurred }) {
			a.Claims[claim.Name.Text] = Maybe
		}
	}
	return a, nil
}

func (w *world) inspect(c *configuration, a *Answer) {
	a.Deadlock, a.Orphan = max(a.Deadlock, w.deadlock(c)), max(a.Orphan, sure(w.orphan(c)))
	for _, l := range c.locals {
		refuses := w.refuses(c, l)
		a.Reception = max(a.Reception, refuses)
		passes := func(in *local) bool { return !slices.Equal(w.heads(c, in), w.heads(c, l)) }
		if refuses == Yes && w.queues != ir.Unordered && !slices.ContainsFunc(l.waitsIn(), passes) { // whatever follows, it never moves again
			a.Unread, a.Stuck = Yes, max(a.Stuck, sure(l.needy()))
		}
		if l.failure != 0 && slices.ContainsFunc(c.flying, func(m message) bool { return w.letters[m].to == l.id }) {
			a.Unread = Yes
		}
		if l.failure != 0 && !slices.Contains(a.Failures, l.failure) {
			a.Failures = append(a.Failures, l.failure)
		}
	}
}

// graph is what stuck and unread ask about. A process that only goes round does not move.
func (w *world) graph() *oracle.Graph[message] {
	graph := &oracle.Graph[message]{}
	for n, c := range w.all {
		node := oracle.Node[message]{Flying: c.flying}
		for p, l := range c.locals {
			if l.needy() {
				node.Waiting = append(node.Waiting, p)
			}
		}
		var steps []oracle.Step[message]
		for _, s := range c.steps {
			if s.verb == runs && c.locals[s.process].waitsIn() != nil {
				s.process = -1
			}
			steps = append(steps, oracle.Step[message]{To: s.next, Process: s.process, Takes: s.verb == takes, Message: s.message})
		}
		if graph.Nodes = append(graph.Nodes, node); n < w.expanded {
			graph.Steps = append(graph.Steps, steps)
		}
	}
	return graph
}

func (w *world) reaches(claim *syntax.Claim, starts int) bool {
	switch {
	case claim.Kind == syntax.Reachable:
		return slices.Contains(w.evaluate(claim.Cond, nil), Yes)
	case claim.Kind == syntax.Invariant:
		return slices.Min(w.evaluate(claim.Cond, nil)) != Yes
	case claim.Then == nil:
		return w.escapes(func(n int) bool { return n < starts }, w.evaluate(claim.Cond, nil))
	}
	return w.breaks(claim, nil)
}

// breaks reports whether a fair run breaks a ~> claim, for some values of the names of its forall
// that follow those that are bound.
func (w *world) breaks(claim *syntax.Claim, bound []binding) bool {
	if len(bound) == len(claim.Each) {
		premise := w.evaluate(claim.Cond, bound)
		return w.escapes(func(n int) bool { return premise[n] != No }, w.evaluate(claim.Then, bound))
	}
	each, r := claim.Each[len(bound)], &runner{program: w.program, moment: moment{names: bound}}
	return slices.ContainsFunc(r.domain(each.Domain), func(v value) bool {
		return w.breaks(claim, append(slices.Clip(bound), binding{name: each.Name.Text, value: v}))
	})
}

// evaluate gives a condition's value in each configuration, and Maybe where it has none.
func (w *world) evaluate(condition syntax.Expr, names []binding) []Truth {
	values := make([]Truth, len(w.all))
	known := map[string]Truth{}
	for n, c := range w.all {
		key := appendLocals(w.key[:0], c.locals)
		value, ok := known[string(key)]
		if !ok {
			r := &runner{program: w.program, everyone: c.locals, moment: moment{names: slices.Clone(names)}}
			syntax.Catch[stop](func() { value = sure(r.holds(condition)) })
			known[string(key)] = value
		}
		values[n] = value
	}
	return values
}
