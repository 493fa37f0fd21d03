package memory

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
)

func TestGarbageIsCollectedBeforeItReachesTheLimit(t *testing.T) {
	const limit = 100 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	live := make([]byte, limit*6/10) // left alone, the collector would wait for twice this
	CollectBelow(limit)
	runtime.GC()
	goal := []metrics.Sample{{Name: "/gc/heap/goal:bytes"}}
	metrics.Read(goal)
	if next := goal[0].Value.Uint64(); next >= limit {
		t.Errorf("the next collection is at %d bytes", next)
	}
	runtime.KeepAlive(live)

	before := debug.SetMemoryLimit(-1)
	CollectBelow(2 * limit)
	CollectBelow(0)
	if after := debug.SetMemoryLimit(-1); after != before {
		t.Errorf("a limit of %d became %d", before, after)
	}
}
