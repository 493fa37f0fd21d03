package encode_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	_ "symsync/bdd"
	"symsync/encode"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/testkit/cases"
	"symsync/internal/work"
	"symsync/ir"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// compare has ABC's pdr decide each goal, and expects what the BDD engine finds. It returns that.
func compare(t *testing.T, sys *ir.System, k int) map[engine.Goal]bool {
	abc, dir := cases.Program(t, "berkeley-abc"), t.TempDir()
	m, err := reduced.New(t.Context(), sys, true)
	must(t, err)
	reached, script := map[engine.Goal]bool{}, ""
	goals := []engine.Goal{engine.Violation}
	for id := range m.Properties {
		goals = append(goals, engine.Goal(id))
	}
	for i, goal := range goals {
		q := &engine.Query{Model: m, K: k, Goals: []engine.Goal{goal}, Off: engine.CoarseB, Meter: work.Until(context.Background(), work.Unlimited)}
		q.Found = func(engine.Goal, *engine.Witness) error { reached[goal] = true; return nil }
		_, err := engine.BDD(t.Context(), q)
		must(t, err)
		machine, err := symbolic.NewMachine(q)
		must(t, err)
		var file bytes.Buffer
		must(t, encode.WriteMachine(&file, machine, machine.Goal(goal), nil))
		must(t, os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".aig")), file.Bytes(), 0o600))
		script += fmt.Sprintf("read %d.aig; pdr; ", i)
	}
	cmd := exec.CommandContext(t.Context(), abc, "-c", script)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	verdicts := regexp.MustCompile("Property proved|was asserted").FindAllString(string(out), -1)
	if err != nil || len(verdicts) != len(goals) {
		t.Fatalf("%v:\n%s", err, out)
	}
	for i, goal := range goals {
		if (verdicts[i] == "was asserted") != reached[goal] {
			t.Errorf("k = %d, goal %d: ABC says %q, but the BDD engine reached it: %v", k, goal, verdicts[i], reached[goal])
		}
	}
	return reached
}

func TestABCAgreesOnTheTraps(t *testing.T) {
	for _, row := range cases.Own(t) {
		if !strings.HasPrefix(row.File, "traps/") {
			continue
		}
		t.Run(row.Name(), func(t *testing.T) {
			t.Parallel()
			least := row.K
			if row.Never {
				least = 3
			}
			for k := max(1, least-1); k <= least; k++ {
				if violated := compare(t, row.Load(t), k)[engine.Violation]; violated != (row.Never || k < least) {
					t.Errorf("k = %d: violated: %v", k, violated)
				}
			}
		})
	}
}

// A silently starts in one of five states, whose numbers leave three codes unused. Only one of
// them makes an orphan, and only a mixture of two, or an unused code, could reach another fault.
func TestABCAgreesOnSeveralInitialStates(t *testing.T) {
	sys := cases.Parse(t, "model", `
		.outputs A .state graph  s tau a  s tau b  s tau c  s tau d  a B!x z  b B!y y  y B!y z  c C!x x  x B!x z  d B!x w  w B!x z  z tau z  .marking s .end
		.outputs B .state graph  s tau t  t A?x u  t A?y v  v A?y u  u A?x s  .marking s .end
		.outputs C .state graph  .marking s .end`)
	for _, sys.Queues = range []ir.Queues{ir.Mailbox, ir.Pairwise} {
		if reached := compare(t, sys, 1); len(reached) != 1 || !reached[engine.Goal(ir.Orphan)] {
			t.Errorf("%s: reached %v", sys.Queues, reached)
		}
	}
}
