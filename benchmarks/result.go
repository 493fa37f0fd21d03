package main

import (
	"fmt"
	"time"

	"github.com/dustin/go-humanize"
)

// outcome is how a run ended.
type outcome string

const (
	unmeasured  outcome = ""
	finished    outcome = "finished" // with the right verdict
	outOfTime   outcome = "out of time"
	outOfMemory outcome = "out of memory"
	gaveUp      outcome = "gave up"   // at a limit of the tool's own
	notBuilt    outcome = "not built" // the export was refused, or it or the compiler ran out
	skipped     outcome = "not tried" // the smaller sizes say that it would run out
	missing     outcome = "not installed"
	failed      outcome = "FAILED" // a crash, or a wrong answer
)

// result is what one tool did on one case.
type result struct {
	Outcome outcome
	Note    string `json:",omitempty"` // the cause of an unusual outcome
	usage
	Answer string        `json:",omitempty"` // symsync's verdict and k
	Build  time.Duration `json:",omitempty"` // to make Spin's verifier, which is not part of Wall
	States float64       `json:",omitempty"`
	Depth  float64       `json:",omitempty"`
}

func (r result) done() bool { return r.Outcome == finished }

// ranOut reports whether the run met a limit, so that its time is a lower bound.
func (r result) ranOut() bool {
	return r.Outcome == outOfTime || r.Outcome == outOfMemory || r.Outcome == gaveUp
}

// A clock reads one kind of time from a result.
type clock func(result) time.Duration

func wall(r result) time.Duration { return r.Wall }
func cpu(r result) time.Duration  { return r.CPU }

// time is the run's time in words, or why there is none.
func (r result) time(by clock) string {
	switch r.Outcome {
	case finished:
		return duration(by(r))
	case outOfTime:
		return "over " + duration(by(r))
	case outOfMemory, gaveUp:
		return fmt.Sprintf("%s at %s", r.Outcome, duration(by(r)))
	case unmeasured:
		return "not measured"
	}
	return string(r.Outcome)
}

func (r result) memory() string {
	if r.Peak == 0 {
		return ""
	}
	return humanize.Bytes(r.Peak)
}

// speedUp says how many times as fast as theirs our run was. A loss is in bold.
func speedUp(theirs, ours result, by clock) string {
	ratio := float64(by(theirs)) / float64(by(ours))
	var text string
	switch {
	case theirs.done() && ours.done():
		text = rounded(ratio)
	case theirs.ranOut() && ours.done():
		return "over " + rounded(ratio)
	case theirs.done() && ours.ranOut():
		text = "under " + rounded(ratio)
	default:
		return ""
	}
	if ratio < 1 || !ours.done() {
		return "**" + text + "**"
	}
	return text
}
