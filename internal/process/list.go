package process

import (
	"cmp"
	"fmt"
	"slices"

	"symsync/internal/read/limits"
	"symsync/internal/work"
	"symsync/ir"
)

// Listing is a model with its local states written out, for the methods and exports that need tables.
type Listing struct {
	*ir.System
	Explorer Explorer
	// Stash, if set, is the model that was listed in place of one with defer. The explorer is its own.
	Stash *Stash
	only  Subset

	// The explorer's and the model's numbers for the listing's. They are nil where both are the same.
	states     [][]ir.StateID
	labels     []ir.LabelID
	properties []ir.PropertyID
}

// NoLabel is the explorer's number for a label that nobody sends. A listing has those in the
// receives that stand for waiting in vain.
const NoLabel ir.LabelID = -1

// ExplorerState is the explorer's number for a listed state.
func (l *Listing) ExplorerState(p ir.ProcessID, s ir.StateID) ir.StateID {
	if l.states == nil {
		return s
	}
	return l.states[p][s]
}

// ExplorerLabel is the explorer's number for a listed label.
func (l *Listing) ExplorerLabel(label ir.LabelID) ir.LabelID {
	if l.labels == nil {
		return label
	}
	return l.labels[label]
}

// ModelProperty is the model's number for a listed property. A listing leaves out stuck, unread,
// eventually, and the implicit checks that none of its states fails.
func (l *Listing) ModelProperty(id ir.PropertyID) ir.PropertyID {
	if l.properties == nil {
		return id
	}
	return l.properties[id]
}

// Subset picks local states by an explorer's numbers.
type Subset func(ir.ProcessID, ir.StateID) bool

// List writes out each state that a process can reach if a message that can be sent may arrive at
// any time. If only is set, it must have every state that some run reaches, and the receives that
// lead elsewhere are left out. The error is a *LimitError, a *DeferError, or what stopped the explorer's meter.
func List(m *Model, x Explorer, only Subset) (*Listing, error) {
	if t, ok := x.(*tables); ok {
		sys := *t.sys
		sys.Queues = m.Queues
		return &Listing{System: &sys, Explorer: x}, nil
	}
	if !m.Defers() {
		return newLister(m, x, only).list()
	}
	var stash *Stash
	if err := work.Run(func() { stash = NewStash(m, x) }); err != nil {
		return nil, err
	}
	return listStash(stash, x, only)
}

// With lists the same model with another stash.
func (l *Listing) With(stash *Stash) (*Listing, error) {
	return listStash(stash, l.Explorer.(*stasher).Explorer, l.only)
}

func listStash(stash *Stash, x Explorer, only Subset) (*Listing, error) {
	e := stash.over(x)
	l := newLister(stash.Model, e, func(p ir.ProcessID, s ir.StateID) bool { return only == nil || only(p, e.holders[p][s].inner) })
	l.Stash, l.Listing.only = stash, only
	return l.list()
}

func (l *lister) list() (*Listing, error) {
	if err := work.Run(func() {
		l.close()
		for _, p := range l.processes {
			p.describe()
		}
		l.claims()
	}); err != nil {
		return nil, err
	}
	return l.Listing, nil
}

// ListFully is List with an explorer of its own, and no restriction.
func ListFully(m *Model, meter *work.Meter) (*Listing, error) { return List(m, m.Open(meter), nil) }

// What a listing is charged, beyond the explorer's work.
const (
	stateCost      work.Units = 400
	transitionCost work.Units = 100
	// mostWork is well above what the steps of running the code cost, to leave room for the tables.
	mostWork = 12 * limits.CompileSteps
)

// A lister explores the processes together, up to a fixpoint, because a receive is listed only for
// a message that its sender has been seen to send.
type lister struct {
	*Listing
	model     *Model
	only      Subset
	meter     *work.Meter
	started   work.Units
	processes []*listed
	labelOf   []ir.LabelID // 1 + the listing's number, by the explorer's
	vain      map[string]ir.LabelID
	sent      map[offer]bool

	unexpanded        []place
	undelivered       []offer
	settling          []func()
	size, transitions int
}

// listed is one automaton in the making.
type listed struct {
	*lister
	id        ir.ProcessID
	out       *ir.Process
	numberOf  []ir.StateID // 1 + the listing's number, by the explorer's
	wants     [][]Want
	inbox     map[string][]Message // by kind
	listeners map[string][]ir.StateID
	heard     map[ir.ProcessID]ir.StateID // 1 + the last state known to listen to the peer
	traffic   Traffic
}

type place struct {
	process *listed
	state   ir.StateID
}

type offer struct {
	to ir.ProcessID
	Message
}

