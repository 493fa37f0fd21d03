package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"symsync"
)

// runEngine runs one of symsync's own engines.
func (b *bench) runEngine(ctx context.Context, j job) result {
	command := []string{b.symsync, "--json", "--engine", string(j.tool), "--memory", strconv.FormatUint(j.limits.memory, 10)}
	if j.tool == bmc && j.depth > 0 {
		command = append(command, "--depth", strconv.Itoa(j.depth))
	}
	return b.sample(ctx, j.limits, readEngine, append(command, j.input()...)...)
}

func readEngine(e execution) result {
	var answer symsync.Result
	if !slices.Contains([]int{0, 1, 3}, e.code) || json.Unmarshal([]byte(e.stdout), &answer) != nil || answer.Verdict == "" {
		return e.failure()
	}
	r := result{
		outcome: finished, verdict: verdictOf(&answer), claims: claimsOf(&answer),
		states: answer.Statistics.States, nodes: answer.Statistics.Nodes,
	}
	if strings.Contains(answer.Stopped, "memory limit") {
		r.outcome = outOfMemory
	} else if answer.Stopped != "" {
		r.outcome, r.note = gaveUp, answer.Stopped
	}
	return r
}

func verdictOf(answer *symsync.Result) string {
	verdict := string(answer.Verdict)
	if answer.Verdict == symsync.Unknown && answer.Unrolled != nil {
		verdict = fmt.Sprint("no fault to depth ", answer.Unrolled.Depth)
	}
	switch s := answer.Synchronizability; s.Status {
	case symsync.Synchronizable:
		return fmt.Sprint(verdict, ", k = ", s.K)
	case symsync.Never:
		return verdict + ", no k"
	}
	return verdict
}

func claimsOf(answer *symsync.Result) claims {
	s := answer.Synchronizability
	c := claims{answers: map[question]bool{}, atLeast: s.AtLeast, atMost: s.K}
	if s.Status == symsync.Never {
		c.atLeast = never
	}
	faulty, proved := false, len(answer.Properties) > 0
	for i, p := range answer.Properties {
		if p.Status != symsync.Undecided {
			// Names need not be distinct, but every engine lists the properties in one order.
			c.answers[question(strings.TrimSpace(fmt.Sprintf("property %d, %s %s", i+1, p.Kind, p.Name)))] = p.Status == symsync.Violated
		}
		if p.Kind != symsync.Reachable { // the exports leave goals out
			faulty, proved = faulty || p.Status == symsync.Violated, proved && p.Status == symsync.Holds
		}
	}
	if faulty || proved {
		c.answers[anyFault] = faulty
	}
	return c
}
