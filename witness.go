package symsync

import "symsync/internal/show/words"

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
	// Deferred lists the unreceived messages that their receivers put off at the end of the run.
	Deferred []MessageID `json:"deferred,omitempty"`
	// Loop, in a run that goes on for ever, is the index of the first of the steps that repeat.
	Loop *int `json:"loop,omitempty"`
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
	// Lost marks a silent step that stands for a send whose message is lost. It has a peer and a label.
	Lost bool `json:"lost,omitempty"`
	// Passed lists the older messages that a receive leaves in their places, because they are deferred.
	Passed []MessageID `json:"passed,omitempty"`
}

// Conflict is two actions of one process, in order, as indexes into Witness.Steps.
type Conflict struct {
	Before int `json:"before"`
	After  int `json:"after"`
}

// witnessOf puts a witness in the public form.
func witnessOf(w *words.Witness) *Witness {
	if w == nil {
		return nil
	}
	public := &Witness{
		Summary: w.Summary, Details: w.Details, Advice: w.Advice, Loop: w.Loop,
		Processes: []Process{}, Steps: make([]Step, len(w.Steps)),
		Unreceived: messageIDs(w.Unreceived), Deferred: messageIDs(w.Deferred), Focus: messageIDs(w.Focus), Stretch: messageIDs(w.Stretch),
	}
	for _, p := range w.Processes {
		public.Processes = append(public.Processes, Process{p.Name, p.State, variablesOf(p.Variables)})
	}
	for i, s := range w.Steps {
		public.Steps[i] = Step{
			Process: s.Process, Op: Op(s.Op.String()), ID: MessageID(s.ID), Peer: s.Peer, Label: s.Label, Exchange: s.Exchange,
			Position: positionOf(s.Pos), State: s.State, Changed: variablesOf(s.Changed), Lost: s.Lost, Passed: messageIDs(s.Passed),
		}
	}
	for _, c := range w.Cycle {
		public.Cycle = append(public.Cycle, Conflict(c))
	}
	return public
}

func variablesOf(variables []words.Variable) []Variable {
	var public []Variable
	for _, v := range variables {
		public = append(public, Variable(v))
	}
	return public
}

func messageIDs(ids []string) []MessageID {
	var public []MessageID
	for _, id := range ids {
		public = append(public, MessageID(id))
	}
	return public
}
