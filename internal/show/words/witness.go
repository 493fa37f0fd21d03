package words

import (
	"symsync/internal/read/source"
	"symsync/internal/run/replay"
	"symsync/ir"
)

// Witness is a run with its account, in names alone. The root package documents the fields.
// Messages go by ids such as "m1".
type Witness struct {
	Summary    string     `json:"summary"`
	Details    []string   `json:"details,omitempty"`
	Advice     string     `json:"advice,omitempty"`
	Processes  []Process  `json:"processes"`
	Steps      []Step     `json:"steps"`
	Unreceived []string   `json:"unreceived,omitempty"`
	Focus      []string   `json:"focus,omitempty"`
	Cycle      []Conflict `json:"cycle,omitempty"`
	Stretch    []string   `json:"stretch,omitempty"`
	Deferred   []string   `json:"deferred,omitempty"`
	Loop       *int       `json:"loop,omitempty"`
}

// Process is a process at the start of a run.
type Process struct {
	Name      string     `json:"name"`
	State     string     `json:"state,omitempty"`
	Variables []Variable `json:"variables,omitempty"`
}

// Variable is a variable's value.
type Variable struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Step is one action of one process.
type Step struct {
	Process         string
	Op              ir.Op
	ID, Peer, Label string
	Lost            bool     // a silent step that stands for a send, so it has a peer and a label
	Passed          []string // the deferred messages that a receive passes over
	Exchange        int
	Pos             source.Pos
	State           string
	Changed         []Variable
}

// Conflict is two actions of one process, as indexes into Witness.Steps.
type Conflict struct {
	Before int `json:"before"`
	After  int `json:"after"`
}

// PropertyWitness shows a run that ends in the property's target.
func PropertyWitness(e *replay.Execution, id ir.PropertyID) *Witness {
	return NewWitness(e, Property(e, id))
}

// NeedWitness shows what a run demands of k: an exchange in which the stretch can repeat at will,
// or without a stretch the run's bad cycle or largest exchange.
func NeedWitness(e *replay.Execution, stretch []replay.MessageID) *Witness {
	names := Named(e)
	if stretch != nil {
		w := NewWitness(e, names.Growth(stretch))
		w.Stretch = names.ids(stretch)
		return w
	}
	worst := e.Worst()
	w := NewWitness(e, names.Component(worst))
	for _, c := range worst.Cycle {
		w.Cycle = append(w.Cycle, Conflict{int(c.Before), int(c.After)})
	}
	return w
}

// NewWitness shows a run under any account.
func NewWitness(e *replay.Execution, a Account) *Witness {
	names, exchanges := Named(e), e.Exchanges()
	w := &Witness{Summary: a.Summary, Details: a.Details, Advice: a.Advice, Focus: names.ids(a.Focus), Deferred: names.ids(e.Deferred())}
	takesPart := make([]bool, e.Processes)
	if e.Loop != nil {
		w.Loop = new(int(e.Loop.Start))
	}
	for i, event := range e.Events {
		p, move := event.Process, e.Run[i].Move
		before, after := e.Explorer.Describe(p, e.From[i]), e.Explorer.Describe(p, move.To)
		step := Step{
			Process: names.Process(p), Op: move.Op, Lost: move.Lost, Passed: names.ids(e.Passed(replay.Index(i))),
			Pos: move.Pos, State: after.Name, Changed: changed(e.Model.Processes[p].Vars, before.Values, after.Values),
		}
		takesPart[p] = true
		if move.Op != ir.Silent || move.Lost {
			step.Peer, step.Label, takesPart[move.Peer] = names.Process(move.Peer), names.Label(move.Label), true
		}
		if m := event.Message; m != replay.NoMessage {
			step.ID, step.Exchange = names.ID(m), exchanges[m]
			if e.Messages[m].Received == replay.Never {
				w.Unreceived = append(w.Unreceived, step.ID)
			}
		}
		w.Steps = append(w.Steps, step)
	}
	for p := range ir.ProcessID(e.Processes) {
		if takesPart[p] {
			first := e.Explorer.Describe(p, e.Explorer.Initial(p))
			w.Processes = append(w.Processes, Process{names.Process(p), first.Name, changed(e.Model.Processes[p].Vars, nil, first.Values)})
		}
	}
	return w
}

func changed(names, before, after []string) []Variable {
	var changed []Variable
	for i, value := range after {
		if i >= len(before) || value != before[i] {
			changed = append(changed, Variable{names[i], value})
		}
	}
	return changed
}

func (r Run) ids(messages []replay.MessageID) []string {
	var ids []string
	for _, m := range messages {
		ids = append(ids, r.ID(m))
	}
	return ids
}
