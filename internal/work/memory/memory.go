// Package memory measures what the program holds, and what the machine has.
package memory

import (
	"fmt"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"
)

// Interval is how often to measure, so that a fast allocator overshoots by little.
const Interval = 20 * time.Millisecond

// Held leaves out what is free for reuse, so that one check does not count against the next.
func Held() uint64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64() - samples[2].Value.Uint64()
}

// Exceeded is the reason to give for stopping at a limit.
func Exceeded(limit uint64) error {
	return fmt.Errorf("the memory limit of %s was reached", humanize.IBytes(limit))
}
