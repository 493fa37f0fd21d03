package main

import (
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func benchOf(t *testing.T, args ...string) *bench {
	t.Helper()
	s, err := parseArguments(append([]string{"-root", ".."}, args...))
	if err != nil {
		t.Fatal(err)
	}
	return &bench{s, t.TempDir()}
}

func mustContain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in\n%s", part, text)
		}
	}
}

func TestALadderSkipsWhatIsHopelessButNotWhatATargetNeeds(t *testing.T) {
	b := benchOf(t, "-cases", "^(commit/(4|6|8|9|16)|burst/2)$", "-tools", "explicit,bdd")
	rows := b.runAll(t.Context(), io.Discard, func(_ context.Context, j job) result {
		if j.tool == explicit && j.size > 4 {
			return result{outcome: outOfTime, usage: usage{wall: j.limits.time}}
		}
		return result{outcome: finished, verdict: "safe", claims: faultClaim(false), usage: usage{wall: 200 * time.Millisecond}}
	})
	mustContain(t, tables(b.tools, rows),
		"| commit/6 | safe | 200 ms | > 10 s |\n| commit/8 | safe | 200 ms | skipped |\n| commit/9 | safe | 200 ms | > 25 s |\n"+
			"| commit/16 | safe | 200 ms | skipped |\n| burst/2 | safe | 200 ms | 200 ms |\n",
		"| over 125 times (200 ms against > 25 s) | yes |")
	picture := plot(b.tools, rows)
	if err := xml.Unmarshal([]byte(picture), new(struct{})); err != nil || strings.Contains(picture, "NaN") {
		t.Errorf("%v in\n%s", err, picture)
	}
	// The legend has one hollow dot.
	if hollow := strings.Count(picture, `r="3" fill="white"`); hollow != 3 {
		t.Errorf("got %d hollow dots, want 3", hollow)
	}
}

func TestAMissingPeerIsShownAndFailsNothing(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	b := benchOf(t, "-cases", "tiny")
	b.tools = []tool{pdr, spin}
	rows := b.runAll(t.Context(), io.Discard, b.measure)
	mustContain(t, b.describe(t.Context())+tables(b.tools, rows), "ABC missing, Spin missing", "| tiny |  | missing | missing |")
	if err := problems(rows); err != nil {
		t.Error(err)
	}
}

func TestJudgingTargets(t *testing.T) {
	run := func(o outcome, seconds time.Duration) result {
		return result{outcome: o, usage: usage{wall: seconds * time.Second}}
	}
	within, ratio := target{engine: bdd, within: 5 * time.Second}, target{engine: bdd, rival: spin, ratio: 20}
	for _, c := range []struct {
		target
		ours, theirs result
		want         string
	}{
		{within, run(finished, 4), result{}, "4 s: yes"},
		{within, run(finished, 6), result{}, "6 s: **no**"},
		{within, run(outOfTime, 10), result{}, "`bdd`: > 10 s: **no**"},
		{within, run(outOfTime, 1), result{}, "`bdd`: > 1 s: not settled"},
		{within, run(outOfMemory, 1), result{}, "`bdd`: out of memory at 1 s: **no**"},
		{ratio, run(finished, 1), run(finished, 30), "30 times (1 s against 30 s): yes"},
		{ratio, run(finished, 2), run(finished, 30), "15 times (2 s against 30 s): **no**"},
		{ratio, run(finished, 2), run(outOfTime, 30), "over 15 times (2 s against > 30 s): not settled"},
		{ratio, run(outOfTime, 10), run(finished, 3), "`bdd`: > 10 s: **no**"},
		{ratio, run(finished, 1), run(failed, 30), "`spin`: FAILED: not settled"},
		{ratio, run(finished, 1), run(missing, 0), "`spin`: missing: not settled"},
	} {
		figure, standing := c.judge(row{results: map[tool]result{bdd: c.ours, spin: c.theirs}})
		if got := fmt.Sprint(figure, ": ", standing); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestEveryCaseHasAModelAndEveryTargetACase(t *testing.T) {
	cases := builtInCases("..")
	for _, c := range cases {
		if _, err := os.Stat(c.file); err != nil {
			t.Error(err)
		}
	}
	for _, goal := range targets {
		if !slices.ContainsFunc(cases, func(c benchCase) bool { return c.name == goal.name }) {
			t.Errorf("no case is named %s", goal.name)
		}
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	for _, args := range []string{"-tools sat", "-tools pdr", "-cases (", "-cases nothing", "-memory lots", "-repeats 0", "absent.sym"} {
		if _, err := parseArguments(strings.Fields(args)); err == nil {
			t.Errorf("%s was accepted", args)
		}
	}
}

func TestUpdateKeepsTheRestOfThePage(t *testing.T) {
	if _, err := updatedPage("..", ""); err != nil {
		t.Error(err)
	}
	root := t.TempDir()
	for page, want := range map[string]string{
		"a\n" + beginMarker + "old" + endMarker + "\nz": "a\n" + beginMarker + "\n![Wall time against size](benchmarks.svg)\n\nnew\n\n" + endMarker + "\nz",
		endMarker + beginMarker:                         endMarker + beginMarker,
	} {
		if err := writeFile(filepath.Join(root, pagePath), page); err != nil {
			t.Fatal(err)
		}
		err := updateDocs(root, "new\n", "<svg/>")
		if got, _ := os.ReadFile(filepath.Join(root, pagePath)); string(got) != want || (err != nil) != (page == want) {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
}