func newLister(m *Model, x Explorer, only Subset) *lister {
	n := len(m.Processes)
	sys := &ir.System{Queues: m.Queues, Parts: slices.Clip(m.Parts), Processes: make([]ir.Process, n)}
	l := &lister{
		Listing: &Listing{System: sys, Explorer: x, states: make([][]ir.StateID, n), labels: []ir.LabelID{}},
		model:   m, only: only, meter: x.Meter(), started: x.Meter().Spent(), vain: map[string]ir.LabelID{}, sent: map[offer]bool{},
	}
	for p, about := range m.Processes {
		sys.Processes[p] = ir.Process{Name: about.Name, Vars: about.Vars}
		l.processes = append(l.processes, &listed{
			lister: l, id: ir.ProcessID(p), out: &sys.Processes[p], inbox: map[string][]Message{}, listeners: map[string][]ir.StateID{},
		})
	}
	return l
}

func (l *lister) close() {
	for _, p := range l.processes {
		first := l.Explorer.Initial(p.id)
		if state := l.Explorer.State(p.id, first); state.Starting {
			for _, move := range state.Own {
				p.number(move.To)
			}
		}
		p.out.Initial = p.number(first)
	}
	for len(l.unexpanded)+len(l.undelivered) > 0 {
		for ; len(l.unexpanded) > 0; l.unexpanded = l.unexpanded[1:] {
			l.unexpanded[0].process.expand(l.unexpanded[0].state)
		}
		for ; len(l.undelivered) > 0; l.undelivered = l.undelivered[1:] {
			l.processes[l.undelivered[0].to].deliver(l.undelivered[0].Message)
		}
		// The states that stand for others come last.
		for ; len(l.unexpanded) == 0 && len(l.settling) > 0; l.settling = l.settling[1:] {
			l.settling[0]()
		}
	}
}

func (p *listed) exceed(format string, limit int) {
	work.Halt(p.Explorer.Blame(p.id, fmt.Sprintf(format+", which is the limit", limit)))
}

func (p *listed) spend(n work.Units) {
	if p.meter.Spend(n); p.meter.Spent()-p.started > mostWork {
		p.exceed("takes more than %d steps to compile", limits.CompileSteps)
	}
}

func grown[T any](list []T, index int) []T {
	if index >= len(list) {
		return append(list, make([]T, index+1-len(list))...)
	}
	return list
}

// number lists one of the explorer's states.
func (p *listed) number(s ir.StateID) ir.StateID {
	if p.numberOf = grown(p.numberOf, int(s)); p.numberOf[s] == 0 {
		p.spend(stateCost)
		if len(p.states[p.id]) >= limits.CompiledStates {
			p.exceed("has more than %d local states", limits.CompiledStates)
		}
		if p.size++; p.size > limits.SystemStates {
			p.exceed("takes the model past %d local states in all", limits.SystemStates)
		}
		p.unexpanded = append(p.unexpanded, place{p, ir.StateID(len(p.states[p.id]))})
		p.states[p.id], p.out.States, p.wants = append(p.states[p.id], s), append(p.out.States, ir.State{}), append(p.wants, nil)
		p.numberOf[s] = ir.StateID(len(p.states[p.id]))
	}
	return p.numberOf[s] - 1
}

func (p *listed) label(label ir.LabelID) ir.LabelID {
	if p.labelOf = grown(p.labelOf, int(label)); p.labelOf[label] == 0 {
		p.labelOf[label] = 1 + p.addLabel(p.Explorer.Label(label).Text, label)
	}
	return p.labelOf[label] - 1
}

func (p *listed) addLabel(text string, label ir.LabelID) ir.LabelID {
	if len(p.labels) >= limits.MessageKinds {
		p.exceed("takes the model past %d different messages", limits.MessageKinds)
	}
	p.labels, p.Labels = append(p.labels, label), append(p.Labels, text)
	return ir.LabelID(len(p.labels) - 1)
}

// expand adds a new state's transitions, but for the receives of messages not yet offered.
func (p *listed) expand(s ir.StateID) {
	state := p.Explorer.State(p.id, p.states[p.id][s])
	for _, move := range state.Own {
		if move.Task == Settle {
			p.settling = append(p.settling, func() { p.connect(s, move) })
			continue
		}
		if move.Task == recall && !p.only(p.id, move.To) {
			continue
		}
		if o := (offer{move.Peer, Message{p.id, move.Label}}); move.Op == ir.Send && !p.sent[o] {
			p.sent[o], p.undelivered = true, append(p.undelivered, o)
		}
		p.connect(s, move)
	}
	if !state.Between {
		return
	}
	wants := p.Explorer.Wants(p.id, p.states[p.id][s])
	p.wants[s] = wants
	for _, want := range wants {
		p.spend(transitionCost)
		if known := p.listeners[want.Kind]; len(known) == 0 || known[len(known)-1] != s {
			p.listeners[want.Kind] = append(known, s)
			for _, m := range p.inbox[want.Kind] {
				p.receive(s, m)
			}
		}
	}
}

// deliver shows a new offer to the states that were expanded before it came.
func (p *listed) deliver(m Message) {
	kind := p.Explorer.Label(m.Label).Kind
	p.inbox[kind] = append(p.inbox[kind], m)
	for _, s := range p.listeners[kind] {
		p.receive(s, m)
	}
}

