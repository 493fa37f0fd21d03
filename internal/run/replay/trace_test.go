package replay_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

// parse reads session types, and a run in which "A" is process 0 taking its first transition, and
// "B'" is process 1 taking its second.
func parse(t *testing.T, queues ir.Queues, types, steps string) (*ir.System, replay.Run) {
	sys := cases.Parse(t, "test", types)
	sys.Queues = queues
	var run replay.Run
	states := map[ir.ProcessID]ir.StateID{}
	for p, process := range sys.Processes {
		states[ir.ProcessID(p)] = process.Initial
	}
	for _, word := range strings.Fields(steps) {
		p, edge := ir.ProcessID(word[0]-'A'), len(word)-1
		step := replay.Step{Process: p, Move: &process.Move{}}
		if s, ok := states[p]; ok && edge < len(sys.Processes[p].States[s].Out) {
			step = replay.StepOf(p, &sys.Processes[p].States[s].Out[edge])
			states[p] = step.Move.To
		}
		run = append(run, step)
	}
	return sys, run
}

func play(sys *ir.System, run replay.Run) (*replay.Execution, error) {
	m := process.FromTables(sys)
	return replay.Replay(m, m.Open(nil), run)
}

const race = "A: C!a; end B: C!b; end C: A?a; B?b; end"

func TestReplayRefusesWhatQueuesDoNotAllow(t *testing.T) {
	for _, steps := range []string{"C", "B A C", "A A", "A'", "D"} {
		if _, err := play(parse(t, ir.Mailbox, race, steps)); err == nil {
			t.Errorf("%q replays", steps)
		}
	}
	if _, err := play(parse(t, ir.Pairwise, race, "B A C C")); err != nil {
		t.Error(err)
	}
}

func TestReaches(t *testing.T) {
	const (
		twoQueues = "A: C!x; end B: C!y; end C: {A?a; end, B?b; end}"
		waitsOnB  = "A: C!x; end B: A?z; end C: {A?a; end, B?b; end}"
	)
	for _, c := range []struct {
		queues             ir.Queues
		types, steps, want string
	}{
		{ir.Mailbox, race, "A B C C", ""},
		{ir.Mailbox, race, "B", "reception"},
		{ir.Pairwise, race, "B", ""},
		{ir.Mailbox, "A: B?a; end B: A?b; end", "", "deadlock"},
		{ir.Mailbox, "A: B!a; end B: end", "A", "orphan"},
		{ir.Mailbox, "A: B!a; B?b; end B: end", "A", "orphan"},
		{ir.Pairwise, "A: B!a; B?b; end B: end", "A", "deadlock orphan"},
		{ir.Pairwise, twoQueues, "A", ""},
		{ir.Pairwise, twoQueues, "A B", "reception"},
		{ir.Pairwise, waitsOnB, "A", "deadlock"},
		{ir.Mailbox, waitsOnB, "A", "reception"},
	} {
		e, err := play(parse(t, c.queues, c.types, c.steps))
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for id, p := range e.Model.Properties {
			if e.Reaches(ir.PropertyID(id)) {
				got = append(got, p.Kind.String())
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%v %q after %q: got %v, want %q", c.queues, c.types, c.steps, got, c.want)
		}
	}
}

func TestWaitingInAnEndStateIsNoDeadlock(t *testing.T) {
	sys, run := parse(t, ir.Mailbox, "A: B?a; end B: end", "")
	sys.Processes[0].States[sys.Processes[0].Initial].End = true
	if e, _ := play(sys, run); e.Reaches(ir.PropertyID(ir.Deadlock)) {
		t.Error("got a deadlock")
	}
}

func TestOrderErrorNamesEachMailboxOfTheCycle(t *testing.T) {
	// C must get B's message before A's, and D must get A's before B's. E's leftover has no part in it.
	sys, _ := parse(t, ir.Mailbox, "A: C!x; D!a; E!z; end B: D!y; C!b; end C: B?b; end D: A?a; end E: end", "")
	_, err := replay.Schedule(sys, [][]process.EdgeID{{0, 0, 0}, {0, 0}, {0}, {0}, {}}, nil)
	if order, ok := errors.AsType[*replay.OrderError](err); !ok || !slices.Equal(order.Mailboxes, []ir.ProcessID{2, 3}) {
		t.Errorf("got %v", err)
	}
}

func TestShortenDropsInterleavedLoops(t *testing.T) {
	sys, run := parse(t, ir.Mailbox, `
		A: rec x . {B!ask; B?yes; x, B!bye; end}
		B: rec x . A?ask; A!yes; x
		C: rec x . D!tick; x
		D: rec x . C?tick; x`, strings.Repeat("A C B B D A ", 2000)+"A'")
	e, _ := play(sys, run)
	short := replay.Trim(e, nil, func(e *replay.Execution) bool { return e.Reaches(ir.PropertyID(ir.Reception)) })
	if want := run[len(run)-1]; len(short.Run) != 1 || short.Run[0].Move.Action != want.Move.Action {
		t.Errorf("got %d steps, want %v", len(short.Run), want)
	}
}

func TestShortenGivesUpWithinItsBudget(t *testing.T) {
	sys, run := parse(t, ir.Mailbox, "A: rec x . B!a; x B: rec x . A?a; x", strings.Repeat("A B ", 3000))
	replayed := 0
	e, _ := play(sys, run)
	short := replay.Trim(e, nil, func(e *replay.Execution) bool {
		replayed += len(e.Run)
		return len(e.Run) == len(run)
	})
	if !slices.Equal(short.Run, e.Run) || replayed > 4_000_000 {
		t.Errorf("kept %d of %d steps, and replayed %d", len(short.Run), len(run), replayed)
	}
}
