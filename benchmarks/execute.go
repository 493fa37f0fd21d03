package main

import (
	"fmt"
	"strings"
	"time"
)

type limits struct {
	time   time.Duration
	memory uint64 // bytes
}

type usage struct {
	Wall time.Duration // the limit, for a run that was out of time
	CPU  time.Duration
	Peak uint64 // resident bytes
}

// execution is one run of a program.
type execution struct {
	usage
	stdout, stderr string
	code           int     // -1 if it did not start, or a signal ended it
	cut            outcome // outOfTime or outOfMemory, if it met a limit
}

// failure is the result of a run whose output holds no answer.
func (e execution) failure() result {
	const longest = 200
	said := strings.Join(strings.Fields(e.stderr+" "+e.stdout), " ")
	return result{Outcome: failed, Note: fmt.Sprintf("exit %d: %.*s", e.code, longest, said)}
}
