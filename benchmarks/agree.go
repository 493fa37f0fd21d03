package main

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
)

// question is anyFault, or whether a property of that name is violated.
type question string

const anyFault question = "whether there is a fault"

// never stands for the least k of a system that has none.
const never = math.MaxInt

// claims is what a run established for queues of any length. A clean search that is bounded, in
// depth or in queue length, claims nothing.
type claims struct {
	answers         map[question]bool
	atLeast, atMost int // on the least k; 0 if unknown
}

func faultClaim(found bool) claims { return claims{answers: map[question]bool{anyFault: found}} }

// conflict names a matter on which both cannot be right, or is empty.
func (c claims) conflict(other claims) question {
	for _, q := range slices.Sorted(maps.Keys(c.answers)) {
		if answer, given := other.answers[q]; given && answer != c.answers[q] {
			return q
		}
	}
	if c.atMost > 0 && other.atLeast > c.atMost || other.atMost > 0 && c.atLeast > other.atMost {
		return "the least k"
	}
	return ""
}

// problems lists every run that failed, and every pair of runs that disagree.
func problems(rows []row) error {
	var all []error
	for _, r := range rows {
		for i, t := range allTools {
			a := r.results[t]
			if a.outcome == failed {
				all = append(all, fmt.Errorf("%s: %s failed: %s", r.name, t, a.note))
			}
			for _, u := range allTools[i+1:] {
				b := r.results[u]
				if q := a.claims.conflict(b.claims); q != "" {
					all = append(all, fmt.Errorf("%s: %s (%s) and %s (%s) disagree on %s", r.name, t, a.verdict, u, b.verdict, q))
				}
			}
		}
	}
	return errors.Join(all...)
}
