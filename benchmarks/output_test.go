package main

import (
	"fmt"
	"testing"
)

const (
	pdrProof      = "Verification of invariant with 49 clauses was successful.  Time =     0.00 sec\nProperty proved.  Time =     0.15 sec\n"
	pdrRefutation = "Output 0 of miter \"m\" was asserted in frame 4.  Time =     0.04 sec\n"
)

// pan is the output of Spin's verifier, which always lists the kinds of error that it looks for.
func pan(remarks string, errors int) execution {
	return execution{stdout: fmt.Sprintf("%s\n\tassertion violations\t+\n\tinvalid end states\t+\n\n"+
		"State-vector 100 byte, depth reached 399, errors: %d\n1.2e+08 states, stored\n", remarks, errors)}
}

func TestReadingTheToolsOutput(t *testing.T) {
	const cut = "\nWarning: Search not completed"
	for i, c := range []struct {
		got     result
		outcome outcome
		verdict string
	}{
		{readPDR(execution{stdout: pdrProof}), finished, "safe"},
		{readPDR(execution{stdout: pdrRefutation}), finished, "unsafe"},
		{readPDR(execution{stdout: "Property UNDECIDED."}), gaveUp, ""},
		{readPDR(execution{stdout: "Cannot open input file"}), failed, ""},
		{readSpin(pan("", 0)), finished, "no error within the bound"},
		{readSpin(pan("pan:1: invalid end state (at depth 23)"+cut, 1)), finished, stuck},
		{readSpin(pan("pan:1: assertion violated 0 (at depth 3)"+cut, 1)), finished, "unsafe"},
		{readSpin(pan("error: max search depth too small", 0)), gaveUp, ""},
		{readSpin(pan("pan:1: depth limit reached (at depth 10)"+cut, 1)), gaveUp, ""},
		{readSpin(pan("pan: out of memory"+cut, 0)), outOfMemory, ""},
		{readSpin(pan("Interrupted"+cut, 0)), gaveUp, ""},
		{readSpin(pan("pan:1: aborting (at depth 0)"+cut, 1)), failed, ""},
		{readSpin(execution{}), failed, ""},
		{readEngine(execution{stdout: `{"verdict": "safe", "synchronizability": {"status": "synchronizable", "k": 2}}`}), finished, "safe, k = 2"},
		{readEngine(execution{code: 3, stdout: `{"verdict": "unknown", "unrolled": {"depth": 7}}`}), finished, "no fault to depth 7"},
		{readEngine(execution{code: 1, stdout: `{"verdict": "unsafe", "stopped": "the memory limit of 1 GiB was reached"}`}), outOfMemory, "unsafe"},
		{readEngine(execution{code: 3, stdout: `{"verdict": "unknown", "stopped": "too many shapes"}`}), gaveUp, "unknown"},
		{readEngine(execution{code: 4, stdout: `{"verdict": "safe"}`}), failed, ""},
		{readEngine(execution{stdout: `{}`}), failed, ""},
	} {
		if c.got.outcome != c.outcome || c.got.verdict != c.verdict {
			t.Errorf("%d: got %+v, want %s and %q", i, c.got, c.outcome, c.verdict)
		}
	}
	if got := readSpin(pan("", 0)).states; got != 120_000_000 {
		t.Errorf("got %g states", got)
	}
}
