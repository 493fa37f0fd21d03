package report

import (
	"strings"
	"testing"

	"symsync"
)

func TestOpenAnswersSayHowFarTheSearchGot(t *testing.T) {
	for _, c := range []struct {
		result symsync.Result
		want   []string
	}{
		{symsync.Result{Unrolled: &symsync.Unrolled{Depth: 20, K: 2}}, []string{"no fault within 20 exchanges at k = 2", "--depth 40"}},
		{symsync.Result{Unrolled: &symsync.Unrolled{Depth: 7, K: 1}, Stopped: "time ran out"}, []string{"Stopped early: time ran out.", "within 7 exchanges"}},
		{symsync.Result{Bounded: &symsync.Bounded{Bound: 3}}, []string{"no fault with queues of up to 3 messages", "--bound 6"}},
		{symsync.Result{Bounded: &symsync.Bounded{States: 9}}, []string{"ended after 9 states", "--bound 2"}},
		{symsync.Result{Engine: symsync.BDD, Stopped: "time ran out", Synchronizability: symsync.Synchronizability{AtLeast: 12}}, []string{"--engine explicit", "--max-k 1"}},
	} {
		c.result.Verdict, c.result.Synchronizability.Status = symsync.Unknown, symsync.SyncUnknown
		c.result.Properties = []symsync.Property{{Kind: symsync.Deadlock, Status: symsync.Undecided}}
		text := render(t, Terminal{Width: 120}.format, OfCheck(&c.result, nil))
		for _, want := range append(c.want, "UNKNOWN: no fault was found") {
			if !strings.Contains(text, want) {
				t.Errorf("no %q in\n%s", want, text)
			}
		}
	}
}
