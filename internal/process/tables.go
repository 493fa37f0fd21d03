package process

import (
	"cmp"
	"slices"

	"symsync/internal/read/source"
	"symsync/internal/work"
	"symsync/ir"
)

// FromTables offers a system whose states are all written out. Its explorers keep the system's
// numbers, and a claim's condition is its index.
func FromTables(sys *ir.System) *Model {
	m := &Model{Queues: sys.Queues, Parts: sys.Parts}
	for _, p := range sys.Processes {
		m.Processes = append(m.Processes, Process{Name: p.Name, Vars: p.Vars})
	}
	own := make([]Property, len(sys.Claims))
	for i, claim := range sys.Claims {
		own[i] = Property{Kind: claim.Kind, Name: claim.Name, Pos: claim.Pos, Target: Condition(i)}
	}
	m.Properties = Properties(own)
	m.Open = func(meter *work.Meter) Explorer {
		return &tables{model: m, sys: sys, meter: meter, states: make([][]*tableState, len(sys.Processes)), judged: make([]*judged, len(sys.Claims))}
	}
	return m
}

type tables struct {
	model  *Model
	sys    *ir.System
	meter  *work.Meter
	bytes  uint64
	states [][]*tableState // filled on demand
	judged []*judged       // by claim, likewise
}

type tableState struct {
	State
	takes map[Message][]Move
}

// judged is what an explorer keeps of a claim.
type judged struct {
	meets func([]ir.StateID) bool
	tests [][]*ir.Formula // by process
	views map[string]View
}

func (t *tables) Initial(p ir.ProcessID) ir.StateID { return t.sys.Processes[p].Initial }
func (t *tables) Met(p ir.ProcessID) int            { return len(t.sys.Processes[p].States) }

func (t *tables) State(p ir.ProcessID, s ir.StateID) *State { return &t.state(p, s).State }

func (t *tables) Take(p ir.ProcessID, s ir.StateID, m Message) Reaction {
	return Reaction{Moves: t.state(p, s).takes[m]}
}

func (t *tables) state(p ir.ProcessID, s ir.StateID) *tableState {
	if t.states[p] == nil {
		t.states[p] = make([]*tableState, t.Met(p))
	}
	if known := t.states[p][s]; known != nil {
		return known
	}
	from := &t.sys.Processes[p].States[s]
	t.meter.Spend(work.Units(200 + 100*len(from.Out)))
	t.bytes += uint64(120 + 100*len(from.Out))
	state := &tableState{State{Rest: from.Rest(), End: from.End, Fails: t.failure(p, s), Covers: from.Covers}, map[Message][]Move{}}
	for _, out := range from.Out {
		move := Move{Action: out.Action, To: out.To, Lost: out.Lost, Pos: out.Pos, Covers: out.Covers}
		if out.Op == ir.Receive {
			m := Message{out.Peer, out.Label}
			state.Between, state.takes[m] = true, append(state.takes[m], move)
		} else {
			state.Own = append(state.Own, move)
		}
	}
	t.states[p][s] = state
	return state
}

// failure finds the assertion whose target has the state.
func (t *tables) failure(p ir.ProcessID, s ir.StateID) ir.PropertyID {
	if t.sys.Processes[p].States[s].Failure != "" {
		for i, claim := range t.sys.Claims {
			if claim.Kind == ir.Assertion && slices.ContainsFunc(t.judge(Condition(i)).tests[p], func(in *ir.Formula) bool { return in.States[s] }) {
				return FirstOwn + ir.PropertyID(i)
			}
		}
	}
	return NoFailure
}

func (t *tables) Listens(p ir.ProcessID, s ir.StateID) []ir.Lane {
	var lanes []ir.Lane
	for _, out := range t.sys.Processes[p].States[s].Out {
		if out.Op == ir.Receive && t.sys.Lanes != nil {
			lanes = append(lanes, t.sys.Lanes[out.Label])
		} else if out.Op == ir.Receive {
			lanes = append(lanes, ir.Lane(out.Peer))
		}
	}
	slices.Sort(lanes)
	return slices.Compact(lanes)
}

func (t *tables) Label(l ir.LabelID) *Label {
	label := &Label{Text: t.sys.Labels[l], Kind: t.sys.Labels[l]}
	if t.sys.Lanes != nil {
		label.Lane = t.sys.Lanes[l]
	}
	return label
}

func (t *tables) Describe(p ir.ProcessID, s ir.StateID) Description {
	state := &t.sys.Processes[p].States[s]
	return Description{Name: state.Name, Values: state.Values, Failure: state.Failure, Fault: Fault{What: state.Failure}, Pos: state.Pos, Wants: t.Wants(p, s)}
}

func (t *tables) Wants(p ir.ProcessID, s ir.StateID) (wants []Want) {
	for _, out := range t.sys.Processes[p].States[s].Out {
		if out.Op == ir.Receive {
			wants = append(wants, Want{Kind: t.sys.Labels[out.Label], From: t.sys.Processes[out.Peer].Name})
		}
	}
	return wants
}

func (t *tables) judge(c Condition) *judged {
	if t.judged[c] == nil {
		j := &judged{meets: Evaluator(t.Formula(c)), tests: make([][]*ir.Formula, len(t.sys.Processes)), views: map[string]View{}}
		ir.Fold(t.Formula(c), func(f *ir.Formula, _ []struct{}) struct{} {
			if f.Op == ir.In {
				j.tests[f.Process] = append(j.tests[f.Process], f)
			}
			return struct{}{}
		})
		t.judged[c] = j
	}
	return t.judged[c]
}

func (t *tables) Formula(c Condition) *ir.Formula             { return t.sys.Claims[c].Target }
func (t *tables) Meets(c Condition, states []ir.StateID) bool { return t.judge(c).meets(states) }

func (t *tables) View(c Condition, p ir.ProcessID, s ir.StateID) View {
	j := t.judge(c)
	key := make([]byte, len(j.tests[p]))
	for i, in := range j.tests[p] {
		if in.States[s] {
			key[i] = 1
		}
	}
	view, ok := j.views[string(key)]
	if !ok {
		view = View(len(j.views))
		j.views[string(key)] = view
	}
	return view
}

func (t *tables) Explain(c Condition, states []ir.StateID) (values string, defined bool) {
	if explain := t.sys.Claims[c].Explain; explain != nil {
		return explain(states)
	}
	return "", true
}

func (t *tables) Meter() *work.Meter { return t.meter }
func (t *tables) Bytes() uint64      { return t.bytes }

func (t *tables) Blame(p ir.ProcessID, excess string) *LimitError {
	cause := &source.Error{File: cmp.Or(t.model.Name(), "the system"), Message: t.sys.Processes[p].Name + " " + excess}
	return &LimitError{Cause: cause}
}
