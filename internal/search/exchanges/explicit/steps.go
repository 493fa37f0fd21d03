package explicit

import (
	"encoding/binary"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// visitor is given a successor and the exchange that leads to it. Both last only for the call.
type visitor func(next config, step *engine.Exchange)

// stepper holds what successors needs between calls.
type stepper struct {
	singles    []*prime.Shape // by channel: matched, then unmatched
	finder     *prime.Finder
	words      [][]*prime.Word           // by process and state
	larger     map[string][]*prime.Shape // by vector of local states
	ends       map[shapeAt][]outcome
	remembered int // the bytes in those two

	key          []byte
	queued, next config
	step         engine.Exchange
	single       outcome
}

type shapeAt struct {
	shape  *prime.Shape
	states string
}

func newStepper(q *engine.Query, l *layout) stepper {
	words := make([][]*prime.Word, len(q.Model.Processes))
	for p, process := range q.Model.Processes {
		words[p] = make([]*prime.Word, len(process.States))
	}
	return stepper{
		singles: prime.Singles(q.Model), finder: prime.NewFinder(q.Model, q.K, q.Meter), words: words,
		larger: map[string][]*prime.Shape{}, ends: map[shapeAt][]outcome{},
		queued: l.blank(), next: l.blank(), single: outcome{make([]ir.StateID, 2), make([]reduced.Payload, 1)},
	}
}

func (s *search) successors(c config, visit visitor) {
	for p := range ir.ProcessID(s.processes) {
		state := s.local(c, p)
		for moves := state.Moves; len(moves) > 0; {
			port := moves[0].Port
			same := state.On(port)
			if moves = moves[len(same):]; !port.Receives() {
				s.sendOne(c, port.Channel(), same, visit)
			}
		}
	}
	if s.K == 1 {
		return
	}
	for _, shape := range s.shapesAt(c) {
		for _, held := range append([]prime.Index{prime.None}, shape.Heads()...) {
			if s.begin(c, shape, held) {
				for _, o := range s.outcomesAt(c, shape) {
					s.finish(&o, visit)
				}
			}
		}
	}
}

// sendOne visits the exchanges of one message, which are nearly all there are.
func (s *search) sendOne(c config, channel reduced.ChannelID, sends []reduced.Move, visit visitor) {
	o, ends := &s.single, s.model.Channels[channel].Channel
	if matched := s.singles[2*channel]; s.begin(c, matched, prime.None) {
		for _, send := range sends {
			receiver := s.local(c, ends.To)
			if ends.From == ends.To {
				receiver = &s.model.Processes[ends.To].States[send.To]
			}
			for _, receive := range receiver.With(channel.ReceivePort(), send.Payload) {
				o.payloads[0], o.states[0], o.states[1] = send.Payload, receive.To, send.To
				if ends.From < ends.To {
					o.states[0], o.states[1] = send.To, receive.To
				}
				s.finish(o, visit)
			}
		}
	}
	for _, held := range [...]prime.Index{prime.None, 0} {
		if s.begin(c, s.singles[2*channel+1], held) {
			for _, send := range sends {
				o.payloads[0], o.states[0] = send.Payload, send.To
				s.finish(o, visit)
			}
		}
	}
}

// begin does all that depends on the shape alone, and reports whether the exchange is possible.
func (s *search) begin(c config, shape *prime.Shape, held prime.Index) bool {
	s.Meter.Spend(work.Units(30 + len(shape.Messages)*(15+10*len(s.rows))))
	_, inTail := s.heldOn(c)
	holds := held != prime.None
	if holds && (inTail || !s.tails) || inTail && !s.follows(c, shape) {
		return false
	}
	copy(s.queued, c)
	if !s.enqueue(s.queued, shape, held) {
		return false
	}
	if holds || inTail {
		s.observe(s.queued, shape)
	}
	s.step.Shape, s.step.Held = shape, held
	return true
}

// finish visits the configurations in which the begun exchange has the outcome.
func (s *search) finish(o *outcome, visit visitor) {
	next, shape, held := s.next, s.step.Shape, s.step.Held
	copy(next, s.queued)
	s.step.Payloads = o.payloads
	for i, part := range shape.Parts {
		next.set(s.states[part.Process], uint64(o.states[i]))
	}
	switch _, inTail := s.heldOn(next); {
	case held != prime.None:
		next.set(s.payload, uint64(o.payloads[held]))
		for _, head := range s.heads {
			next.set(head, 0)
		}
	case !inTail:
		for i, message := range shape.Messages {
			if c := message.Channel; s.heads != nil && message.Head && next.get(s.heads[c]) == 0 {
				next.set(s.heads[c], uint64(s.kindOf[c][o.payloads[i]])+1)
			}
		}
	case s.K > 1:
		for _, part := range shape.Parts {
			next.add(s.owe.of(part.Process))
			visit(next, &s.step)
			next.drop(s.owe.of(part.Process))
		}
		return
	}
	visit(next, &s.step)
}

func (s *search) shapesAt(c config) []*prime.Shape {
	s.key = s.key[:0]
	for p := range ir.ProcessID(s.processes) {
		s.key = binary.AppendUvarint(s.key, uint64(s.state(c, p)))
	}
	shapes, known := s.larger[string(s.key)]
	if known {
		return shapes
	}
	empty := make([]*prime.Word, s.processes)
	for p := range ir.ProcessID(s.processes) {
		state := s.state(c, p)
		if s.words[p][state] == nil {
			s.words[p][state] = prime.Empty(s.model, p, state)
		}
		empty[p] = s.words[p][state]
	}
	err := s.finder.Find(empty, func(shape *prime.Shape, _ bool) {
		shapes = append(shapes, shape)
		s.account()
	})
	if err != nil {
		work.Halt(err)
	}
	s.larger[string(s.key)] = shapes
	s.remembered += 80 + len(s.key) + 8*cap(shapes)
	return shapes
}

func (s *search) outcomesAt(c config, shape *prime.Shape) []outcome {
	s.key = s.key[:0]
	for _, part := range shape.Parts {
		s.key = binary.AppendUvarint(s.key, uint64(s.state(c, part.Process)))
	}
	ends, known := s.ends[shapeAt{shape, string(s.key)}]
	if !known {
		starts := make([]ir.StateID, len(shape.Parts))
		for i, part := range shape.Parts {
			starts[i] = s.state(c, part.Process)
		}
		ends = outcomes(s.Meter, s.model, shape, starts)
		s.ends[shapeAt{shape, string(s.key)}] = ends
		s.remembered += 100 + len(ends)*(80+4*len(starts)+4*len(shape.Messages))
	}
	return ends
}
