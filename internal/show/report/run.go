package report

import (
	"fmt"
	"strings"

	"symsync"
	"symsync/internal/run/recorded"
)

// OfRun words what a recorded run shows.
func OfRun(r *recorded.Result) *Findings {
	f := &Findings{
		Verdict:  symsync.Unsafe,
		Word:     strings.ToUpper(string(r.Verdict)),
		Subject:  fmt.Sprintf("%s, %s queues, %s", r.File, r.Queues, count(r.Events, "event")),
		Queues:   r.Queues,
		Warnings: r.Warnings,
	}
	if r.Verdict == recorded.Pass {
		f.Verdict = symsync.Safe
	}
	sync, k := r.Synchronizability, ""
	switch sync.Status {
	case symsync.SyncUnknown:
		f.Headline = "no system could have produced this run: a message would have to arrive before it is sent."
	case symsync.Never:
		k = "this run has no k: it cannot be cut into exchanges of any size."
	case symsync.Exceeded:
		k = fmt.Sprintf("the least k of this run is %d, which is more than -k %d allows.", sync.AtLeast, sync.K)
	default:
		k = fmt.Sprintf("the least k of this run is %d.", sync.K)
	}
	switch {
	case r.FIFO.Witness == nil:
		f.Headline = k
	case k != "":
		f.Headline = fmt.Sprintf("%s FIFO queues could not have produced this run.", r.Queues)
		f.Notes = append(f.Notes, "Queues aside, "+k)
	}
	if r.FIFO.Pairwise && !r.FIFO.Mailbox {
		f.Notes = append(f.Notes, "A queue for each pair of processes could have produced this run, but one mailbox for each process could not. Choose with --queues.")
	}
	if r.FIFO.Witness != nil {
		f.Cases = append(f.Cases, Case{Title: "Why the run is impossible", Fault: true, Witness: r.FIFO.Witness})
	}
	if w := sync.Witness; w != nil && len(w.Steps) > 0 {
		c := Case{Title: whyK(sync), Fault: sync.Status != symsync.Synchronizable, Witness: w}
		if len(w.Focus) == 0 {
			c.Title, c.Minor = "The run", r.FIFO.Witness != nil
		}
		f.Cases = append(f.Cases, c)
	}
	return f
}
