package main

import (
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

func TestARunIsCutAtItsLimits(t *testing.T) {
	for _, c := range []struct {
		limits
		script string
		cut    outcome
	}{
		{limits{time.Minute, 1 << 30}, "true", ""},
		{limits{50 * time.Millisecond, 1 << 30}, "exec sleep 600", outOfTime},
		{limits{time.Minute, 100 << 20}, "exec dd if=/dev/zero of=/dev/null bs=200M", outOfMemory},
	} {
		if e := execute(t.Context(), t.TempDir(), c.limits, "sh", "-c", c.script); e.cut != c.cut || e.peak == 0 {
			t.Errorf("%s: got %+v, want %q", c.script, e, c.cut)
		}
	}
}

// The queues of storage have no bound, so Spin ends in a state that unbounded queues would leave.
func TestTheRealPeers(t *testing.T) {
	if findABC() == "" || findProgram("spin") == "" || findProgram("gcc") == "" {
		t.Skip("berkeley-abc, spin or gcc is not installed")
	}
	binary := filepath.Join(t.TempDir(), "symsync")
	if out, err := exec.Command("go", "build", "-o", binary, "../cmd/symsync").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	b := benchOf(t, "-symsync", binary, "-cases", "paper/(storage|german-direct)$", "-limit", "2m", "-repeats", "2")
	storage, german := row{benchCase: b.cases[0]}, row{b.cases[1], map[tool]result{}}
	for _, c := range []struct {
		row
		tool    tool
		outcome outcome
		verdict string
	}{
		{german, pdr, noK, ""},
		{german, bdd, finished, "unsafe, k = 1"},
		{german, pdr, finished, "unsafe"},
		{german, spin, finished, stuck},
		{storage, spin, finished, jammed},
	} {
		got := b.measure(t.Context(), job{c.row, c.tool, b.limits})
		if got.outcome != c.outcome || got.verdict != c.verdict || got.claims.answers[anyFault] != (c.verdict != "" && c.verdict != jammed) {
			t.Errorf("%s on %s: got %+v", c.tool, c.name, got)
		}
		german.results[c.tool] = got
	}
}
