package report

import (
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"symsync/internal/show/words"
	"symsync/ir"
)

// chart is a witness laid out as a message sequence chart: a lane for each process, a row for each step.
type chart struct {
	lanes []string
	rows  []row
}

// row is a step, or else a banner across the lanes.
type row struct {
	words.Step
	banner     banner
	skipped    int // the steps that a gap stands for
	index      int // in the witness
	lane, peer int
	mate       int    // the index of the message's other end, or noMate
	change     string // the new state and values
	passed     string // the deferred messages that it passes over
	fate       fate
	focus      bool
	named      bool // words elsewhere use the message's id
	repeats    bool // it is part of a stretch that can repeat at will
	inLoop     bool
}

type banner uint8

const (
	noBanner banner = iota
	gap
	loopStart
	loopEnd
)

// fate is what becomes of a sent message that the chart does not show being received.
type fate string

const (
	lost       fate = "lost"
	unreceived fate = "not received"
	deferred   fate = "deferred"
	queued     fate = "still queued" // a later turn of the loop may receive it
)

const noMate = -1

// drawnRows keeps a picture within what a browser lays out at once.
const drawnRows = 1500

// newChart leaves out the middle of a run of more than limit rows, and outside a loop the silent
// steps that change nothing.
func newChart(of Case, limit int) *chart {
	c, w := &chart{}, of.Witness
	lanes, states := map[string]int{}, make([]string, len(w.Processes))
	for i, p := range w.Processes {
		lanes[p.Name], states[i] = i, p.State
		c.lanes = append(c.lanes, p.Name)
	}
	focus, stretch, putOff := setOf(w.Focus), setOf(w.Stretch), setOf(w.Deferred)
	loops := w.Loop != nil && *w.Loop < len(w.Steps)
	firstEnd := map[string]int{}
	for i, step := range w.Steps {
		r := row{
			Step: step, index: i, lane: lanes[step.Process], peer: lanes[step.Peer], mate: noMate,
			focus: focus[step.ID], repeats: stretch[step.ID], inLoop: loops && i >= *w.Loop,
		}
		if !of.AboutK {
			r.Exchange = 0
		}
		r.change, states[r.lane] = change(step, states[r.lane]), step.State
		r.passed = c.pass(step.Passed, firstEnd)
		switch at, seen := firstEnd[step.ID]; {
		case seen:
			sent := &c.rows[at]
			r.mate, r.named, sent.mate, sent.fate = sent.index, sent.named, i, ""
		case step.Lost:
			r.fate = lost
		case step.Op == ir.Send && putOff[step.ID]:
			r.fate = deferred
		case step.Op == ir.Send && loops:
			r.fate = queued
		case step.Op == ir.Send:
			r.fate = unreceived
		case step.Op == ir.Silent && r.change == "" && !r.inLoop:
			continue
		}
		if step.Op != ir.Silent && r.mate == noMate {
			firstEnd[step.ID] = len(c.rows)
		}
		c.rows = append(c.rows, r)
	}
	c.cut(limit)
	if loops {
		c.markLoop()
	}
	return c
}

// pass names the deferred messages that a receive passes over.
func (c *chart) pass(ids []string, sends map[string]int) string {
	var names []string
	for _, id := range ids {
		if at, ok := sends[id]; ok {
			c.rows[at].named = true
			names = append(names, c.rows[at].message())
		}
	}
	return words.List(names, "and")
}

func (c *chart) cut(limit int) {
	if extra := len(c.rows) - limit; extra > 1 {
		from := limit / 3
		// A gap that hides the loop's first step is drawn inside the loop.
		c.rows = slices.Replace(c.rows, from, from+extra, row{banner: gap, skipped: extra, inLoop: c.rows[from+extra-1].inLoop})
	}
}

func (c *chart) markLoop() {
	first := slices.IndexFunc(c.rows, func(r row) bool { return r.inLoop })
	c.rows = append(slices.Insert(c.rows, first, row{banner: loopStart, inLoop: true}), row{banner: loopEnd, inLoop: true})
}

func setOf(ids []string) map[string]bool {
	set := map[string]bool{}
	for _, id := range ids {
		set[id] = true
	}
	return set
}

// change reads "Ready, votes = 1".
func change(step words.Step, stateBefore string) string {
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

// op is the step as its process sees it: to its sender, a lost message is sent like any other.
func (r row) op() ir.Op {
	if r.Lost {
		return ir.Send
	}
	return r.Op
}

// message names the row's message, with its id where the words beside the chart use it.
func (r row) message() string {
	if !r.Lost && (r.focus || r.named || r.fate != "" || r.Label == "") {
		return words.Message(r.Label, r.ID)
	}
	return r.Label
}

// remark is what sets the row apart, in brackets, if anything does.
func (r row) remark() string {
	var parts []string
	if r.repeats && r.Op == ir.Send {
		parts = append(parts, "can repeat")
	}
	if r.fate != "" {
		parts = append(parts, string(r.fate))
	}
	if r.passed != "" {
		parts = append(parts, "defers "+r.passed)
	}
	if r.op() == ir.Silent && r.change == "" {
		parts = append(parts, "changes nothing")
	}
	if parts == nil {
		return ""
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// caption is a banner's text.
func (r row) caption() string {
	switch r.banner {
	case loopStart:
		return "the loop starts here"
	case loopEnd:
		return "back to the start of the loop, for ever"
	}
	return english.Plural(r.skipped, "step", "") + " left out"
}
