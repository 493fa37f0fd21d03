package exchanges

import (
	"encoding/binary"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/work"
	"symsync/ir"
)

// An exchange has two threads for each process: its sends and its receives. A stretch is a set of
// messages that is contiguous on every thread, and brings each back to the state it started in.
// If one can repeat at will, the exchange grows without end and no k exists.

// Giving up is sound: the search over k goes on, and brings a longer exchange.
const maxStretchWork = 100 * work.Millisecond

// classOf gives states that behave alike one number.
type classOf func(ir.ProcessID, ir.StateID) ir.StateID

type thread struct {
	messages []replay.MessageID
	first    int          // where it starts among its process's actions
	states   []ir.StateID // the class of the state before each message, and after the last
}

// span is a range of places on a thread. The zero span is empty.
type span struct{ low, high int }

type stretchFinder struct {
	meter   *work.Meter
	run     *replay.Execution
	size    int
	actions [][]ir.Action // by process
	threads []thread      // twice the process for sends, and the next for receives
	places  map[replay.MessageID][]threadPlace
	tried   map[string]bool
	work    work.Units
}

type threadPlace struct{ thread, at int }

// findStretch returns messages of the exchange that can repeat at will, or nil.
func findStretch(e *replay.Execution, exchange []replay.MessageID, class classOf, meter *work.Meter) []replay.MessageID {
	f := &stretchFinder{
		meter: meter, run: e, size: len(exchange), actions: make([][]ir.Action, e.Processes),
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
			t.states = append(t.states[:len(t.messages)], class(p, e.From[i]), class(p, step.To))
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

func (f *stretchFinder) spend(operations int) {
	const cost = 5
	f.work += cost * work.Units(operations)
	f.meter.Spend(cost * work.Units(operations))
}

// widen tries the stretches that contain the spans.
func (f *stretchFinder) widen(spans []span) []replay.MessageID {
	f.close(spans)
	var key []byte
	for _, s := range spans {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(s.low)), uint64(s.high))
	}
	if f.tried[string(key)] || f.work > maxStretchWork {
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
		f.spend(len(states))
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
	f.spend(len(spans) + 10*len(all))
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
	matched := map[process.Channel]bool{}
	for _, id := range f.messages(spans) {
		m := f.run.Messages[id]
		if was, ok := matched[m.Channel]; ok && was != (m.Received != replay.Never) {
			return false
		}
		matched[m.Channel] = m.Received != replay.Never
	}
	actions := slices.Clone(f.actions)
	for n, t := range slices.Backward(f.threads) {
		old, low, high := actions[n/2], t.first+spans[n].low, t.first+spans[n].high
		actions[n/2] = slices.Concat(old[:low], slices.Repeat(old[low:high], copies), old[high:])
	}
	f.spend(100 * (len(f.run.Events) + copies*length))
	var steps replay.Run
	for p := range actions {
		path, ok := f.perform(ir.ProcessID(p), actions[p])
		if !ok {
			return false
		}
		steps = append(steps, path...)
	}
	run, err := replay.Interleave(f.run.Model.Queues, len(actions), steps, nil)
	if err != nil {
		return false
	}
	e, err := replay.Replay(f.run.Model, f.run.Explorer, run)
	return err == nil && len(e.Worst().Messages) == f.size+(copies-1)*length
}

// perform finds a path of the process that has the actions, and any silent steps between them.
func (f *stretchFinder) perform(p ir.ProcessID, actions []ir.Action) (path replay.Run, ok bool) {
	type place struct {
		done  int
		state ir.StateID
	}
	type visit struct {
		place
		parent int
		move   *process.Move
	}
	x := f.run.Explorer
	visits := []visit{{place: place{0, x.Initial(p)}}}
	seen := map[place]bool{visits[0].place: true}
	for i := 0; i < len(visits) && f.work <= 2*maxStretchWork; i++ {
		at := visits[i].place
		if at.done == len(actions) {
			for ; i > 0; i = visits[i].parent {
				path = append(path, replay.Step{Process: p, Move: visits[i].move})
			}
			slices.Reverse(path)
			return path, true
		}
		action, choices := actions[at.done], [2][]process.Move{x.State(p, at.state).Own}
		if action.Op == ir.Receive {
			choices[1] = x.Take(p, at.state, process.Message{From: action.Peer, Label: action.Label}).Moves
		}
		f.spend(20 + len(choices[0]) + len(choices[1]))
		for _, moves := range choices {
			for n := range moves {
				next := place{at.done, moves[n].To}
				if moves[n].Action == action {
					next.done++
				} else if moves[n].Op != ir.Silent {
					continue
				}
				if !seen[next] {
					seen[next], visits = true, append(visits, visit{next, i, &moves[n]})
				}
			}
		}
	}
	return nil, false
}
