package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"symsync"
)

// check runs a command that starts a symsync binary, on a model.
func (b *bench) check(limit time.Duration, m model, command ...string) result {
	command = slices.Concat(command, []string{"--json", "--memory", strconv.FormatUint(b.memory, 10)}, b.input(m))
	return b.sample(limit, func(e execution) result { return readSymsync(e, m.want) }, command...)
}

// verdict times the binary under test, up to its verdict.
func (b *bench) verdict(m model) result { return b.check(b.shortLimit(), m, b.symsync, "--quick") }

func (b *bench) input(m model) []string {
	return append(m.constants(), filepath.Join(b.root, m.file+".sym"))
}

func readSymsync(e execution, want symsync.Verdict) result {
	var answer symsync.Result
	if !slices.Contains([]int{0, 1, 3}, e.code) || json.Unmarshal([]byte(e.stdout), &answer) != nil || answer.Verdict == "" {
		return e.failure()
	}
	r := result{Outcome: finished, Answer: string(answer.Verdict), States: answer.Statistics.States}
	switch s := answer.Synchronizability; s.Status {
	case symsync.Synchronizable:
		r.Answer += fmt.Sprint(", k = ", s.K)
	case symsync.Never:
		r.Answer += ", no k"
	}
	switch {
	case want != "" && answer.Verdict != want && answer.Verdict != symsync.Unknown:
		r.Outcome, r.Note = failed, fmt.Sprintf("it said %s of a model that is %s", answer.Verdict, want)
	case strings.Contains(answer.Stopped, "memory limit"):
		r.Outcome = outOfMemory
	case answer.Stopped != "" || want != "" && answer.Verdict != want:
		r.Outcome, r.Note = gaveUp, answer.Stopped
	}
	return r
}
