package symsync

import (
	"context"
	"sync"
	"time"

	"symsync/internal/work"
	"symsync/internal/work/memory"
)

const checksPerProgress = 10

// watch reports progress, and ends the context at the memory limit. Once stop returns,
// there is no further call of Options.Progress.
func watch(parent context.Context, o Options) (ctx context.Context, meter *work.Meter, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	meter = work.Until(ctx, work.Unlimited)
	var watcher sync.WaitGroup
	if o.Memory > 0 || o.Progress != nil {
		watcher.Go(func() {
			ticker := time.NewTicker(memory.Interval)
			defer ticker.Stop()
			for tick := 1; ; tick++ {
				held := memory.Held()
				if o.Memory > 0 && held > o.Memory {
					cancel(memory.Exceeded(o.Memory))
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
	return ctx, meter, func() {
		cancel(nil)
		watcher.Wait()
	}
}
