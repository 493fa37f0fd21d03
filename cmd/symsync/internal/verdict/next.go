package verdict

import (
	"fmt"
	"strings"

	"symsync"
)

// nextSteps gives only advice that can change the verdict.
func nextSteps(r *symsync.Result, o symsync.Options) []string {
	switch {
	case r.Synchronizability.Status == symsync.Exceeded && r.Synchronizability.Cause != "":
		return []string{"Leave out -k: the properties can be checked without one."}
	case r.Synchronizability.Status == symsync.Exceeded:
		return []string{"Leave out -k to find the least k."}
	case r.Verdict != symsync.Unknown:
		return nil
	}
	var next []string
	add := func(applies bool, format string, args ...any) {
		if applies {
			next = append(next, fmt.Sprintf(format, args...))
		}
	}
	grows := len(r.Growing) > 0
	add(o.Method != "", "Leave out --method, so that every kind of search gets its turn.")
	add(o.Bound > 0 && grows, "Leave out --bound, so that the proof may cover queues that grow for ever.")
	add(o.Bound > 0 && !grows, "Leave out --bound, so that the search may cover longer queues.")
	if u := r.Unrolled; u != nil {
		add(r.Stopped == "", "Search longer runs with --depth %d, or larger exchanges with -k %d.", 2*max(u.Depth, 1), 2*u.K)
	}
	add(r.Engine == symsync.BMC, "Seek a proof with --engine bdd.")
	switch {
	case strings.Contains(r.Stopped, "memory limit"):
		add(true, "Give it more --memory, or check a smaller instance first.")
	case strings.Contains(r.Stopped, "timeout"):
		add(true, "Give it a longer --timeout, or check a smaller instance first.")
	case strings.Contains(r.Stopped, "for k passed its limit") && o.Method == symsync.ByExchanges:
		add(true, "Let the search for k go further, with a larger --max-k.")
	case r.Stopped != "":
		add(true, "Check a smaller instance first: fewer processes, or narrower types.")
	}
	if next == nil {
		add(grows, "Limit the sends that fill such a queue, with a count of tries or a wait for an answer. The proof then covers that limit.")
		if b := r.Bounded; b != nil && !b.Complete {
			add(!grows, "Search longer queues with --bound %d. A bound that no queue ever reaches gives a proof.", 2*max(b.Bound, 1))
		}
	}
	return next
}
