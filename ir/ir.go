// Package ir describes a system of communicating automata, free of any syntax.
// A program builds a [System] from these types, and symsync.FromIR makes it ready to be checked.
// A program that has read the system from a text of its own may also say where each piece stands,
// with [Pos] and [Part]. Results then point there.
package ir

type (
	// ProcessID indexes System.Processes.
	ProcessID int32
	// StateID indexes Process.States.
	StateID int32
	// LabelID indexes System.Labels.
	LabelID int32
)

// Queues says which messages share a FIFO queue.
type Queues uint8

const (
	// Mailbox gives each process one queue.
	Mailbox Queues = iota
	// Pairwise gives each ordered pair of processes one queue.
	Pairwise
	// Unordered gives each process one bag, from which it may meet any message next.
	Unordered
	// Channels gives each label the queue of its receiver that System.Lanes names.
	Channels
)

func (q Queues) String() string {
	return [...]string{"mailbox", "pairwise", "unordered", "channels"}[q]
}

// Lane tells one of a process's queues from its others.
type Lane int32

// System is a set of processes and what is claimed of them.
type System struct {
	Queues    Queues // unless the options of a check say otherwise
	Processes []Process
	Labels    []string   // a message with its fields, as users read it: "Vote(yes: true)"
	Lanes     []Lane     // by label, if Queues is Channels
	Claims    []Property // the model's own properties, in source order
	Parts     []Part
}

// Process is one finite automaton.
type Process struct {
	Name    string
	Vars    []string // names of the variables that State.Values shows
	Initial StateID
	States  []State
}

// State is a local state.
type State struct {
	Name    string   // the source's name for it, which several states may share
	Values  []string // parallel to Process.Vars; "" where the variable is dead
	End     bool     // waiting here for ever is fine
	Failure string   // if set, the process has stopped on this failed assertion
	Pos     Pos
	Covers  []PartID // the parts of the source that a run has reached once it is here
	Out     []Transition
}

// Op is what a transition does.
type Op uint8

// The operations.
const (
	Send Op = iota
	Receive
	Silent
)

func (o Op) String() string { return [...]string{"send", "receive", "silent"}[o] }

// Action is what others can see of a transition. A receive always names its sender.
// Peer and Label are zero in a silent action, unless it is the loss of a message.
type Action struct {
	Op    Op
	Peer  ProcessID
	Label LabelID
}

// Transition leaves a state.
type Transition struct {
	Action
	To     StateID
	Lost   bool // it is silent, and stands for a send whose message is lost
	Pos    Pos
	Covers []PartID // the parts of the source that a run has reached once it takes this
}

// Rest says whether and how a process rests in a local state.
type Rest uint8

const (
	// Busy states can move without a message, or have failed an assertion.
	// A failed process is not final, so that one fault does not pose as three.
	Busy Rest = iota
	// Waiting states have transitions, and all of them receive.
	Waiting
	// Final states have no transition.
	Final
)

// Rest classifies the state.
func (s *State) Rest() Rest {
	if s.Failure != "" {
		return Busy
	}
	if len(s.Out) == 0 {
		return Final
	}
	for i := range s.Out {
		if s.Out[i].Op != Receive {
			return Busy
		}
	}
	return Waiting
}
