package main

import (
	"cmp"
	"context"
	"strconv"
	"strings"
)

func findABC() string { return findProgram("berkeley-abc", "abc") }

// runPDR asks ABC whether a fault, or a violation of the least k, can be reached.
func (b *bench) runPDR(ctx context.Context, j job) result {
	abc := findABC()
	if abc == "" {
		return result{outcome: missing, note: "berkeley-abc is not installed"}
	}
	k := cmp.Or(j.results[bdd].claims.atMost, j.results[explicit].claims.atMost)
	if k == 0 {
		return result{outcome: noK}
	}
	build := builder{bench: b}
	build.export(ctx, j.benchCase, "model.aig", "--to", "aiger", "-k", strconv.Itoa(k))
	if build.stopped != nil {
		return *build.stopped
	}
	r := b.sample(ctx, j.limits, readPDR, abc, "-s", "-q", "read model.aig; pdr")
	r.build = build.spent
	return r
}

// readPDR takes a counterexample for a fault. If it is a violation of k, the engine that proved k
// is wrong, and a safe verdict of that engine is contradicted all the same.
func readPDR(e execution) result {
	switch {
	case strings.Contains(e.stdout, "Property proved"):
		return result{outcome: finished, verdict: "safe", claims: faultClaim(false)}
	case strings.Contains(e.stdout, "was asserted in frame"):
		return result{outcome: finished, verdict: "unsafe", claims: faultClaim(true)}
	case strings.Contains(e.stdout, "Property UNDECIDED"):
		return result{outcome: gaveUp, note: "pdr left it undecided"}
	}
	return e.failure()
}
