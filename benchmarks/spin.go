package main

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"symsync"
)

// form is one of the two Promela texts of a model.
type form string

const (
	idiomatic form = "idiomatic"
	exported  form = "exported"
)

// buildSpin makes the verifier, ./pan. The result is finished if that went well.
func (b *bench) buildSpin(f family, m model, text form) result {
	for _, program := range []string{"spin", "gcc"} {
		if _, err := exec.LookPath(program); err != nil {
			return result{Outcome: missing, Note: program + " is not installed"}
		}
	}
	steps := [][]string{{"cp", filepath.Join(b.root, m.file+".pml"), "model.pml"}, slices.Concat([]string{"spin"}, m.constants(), []string{"-a", "model.pml"})}
	if text == exported {
		// The text must not pass through this process: Linux counts our peak memory into each child's.
		export := []string{"sh", "-c", `exec "$@" >model.pml`, "export", b.symsync, "export", "--to", "promela", "--bound", strconv.Itoa(f.queue(m.n))}
		steps = [][]string{append(export, b.input(m)...), {"spin", "-a", "model.pml"}}
	}
	// Only a limit: states are stored at their true size.
	vector := fmt.Sprint("-DVECTORSZ=", 2048+4*m.n*(f.queue(m.n)+16))
	built := result{Outcome: finished}
	for _, step := range append(steps, []string{"gcc", b.optimise, "-w", "-DSAFETY", vector, "-o", "pan", "pan.c"}) {
		e := execute(b.ctx, b.scratch, limits{b.buildLimit, b.memory}, step...)
		switch built.Build += e.Wall; {
		case e.cut != "":
			return result{Outcome: notBuilt, Note: fmt.Sprintf("%s ran %s", step[0], e.cut)}
		case e.code != 0 && text == exported:
			return result{Outcome: notBuilt, Note: e.failure().Note}
		case e.code != 0:
			return e.failure()
		}
	}
	return built
}

const (
	tooDeep = "the search went past its depth limit"
	deepest = 50e6
)

// runSpin builds the verifier and times it. That clears its whole stack and hash table at the start,
// so one size for all cases would cost the small ones a second. They are sized for what is expected.
func (b *bench) runSpin(f family, m model, text form, limit time.Duration, expected result) result {
	built := b.buildSpin(f, m, text)
	if !built.done() {
		return built
	}
	depth := min(max(10000, 2*expected.Depth), deepest)
	slots := min(max(18, math.Log2(2*expected.States)), 28)
	for ; ; depth = min(10*depth, deepest) {
		// -b stops at the depth limit, -q wants empty queues at the end, and -n lists no dead code.
		r := b.sample(limit, func(e execution) result { return readSpin(e, m.want) }, "./pan", "-b", "-q", "-n", fmt.Sprintf("-m%.0f", depth), fmt.Sprintf("-w%.0f", slots))
		if r.Build = built.Build; r.Note != tooDeep || depth == deepest {
			return r
		}
	}
}

var panSummary = regexp.MustCompile(`depth reached (\d+), errors: (\d+)\s+([\d.e+]+) states, stored`)

// readSpin ignores the exit code, which is 0 after an error too. The count of errors also takes in
// the verifier's own troubles, so only those that it names as the model's are faults.
func readSpin(e execution, want symsync.Verdict) result {
	summary := panSummary.FindStringSubmatch(e.stdout)
	if summary == nil {
		return e.failure()
	}
	said := func(text string) bool { return strings.Contains(e.stdout, text) }
	r := result{Outcome: finished, Answer: string(symsync.Safe)}
	r.Depth, _ = strconv.ParseFloat(summary[1], 64)
	r.States, _ = strconv.ParseFloat(summary[3], 64)
	switch clean := summary[2] == "0"; {
	case !clean && (said("pan:1: invalid end state") || said("pan:1: assertion violated")):
		r.Answer = string(symsync.Unsafe)
	case said("max search depth too small") || said("depth limit reached"):
		return result{Outcome: gaveUp, Note: tooDeep}
	case said("out of memory"):
		return result{Outcome: outOfMemory}
	case !clean:
		return e.failure()
	case said("Search not completed"):
		return result{Outcome: gaveUp, Note: "the search was not completed"}
	}
	if r.Answer != string(want) {
		r.Outcome, r.Note = failed, fmt.Sprintf("it said %s of a model that is %s", r.Answer, want)
	}
	return r
}
