// Package memory measures what the program holds, and what the machine has.
package memory

import (
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"
)

// Interval is how often to measure, so that a fast allocator overshoots by little.
const Interval = 20 * time.Millisecond

// Held leaves out what is free for reuse, so that one check does not count against the next.
func Held() uint64 {
	_, held := measure()
	return held
}

func measure() (mapped, held uint64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	mapped = samples[0].Value.Uint64()
	return mapped, mapped - samples[1].Value.Uint64() - samples[2].Value.Uint64()
}

// CollectBelow makes the collector work harder as the program nears a limit, so that garbage does not
// count against it. That setting is the whole program's, so a library must not call this. A lower
// GOMEMLIMIT stays in force.
func CollectBelow(limit uint64) {
	// The collector aims at its limit, and overshoots while it runs.
	if soft := int64(min(limit/8*7, math.MaxInt64)); soft > 0 && soft < debug.SetMemoryLimit(-1) {
		debug.SetMemoryLimit(soft)
	}
}

// Exceeded is the reason to give for stopping at a limit of so many bytes.
type Exceeded uint64

func (limit Exceeded) Error() string {
	return fmt.Sprintf("the memory limit of %s was reached", humanize.IBytes(uint64(limit)))
}
