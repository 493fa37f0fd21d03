package main

import (
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"symsync"
)

// benchOf names a harmless program as the binary, unless the arguments name another.
func benchOf(t *testing.T, args ...string) *bench {
	t.Helper()
	s, err := parseArguments(append([]string{"-root", "..", "-symsync", os.Args[0], "-results", filepath.Join(t.TempDir(), "results.json")}, args...))
	if err != nil {
		t.Fatal(err)
	}
	return &bench{settings: s, ctx: t.Context(), scratch: t.TempDir(), progress: io.Discard, record: record{}}
}

func took(o outcome, seconds float64) result {
	d := time.Duration(seconds * float64(time.Second))
	return result{Outcome: o, usage: usage{Wall: d, CPU: d, Peak: 1e7}}
}

func TestSpeedUpsKeepTheLossesAndTheBounds(t *testing.T) {
	for _, c := range []struct {
		theirs, ours result
		want         string
	}{
		{took(finished, 30), took(finished, 0.02), "1,500"},
		{took(finished, 1), took(finished, 4), "**0.25**"},
		{took(outOfMemory, 30), took(finished, 2), "over 15"},
		{took(finished, 30), took(outOfTime, 15), "**under 2**"},
		{took(outOfTime, 15), took(outOfTime, 15), ""},
		{took(failed, 30), took(finished, 1), ""},
	} {
		if got := speedUp(c.theirs, c.ours, wall); got != c.want {
			t.Errorf("%+v against %+v: got %q, want %q", c.ours, c.theirs, got, c.want)
		}
	}
}

func TestOnlyASizeFarPastTheLimitIsHopeless(t *testing.T) {
	b := benchOf(t)
	for seconds, want := range map[float64]bool{8: false, 9: true} {
		if got := b.hopeless([]rung{{4, took(finished, 1)}, {5, took(finished, seconds)}}, 6); got != want {
			t.Errorf("after 1 s and %g s: got %v", seconds, got)
		}
	}
}

func TestEachSideIsMeasuredWithoutTheOther(t *testing.T) {
	var measured []string
	race := section{"race", func(b *bench) figure {
		row := []string{}
		for _, s := range []side{rivals, ours} {
			ladder := b.climb(s, string(s), own("m", 0), []int{1, 2, 3}, func(m model, _ []rung) result {
				measured = append(measured, fmt.Sprint(s, m.n))
				return took(map[bool]outcome{true: outOfTime, false: finished}[s == rivals && m.n == 2], float64(m.n))
			})
			row = append(row, top(ladder).time(wall))
		}
		return figure{table: table{row}}
	}}
	results := filepath.Join(t.TempDir(), "results.json")
	for _, c := range [][3]string{
		{"rivals", "rivals1 rivals2", "1 s,not measured"},
		{"ours", "ours1 ours2 ours3", "1 s,3 s"},
		{"none", "", "1 s,3 s"},
		{"ours", "ours1 ours2 ours3", "1 s,3 s"},
	} {
		b := benchOf(t, "-measure", c[0], "-results", results)
		measured = nil
		var err error
		if b.record, err = loadRecord(results); err != nil {
			t.Fatal(err)
		}
		row := b.fill(race).table[0]
		if got := [3]string{c[0], strings.Join(measured, " "), strings.Join(row, ",")}; got != c || b.err() != nil {
			t.Errorf("got %q and %v, want %q", got, b.err(), c)
		}
	}
}

func TestEverySectionIsDrawnFromTheRecordAlone(t *testing.T) {
	b := benchOf(t, "-measure", "none")
	b.record["explicit/rivals"] = &sheet{"a mill", map[string]result{"explicit: commit 4": took(finished, 1), "explicit: commit 7": took(outOfTime, 60)}}
	b.record["explicit/ours"] = &sheet{"a mill", map[string]result{"symsync: commit 4": took(finished, 0.1), "symsync: commit 7": took(finished, 0.2)}}
	b.root = t.TempDir()
	page, err := os.ReadFile(filepath.Join("..", pagePath))
	if err != nil || writeFile(filepath.Join(b.root, pagePath), string(page)) != nil {
		t.Fatal(err)
	}
	for _, s := range sections {
		f := b.fill(s)
		if err := xml.Unmarshal([]byte(f.plot), new(struct{})); err != nil || strings.Contains(f.plot, "NaN") {
			t.Errorf("%v in\n%s", err, f.plot)
		}
		if err := updateDocs(b.root, s.name, f, b.setup()); err != nil {
			t.Error(err)
		}
	}
	updated, _ := os.ReadFile(filepath.Join(b.root, pagePath))
	for _, part := range []string{string(page[:300]), "| commit 4 | 1 s | 10 MB | 100 ms | 10 MB | 10 |\n", "Measured on a mill.\n"} {
		if !strings.Contains(string(updated), part) {
			t.Errorf("%q is not in\n%s", part, updated)
		}
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	for _, args := range []string{"-only abc", "-measure all", "-memory lots", "-repeats 0", "-older ./absent", "model.sym"} {
		if _, err := parseArguments(slices.Concat([]string{"-symsync", os.Args[0]}, strings.Fields(args))); err == nil {
			t.Errorf("%s was accepted", args)
		}
	}
}

// pan is the output of Spin's verifier, which always lists the kinds of error that it looks for.
func pan(remarks string, errors int) execution {
	return execution{stdout: fmt.Sprintf("%s\n\tassertion violations\t+\n\tinvalid end states\t+\n\n"+
		"State-vector 100 byte, depth reached 399, errors: %d\n1.2e+08 states, stored\n", remarks, errors)}
}

func TestOnlyTheRightVerdictCountsAsFinished(t *testing.T) {
	const cut, safe, unsafe = "\nWarning: Search not completed", symsync.Safe, symsync.Unsafe
	for i, c := range []struct {
		got  result
		want outcome
	}{
		{readSpin(pan("", 0), safe), finished},
		{readSpin(pan("", 0), unsafe), failed},
		{readSpin(pan("pan:1: invalid end state (at depth 23)"+cut, 1), unsafe), finished},
		{readSpin(pan("pan:1: assertion violated 0 (at depth 3)"+cut, 1), safe), failed},
		{readSpin(pan("pan:1: depth limit reached (at depth 10)"+cut, 1), unsafe), gaveUp},
		{readSpin(pan("pan: out of memory"+cut, 0), safe), outOfMemory},
		{readSpin(pan("Interrupted"+cut, 0), safe), gaveUp},
		{readSpin(pan("pan:1: aborting (at depth 0)"+cut, 1), unsafe), failed},
		{readSpin(execution{}, safe), failed},
		{readSymsync(execution{stdout: `{"verdict": "safe"}`}, safe), finished},
		{readSymsync(execution{stdout: `{"verdict": "safe"}`}, unsafe), failed},
		{readSymsync(execution{code: 3, stdout: `{"verdict": "unknown"}`}, ""), finished},
		{readSymsync(execution{code: 3, stdout: `{"verdict": "unknown"}`}, safe), gaveUp},
		{readSymsync(execution{code: 1, stdout: `{"verdict": "unsafe", "stopped": "the memory limit of 1 GiB was reached"}`}, unsafe), outOfMemory},
		{readSymsync(execution{code: 4, stdout: `{"verdict": "safe"}`}, safe), failed},
	} {
		if c.got.Outcome != c.want {
			t.Errorf("%d: got %+v, want %s", i, c.got, c.want)
		}
	}
}
