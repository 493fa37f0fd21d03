// Package process is where readers and searches meet. A search asks a process three things: its
// first state, what a state can do by itself, and what it does with a message. States and labels
// get their numbers as they turn up, so nothing has to be listed in advance.
package process

import (
	"fmt"
	"strings"

	"symsync/internal/read/source"
	"symsync/internal/work"
	"symsync/ir"
)

// An Explorer answers for the processes of one model. It serves one goroutine, and its numbers are
// its own. What it returns never changes, and comes in an order that does not depend on what was
// asked before. It calls work.Halt past a limit.
type Explorer interface {
	Initial(p ir.ProcessID) ir.StateID
	State(p ir.ProcessID, s ir.StateID) *State
	Take(p ir.ProcessID, s ir.StateID, m Message) Reaction
	// Listens lists, in rising order, the lanes that a waiting state reads, even if it can take
	// nothing that they carry. It is asked only with pairwise queues and channels.
	Listens(p ir.ProcessID, s ir.StateID) []ir.Lane
	// Wants lists the kinds of message that a state has handlers for. Take refuses any other.
	Wants(p ir.ProcessID, s ir.StateID) []Want
	// Met is how many of the process's states have numbers so far.
	Met(p ir.ProcessID) int
	Label(l ir.LabelID) *Label
	// Describe, like Label and Explain, charges nothing and never halts.
	Describe(p ir.ProcessID, s ir.StateID) Description
	Judge

	// Meter is the meter that it charges.
	Meter() *work.Meter
	// Bytes is about how much memory it holds.
	Bytes() uint64
	// Blame makes the error for a process that has passed a limit. The excess goes on from the
	// process's name: "has more than 10 local states".
	Blame(p ir.ProcessID, excess string) *LimitError
}

// LimitError says that a model is too large for an explorer or a listing, and what to narrow.
type LimitError struct {
	Cause *source.Error
	// Endless means that one handler, or one evaluation of a property, passed the limit by itself.
	// No search gets past that, so the model is refused.
	Endless bool
}

func (e *LimitError) Error() string { return e.Cause.Error() }
func (e *LimitError) Unwrap() error { return e.Cause }

// A Judge answers the conditions of a model's properties.
type Judge interface {
	// Meets evaluates a condition on a state for each process.
	Meets(c Condition, states []ir.StateID) bool
	// Formula is the same test, for all the states that have numbers so far.
	Formula(c Condition) *ir.Formula
	// View numbers, from 0, what the condition reads in a state. Putting one state for another
	// with the same view never changes the condition's value.
	View(c Condition, p ir.ProcessID, s ir.StateID) View
	// Explain names the values that settle the condition, and says whether it has a value at all.
	Explain(c Condition, states []ir.StateID) (values string, defined bool)
}

type (
	// Condition numbers a test of the processes' states.
	Condition int32
	// View numbers what a condition can see of a process.
	View int32
)

// State is what a search needs to know of a local state.
type State struct {
	Rest    ir.Rest
	End     bool // waiting here for ever is fine
	Between bool // it is between handlers: only here can Take give anything
	Defers  bool // Take may put a message off
	// Starting means that it has yet to choose its first values, by one of its silent steps.
	// No condition on it holds until then, and a fair run makes such steps before any other.
	Starting bool
	Fails    ir.PropertyID // the assertion on which it has stopped, or NoFailure
	Own      []Move        // its sends and silent steps
	Covers   []ir.PartID   // the parts of the source that a run has reached once it is here
}

// NoFailure is State.Fails in a state that has not failed. No assertion has this number.
const NoFailure ir.PropertyID = 0

// Move is a transition.
type Move struct {
	ir.Action
	To     ir.StateID
	Lost   bool // it is silent, and stands for a send whose message is lost
	Task   Task
	Pos    source.Pos
	Covers []ir.PartID // the parts of the source that a run has reached once it takes this
}

// Task says what fairness demands of a send or a silent step. Each fair anytime handler of a
// process has a positive one, which is the same in every explorer, on the moves that start it.
type Task int32

// The tasks that are no handler's.
const (
	Due    Task = 0  // the process is about to make one of these moves, and will
	Unfair Task = -1 // the move need never happen
	// Settle leads from anytime steps that can only go round to a waiting state that stands for
	// them all. It serves to show faults, and is no step of a fair run.
	Settle Task = -2
)

// Message is a message in a queue, as its receiver sees it.
type Message struct {
	From  ir.ProcessID
	Label ir.LabelID
}

// Reaction is what a state does with a message. Without moves, it refuses or defers it.
type Reaction struct {
	Moves    []Move
	Deferred bool // the message keeps its place, and the process looks at the next
}

// Label is a message with its fields.
type Label struct {
	Text string  // as users read it: "Vote(yes: true)"
	Kind string  // without the fields: "Vote"
	Lane ir.Lane // its queue, if the queues are ir.Channels
}

// Description is a local state as users read it.
type Description struct {
	Name    string   // the source's name for it, which several states may share
	Values  []string // parallel to Process.Vars; "" where nothing can read the variable
	Failure string   // all that went wrong, in one line, if the process has stopped on an assertion
	Fault   Fault    // the same in parts
	Pos     source.Pos
	Wants   []Want // the messages that it has handlers for
}

// Fault says why a process has stopped.
type Fault struct {
	What    string // "assert n < 2 failed when n = 2"
	Message string // the one written in the assert, or ""
	Calls   []Call // those that led there, innermost first
}

// Call is a call of a function.
type Call struct {
	Function string
	Pos      source.Pos
}

func (f Fault) String() string {
	text := f.What
	if f.Message != "" {
		text += ": " + f.Message
	}
	var calls []string
	for _, call := range f.Calls {
		calls = append(calls, fmt.Sprintf("in %s, called on line %d", call.Function, call.Pos.Line))
	}
	if calls != nil {
		text += " (" + strings.Join(calls, " ") + ")"
	}
	return text
}

// Want is a kind of message that a state has a handler for, though perhaps a guarded one.
type Want struct {
	Kind string // as in Label
	From string // the sender that the handler names, or "" for any
	// Ignores means that it only drops the message, so the state does not wait for it.
	Ignores bool
	// Overruled means that the state ignores or defers the message first. A Description leaves these out.
	Overruled bool

	// The rest serves List.
	Defers  bool           // it puts the message off; a Description leaves these out
	Senders []ir.ProcessID // those whose messages it may take, in rising order; nil for all
	Named   bool           // it listens to its Senders even if they never send such a message
	Text    string         // all that it asks of a message: "Vote(...) when yes"
	Pos     source.Pos
}

// Queue names a queue by its receiver.
type Queue struct {
	To   ir.ProcessID
	Lane ir.Lane
}

// QueueOf names the queue that carries a message to a process.
func QueueOf(queues ir.Queues, x Explorer, to ir.ProcessID, m Message) Queue {
	switch queues {
	case ir.Pairwise:
		return Queue{to, ir.Lane(m.From)}
	case ir.Channels:
		return Queue{to, x.Label(m.Label).Lane}
	}
	return Queue{To: to}
}

// HasLanes reports whether a process picks the queues that it listens to. If not, it has one.
func HasLanes(queues ir.Queues) bool { return queues == ir.Pairwise || queues == ir.Channels }
