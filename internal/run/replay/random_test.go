package replay_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/ir"
)

func TestMain(m *testing.M) {
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.checks", "2000")
	os.Exit(m.Run())
}

// randomRun draws a run, together with a system of straight-line processes that can make it.
func randomRun(t *rapid.T, queues ir.Queues) (*ir.System, *replay.Execution) {
	sys := &ir.System{Queues: queues, Labels: []string{"a"}}
	for p := range rapid.IntRange(2, 4).Draw(t, "processes") {
		sys.Processes = append(sys.Processes, ir.Process{Name: fmt.Sprint("P", p), States: []ir.State{{}}})
	}
	var (
		run      replay.Run
		inFlight []process.Channel
	)
	someone := rapid.Int32Range(0, int32(len(sys.Processes)-1))
	for range rapid.IntRange(8, 20).Draw(t, "steps") {
		p, action := ir.ProcessID(someone.Draw(t, "process")), ir.Action{Op: ir.Silent}
		switch choice := rapid.IntRange(0, 6).Draw(t, "choice"); {
		case choice%2 == 1 && len(inFlight) > 0:
			queue := replay.QueueOf(queues, rapid.SampledFrom(inFlight).Draw(t, "queue"))
			head := slices.IndexFunc(inFlight, func(c process.Channel) bool { return replay.QueueOf(queues, c) == queue })
			p, action = inFlight[head].To, ir.Action{Op: ir.Receive, Peer: inFlight[head].From}
			inFlight = slices.Delete(inFlight, head, head+1)
		case choice < 6:
			action = ir.Action{Op: ir.Send, Peer: ir.ProcessID(someone.Draw(t, "peer"))}
			inFlight = append(inFlight, process.Channel{From: p, To: action.Peer})
		}
		states := &sys.Processes[p].States
		(*states)[len(*states)-1].Out = []ir.Transition{{Action: action, To: ir.StateID(len(*states))}}
		*states, run = append(*states, ir.State{}), append(run, replay.StepOf(p, &(*states)[len(*states)-1].Out[0]))
	}
	e, err := play(sys, run)
	if err != nil {
		t.Fatal(err)
	}
	return sys, e
}

func pathsOf(e *replay.Execution) [][]process.EdgeID {
	paths := make([][]process.EdgeID, e.Processes)
	for _, step := range e.Run {
		paths[step.Process] = append(paths[step.Process], 0)
	}
	return paths
}

// byDefinition finds the largest component, and whether one is bad, from every edge of the conflict graph.
func byDefinition(e *replay.Execution) (largest int, bad bool) {
	reaches := make([][]bool, len(e.Messages))
	for m := range reaches {
		reaches[m] = make([]bool, len(reaches))
		reaches[m][m] = true
	}
	var turns [][2]replay.MessageID
	for i, a := range e.Events {
		for _, b := range e.Events[i+1:] {
			if a.Process == b.Process && a.Op != ir.Silent && b.Op != ir.Silent {
				reaches[a.Message][b.Message] = true
				if a.Op == ir.Receive && b.Op == ir.Send {
					turns = append(turns, [2]replay.MessageID{a.Message, b.Message})
				}
			}
		}
	}
	for via := range reaches {
		for from := range reaches {
			for to := range reaches {
				reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
			}
		}
	}
	for m := range reaches {
		size := 0
		for other := range reaches {
			if reaches[m][other] && reaches[other][m] {
				size++
			}
		}
		largest = max(largest, size)
	}
	return largest, slices.ContainsFunc(turns, func(turn [2]replay.MessageID) bool { return reaches[turn[1]][turn[0]] })
}

func TestWorstAgreesWithTheDefinition(t *testing.T) {
	cycles := 0
	rapid.Check(t, func(t *rapid.T) {
		_, e := randomRun(t, ir.Pairwise)
		worst := e.Worst()
		if largest, bad := byDefinition(e); worst.Bad != bad || !bad && len(worst.Messages) != largest {
			t.Fatalf("got %+v, want size %d and bad %v", worst, largest, bad)
		}
		if !worst.Bad {
			return
		}
		cycles++
		for i, c := range worst.Cycle {
			before, after, next := e.Events[c.Before], e.Events[c.After], e.Events[worst.Cycle[(i+1)%len(worst.Cycle)].Before]
			if c.Before >= c.After || before.Process != after.Process || after.Message != next.Message ||
				i == 0 && (before.Op != ir.Receive || after.Op != ir.Send) {
				t.Fatalf("edge %d of %v is wrong", i, worst.Cycle)
			}
		}
	})
	if cycles < 20 {
		t.Errorf("only %d runs had a bad cycle", cycles)
	}
}

