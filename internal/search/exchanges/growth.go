package exchanges

import (
	"context"
	"encoding/binary"
	"slices"

	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// An exchange has two threads for each process: its sends and its receives. A stretch is a set of
// messages that is contiguous on every thread, and brings each back to the state it started in.
// If one can repeat at will, the exchange grows without end and no k exists.

// Giving up is sound: the search over k goes on, and brings a longer exchange.
const maxStretchWork = 20_000_000

type thread struct {
	messages []replay.MessageID
	first    int          // where it starts among its process's actions
	states   []ir.StateID // the model's state before each message, and after the last
}

// span is a range of places on a thread. The zero span is empty.
type span struct{ low, high int }

type stretchFinder struct {
	ctx     context.Context
	model   *reduced.Model
	run     *replay.Execution
	size    int
	actions [][]ir.Action // by process
	threads []thread      // twice the process for sends, and the next for receives
	places  map[replay.MessageID][]threadPlace
	tried   map[string]bool
	work    int
}

type threadPlace struct{ thread, at int }

// findStretch returns messages of the exchange that can repeat at will, or nil.
func findStretch(ctx context.Context, m *reduced.Model, e *replay.Execution, exchange []replay.MessageID) []replay.MessageID {
	f := &stretchFinder{
		ctx: ctx, model: m, run: e, size: len(exchange), actions: make([][]ir.Action, e.Processes),
		threads: make([]thread, 2*e.Processes), places: map[replay.MessageID][]threadPlace{}, tried: map[string]bool{},
	}
	for i, event := range e.Events {
		if event.Op == ir.Silent {
			continue
		}
		p, step := event.Process, e.Run[i].Move
		if _, inside := slices.BinarySearch(exchange, event.Message); inside {
			n := 2*int(p) + int(event.Op)
			t := &f.threads[n]
			if len(t.messages) == 0 {
				t.first = len(f.actions[p])
			}
			f.places[event.Message] = append(f.places[event.Message], threadPlace{n, len(t.messages)})
			t.states = append(t.states[:len(t.messages)], m.Class(p, e.From[i]), m.Class(p, step.To))
			t.messages = append(t.messages, event.Message)
		}
		f.actions[p] = append(f.actions[p], step.Action)
	}
	for _, seed := range exchange {
		spans, at := make([]span, len(f.threads)), f.places[seed][0]
		spans[at.thread] = span{at.at, at.at + 1}
		if stretch := f.widen(spans); stretch != nil {
			return stretch
		}
	}
	return nil
}

// widen tries the stretches that contain the spans.
func (f *stretchFinder) widen(spans []span) []replay.MessageID {
	f.close(spans)
	var key []byte
	for _, s := range spans {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(s.low)), uint64(s.high))
	}
	if f.tried[string(key)] || f.work > maxStretchWork || f.ctx.Err() != nil {
		return nil
	}
	f.tried[string(key)] = true
	for n, s := range spans {
		if states := f.threads[n].states; s.high > 0 && states[s.low] != states[s.high] {
			return f.widenToLoop(spans, n)
		}
	}
	if stretch := f.messages(spans); f.repeats(spans, len(stretch)) {
		return stretch
	}
	for n, s := range spans {
		if s.high > 0 {
			if stretch := f.widenToLoop(spans, n); stretch != nil {
				return stretch
			}
		}
	}
	return nil
}

func (f *stretchFinder) widenToLoop(spans []span, n int) []replay.MessageID {
	states := f.threads[n].states
	for low := spans[n].low; low >= 0 && f.work <= maxStretchWork; low-- {
		f.work += len(states)
		for high := spans[n].high; high < len(states); high++ {
			if loop := (span{low, high}); states[low] == states[high] && loop != spans[n] {
				wider := slices.Clone(spans)
				wider[n] = loop
				if stretch := f.widen(wider); stretch != nil {
					return stretch
				}
				break
			}
		}
	}
	return nil
}

// close widens the spans until each message in them is in them at both its ends.
func (f *stretchFinder) close(spans []span) {
	for changed := true; changed; {
		changed = false
		for _, m := range f.messages(spans) {
			for _, p := range f.places[m] {
				wider := span{p.at, p.at + 1}
				if s := spans[p.thread]; s.high > 0 {
					wider = span{min(s.low, p.at), max(s.high, p.at+1)}
				}
				changed = changed || wider != spans[p.thread]
				spans[p.thread] = wider
			}
		}
	}
}

func (f *stretchFinder) messages(spans []span) []replay.MessageID {
	var all []replay.MessageID
	for n, s := range spans {
		all = append(all, f.threads[n].messages[s.low:s.high]...)
	}
	f.work += len(spans) + 10*len(all)
	slices.Sort(all)
	return slices.Compact(all)
}

// repeats reports whether any number of copies of the stretch is a real run and one exchange.
// A cycle of queue-order constraints needs each thread at most once to get from one copy to a
// later one. So if a few more copies than there are threads can be run, any number can.
func (f *stretchFinder) repeats(spans []span, length int) bool {
	copies := 3
	for _, t := range f.threads {
		if len(t.messages) > 0 {
			copies++
		}
	}
	// A copy of a matched message cannot pass a copy of an unmatched one.
	matched := map[ir.Channel]bool{}
	for _, id := range f.messages(spans) {
		m := f.run.Messages[id]
		if was, ok := matched[m.Channel]; ok && was != (m.Received != replay.Never) {
			return false
		}
		matched[m.Channel] = m.Received != replay.Never
	}
	s := &script{actions: slices.Clone(f.actions), ends: slices.Repeat([]ir.StateID{reduced.Anywhere}, len(f.actions))}
	for n, t := range slices.Backward(f.threads) {
		old, low, high := s.actions[n/2], t.first+spans[n].low, t.first+spans[n].high
		s.actions[n/2] = slices.Concat(old[:low], slices.Repeat(old[low:high], copies), old[high:])
	}
	f.work += 100 * (len(f.run.Events) + copies*length)
	run, err := s.schedule(f.model)
	if err != nil {
		return false
	}
	e, err := f.model.Replay(run)
	return err == nil && len(e.Worst().Messages) == f.size+(copies-1)*length
}
