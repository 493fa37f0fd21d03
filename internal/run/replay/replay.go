package replay

import (
	"errors"
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/ir"
)

// Step is a process making a move out of the state that it is in.
type Step struct {
	Process ir.ProcessID
	Move    *process.Move
}

// Run is a sequence of steps from the initial configuration.
type Run []Step

// Execution is a run that real queues allow, with all that it leads to. Its messages are
// numbered in the order of their sends. It serves the goroutine that its explorer serves.
type Execution struct {
	History
	Model    *process.Model
	Explorer process.Explorer // whose numbers and moves these are
	Run      Run
	From     []ir.StateID // by Index: the state that the step leaves
	Final    []ir.StateID // by process
	Loop     *Loop        // nil unless the run goes on for ever
	Neglect  *Neglect     // nil unless it is known what no continuation serves

	choices []int32  // by Index: the move's place among those that the explorer offered
	inboxes [][]lane // by receiver, in rising order
	split   bool     // a receive may overtake the messages of other senders, as no real queue allows
}

// lane is a queue, with its messages from the oldest on.
type lane struct {
	id       ir.Lane
	messages []MessageID
}

// Replay runs the steps with the model's kind of queues, and fails at the first that cannot be
// taken. A move must be one that the explorer offers there, or a copy of one.
func Replay(m *process.Model, x process.Explorer, run Run) (*Execution, error) {
	return start(m, x, len(run)).follow(run)
}

func start(m *process.Model, x process.Explorer, steps int) *Execution {
	n := len(m.Processes)
	e := &Execution{
		History: History{Processes: n, Events: make([]Event, 0, steps), Messages: make([]Message, 0, steps/2)},
		Model:   m, Explorer: x, Run: make(Run, 0, steps), From: make([]ir.StateID, 0, steps), Final: make([]ir.StateID, n),
		choices: make([]int32, 0, steps), inboxes: make([][]lane, n),
	}
	for p := range ir.ProcessID(n) {
		e.Final[p] = x.Initial(p)
	}
	return e
}

func (e *Execution) follow(run Run) (*Execution, error) {
	for i, step := range run {
		if err := e.take(step); err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return e, nil
}

func (e *Execution) take(step Step) error {
	p, move := step.Process, step.Move
	if p < 0 || int(p) >= e.Processes || move == nil {
		return errors.New("there is no such process or move")
	}
	m := NoMessage
	if move.Op == ir.Receive {
		if m = e.next(p, process.Message{From: move.Peer, Label: move.Label}); m == NoMessage {
			return fmt.Errorf("%s receives %s from %s, which is not next in its queue",
				e.Model.Processes[p].Name, e.Explorer.Label(move.Label).Text, e.Model.Processes[move.Peer].Name)
		}
	}
	moves := e.moves(p, m)
	choice := placeOf(move, moves)
	if choice < 0 {
		return fmt.Errorf("%s has no such move in state %s", e.Model.Processes[p].Name, e.Describe(p).Name)
	}
	e.apply(p, m, moves, choice)
	return nil
}

func placeOf(move *process.Move, moves []process.Move) int32 {
	for i := range moves {
		if move == &moves[i] {
			return int32(i)
		}
	}
	return int32(slices.IndexFunc(moves, func(m process.Move) bool {
		return m.Action == move.Action && m.To == move.To && m.Lost == move.Lost && m.Pos == move.Pos
	}))
}

// moves lists what a process can do with a message, or by itself if that is NoMessage.
func (e *Execution) moves(p ir.ProcessID, m MessageID) []process.Move {
	if m == NoMessage {
		return e.State(p).Own
	}
	return e.reaction(e.Final[p], m).Moves
}

// reaction is what the message's receiver does with it in a state.
func (e *Execution) reaction(s ir.StateID, m MessageID) process.Reaction {
	return e.Explorer.Take(e.Messages[m].Channel.To, s, e.Messages[m].content())
}

// next finds the message that a receive takes, or NoMessage if another stands in its way.
func (e *Execution) next(p ir.ProcessID, wanted process.Message) MessageID {
	for _, m := range e.lane(process.QueueOf(e.Model.Queues, e.Explorer, p, wanted)).messages {
		switch content := e.Messages[m].content(); {
		case content == wanted:
			return m
		case e.Model.Queues == ir.Unordered, e.split && content.From != wanted.From:
		case !e.reaction(e.Final[p], m).Deferred:
			return NoMessage
		}
	}
	return NoMessage
}

// apply makes one of the moves that a process has with a message, or by itself.
func (e *Execution) apply(p ir.ProcessID, m MessageID, moves []process.Move, choice int32) {
	move, at := &moves[choice], Index(len(e.Run))
	e.Run, e.From, e.choices = append(e.Run, Step{p, move}), append(e.From, e.Final[p]), append(e.choices, choice)
	e.Final[p] = move.To
	switch sent := e.add(p, move.Action); move.Op {
	case ir.Send:
		queue := e.lane(e.QueueOf(sent))
		queue.messages = append(queue.messages, sent)
	case ir.Receive:
		e.Events[at].Message, e.Messages[m].Received = m, at
		queue := e.lane(e.QueueOf(m))
		copy(queue.messages[1:], queue.messages[:slices.Index(queue.messages, m)])
		queue.messages = queue.messages[1:]
	}
}

func (e *Execution) lane(q process.Queue) *lane {
	i, found := slices.BinarySearchFunc(e.inboxes[q.To], q.Lane, func(l lane, id ir.Lane) int { return int(l.id - id) })
	if !found {
		e.inboxes[q.To] = slices.Insert(e.inboxes[q.To], i, lane{id: q.Lane})
	}
	return &e.inboxes[q.To][i]
}

// Detach returns the same execution on an explorer of its own, for another goroutine.
// It asks nothing of the old explorer, which may therefore have been halted.
func (e *Execution) Detach() *Execution { return e.on(e.Model.Open(nil)) }

func (e *Execution) on(x process.Explorer) *Execution {
	fresh := start(e.Model, x, len(e.Run))
	for i, event := range e.Events {
		m := NoMessage
		if event.Op == ir.Receive {
			m = event.Message
		}
		fresh.apply(event.Process, m, fresh.moves(event.Process, m), e.choices[i])
	}
	fresh.Loop, fresh.Neglect = e.Loop, e.Neglect
	return fresh
}

// State is the state that a process ends in.
func (e *Execution) State(p ir.ProcessID) *process.State { return e.Explorer.State(p, e.Final[p]) }

// Describe describes the state that a process ends in.
func (e *Execution) Describe(p ir.ProcessID) process.Description {
	return e.Explorer.Describe(p, e.Final[p])
}

// QueueOf names the queue that carries a message.
func (e *Execution) QueueOf(m MessageID) process.Queue {
	return process.QueueOf(e.Model.Queues, e.Explorer, e.Messages[m].Channel.To, e.Messages[m].content())
}

// Passed lists the older messages that a receive left in their places, because its state defers them.
func (e *Execution) Passed(i Index) []MessageID {
	event := e.Events[i]
	if event.Op != ir.Receive || e.Model.Queues == ir.Unordered || !e.Explorer.State(event.Process, e.From[i]).Defers {
		return nil
	}
	var passed []MessageID
	for id := range event.Message {
		if m := e.Messages[id]; m.Channel.To == event.Process && (m.Received == Never || m.Received > i) && e.QueueOf(id) == e.QueueOf(event.Message) {
			passed = append(passed, id)
		}
	}
	return passed
}