// headsOf gives the channel of each mailbox's first unreceived message.
func headsOf(e *replay.Execution) map[ir.ProcessID]process.Channel {
	heads := map[ir.ProcessID]process.Channel{}
	for _, m := range slices.Backward(e.Messages) {
		if m.Received == replay.Never {
			heads[m.Channel.To] = m.Channel
		}
	}
	return heads
}

// interleaves tries every way to finish a run, for one whose end passes a test.
func interleaves(sys *ir.System, run replay.Run, length int, accept func(*replay.Execution) bool, seen map[string]bool) bool {
	e, err := play(sys, run)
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
	if seen[key] || len(run) == length {
		return !seen[key] && accept(e)
	}
	seen[key] = true
	for p := range ir.ProcessID(e.Processes) {
		out := sys.Processes[p].States[e.Final[p]].Out
		if len(out) > 0 && interleaves(sys, append(slices.Clip(run), replay.StepOf(p, &out[0])), length, accept, seen) {
			return true
		}
	}
	return false
}

func TestScheduleFindsAMailboxOrderExactlyWhenOneExists(t *testing.T) {
	refused := 0
	rapid.Check(t, func(t *rapid.T) {
		sys, e := randomRun(t, ir.Pairwise)
		sys.Queues = ir.Mailbox
		var head *process.Channel
		for _, m := range e.Messages {
			if m.Received == replay.Never && rapid.Bool().Draw(t, "head") {
				head = &m.Channel
			}
		}
		accept := func(e *replay.Execution) bool { return head == nil || headsOf(e)[head.To] == *head }
		run, err := replay.Schedule(sys, pathsOf(e), head)
		if err == nil {
			if got, err := play(sys, run); err != nil || len(run) != len(e.Run) || !accept(got) {
				t.Fatalf("%v is no answer: %v", run, err)
			}
			return
		}
		refused++
		if !errors.As(err, new(*replay.OrderError)) || interleaves(sys, nil, len(e.Run), accept, map[string]bool{}) {
			t.Fatalf("refused wrongly: %v", err)
		}
	})
	if refused < 20 {
		t.Errorf("only %d runs were refused", refused)
	}
}

func TestPairwiseRunsAreScheduledExchangeByExchange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sys, e := randomRun(t, ir.Pairwise)
		run, err := replay.Schedule(sys, pathsOf(e), nil)
		if err != nil {
			t.Fatal(err)
		}
		if e, err = play(sys, run); err != nil {
			t.Fatal(err)
		}
		var order []int
		numbers := e.Exchanges()
		for _, event := range e.Events {
			if event.Op != ir.Silent {
				order = append(order, numbers[event.Message])
			}
		}
		if !slices.IsSorted(order) {
			t.Fatalf("the exchanges are mixed: %v", order)
		}
	})
}

func TestShortenKeepsWhatItIsAskedTo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		_, e := randomRun(t, ir.Queues(rapid.IntRange(0, 1).Draw(t, "queues")))
		want := e.Worst()
		keep := func(e *replay.Execution) bool {
			worst := e.Worst()
			return worst.Bad == want.Bad && len(worst.Messages) == len(want.Messages)
		}
		short := replay.Trim(e, nil, keep)
		if again, err := replay.Replay(e.Model, e.Explorer, short.Run); err != nil || !keep(again) {
			t.Fatalf("%v no longer serves: %v", short.Run, err)
		}
		if len(short.Run) > 0 {
			if shorter, _ := replay.Replay(e.Model, e.Explorer, short.Run[:len(short.Run)-1]); keep(shorter) {
				t.Fatalf("the last step of %v is not needed", short.Run)
			}
		}
	})
}
