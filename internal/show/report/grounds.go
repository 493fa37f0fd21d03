package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"symsync"
)

// grounds says how far the searches got, and so what "holds" and "unknown" mean.
func grounds(r *symsync.Result) []string {
	var notes []string
	if r.Stopped != "" {
		notes = append(notes, fmt.Sprintf("Stopped early: %s.", strings.TrimSuffix(r.Stopped, ".")))
	}
	if note := onK(r.Synchronizability); note != "" {
		notes = append(notes, note)
	}
	noFault := "no fault"
	if tally(r, symsync.Violated) > 0 {
		noFault = "no other fault"
	}
	open := tally(r, symsync.Undecided) > 0
	if u := r.Unrolled; u != nil && open {
		notes = append(notes, fmt.Sprintf("Found %s within %s at k = %d. Longer runs were not searched.", noFault, count(u.Depth, "exchange"), u.K))
	}
	switch b := r.Bounded; {
	case b == nil:
	case b.Complete:
		notes = append(notes, fmt.Sprintf("No queue ever holds more than %s, so a search with real queues covered every run (%s).",
			count(b.LongestQueue, "message"), count(b.States, "state")))
	case open && b.Bound > 0:
		notes = append(notes, fmt.Sprintf("Found %s with queues of up to %s. Longer queues were not searched in full.", noFault, count(b.Bound, "message")))
	case open:
		notes = append(notes, fmt.Sprintf("The search with real queues ended after %s, before it had covered queues of one message.", count(b.States, "state")))
	}
	return notes
}

func onK(sync symsync.Synchronizability) string {
	switch {
	case sync.Status == symsync.Never:
		return "No k exists: some runs cannot be cut into exchanges of a bounded size."
	case sync.Status == symsync.Exceeded && sync.Cause != "":
		return "The given k is too small, and so is every other."
	case sync.Status == symsync.Exceeded:
		return fmt.Sprintf("The given k is too small: it must be at least %d.", sync.AtLeast)
	case sync.Status == symsync.SyncUnknown && sync.AtLeast > 1:
		return fmt.Sprintf("If a k exists, it is at least %d.", sync.AtLeast)
	case sync.Status == symsync.SyncUnknown:
		return ""
	case sync.K == 1:
		return "The least k is 1: every run can be told one message at a time."
	case sync.K == sync.AtLeast:
		return fmt.Sprintf("The least k is %d: at most %[1]d messages ever need to be in flight together.", sync.K)
	}
	return fmt.Sprintf("k = %d is enough: at most %[1]d messages ever need to be in flight together.", sync.K)
}

func nextSteps(r *symsync.Result) []string {
	switch {
	case r.Synchronizability.Status == symsync.Exceeded:
		return []string{"Leave out -k to find the least k."}
	case tally(r, symsync.Undecided) == 0:
		return nil
	case r.Stopped != "":
		return afterAStop(r)
	}
	var next []string
	if r.Bounded != nil {
		next = append(next, fmt.Sprintf("Search longer queues with --bound %d, which also lifts the limit on work. "+
			"If the queues cannot grow for ever, any bound that they never pass gives a proof, so try a generous one too.", 2*max(r.Bounded.Bound, 1)))
	}
	if r.Unrolled != nil {
		next = append(next, fmt.Sprintf("Search longer runs with --depth %d, or larger exchanges with -k %d, or seek a proof with --engine bdd.",
			2*max(r.Unrolled.Depth, 1), 2*r.Unrolled.K))
	}
	return next
}

func afterAStop(r *symsync.Result) []string {
	next := []string{"Run it again with a higher limit or none, or check a smaller instance first."}
	if r.Bounded != nil {
		return next
	}
	if r.Engine == symsync.BDD {
		next = append(next, "Try --engine explicit. It is often faster with few processes, or with much data in one.")
	}
	if sync := r.Synchronizability; sync.Status == symsync.SyncUnknown && sync.AtLeast > 1 {
		next = append(next, "Many crossing messages are costly. --max-k 1 --bound 10 gives up on k and searches with real queues, "+
			"which is a proof too if none grows past the bound.")
	}
	return next
}

func measures(r *symsync.Result) []string {
	s := r.Statistics
	figures := []string{fmt.Sprint("processes ", s.Processes), "local states " + humanize.Comma(int64(s.LocalStates))}
	for _, figure := range []struct {
		name  string
		value float64
	}{{"configurations", s.States}, {"BDD nodes", float64(s.Nodes)}, {"shapes", float64(s.Shapes)}, {"refinements", float64(s.Refinements)}} {
		if figure.value > 0 {
			figures = append(figures, figure.name+" "+amount(figure.value))
		}
	}
	return slices.Concat(flow(r.Flow), []string{fmt.Sprintf("The check took %.3f s: %s.", s.Seconds, strings.Join(figures, ", "))})
}

func amount(n float64) string {
	if n >= 1e15 {
		return fmt.Sprintf("%.3g", n)
	}
	return humanize.Comma(int64(n))
}
