package replay_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/work"
	"symsync/ir"
)

// deferring makes a model's states put off the messages that they would refuse, where a test says so.
func deferring(m *process.Model, defers func(ir.ProcessID, ir.StateID, process.Message) bool) *process.Model {
	wrapped := *m
	wrapped.Open = func(meter *work.Meter) process.Explorer { return deferrer{m.Open(meter), defers} }
	return &wrapped
}

type deferrer struct {
	process.Explorer
	defers func(ir.ProcessID, ir.StateID, process.Message) bool
}

func (d deferrer) State(p ir.ProcessID, s ir.StateID) *process.State {
	state := *d.Explorer.State(p, s)
	state.Defers = state.Between
	return &state
}

func (d deferrer) Take(p ir.ProcessID, s ir.StateID, m process.Message) process.Reaction {
	r := d.Explorer.Take(p, s, m)
	r.Deferred = len(r.Moves) == 0 && d.State(p, s).Between && d.defers(p, s, m)
	return r
}

// someOrder tries every interleaving of straight-line processes, for one that reaches the target
// after all the steps.
func someOrder(m *process.Model, x process.Explorer, done, todo replay.Run, id ir.PropertyID, seen map[string]bool) bool {
	e, err := replay.Replay(m, x, done)
	if err != nil {
		return false
	}
	queues := make([][]ir.ProcessID, e.Processes)
	for _, m := range e.Messages {
		if m.Received == replay.Never {
			queues[m.Channel.To] = append(queues[m.Channel.To], m.Channel.From)
		}
	}
	key := fmt.Sprint(e.Final, queues)
	if seen[key] || len(todo) == 0 {
		return !seen[key] && e.Reaches(id)
	}
	seen[key] = true
	for p := range ir.ProcessID(e.Processes) {
		i := slices.IndexFunc(todo, func(s replay.Step) bool { return s.Process == p })
		if i >= 0 && someOrder(m, x, append(slices.Clip(done), todo[i]), slices.Delete(slices.Clone(todo), i, i+1), id, seen) {
			return true
		}
	}
	return false
}

func TestReorderFindsAnOrderExactlyWhenOneExists(t *testing.T) {
	var reordered, refused int
	rapid.Check(t, func(t *rapid.T) {
		sys, split := randomRun(t, ir.Pairwise)
		sys.Queues = ir.Mailbox
		all := &ir.Formula{Op: ir.And}
		for p := range sys.Processes {
			// Each process ends up waiting for one sender, so that others' messages are refused.
			states := sys.Processes[p].States
			last := len(states) - 1
			states[last].Out = []ir.Transition{{Action: ir.Action{Op: ir.Receive, Peer: ir.ProcessID(rapid.IntRange(0, len(sys.Processes)-1).Draw(t, "awaited"))}}}
			all.Args = append(all.Args, &ir.Formula{Op: ir.In, Process: ir.ProcessID(p), States: append(make([]bool, last), true)})
		}
		sys.Claims = []ir.Property{{Kind: ir.Reachable, Target: all}}
		mask := rapid.SampledFrom([]int{0, 0, 0x1111, 0x8421, 0x5a5a}).Draw(t, "deferred")
		m := deferring(process.FromTables(sys), func(_ ir.ProcessID, s ir.StateID, m process.Message) bool {
			return mask>>(int(s)%4*4+int(m.From))&1 == 1
		})
		x := m.Open(nil)
		for _, id := range []ir.PropertyID{ir.PropertyID(ir.Reception), process.FirstOwn} {
			e, broken := replay.Reorder(m, x, split.Run, id)
			if e != nil {
				if again, err := replay.Replay(m, x, e.Run); err != nil || !again.Reaches(id) || broken != nil {
					t.Fatalf("%v is no answer: %v", e.Run, err)
				}
				if _, err := replay.Replay(m, x, split.Run); err != nil {
					reordered++
				}
				continue
			}
			if someOrder(m, x, nil, split.Run, id, map[string]bool{}) || id == process.FirstOwn && len(broken) == 0 {
				t.Fatalf("property %d is refused wrongly, blaming %v", id, broken)
			}
			if len(broken) > 0 {
				refused++
			}
		}
	})
	if reordered < 100 || refused < 20 {
		t.Errorf("only %d runs were reordered, and %d refused", reordered, refused)
	}
}

func TestReorder(t *testing.T) {
	const deadlock, orphan, reception = ir.PropertyID(ir.Deadlock), ir.PropertyID(ir.Orphan), ir.PropertyID(ir.Reception)
	for _, c := range []struct {
		name, types, steps string
		id                 ir.PropertyID
		length             int
		broken             []process.Queue
	}{
		{"the refused message goes first", race, "A B", reception, 2, nil},
		{"a cause comes first", "A: C!a; B!go; end B: A?go; C!b; end C: B?b; A?a; A?z; end", "A A B B C C", deadlock, 0, []process.Queue{{To: 2}}},
		{"the target does not need the bad part", "A: C!a; B!go; end B: A?go; C!b; end C: B?b; end D: D!x; end", "A A B B C D", orphan, 1, nil},
		{"one message is taken twice", "A: B!a; end B: A?a; A?a; A!z; end", "A B B B", orphan, 0, nil},
		{"a receive is listed before its send", "A: B!a; end B: A?a; A?z; end", "B A", deadlock, 2, nil},
	} {
		sys, run := parse(t, ir.Mailbox, c.types, c.steps)
		m := process.FromTables(sys)
		e, broken := replay.Reorder(m, m.Open(nil), run, c.id)
		if (e != nil) != (c.length > 0) || e != nil && (len(e.Run) != c.length || !e.Reaches(c.id)) || !slices.Equal(broken, c.broken) {
			t.Errorf("%s: got %v, blaming %v", c.name, e, broken)
		}
	}
}
