package search

import (
	"context"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"symsync/internal/work"
	"symsync/internal/work/memory"
)

func TestATaskThatGrowsUnseenIsEndedAtTheMemoryLimit(t *testing.T) {
	debug.FreeOSMemory()
	r := newRounds(&board{ctx: t.Context(), Options: Options{Memory: memory.Held() + 16<<20}})
	defer r.close()
	idle := work.NewTask(t.Context(), &work.Meter{}, func(context.Context) error { return nil })
	idle.Meter.Bytes.Store(1) // so it is the first victim
	hog := work.NewTask(t.Context(), &work.Meter{}, func(ctx context.Context) error {
		var held [][]byte
		for ; ctx.Err() == nil && len(held) < 1000; time.Sleep(time.Millisecond) {
			held = append(held, make([]byte, 1<<20))
		}
		return context.Cause(ctx)
	})
	if r.play([]*work.Task{hog}, []*work.Task{idle, hog}); hog.Err == nil || !strings.Contains(hog.Err.Error(), "memory limit") {
		t.Errorf("it ended with %v", hog.Err)
	}
}
