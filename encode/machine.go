package encode

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
	"symsync/ir"
)

// machine is the whole relation as one step.
type machine struct {
	*encoding
	symbolic.Step

	shapes []option[*prime.Shape]
	holds  []circuit.Lit // by channel
}

// The exact B has a bit for each pair of processes. Past this many processes it would be most
// of the formula, so its rows are added as witnesses call for them, as they are for BDDs.
const maxExact = 8

// wholeStep encodes every shape that the processes' automata allow.
func wholeStep(q *engine.Query) (whole *symbolic.Machine, err error) {
	shapes, finder, share := prime.Singles(q.Model), prime.NewFinder(q.Model, q.K, q.Meter), engine.Share{Meter: q.Meter}
	defer share.Set(0)
	err = finder.Find(prime.EmptyAnywhere(q.Model), func(shape *prime.Shape, _ bool) {
		shapes = append(shapes, shape)
		share.Set(finder.Bytes())
	})
	if err == nil {
		err = work.Run(func() {
			m := newMachine(q, shapes)
			whole = &symbolic.Machine{Layout: &m.Layout, Step: m.Step, Readings: m}
		})
	}
	return whole, err
}

func newMachine(q *engine.Query, shapes []*prime.Shape) *machine {
	// The user's k may be far above any exchange.
	slots := make([]int, len(q.Model.Channels))
	for _, shape := range shapes {
		for _, message := range shape.Messages {
			slots[message.Channel] = max(slots[message.Channel], int(message.Ordinal)+1)
		}
	}
	exact := len(q.Model.Processes) <= maxExact || !q.Uses(engine.CoarseB)
	m := &machine{encoding: newEncoding(q, style{exact: exact, machine: true, slots: slots})}
	f, selectors := m.newFrame(), m.inputs(len(shapes))
	for i, shape := range shapes {
		m.shapes = append(m.shapes, option[*prime.Shape]{shape, selectors[i]})
	}
	m.holds, m.Moves = m.inputs(len(q.Model.Channels)), m.Circuit.Or(selectors...)
	f.guards = append(m.exclusions(selectors), m.atMostOne(m.holds)...)
	if len(shapes) > 0 {
		d := m.describe(m.shapes, func(c reduced.ChannelID) circuit.Lit { return m.holds[c] })
		d.inTail, d.keepsHeads = f.has(m.inTail), true
		f.forbid(d.inTail, d.holds)
		f.add(m.inTail, d.holds)
		f.apply(d)
	}
	m.Guards = append(f.guards, m.walks()...)
	for _, field := range m.fields {
		m.Values = append(m.Values, f.get(field)...)
	}
	m.Shapes = len(shapes)
	m.start()
	return m
}

// walks says that each process takes its path in the selected shape.
func (m *machine) walks() []circuit.Lit {
	paths := conditions[circuit.Lit]{}
	for _, o := range m.shapes {
		for _, part := range o.value.Parts {
			m.meter.Spend(300)
			paths.add(m.path(o.value, &part).relation, o.when)
		}
	}
	var guards []circuit.Lit
	for _, o := range paths.options(m.Circuit) {
		guards = append(guards, m.Circuit.Implies(o.when, o.value))
	}
	return guards
}

func (m *machine) inputs(n int) []circuit.Lit {
	lits := make([]circuit.Lit, n)
	for i := range lits {
		lits[i] = m.Circuit.Var(m.Vars)
		m.Vars++
	}
	return lits
}

// exclusions lets a step have one exchange. But in a large system's base, while B has no rows,
// exchanges of different processes commute, and a step may have several. A solver is slow to see
// that n things cannot be done in n - 1 steps, and there it would have to, all over the system.
func (m *machine) exclusions(selectors []circuit.Lit) []circuit.Lit {
	guards := m.atMostOne(selectors)
	if len(m.processes) <= maxExact || len(m.rows) > 0 {
		return guards
	}
	watched := m.Circuit.Or(m.flag(m.inTail), m.Circuit.Or(m.holds...))
	for i, guard := range guards {
		guards[i] = m.Circuit.Implies(watched, guard)
	}
	involving := make([][]circuit.Lit, len(m.processes))
	for _, o := range m.shapes {
		for _, part := range o.value.Parts {
			involving[part.Process] = append(involving[part.Process], o.when)
		}
	}
	for _, shapes := range involving {
		guards = append(guards, m.atMostOne(shapes)...)
	}
	return guards
}

// atMostOne forbids pairs within small groups, and then within the groups' disjunctions.
func (e *encoding) atMostOne(lits []circuit.Lit) []circuit.Lit {
	const groupSize = 6
	var guards []circuit.Lit
	for len(lits) > 1 {
		var groups []circuit.Lit
		for group := range slices.Chunk(lits, groupSize) {
			for i, a := range group {
				for _, b := range group[:i] {
					guards = append(guards, e.Circuit.And(a, b).Not())
				}
			}
			groups = append(groups, e.Circuit.Or(group...))
		}
		lits = groups
	}
	return guards
}

func (m *machine) start() {
	m.Start = make([]circuit.Lit, len(m.BlockOf))
	for p, process := range m.model.Processes {
		f := m.processes[p].state
		value := constant(int(process.Initial[0]), widthOf(f.size))
		if len(process.Initial) > 1 {
			value, m.StartGuards = m.now(f), append(m.StartGuards, m.Among(ir.ProcessID(p), process.Initial))
		}
		copy(m.Start[f.first:], value)
	}
}

// Goal is a goal's whole target.
func (m *machine) Goal(goal engine.Goal) circuit.Lit {
	if !m.InTail(goal) {
		return m.Circuit.Or(m.BaseGoal(goal)...)
	}
	terms := make([]circuit.Lit, len(m.channels))
	for c := range terms {
		terms[c] = m.TailGoal(goal, reduced.ChannelID(c))
	}
	return m.Circuit.Or(terms...)
}

// Exchanges reads a step's exchanges from the values of its inputs.
func (m *machine) Exchanges(value func(circuit.Lit) bool) []engine.Exchange {
	var all []engine.Exchange
	for _, o := range m.shapes {
		if !value(o.when) {
			continue
		}
		e := engine.Exchange{Shape: o.value, Held: prime.None, Payloads: m.Payloads(o.value, value)}
		for _, i := range o.value.Heads() {
			if value(m.holds[o.value.Messages[i].Channel]) {
				e.Held = i
			}
		}
		all = append(all, e)
	}
	return all
}
