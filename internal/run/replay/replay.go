package replay

import (
	"fmt"

	"symsync/ir"
)

// Step is a process taking a transition out of the state that it is in.
type Step struct {
	Process ir.ProcessID
	Edge    ir.EdgeID
}

// Run is a sequence of steps from the initial configuration.
type Run []Step

// Execution is a run that real queues allow, with all that it leads to. Its messages are
// numbered in the order of their sends.
type Execution struct {
	History
	System *ir.System
	Run    Run
	From   []ir.StateID // by Index: the state that the step leaves
	Final  []ir.StateID // by process
	queues map[ir.Channel][]MessageID
}

// Replay runs the steps with the system's kind of queues, and fails at the first that cannot be taken.
func Replay(sys *ir.System, run Run) (*Execution, error) {
	e := &Execution{
		History: History{Processes: len(sys.Processes), Events: make([]Event, 0, len(run))},
		System:  sys,
		Run:     run,
		From:    make([]ir.StateID, len(run)),
		Final:   make([]ir.StateID, len(sys.Processes)),
		queues:  map[ir.Channel][]MessageID{},
	}
	for p := range sys.Processes {
		e.Final[p] = sys.Processes[p].Initial
	}
	for i := range Index(len(run)) {
		if err := e.take(i); err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return e, nil
}

func (e *Execution) take(i Index) error {
	p := e.Run[i].Process
	if p < 0 || int(p) >= len(e.Final) {
		return fmt.Errorf("there is no process %d", p)
	}
	t, err := e.Run[i].transition(e.System, e.Final[p])
	if err != nil {
		return err
	}
	e.From[i], e.Final[p] = e.Final[p], t.To
	switch m := e.add(p, t.Action); t.Op {
	case ir.Send:
		queue := QueueOf(e.System.Queues, e.Messages[m].Channel)
		e.queues[queue] = append(e.queues[queue], m)
	case ir.Receive:
		queue := QueueOf(e.System.Queues, ir.Channel{From: t.Peer, To: p})
		if err := e.deliver(e.System, i, t.Action, e.queues[queue]); err != nil {
			return err
		}
		e.queues[queue] = e.queues[queue][1:]
	}
	return nil
}

// Transition is the transition that a step takes.
func (e *Execution) Transition(i Index) *ir.Transition {
	step := e.Run[i]
	return &e.System.Processes[step.Process].States[e.From[i]].Out[step.Edge]
}

// State is the state that a process ends in.
func (e *Execution) State(p ir.ProcessID) *ir.State {
	return &e.System.Processes[p].States[e.Final[p]]
}

func (s Step) transition(sys *ir.System, from ir.StateID) (*ir.Transition, error) {
	process := &sys.Processes[s.Process]
	state := &process.States[from]
	if s.Edge < 0 || int(s.Edge) >= len(state.Out) {
		return nil, fmt.Errorf("%s has no transition %d in state %s", process.Name, s.Edge, state.Name)
	}
	return &state.Out[s.Edge], nil
}

// add appends an event, and returns its message if it is a send. A receive awaits deliver.
func (h *History) add(p ir.ProcessID, action ir.Action) MessageID {
	m := NoMessage
	if action.Op == ir.Send {
		m = MessageID(len(h.Messages))
		h.Messages = append(h.Messages, Message{ir.Channel{From: p, To: action.Peer}, action.Label, Index(len(h.Events)), Never})
	}
	h.Events = append(h.Events, Event{p, action.Op, m})
	return m
}

// deliver gives a receive the head of a queue, if that is what it asks for.
func (h *History) deliver(sys *ir.System, i Index, action ir.Action, queue []MessageID) error {
	if len(queue) == 0 || h.Messages[queue[0]].receipt() != action {
		return fmt.Errorf("%s receives %s from %s, which is not at the head of its queue",
			sys.Processes[h.Events[i].Process].Name, sys.Labels[action.Label], sys.Processes[action.Peer].Name)
	}
	h.Events[i].Message, h.Messages[queue[0]].Received = queue[0], i
	return nil
}

// receipt is the action that takes the message.
func (m Message) receipt() ir.Action {
	return ir.Action{Op: ir.Receive, Peer: m.Channel.From, Label: m.Label}
}