func (p *listed) receive(s ir.StateID, m Message) {
	p.spend(10)
	for _, move := range p.Explorer.Take(p.id, p.states[p.id][s], m).Moves {
		if p.only == nil || p.only(p.id, move.To) {
			p.connect(s, move)
		}
	}
}

func (p *listed) connect(from ir.StateID, move Move) {
	t := ir.Transition{Action: move.Action, Lost: move.Lost, Pos: move.Pos, Covers: move.Covers}
	if move.Op != ir.Silent || move.Lost {
		t.Label = p.label(move.Label)
	}
	t.To = p.number(move.To)
	p.add(from, t)
}

func (p *listed) add(from ir.StateID, t ir.Transition) {
	p.spend(transitionCost)
	if p.transitions++; p.transitions > limits.Transitions {
		p.exceed("takes the model past %d transitions", limits.Transitions)
	}
	p.out.States[from].Out = append(p.out.States[from].Out, t)
}

// describe completes the states, once all are known.
func (p *listed) describe() {
	for i, s := range p.states[p.id] {
		id, out := ir.StateID(i), &p.out.States[i]
		state, about := p.Explorer.State(p.id, s), p.Explorer.Describe(p.id, s)
		out.Name, out.Values, out.Failure, out.Pos, out.End, out.Covers = about.Name, about.Values, about.Failure, about.Pos, state.End, state.Covers
		cost := stateCost
		for _, value := range about.Values {
			cost += work.Units(20 + 4*len(value))
		}
		p.spend(cost)
		if state.Between {
			p.listen(id, state)
		}
		// A step that changes nothing matters only to fairness.
		out.Out = slices.DeleteFunc(out.Out, func(t ir.Transition) bool { return t.Op == ir.Silent && !t.Lost && t.To == id })
		slices.SortStableFunc(out.Out, compareTransitions)
		out.Out = slices.CompactFunc(out.Out, func(a, b ir.Transition) bool {
			return compareTransitions(a, b) == 0 && a.Lost == b.Lost && slices.Equal(a.Covers, b.Covers)
		})
	}
}

func compareTransitions(a, b ir.Transition) int {
	return cmp.Or(cmp.Compare(a.Op, b.Op), cmp.Compare(a.Peer, b.Peer), cmp.Compare(a.Label, b.Label), cmp.Compare(a.To, b.To))
}

func (l *lister) claims() {
	failed := make([]bool, len(l.model.Properties))
	for p, states := range l.states {
		for _, s := range states {
			failed[l.Explorer.State(ir.ProcessID(p), s).Fails] = true
		}
	}
	for id, property := range l.model.Properties {
		switch property.Kind {
		case ir.Eventually, ir.Stuck, ir.Unread:
			continue
		case ir.Assertion, ir.Invariant, ir.Reachable:
			if markOf(property.Target) != unmarked {
				failed[id] = !IsFalse(l.formula(property.Target))
			}
			if property.Implicit && !failed[id] {
				continue
			}
			l.Claims = append(l.Claims, l.claim(property))
		}
		l.properties = append(l.properties, ir.PropertyID(id))
	}
}

func (l *lister) claim(property Property) ir.Property {
	listing := l.Listing
	claim := ir.Property{Kind: property.Kind, Name: property.Name, Pos: property.Pos, Target: l.formula(property.Target)}
	claim.Explain = func(listed []ir.StateID) (string, bool) {
		states := make([]ir.StateID, len(listed))
		for p, s := range listed {
			states[p] = listing.states[p][s]
		}
		return listing.Explorer.Explain(property.Target, states)
	}
	warned := func(part ir.Part) bool { return part.Kind == GoalPart && part.Pos == property.Pos }
	if property.Kind == ir.Reachable && IsFalse(&ir.Formula{Op: ir.Not, Args: []*ir.Formula{l.formula(property.NoValue)}}) && !slices.ContainsFunc(l.Parts, warned) {
		states := make([]ir.StateID, len(l.processes))
		for p := range states {
			if states[p] = l.Processes[p].Initial; l.Explorer.State(ir.ProcessID(p), l.states[p][states[p]]).Starting {
				states[p] = 0
			}
		}
		why, _ := claim.Explain(states)
		l.Parts = append(l.Parts, ir.Part{Kind: GoalPart, Name: property.Name + ": " + why, Pos: property.Pos})
	}
	return claim
}

// formula puts a condition in the listing's numbers.
func (l *lister) formula(c Condition) *ir.Formula {
	return ir.Fold(l.Explorer.Formula(c), func(f *ir.Formula, args []*ir.Formula) *ir.Formula {
		l.meter.Spend(transitionCost)
		if f.Op != ir.In {
			return &ir.Formula{Op: f.Op, Args: args}
		}
		in := &ir.Formula{Op: ir.In, Process: f.Process, States: make([]bool, len(l.states[f.Process]))}
		l.meter.Spend(work.Units(len(in.States)))
		for i, s := range l.states[f.Process] {
			in.States[i] = f.States[s]
		}
		return in
	})
}
