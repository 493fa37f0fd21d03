package main

import "time"

type tool string

const (
	bdd      tool = "bdd"
	bmc      tool = "bmc"
	explicit tool = "explicit"
	pdr      tool = "pdr"
	spin     tool = "spin"
)

// allTools is in the order of running: the others' limits, and pdr's k, depend on bdd's result.
var allTools = []tool{bdd, bmc, explicit, pdr, spin}

// outcome is how a run ended.
type outcome string

const (
	finished    outcome = "finished"
	outOfTime   outcome = "out of time"
	outOfMemory outcome = "out of memory"
	gaveUp      outcome = "gave up"   // at a limit of the tool's own
	notBuilt    outcome = "not built" // the export was refused, or it or the compiler ran out
	skipped     outcome = "skipped"   // the tool ran out on a smaller size
	noK         outcome = "n/a"
	missing     outcome = "missing"
	failed      outcome = "FAILED" // a crash, or output that cannot be read
)

// ranOut reports whether a larger size is hopeless.
func (o outcome) ranOut() bool {
	return o == outOfTime || o == outOfMemory || o == gaveUp || o == notBuilt
}

// result is what one tool did on one case.
type result struct {
	outcome outcome
	verdict string // in words; a run that was cut short may have one too
	note    string // the cause of an unusual outcome
	claims  claims
	usage
	build  time.Duration // to export and compile, which is not part of wall
	states float64
	nodes  uint64
}

// row holds a result for each tool that was chosen.
type row struct {
	benchCase
	results map[tool]result
}
