package explicit

import (
	"encoding/binary"
	"slices"

	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// outcome is one way for an exchange to end, with payloads that bring it about.
type outcome struct {
	states   []ir.StateID // by part
	payloads []reduced.Payload
}

// attempt is an exchange in progress. A part's receives start from a guess at the state that its
// sends will reach. So a message is received as soon as it is sent, and its payload forgotten:
// otherwise n messages in flight would make exponentially many attempts.
type attempt struct {
	cursors  []cursor
	payloads []reduced.Payload
}

type cursor struct{ sending, guess, receiving ir.StateID }

// filling tries all payloads in a shape.
type filling struct {
	meter    *work.Meter
	model    *reduced.Model
	shape    *prime.Shape
	attempts []attempt
	needed   []bool // by message: its payload still matters
}

// outcomes lists the ways for a shape to end that differ in a state or in a queue's head.
func outcomes(meter *work.Meter, m *reduced.Model, shape *prime.Shape, starts []ir.StateID) []outcome {
	f := filling{meter, m, shape, []attempt{{cursors: make([]cursor, len(starts))}}, make([]bool, len(shape.Messages))}
	for n, start := range starts {
		f.guess(n, start)
	}
	sent, received := make([]int, len(starts)), make([]int, len(starts))
	for i := range prime.Index(len(shape.Messages)) {
		for n, part := range shape.Parts {
			if sent[n] < len(part.Sends) && part.Sends[sent[n]] == i {
				sent[n]++
				f.send(n, i, sent[n] == len(part.Sends))
			}
		}
		for n, part := range shape.Parts {
			for ; received[n] < len(part.Receives) && part.Receives[received[n]] <= i; received[n]++ {
				f.receive(n, part.Receives[received[n]])
			}
		}
	}
	var all []outcome
	for _, a := range f.attempts {
		states := make([]ir.StateID, len(starts))
		for n, c := range a.cursors {
			states[n] = c.receiving
		}
		all = append(all, outcome{states, a.payloads})
	}
	return all
}

func (f *filling) states(part int) []reduced.State {
	return f.model.Processes[f.shape.Parts[part].Process].States
}

func (f *filling) guess(part int, start ir.StateID) {
	reached := []ir.StateID{start}
	for _, i := range f.shape.Parts[part].Sends {
		var next []ir.StateID
		for _, s := range reached {
			for _, move := range f.states(part)[s].On(f.shape.Messages[i].Channel.SendPort()) {
				next = append(next, move.To)
			}
		}
		slices.Sort(next)
		reached = slices.Compact(next)
	}
	f.advance(part, func(a attempt, keep func(cursor, []reduced.Payload)) {
		for _, s := range reached {
			keep(cursor{start, s, s}, a.payloads)
		}
	})
}

func (f *filling) send(part int, i prime.Index, last bool) {
	message := f.shape.Messages[i]
	f.needed[i] = message.Matched || message.Head
	f.advance(part, func(a attempt, keep func(cursor, []reduced.Payload)) {
		c := a.cursors[part]
		for _, move := range f.states(part)[c.sending].On(message.Channel.SendPort()) {
			if !last || move.To == c.guess {
				keep(cursor{move.To, c.guess, c.receiving}, append(slices.Clip(a.payloads), move.Payload))
			}
		}
	})
}

func (f *filling) receive(part int, i prime.Index) {
	f.needed[i] = false
	f.advance(part, func(a attempt, keep func(cursor, []reduced.Payload)) {
		c := a.cursors[part]
		for _, move := range f.states(part)[c.receiving].With(f.shape.Messages[i].Channel.ReceivePort(), a.payloads[i]) {
			keep(cursor{c.sending, c.guess, move.To}, a.payloads)
		}
	})
}

// advance moves one part's cursor in every attempt, and keeps one attempt of each kind.
func (f *filling) advance(part int, move func(a attempt, keep func(cursor, []reduced.Payload))) {
	var kept []attempt
	var key []byte
	seen := map[string]bool{}
	for _, a := range f.attempts {
		move(a, func(moved cursor, payloads []reduced.Payload) {
			f.meter.Spend(work.Units(300 + 20*len(a.cursors)))
			cursors := slices.Clone(a.cursors)
			cursors[part], key = moved, key[:0]
			for _, c := range cursors {
				for _, s := range [...]ir.StateID{c.sending, c.guess, c.receiving} {
					key = binary.AppendUvarint(key, uint64(s))
				}
			}
			for i, payload := range payloads {
				if f.needed[i] {
					key = binary.AppendUvarint(key, uint64(payload))
				}
			}
			if !seen[string(key)] {
				seen[string(key)] = true
				kept = append(kept, attempt{cursors, payloads})
			}
		})
	}
	f.attempts = kept
}
