package report

import (
	"fmt"
	"slices"
	"strings"

	"symsync"
	"symsync/internal/show/words"
)

// chart is a witness laid out as a message sequence chart: a lane for each process, a row for each step.
type chart struct {
	lanes []string
	rows  []row
}

// row is a step, or with skipped set, a gap that stands for that many.
type row struct {
	symsync.Step
	index      int // in the witness
	lane, peer int
	mate       int    // the index of the message's other end, or noMate
	change     string // the new state and values
	focus      bool
	repeats    bool
	skipped    int
}

const noMate = -1

// drawnRows keeps a picture within what a browser lays out at once.
const drawnRows = 1500

// newChart leaves out the silent steps that change nothing, and the middle of a run of more than limit rows.
func newChart(w *symsync.Witness, limit int) *chart {
	c := &chart{}
	lanes, states := map[string]int{}, make([]string, len(w.Processes))
	for i, p := range w.Processes {
		lanes[p.Name], states[i] = i, p.State
		c.lanes = append(c.lanes, p.Name)
	}
	focus, stretch := setOf(w.Focus), setOf(w.Stretch)
	firstEnd := map[symsync.MessageID]int{}
	for i, step := range w.Steps {
		r := row{Step: step, index: i, lane: lanes[step.Process], peer: lanes[step.Peer], mate: noMate, focus: focus[step.ID], repeats: stretch[step.ID]}
		r.change, states[r.lane] = change(step, states[r.lane]), step.State
		if at, seen := firstEnd[step.ID]; seen {
			r.mate, c.rows[at].mate = c.rows[at].index, i
		} else if step.Op != symsync.Silent {
			firstEnd[step.ID] = len(c.rows)
		} else if r.change == "" {
			continue
		}
		c.rows = append(c.rows, r)
	}
	if extra := len(c.rows) - limit; extra > 1 {
		c.rows = slices.Replace(c.rows, limit/3, limit/3+extra, row{skipped: extra})
	}
	return c
}

func setOf(ids []symsync.MessageID) map[symsync.MessageID]bool {
	set := map[symsync.MessageID]bool{}
	for _, id := range ids {
		set[id] = true
	}
	return set
}

// change reads "Ready, votes = 1".
func change(step symsync.Step, stateBefore string) string {
	var parts []string
	if step.State != stateBefore {
		parts = append(parts, step.State)
	}
	for _, v := range step.Changed {
		if v.Value != "" {
			parts = append(parts, v.Name+" = "+v.Value)
		}
	}
	return strings.Join(parts, ", ")
}

func (r row) unreceived() bool { return r.Op == symsync.Send && r.mate == noMate }

// message names the row's message, with its id where the words beside the chart use it.
func (r row) message() string {
	if r.focus || r.unreceived() || r.Label == "" {
		return words.Message(r.Label, string(r.ID))
	}
	return r.Label
}

// remark is what sets the row's message apart, if anything does.
func (r row) remark() string {
	switch {
	case r.unreceived() && r.repeats:
		return " (can repeat, not received)"
	case r.unreceived():
		return " (not received)"
	case r.repeats && r.Op == symsync.Send:
		return " (can repeat)"
	}
	return ""
}

func (r row) line() string {
	if r.Position == nil {
		return ""
	}
	return lineOf(r.Position)
}

func (r row) gap() string { return fmt.Sprintf("... %s left out ...", count(r.skipped, "step")) }
