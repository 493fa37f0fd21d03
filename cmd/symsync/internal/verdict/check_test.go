package verdict

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"symsync"
	"symsync/internal/show/report"
)

func text(t *testing.T, r *symsync.Result, o symsync.Options, width int) string {
	t.Helper()
	var out strings.Builder
	if err := (report.Terminal{Width: width}).Stream(&out).Finish(OfCheck(r, o)); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestAnUnknownSaysHowFarItGotAndWhatCanHelp(t *testing.T) {
	type (
		result  = symsync.Result
		options = symsync.Options
	)
	three, floods := &symsync.Bounded{Bound: 3}, []symsync.Queue{{To: "B", From: "A"}}
	for _, c := range []struct {
		result    result
		options   options
		want, not string // lists, split at |
	}{
		{result{Engine: symsync.BMC, Unrolled: &symsync.Unrolled{Depth: 20, K: 2}}, options{}, "no fault within 20 exchanges at k = 2|--depth 40|--engine bdd", "--bound"},
		{result{Unrolled: &symsync.Unrolled{Depth: 7, K: 1}, Stopped: "time ran out"}, options{}, "Stopped early: time ran out.|within 7 exchanges", "--depth"},
		{result{Bounded: three}, options{}, "no fault with queues of up to 3 messages|--bound 6", "grow"},
		{result{Bounded: &symsync.Bounded{States: 9}}, options{}, "ended after 9 states|--bound 2", "grow"},
		{result{Bounded: three, Growing: floods}, options{}, "The queue from A to B can grow for ever.|Limit the sends", "--bound"},
		{result{Bounded: three, Growing: floods}, options{Bound: 3}, "Leave out --bound", "--bound 6"},
		{result{Stopped: "the timeout of 1s was reached"}, options{}, "a longer --timeout", "--memory"},
		{result{Stopped: "the timeout of 1s was reached, and before that the memory limit of 1 GiB was reached"}, options{}, "more --memory", "--timeout"},
		{result{}, options{Method: symsync.ByExchanges}, "Leave out --method", "--bound"},
	} {
		c.result.Verdict, c.result.Synchronizability.Status = symsync.Unknown, symsync.SyncUnknown
		c.result.Properties = []symsync.Property{{Kind: symsync.Deadlock, Status: symsync.Undecided}}
		got := text(t, &c.result, c.options, 200)
		for want := range strings.SplitSeq("UNKNOWN: no fault was found|"+c.want, "|") {
			if !strings.Contains(got, want) || strings.Contains(got, c.not) {
				t.Errorf("want %q and not %q in\n%s", want, c.not, got)
			}
		}
	}
}

func oneSend() *symsync.Witness {
	return &symsync.Witness{
		Summary: "A waits.", Processes: []symsync.Process{{Name: "A"}},
		Steps: []symsync.Step{{Process: "A", Op: symsync.Send, ID: "m1", Peer: "A", Label: "Tick", Exchange: 1}},
	}
}

func TestASafeResultFitsAScreenAndHasNoChart(t *testing.T) {
	r := &symsync.Result{
		Verdict: symsync.Safe, Unchecked: []symsync.Kind{symsync.Stuck},
		Synchronizability: symsync.Synchronizability{Status: symsync.Never, Cause: symsync.BadCycle, Witness: oneSend()},
	}
	proof := &symsync.Proof{Queues: 4, Folded: 2}
	for _, kind := range []symsync.Kind{symsync.Deadlock, symsync.Orphan, symsync.Reception} {
		r.Properties = append(r.Properties, symsync.Property{Kind: kind, Status: symsync.Holds, By: symsync.ByQueues, Proof: proof})
	}
	for i := range 30 {
		for _, kind := range []symsync.Kind{symsync.Assertion, symsync.Invariant, symsync.Reachable, symsync.Eventually} {
			r.Properties = append(r.Properties, symsync.Property{Kind: kind, Name: fmt.Sprint("Claim", i), Status: symsync.Holds})
		}
		r.Warnings = append(r.Warnings, symsync.Warning{Kind: symsync.UnsentMessage, Name: "Stop"})
	}
	got := text(t, r, symsync.Options{}, 80)
	if strings.Count(got, "\n") > 23 || strings.Contains(got, "Tick") {
		t.Error(got)
	}
	for _, want := range []string{"30 assertions", "2 of 4 queues folded", "No k exists", "--live"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestAWarningWithARunStandsRightUnderTheVerdict(t *testing.T) {
	r := &symsync.Result{
		Verdict: symsync.Safe, Properties: []symsync.Property{{Kind: symsync.Deadlock, Status: symsync.Holds}},
		Warnings: []symsync.Warning{{Kind: symsync.StuckProcess, Name: "A waits.", Witness: oneSend()}},
	}
	got := text(t, r, symsync.Options{}, 80)
	if lines := strings.Split(got, "\n"); lines[3] != "== Warning: a process can be stuck for ever ==" || strings.Count(got, "A waits.") != 1 || !strings.Contains(got, "Tick") {
		t.Error(got)
	}
}

func TestWhatWasLeftOpenIsNamed(t *testing.T) {
	r := &symsync.Result{
		Verdict: symsync.Unsafe, LeftOpen: true, Synchronizability: symsync.Synchronizability{Status: symsync.SyncUnknown},
		Properties: []symsync.Property{{Kind: symsync.Deadlock, Status: symsync.Violated, Witness: oneSend()}, {Kind: symsync.Orphan, Status: symsync.Undecided}},
	}
	if got := text(t, r, symsync.Options{}, 200); !strings.Contains(got, "1 property and the least k. --full") || strings.Contains(got, "Next:") {
		t.Error(got)
	}
}

// fill gives every field a value, so that a field which one form of a witness lacks is missed.
func fill(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0))
	case reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i))
		}
	case reflect.String:
		v.SetString(string(symsync.Receive))
	case reflect.Bool:
		v.SetBool(true)
	default:
		v.SetInt(7)
	}
}

func TestBothFormsOfAWitnessHaveTheSameJSON(t *testing.T) {
	var public *symsync.Witness
	fill(reflect.ValueOf(&public).Elem())
	want, _ := json.Marshal(public)
	if got, err := json.Marshal(model{}.witness(public)); err != nil || string(got) != string(want) {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}
