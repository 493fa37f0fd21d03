package main

import (
	"fmt"
	"time"
)

// target is a speed that one of our engines should reach on a case: a time, or a ratio to a rival.
type target struct {
	name   string
	engine tool
	within time.Duration
	rival  tool
	ratio  float64
	// patience is the least time that the rival gets.
	patience time.Duration
}

var targets = append(paperTargets(), []target{
	{name: "tiny", engine: bdd, within: 30 * time.Millisecond},
	{name: "commit/9", engine: bdd, rival: explicit, ratio: 100},
	{name: "commit/8", engine: bdd, rival: spin, ratio: 20},
	{name: "philosophers/6", engine: bdd, rival: spin, ratio: 20},
	{name: "commit/16", engine: bdd, within: 5 * time.Second},
	{name: "commit/16", engine: bdd, rival: pdr, ratio: 1},
	{name: "philosophers/8", engine: bdd, within: 5 * time.Second},
	{name: "philosophers/8", engine: bdd, rival: pdr, ratio: 1},
	{name: "pipeline/100", engine: bdd, within: 5 * time.Second},
	{name: "pipeline/100", engine: bdd, rival: pdr, ratio: 1},
	{name: "commit/32", engine: bdd, within: time.Minute},
	{name: "philosophers/16", engine: bdd, within: time.Minute},
	{name: "burst/24", engine: bdd, within: 5 * time.Second},
	{name: "stray-release/20", engine: bmc, within: 5 * time.Second},
	{name: "stray-release/20", engine: bmc, rival: explicit, ratio: 12, patience: time.Minute},
}...)

func paperTargets() (list []target) {
	for _, name := range paperProtocols {
		within := time.Second
		if name == "german" {
			within *= 5
		}
		list = append(list, target{name: "paper/" + name, engine: bdd, within: within})
	}
	return list
}

// timeNeeded is how long a tool must be allowed to run to settle the targets of the row's case.
func timeNeeded(r row, t tool) (needed time.Duration, inTarget bool) {
	const margin = 1.25
	for _, goal := range targets {
		if goal.name != r.name || t != goal.engine && t != goal.rival {
			continue
		}
		inTarget = true
		if ours := r.results[goal.engine]; t == goal.engine {
			needed = max(needed, goal.within)
		} else if ours.outcome == finished {
			needed = max(needed, goal.patience, time.Duration(margin*goal.ratio*float64(ours.wall)))
		}
	}
	return needed, inTarget
}

func (t target) String() string {
	switch {
	case t.rival == "":
		return fmt.Sprintf("`%s` under %s", t.engine, duration(t.within))
	case t.ratio == 1:
		return fmt.Sprintf("`%s` faster than `%s`", t.engine, t.rival)
	}
	return fmt.Sprintf("`%s` %g times faster than `%s`", t.engine, t.ratio, t.rival)
}

type standing string

const (
	met       standing = "yes"
	missed    standing = "**no**"
	unsettled standing = "not settled"
)

// judge gives the measured figure. If the rival ran out, the ratio is a lower bound.
func (t target) judge(r row) (figure string, s standing) {
	ours, theirs := r.results[t.engine], r.results[t.rival]
	switch {
	case ours.outcome == outOfTime && (t.rival != "" || ours.wall < t.within):
		return fmt.Sprintf("`%s`: %s", t.engine, ours.cell()), standingOf(false, theirs.outcome == finished && theirs.wall < ours.wall)
	case ours.outcome != finished:
		return fmt.Sprintf("`%s`: %s", t.engine, ours.cell()), missed
	case t.rival == "":
		return ours.cell(), standingOf(ours.wall < t.within, true)
	case theirs.wall == 0 || theirs.outcome == failed:
		return fmt.Sprintf("`%s`: %s", t.rival, theirs.cell()), unsettled
	}
	ratio := float64(theirs.wall) / float64(ours.wall)
	figure = fmt.Sprintf("%s times (%s against %s)", rounded(ratio), ours.cell(), theirs.cell())
	if theirs.outcome != finished {
		figure = "over " + figure
	}
	return figure, standingOf(ratio >= t.ratio, theirs.outcome == finished)
}

// standingOf takes a figure that falls short for a miss only if it is exact.
func standingOf(reached, exact bool) standing {
	switch {
	case reached:
		return met
	case exact:
		return missed
	}
	return unsettled
}
