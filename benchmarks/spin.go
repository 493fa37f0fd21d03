package main

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Spin's verifier clears its whole stack and hash table at the start, so one size for all cases
// would cost the small ones a second. Each size is tried in turn, and only the last try counts.
var panSizes = [][]string{{"-m10000", "-w18"}, {"-m1000000", "-w22"}, {"-m10000000", "-w24"}, {"-m40000000", "-w24"}}

const (
	tooDeep = "the search went past its depth limit"
	stuck   = "unsafe (an invalid end state)"
	jammed  = "stuck at a full queue"
)

var (
	vectorFlag = regexp.MustCompile(`-DVECTORSZ=\d+`)
	panSummary = regexp.MustCompile(`errors: (\d+)\s+([\d.e+]+) states, stored`)
	// A replay ends with the statements at which each process is stuck.
	blockedSend = regexp.MustCompile(`(?m)^\t\t.*box_\w+!`)
)

func (b *bench) runSpin(ctx context.Context, j job) result {
	for _, program := range []string{"spin", "gcc"} {
		if findProgram(program) == "" {
			return result{outcome: missing, note: program + " is not installed"}
		}
	}
	flags := []string{"--to", "promela"}
	if j.bound > 0 {
		flags = append(flags, "--bound", strconv.Itoa(j.bound))
	}
	build := builder{bench: b}
	header := build.export(ctx, j.benchCase, "model.pml", flags...)
	build.step(ctx, "spin -a", "spin", "-a", "model.pml")
	build.step(ctx, "gcc", append([]string{"gcc", "-O2", "-w", "-DSAFETY", "-o", "pan", "pan.c"}, vectorFlag.FindAllString(header, 1)...)...)
	if build.stopped != nil {
		return *build.stopped
	}
	var r result
	for _, size := range panSizes {
		// -b stops at the depth limit, -q wants empty queues at the end, and -n lists no dead code.
		if r = b.sample(ctx, j.limits, readSpin, slices.Concat([]string{"./pan", "-b", "-q", "-n"}, size)...); r.note != tooDeep {
			break
		}
	}
	r.build = build.spent
	if r.verdict == stuck {
		// A send that waits for room is the bound's doing, and no fault of the model.
		end := build.step(ctx, "the replay", "/bin/sh", "-c", "./pan -r | sed -n '/invalid end state/,$p'")
		if build.stopped != nil {
			return *build.stopped
		}
		if blockedSend.MatchString(end.stdout) {
			r.verdict, r.claims = jammed, claims{}
		}
	}
	return r
}

// readSpin ignores the exit code, which is 0 after an error too. The count of errors also takes in
// the verifier's own troubles, so only those that it names as the model's are faults.
func readSpin(e execution) result {
	summary := panSummary.FindStringSubmatch(e.stdout)
	if summary == nil {
		return e.failure()
	}
	said := func(text string) bool { return strings.Contains(e.stdout, text) }
	r := result{outcome: finished}
	r.states, _ = strconv.ParseFloat(summary[2], 64)
	switch clean := summary[1] == "0"; {
	case !clean && said("pan:1: invalid end state"):
		r.verdict, r.claims = stuck, faultClaim(true)
	case !clean && said("pan:1: assertion violated"):
		r.verdict, r.claims = "unsafe", faultClaim(true)
	case said("max search depth too small") || said("depth limit reached"):
		r.outcome, r.note = gaveUp, tooDeep
	case said("out of memory") || said("-DMEMLIM bound"):
		r.outcome = outOfMemory
	case !clean:
		return e.failure()
	case said("Search not completed"):
		r.outcome, r.note = gaveUp, "the search was not completed"
	default:
		r.verdict = "no error within the bound"
	}
	return r
}
