package verdict

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"symsync"
)

// Ticker shows a check's progress once it has taken a second. It serves one goroutine at a time.
type Ticker struct {
	Out io.Writer
	// Width is that of the terminal, where one line is redrawn. If it is 0, a line is added each second.
	Width int
	shown time.Duration
}

// phases has plain words for the searches' own names of what they do.
var phases = map[string]string{
	"walks": "trying random runs", "queues": "searching the queues", "liveness": "checking liveness",
	"sample": "estimating k", "list": "listing local states", "reduce": "merging local states",
	"shapes": "listing kinds of round", "base": "searching in rounds", "search": "searching in rounds",
	"tails": "searching past unreceived messages", "unroll": "asking the SAT solver", "witness": "building a run",
}

// Show prints a glimpse of a check that has run for so long.
func (t *Ticker) Show(p symsync.Progress, elapsed time.Duration) {
	if elapsed < time.Second || t.Width == 0 && elapsed < t.shown+time.Second {
		return
	}
	t.shown = elapsed
	parts := []string{elapsed.Truncate(time.Second).String()}
	add := func(applies bool, part string) {
		if applies {
			parts = append(parts, part)
		}
	}
	add(p.K > 0, fmt.Sprint("k = ", p.K))
	add(p.Phase != "", cmp.Or(phases[p.Phase], p.Phase))
	add(p.Depth > 0, fmt.Sprint("depth ", p.Depth))
	add(p.States > 0, amount(float64(p.States))+" states")
	add(p.Nodes > 0, count(p.Nodes, "node"))
	add(p.Memory > 0, humanize.IBytes(p.Memory))
	if line := strings.Join(parts, ", "); t.Width == 0 {
		fmt.Fprintln(t.Out, line)
	} else {
		fmt.Fprintf(t.Out, "\r%-*.*s", t.Width-1, t.Width-1, line)
	}
}

// Clear wipes the line from a terminal.
func (t *Ticker) Clear() {
	if t.Width > 0 && t.shown > 0 {
		fmt.Fprint(t.Out, "\r", strings.Repeat(" ", t.Width-1), "\r")
	}
}
