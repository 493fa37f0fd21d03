package symsync

import (
	"context"
	"encoding/json"
	"testing"

	"symsync/internal/search"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func TestFlowInJSON(t *testing.T) {
	for model, want := range map[string]string{
		"A: rec x . A!a; A!a; A?a; x": `{"bounded":true,"processes":[{"process":"A",` +
			`"sends":{"bounded":true,"longest":2},"receives":{"bounded":true,"longest":1}}]}`,
		"A: A?b; rec x . A!a; x": `{"bounded":false,"processes":[{"process":"A",` +
			`"sends":{"bounded":false,"longest":0,"loop":[{"state":"s1","message":"a","peer":"A","position":{"line":1,"column":17}}]},` +
			`"receives":{"bounded":true,"longest":1}}]}`,
	} {
		sys := cases.Parse(t, "model", model)
		if got, err := json.Marshal(flowOf(&search.Findings{Listing: sys})); err != nil || string(got) != want {
			t.Errorf("%s:\n got %s, %v\nwant %s", model, got, err, want)
		}
	}
}

func TestAStopDoesNotWaitForTheFlowOfAHugeModel(t *testing.T) {
	f := &search.Findings{Listing: &ir.System{}, Statistics: search.Statistics{LocalStates: promptFlow + 1}}
	if flowOf(f).Unknown {
		t.Error("a check that ran to its end has no flow")
	}
	if f.Stopped = context.Canceled; !flowOf(f).Unknown {
		t.Error("the flow was worked out after a stop")
	}
}
