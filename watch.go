package symsync

import (
	"context"
	"fmt"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"symsync/internal/engine"
)

const (
	memoryInterval    = 20 * time.Millisecond
	checksPerProgress = 10
)

// watch reports progress, and ends the context at the memory limit. Once stop returns,
// there is no further call of Options.Progress.
func watch(parent context.Context, o Options, meter *engine.Meter) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	var watcher sync.WaitGroup
	if o.Memory > 0 || o.Progress != nil {
		watcher.Go(func() {
			ticker := time.NewTicker(memoryInterval)
			defer ticker.Stop()
			for tick := 1; ; tick++ {
				held := heldMemory()
				if o.Memory > 0 && held > o.Memory {
					cancel(fmt.Errorf("the memory limit of %s was reached", humanize.IBytes(o.Memory)))
				}
				if o.Progress != nil && tick%checksPerProgress == 0 {
					o.Progress(Progress{
						K: int(meter.K.Load()), Phase: meter.Phase(), States: meter.States.Load(),
						Nodes: meter.Nodes.Load(), Depth: int(meter.Depth.Load()), Memory: held,
					})
				}
				select {
				case <-ctx.Done():
					return
				case <-ticker.C:
				}
			}
		})
	}
	return ctx, func() {
		cancel(nil)
		watcher.Wait()
	}
}

// heldMemory leaves out what is free for reuse, so that one check does not count against the next.
func heldMemory() uint64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64() - samples[2].Value.Uint64()
}
