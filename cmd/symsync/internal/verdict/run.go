package verdict

import (
	"fmt"
	"strings"

	"symsync/internal/run/recorded"
	"symsync/internal/show/report"
)

// OfRun words what a recorded run shows.
func OfRun(r *recorded.Result) *report.Findings {
	f := &report.Findings{
		Tone:     report.Bad,
		Word:     strings.ToUpper(string(r.Verdict)),
		Subject:  fmt.Sprintf("%s, %s queues, %s", r.File, r.Queues, count(r.Events, "event")),
		Queues:   string(r.Queues),
		Warnings: r.Warnings,
	}
	if r.Verdict == recorded.Pass {
		f.Tone = report.Good
	}
	sync, k := r.Synchronizability, ""
	switch sync.Status {
	case recorded.Unknown:
		f.Headline = "no system could have produced this run: a message would have to arrive before it is sent."
	case recorded.Never:
		k = "this run has no k: it cannot be cut into exchanges of any size."
	case recorded.Exceeded:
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
		f.Cases = append(f.Cases, report.Case{Title: "Why the run is impossible", Tone: report.Bad, AboutK: true, Witness: r.FIFO.Witness})
	}
	if w := sync.Witness; w != nil && len(w.Steps) > 0 {
		c := report.Case{Title: whyK(sync.Cause != "", sync.AtLeast), AboutK: true, Witness: w}
		if sync.Status != recorded.Synchronizable {
			c.Tone = report.Bad
		}
		if len(w.Focus) == 0 {
			c.Title, c.Minor = "The run", r.FIFO.Witness != nil
		}
		f.Cases = append(f.Cases, c)
	}
	return f
}
