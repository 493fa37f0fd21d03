package symsync

import (
	"symsync/internal/run/replay"
	"symsync/internal/show/words"
	"symsync/ir"
)

// Witness is a run that has been replayed with real queues. Its sentences are for people, and
// their wording may change.
type Witness struct {
	Summary string   `json:"summary"`           // what the run shows, in one sentence
	Details []string `json:"details,omitempty"` // who waits for what, or the values at fault
	Advice  string   `json:"advice,omitempty"`  // what to try
	// Processes lists those that take part, as they start.
	Processes  []Process   `json:"processes"`
	Steps      []Step      `json:"steps"`
	Unreceived []MessageID `json:"unreceived,omitempty"`
	// Focus lists the messages that the summary is about: refused, left over, or crossing.
	Focus []MessageID `json:"focus,omitempty"`
	// Cycle is a cycle of conflicts that rules out every k. Its first is a receive and then a send.
	Cycle []Conflict `json:"cycle,omitempty"`
	// Stretch lists the messages that can repeat at will.
	Stretch []MessageID `json:"stretch,omitempty"`
}

// MessageID ties a send to its receive, within one witness.
type MessageID string

// Process is a process at the start of a run.
type Process struct {
	Name      string     `json:"name"`
	State     string     `json:"state,omitempty"`
	Variables []Variable `json:"variables,omitempty"`
}

// Variable is a variable's value. The value is empty while nothing can read it.
type Variable struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Op is what a step does.
type Op string

// The operations.
const (
	Send    Op = "send"
	Receive Op = "receive"
	Silent  Op = "silent" // a step without a message, such as a choice
)

// Step is one action of one process.
type Step struct {
	Process string    `json:"process"`
	Op      Op        `json:"op"`
	ID      MessageID `json:"id,omitempty"`
	Peer    string    `json:"peer,omitempty"` // the message's other end
	Label   string    `json:"label,omitempty"`
	// Exchange numbers, from 1, the groups of messages that cross one another.
	Exchange int        `json:"exchange,omitempty"`
	Position *Position  `json:"position,omitempty"`
	State    string     `json:"state,omitempty"` // the process's state after the step
	Changed  []Variable `json:"changed,omitempty"`
}

// Conflict is two actions of one process, in order, as indexes into Witness.Steps.
type Conflict struct {
	Before int `json:"before"`
	After  int `json:"after"`
}

// propertyWitness shows a run that ends in the property's target.
func propertyWitness(e *replay.Execution, id ir.PropertyID) *Witness {
	return newWitness(e, words.Property(e, id))
}

// exchangeWitness shows a run's worst component: the exchange that needs k, or the bad cycle.
func exchangeWitness(e *replay.Execution) *Witness {
	worst := e.Worst()
	w := newWitness(e, words.Named(e).Component(worst))
	for _, c := range worst.Cycle {
		w.Cycle = append(w.Cycle, Conflict{int(c.Before), int(c.After)})
	}
	return w
}

// growthWitness shows an exchange in which the stretch can repeat at will.
func growthWitness(e *replay.Execution, stretch []replay.MessageID) *Witness {
	w := newWitness(e, words.Named(e).Growth(stretch))
	w.Stretch = messageIDs(e, stretch)
	return w
}

func newWitness(e *replay.Execution, a words.Account) *Witness {
	w := &Witness{
		Summary: a.Summary, Details: a.Details, Advice: a.Advice, Focus: messageIDs(e, a.Focus),
		Processes: []Process{}, Steps: make([]Step, len(e.Run)),
	}
	names, exchanges := words.Named(e), e.Exchanges()
	takesPart := make([]bool, e.Processes)
	for i, event := range e.Events {
		p, t := event.Process, e.Run[i].Move
		after := e.Explorer.Describe(p, t.To)
		step := Step{
			Process:  names.Process(p),
			Op:       Op(t.Op.String()),
			Position: positionOf(t.Pos),
			State:    after.Name,
			Changed:  changedVariables(e.Model.Processes[p].Vars, e.Explorer.Describe(p, e.From[i]).Values, after.Values),
		}
		takesPart[event.Process] = true
		if m := event.Message; m != replay.NoMessage {
			step.ID, step.Peer, step.Label, step.Exchange = MessageID(names.ID(m)), names.Process(t.Peer), names.Label(t.Label), exchanges[m]
			takesPart[t.Peer] = true
			if e.Messages[m].Received == replay.Never {
				w.Unreceived = append(w.Unreceived, step.ID)
			}
		}
		w.Steps[i] = step
	}
	for p, process := range e.Model.Processes {
		if p := ir.ProcessID(p); takesPart[p] {
			first := e.Explorer.Describe(p, e.Explorer.Initial(p))
			w.Processes = append(w.Processes, Process{process.Name, first.Name, changedVariables(process.Vars, nil, first.Values)})
		}
	}
	return w
}

func changedVariables(names, before, after []string) []Variable {
	var changed []Variable
	for i, value := range after {
		if i >= len(before) || value != before[i] {
			changed = append(changed, Variable{names[i], value})
		}
	}
	return changed
}

func messageIDs(e *replay.Execution, messages []replay.MessageID) []MessageID {
	var ids []MessageID
	names := words.Named(e)
	for _, m := range messages {
		ids = append(ids, MessageID(names.ID(m)))
	}
	return ids
}
