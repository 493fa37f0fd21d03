package bmc_test

import (
	"bytes"
	"context"
	"os/exec"
	"strings"
	"testing"

	"symsync/bmc"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/explicit"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/testkit/cases"
	"symsync/internal/work"
	"symsync/ir"
)

// nearest is the fewest exchanges that show a fault or a violation of k = 2, or -1.
func nearest(t *testing.T, sys *ir.System) int {
	m, err := reduced.New(t.Context(), sys, false)
	if err != nil {
		t.Fatal(err)
	}
	fewest := -1
	goals := []engine.Goal{engine.Violation, engine.Goal(ir.Deadlock), engine.Goal(ir.Orphan), engine.Goal(ir.Reception)}
	q := &engine.Query{Model: m, K: 2, Goals: goals, Off: engine.AllReductions, Meter: work.Until(context.Background(), work.Unlimited)}
	q.Found = func(_ engine.Goal, w *engine.Witness) error {
		if fewest < 0 {
			fewest = len(w.Exchanges)
		}
		return nil
	}
	if _, err := explicit.Search(t.Context(), q); err != nil {
		t.Fatal(err)
	}
	return fewest
}

func TestCaDiCaLSatisfiesTheExportFromTheFirstFaultOn(t *testing.T) {
	cadical := cases.Program(t, "cadical")
	for _, row := range cases.Own(t) {
		if !strings.HasPrefix(row.File, "traps/") {
			continue
		}
		sys := row.Load(t)
		first := nearest(t, sys)
		for _, depth := range []int{max(0, first-1), max(0, first), first + 5} {
			var formula bytes.Buffer
			if err := bmc.WriteDIMACS(t.Context(), &formula, sys, 2, depth); err != nil {
				t.Fatal(err)
			}
			cmd, want := exec.CommandContext(t.Context(), cadical, "-q", "-n"), "s UNSATISFIABLE\n"
			if cmd.Stdin = &formula; first >= 0 && depth >= first {
				want = "s SATISFIABLE\n"
			}
			if out, _ := cmd.CombinedOutput(); string(out) != want {
				t.Errorf("%s at depth %d: got %q, want %q", row.Name(), depth, out, want)
			}
		}
	}
}
