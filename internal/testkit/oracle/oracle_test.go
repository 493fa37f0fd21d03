package oracle_test

import (
	"slices"
	"strings"
	"testing"

	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/oracle"
	"symsync/ir"
)

func TestKnownAnswers(t *testing.T) {
	rows, complete, closed := cases.All(t), 0, 0
	for _, row := range rows {
		got := oracle.Explore(row.Load(t), 3000)
		if got.Complete {
			complete++
		}
		if got.Closed {
			closed++
		}
		if row.Never {
			if got.Complete && !got.Never {
				t.Errorf("%s: k=%d, want never", row.Name(), got.K)
			}
			continue
		}
		if got.Never || got.K > row.K || got.Complete && got.K != row.K {
			t.Errorf("%s: k=%d, never=%v, want k=%d", row.Name(), got.K, got.Never, row.K)
		}
		for kind, want := range row.Faults {
			if got.Reached[kind] != want && (got.Closed || !want) {
				t.Errorf("%s: %s is %v, want %v", row.Name(), ir.Kind(kind), !want, want)
			}
		}
	}
	t.Logf("of %d rows, %d complete and %d closed", len(rows), complete, closed)
	if complete < len(rows)/5 {
		t.Error("too few rows are complete for this test to mean much")
	}
}

func TestSilentStepsEndsAndFailures(t *testing.T) {
	// A may go silently to a state that waits for ever. B never moves.
	sys := cases.Parse(t, "test", `
.outputs A
.state graph
start tau start
start tau wait
wait B ? m done
.marking start
.end
.outputs B
.state graph
.marking idle
.end`)
	got := oracle.Explore(sys, 100)
	if !got.Complete || !got.Reached[ir.Deadlock] || got.Shortest[ir.Deadlock] != 1 || !slices.Equal(got.States[0], []bool{true, true, false}) {
		t.Errorf("got %+v", got)
	}
	wait, idle := &sys.Processes[0].States[1], &sys.Processes[1].States[0]
	if wait.End = true; oracle.Explore(sys, 100).Reached[ir.Deadlock] {
		t.Error("waiting in an end state counts as a deadlock")
	}
	wait.End, idle.Failure = false, "false"
	sys.Claims = []ir.Property{{Kind: ir.Assertion, Target: &ir.Formula{Process: 1, States: []bool{true}}}}
	if got := oracle.Explore(sys, 100).Reached; !slices.Equal(got, []bool{false, false, false, true}) {
		t.Errorf("with a failed process, reached %v", got)
	}
}

func TestEndlessRunsAreNeverComplete(t *testing.T) {
	for text, closed := range map[string]bool{
		"A: rec x . B!a; B?b; x  B: rec x . A?a; A!b; x": true,
		"A: rec x . B!a; x       B: end":                 false,
	} {
		if got := oracle.Explore(cases.Parse(t, "test", text), 1000); got.Complete || got.Closed != closed {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestSurvey(t *testing.T) {
	const (
		swapped = "A: B!a; B!b; end  B: A?b; A?a; end"
		busy    = "  C: rec x . D!c; D?d; x  D: rec x . C?c; C!d; x"
	)
	for _, c := range []struct {
		text   string
		queues ir.Queues
		want   string
	}{
		{swapped, ir.Mailbox, "reception stuck unread"},
		{swapped, ir.Unordered, "reception"},
		{swapped, ir.Channels, ""},
		{"A: B!a; B!b; end  B: A?a; A?b; end", ir.Unordered, "reception"},
		{"A: B!a; B!b; end  B: A?a; end", ir.Channels, "orphan unread"},
		{"A: B!a; end  B: A?b; end", ir.Channels, "deadlock stuck unread"},
		{"A: B!a; end  B: A?b; end", ir.Unordered, "reception stuck unread"},
		{"A: end  B: A?b; end" + busy, ir.Mailbox, "stuck"},
		{"A: C!a; end" + busy, ir.Pairwise, "unread"},
		{"A: rec x . B!a; x  B: rec x . A?a; x", ir.Mailbox, "open"},
		{"A: rec x . B!a; x  B: A?b; end", ir.Mailbox, "reception stuck unread open"},
	} {
		sys := cases.Parse(t, "test", c.text)
		sys.Queues = c.queues
		for l := range sys.Labels {
			sys.Lanes = append(sys.Lanes, ir.Lane(l))
		}
		a := oracle.Survey(sys, 100)
		var got []string
		for i, is := range append(a.Reached, a.Stuck, a.Unread, !a.Closed) {
			if is {
				got = append(got, []string{"deadlock", "orphan", "reception", "stuck", "unread", "open"}[i])
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s (%s): got %v, want %s", c.text, c.queues, got, c.want)
		}
	}
}
