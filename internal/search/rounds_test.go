package search

import (
	"context"
	"runtime"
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

func TestOneTaskOutOfMemoryDoesNotEndAnother(t *testing.T) {
	debug.FreeOSMemory()
	r := newRounds(&board{ctx: t.Context(), Options: Options{Memory: memory.Held() + 16<<20}})
	defer r.close()
	meter, gone := &work.Meter{}, make(chan struct{})
	hog := work.NewTask(t.Context(), meter, func(ctx context.Context) error {
		defer close(gone)
		meter.Bytes.Store(256 << 20)
		held := make([]byte, 256<<20)
		<-ctx.Done()
		time.Sleep(3 * memory.Interval)
		runtime.KeepAlive(held)
		return context.Cause(ctx)
	})
	modest := work.NewTask(t.Context(), &work.Meter{}, func(ctx context.Context) error {
		<-gone
		return context.Cause(ctx)
	})
	both := []*work.Task{hog, modest}
	if r.play(both, both); hog.Err == nil || modest.Err != nil {
		t.Errorf("the large task ended with %v, and the small one with %v", hog.Err, modest.Err)
	}
}

func TestATaskWithinTheMemoryLimitGoesOn(t *testing.T) {
	r := newRounds(&board{ctx: t.Context(), Options: Options{Memory: 4 * memory.Held()}})
	defer r.close()
	task := work.NewTask(t.Context(), &work.Meter{}, func(ctx context.Context) error {
		time.Sleep(5 * memory.Interval)
		return context.Cause(ctx)
	})
	if r.play([]*work.Task{task}, []*work.Task{task}); task.Err != nil {
		t.Errorf("it ended with %v", task.Err)
	}
}
