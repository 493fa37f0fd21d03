package expand

import (
	"cmp"
	"slices"
	"strings"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/limits"
	"symsync/ir"
)

// process is one automaton in the making.
type process struct {
	*builder
	id     ir.ProcessID
	family *family
	out    *ir.Process

	locals []local // parallel to out.States
	ids    map[snapshot]ir.StateID
	sequel map[snapshot]sequel // by where the code after a communication starts

	inbox     map[*program.Message][]offer
	listeners map[*program.Message][]ir.StateID
}

// local is what a local state stands for: one stop, or several sends to choose from.
type local struct {
	kind stopKind
	at   []snapshot // empty in a start state, which has only silent steps
}

// sequel is what the code after a communication leads to.
type sequel struct {
	states []ir.StateID
	covers []ir.PartID
}

func newProcess(b *builder, id ir.ProcessID, f *family) *process {
	return &process{
		builder: b, id: id, family: f, out: &b.sys.Processes[id],
		ids: map[snapshot]ir.StateID{}, sequel: map[snapshot]sequel{},
		inbox: map[*program.Message][]offer{}, listeners: map[*program.Message][]ir.StateID{},
	}
}

func (p *process) member() program.Member { return p.program.Processes[p.id] }

// start runs the process up to its first communication.
func (p *process) start() {
	p.out.Name = p.member().String()
	if p.family.live == nil {
		p.family.prepare(p.meter)
		p.declareAsserts()
	}
	p.out.Handlers = p.family.handled
	for _, v := range p.family.shown {
		p.out.Vars = append(p.out.Vars, v.Name)
	}
	p.runner.use(p.family)
	clear(p.runner.Slots)
	if p.family.Self != nil {
		p.runner.Slots[p.family.Self.Slot] = p.member().Index
	}
	first := p.after(0)
	p.out.Initial = first.states[0]
	if len(first.states) > 1 {
		state := ir.State{Name: p.family.StateName(program.Starting), Pos: p.family.Pos, Values: make([]string, len(p.out.Vars))}
		p.out.Initial = p.add(local{}, state)
		p.connect(p.out.Initial, ir.Transition{Action: ir.Action{Op: ir.Silent}, Pos: p.family.Pos}, first.states...)
	}
	p.out.States[p.out.Initial].Covers = slices.Clip(first.covers)
}

// load puts the runner at a snapshot of this process.
func (p *process) load(at snapshot) *program.Instr {
	p.runner.use(p.family)
	return p.runner.load(at)
}

func (p *process) view(at snapshot) string { return p.family.view(p.load(at).State, p.runner.Slots) }

// after runs the code from pc on the runner's slots. The parts given are passed on the way there.
func (p *process) after(pc program.PC, passed ...ir.PartID) sequel {
	key := p.runner.key(pc)
	result, ok := p.sequel[snapshot(key)]
	if !ok {
		at := snapshot(key)
		stops, covers := p.runner.run(pc)
		result = sequel{p.statesOf(stops), slices.Concat(passed, covers)}
		p.sequel[at] = result
	}
	return result
}

// statesOf gives a state for each stop, but only one for all the sends that no invariant can tell
// apart. A process that will send in any case may as well choose late: the traces and faults are
// the same, and `send M(any T)` costs one state instead of one for each value.
func (p *process) statesOf(stops []stop) (states []ir.StateID) {
	if len(stops) == 1 {
		return []ir.StateID{p.intern(stops[0].kind, stops[0].at)}
	}
	var groups [][]snapshot
	groupOf := map[string]int{}
	for _, s := range stops {
		if s.kind != sending {
			states = append(states, p.intern(s.kind, s.at))
			continue
		}
		view := p.view(s.at)
		if _, ok := groupOf[view]; !ok {
			groupOf[view], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[view]] = append(groups[groupOf[view]], s.at)
	}
	for _, group := range groups {
		slices.Sort(group)
		states = append(states, p.intern(sending, group...))
	}
	return states
}

func (p *process) intern(kind stopKind, at ...snapshot) ir.StateID {
	key := at[0]
	if len(at) > 1 {
		var joined strings.Builder
		for _, s := range at {
			joined.WriteString(string(s))
		}
		key = snapshot(joined.String())
	}
	if id, ok := p.ids[key]; ok {
		return id
	}
	in := p.family.instr(at[0])
	id := p.add(local{kind, slices.Clone(at)}, ir.State{
		Name: p.family.StateName(in.State), Pos: in.Pos, Values: p.values(at),
		End: kind == waiting && p.family.States[in.State].End,
	})
	p.ids[key] = id
	if kind == waiting || kind == sending {
		p.unexpanded = append(p.unexpanded, localState{p, id})
	} else {
		p.diagnose(id)
	}
	return id
}

func (p *process) add(l local, state ir.State) ir.StateID {
	p.meter.Spend(stateCost)
	if len(p.locals) >= limits.CompiledStates {
		program.Exceed("has more than %d local states, which is the limit", limits.CompiledStates)
	}
	if p.states++; p.states > limits.SystemStates {
		program.Exceed("takes the model past %d local states in all, which is the limit", limits.SystemStates)
	}
	p.locals, p.out.States = append(p.locals, l), append(p.out.States, state)
	return ir.StateID(len(p.locals) - 1)
}

// values shows the variables, as far as they are live and the snapshots agree on them.
func (p *process) values(at []snapshot) []string {
	shown := make([]string, len(p.family.shown))
	if len(shown) == 0 || p.load(at[0]).State == program.Starting {
		return shown
	}
	slots := p.runner.Slots
	if len(at) > 1 {
		slots = slices.Clone(slots)
	}
	for _, other := range at[1:] {
		p.load(other)
		for i, value := range p.runner.Slots {
			if value != slots[i] {
				slots[i] = program.Undefined
			}
		}
	}
	for i, v := range p.family.shown {
		if slices.Max(v.Of(slots)) != program.Undefined {
			shown[i] = v.Type.Format(v.Of(slots)...)
		}
		p.meter.Spend(8 + len(shown[i]))
	}
	return shown
}

// connect adds the transition once for each target.
func (p *process) connect(from ir.StateID, t ir.Transition, targets ...ir.StateID) {
	p.meter.Spend(entryCost * len(targets))
	if p.transitions += len(targets); p.transitions > limits.Transitions {
		program.Exceed("takes the model past %d transitions, which is the limit", limits.Transitions)
	}
	for _, t.To = range targets {
		p.out.States[from].Out = append(p.out.States[from].Out, t)
	}
}

// tidy sorts each state's transitions, and drops the repeats.
func (p *process) tidy() {
	for s := range p.out.States {
		state := &p.out.States[s]
		p.meter.Spend(4 * len(state.Out))
		slices.SortStableFunc(state.Out, compareTransitions)
		state.Out = slices.CompactFunc(state.Out, func(a, b ir.Transition) bool {
			return compareTransitions(a, b) == 0 && slices.Equal(a.Covers, b.Covers)
		})
	}
}

func compareTransitions(a, b ir.Transition) int {
	return cmp.Or(cmp.Compare(a.Op, b.Op), cmp.Compare(a.Peer, b.Peer), cmp.Compare(a.Label, b.Label), cmp.Compare(a.To, b.To))
}
