package symsync

import (
	"encoding/json"
	"reflect"
	"testing"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search"
	"symsync/internal/work"
	"symsync/ir"
)

// waiter is a model in which A waits for B, which has finished.
func waiter(queues ir.Queues) (*ir.System, *process.Model) {
	sys := &ir.System{Queues: queues, Labels: []string{"Go"}, Processes: []ir.Process{
		{Name: "A", States: []ir.State{{Name: "Wait", Out: []ir.Transition{{Action: ir.Action{Op: ir.Receive, Peer: 1}}}}}},
		{Name: "B", States: []ir.State{{Name: "Done"}}},
	}}
	return sys, process.FromTables(sys)
}

func TestAnAdvisoryAnswerIsAtMostAWarning(t *testing.T) {
	_, m := waiter(ir.Mailbox)
	run, err := replay.Replay(m, m.Open(work.Until(t.Context(), work.Unlimited)), nil)
	if err != nil {
		t.Fatal(err)
	}
	m.Warnings = []process.Warning{{Kind: process.MissingMachine, Text: "a doubt"}}
	r := newResult(Options{}, &search.Findings{Model: m, Unmet: []ir.Part{{Kind: ir.MessagePart, Name: "Go"}}, Answers: []search.Answer{
		{Property: process.Property{Kind: ir.Orphan}, Status: search.Holds, By: search.Queues},
		{Property: process.Property{Kind: ir.Stuck, Advisory: true}, ID: ir.PropertyID(ir.Deadlock), Status: search.Violated, Run: run},
		{Property: process.Property{Kind: ir.Unread, Advisory: true}},
	}})
	if want := []Property{{Kind: Orphan, Status: Holds, By: ByQueues}}; r.Verdict != Safe || !reflect.DeepEqual(r.Unchecked, []Kind{Unread}) || !reflect.DeepEqual(r.Properties, want) {
		t.Errorf("%s with %+v, but for %v", r.Verdict, r.Properties, r.Unchecked)
	}
	if w := r.Warnings; len(w) != 3 || w[0].Kind != StuckProcess || w[0].Witness == nil || w[1].Kind != MissingMachine || w[2].Kind != UnsentMessage {
		t.Errorf("the warnings are %+v", w)
	}
}

func TestFlowIsUnknownWithoutEveryLocalState(t *testing.T) {
	sys, m := waiter(ir.Mailbox)
	for _, f := range []*search.Findings{{Model: m}, {Model: m, Listing: sys, Partial: true}} {
		if got, _ := json.Marshal(newResult(Options{}, f).Flow); string(got) != `{"bounded":false,"processes":[],"unknown":true}` {
			t.Errorf("got %s", got)
		}
	}
}

func TestAGrowingQueueIsNamedByItsKind(t *testing.T) {
	for queues, want := range map[ir.Queues]string{ir.Mailbox: `[{"to":"A"}]`, ir.Pairwise: `[{"to":"A","from":"B"}]`, ir.Channels: `[{"to":"A","channel":1}]`} {
		_, m := waiter(queues)
		if got, _ := json.Marshal(newResult(Options{}, &search.Findings{Model: m, Growing: []process.Queue{{Lane: 1}}}).Growing); string(got) != want {
			t.Errorf("%s: got %s", queues, got)
		}
	}
}
