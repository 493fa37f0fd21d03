package replay_test

import (
	"context"
	"os"
	"testing"

	"symsync/internal/process"
	"symsync/internal/read"
	"symsync/internal/run/replay"
	"symsync/internal/run/simulate"
	"symsync/internal/search/walk"
	"symsync/internal/work"
	"symsync/ir"
)

// shortest counts the steps of a shortest run to a target, breadth first and without a budget.
func shortest(m *process.Model, id ir.PropertyID) int {
	net := simulate.New(m, m.Open(nil), nil, id)
	layer, met := []string{string(net.Save(nil))}, map[string]bool{}
	for steps := 1; ; steps++ {
		var next []string
		for _, from := range layer {
			for p := range ir.ProcessID(len(m.Processes)) {
				for n := 0; ; n++ {
					net.Load([]byte(from))
					options := net.Options(nil, p)
					if n == len(options) {
						break
					}
					if net.Apply(p, options[n]); net.Reaches(id) {
						return steps
					}
					if key := string(net.Save(nil)); !met[key] {
						met[key], next = true, append(next, key)
					}
				}
			}
		}
		layer = next
	}
}

func TestAWalkIsShortenedToNearTheShortestRun(t *testing.T) {
	for _, path := range []string{
		"examples/alternating-bit.sym", "examples/raft-election.sym", "testdata/cases/queues/stream-barrier.sym",
		"testdata/cases/queues/mqtt-qos2.sym", "testdata/cases/queues/primary-backup.sym", "testdata/cases/queues/watch-cache.sym",
	} {
		text, err := os.ReadFile("../../../" + path)
		if err != nil {
			t.Fatal(err)
		}
		m, err := read.System(t.Context(), path, text, map[string]string{"BUG": "true"})
		if err != nil {
			t.Fatal(err)
		}
		meter := work.Until(context.Background(), 10*work.Second)
		x := m.Open(meter)
		var hits []walk.Hit
		for w := walk.New(m, x, meter, 1); len(hits) == 0; {
			hits = w.Walk(func(id ir.PropertyID) bool { return m.Properties[id].Kind < ir.Reachable })
		}
		e, err := replay.Replay(m, x, hits[0].Run)
		if err != nil {
			t.Fatal(err)
		}
		short, least := replay.Shorten(e, hits[0].ID, nil), shortest(m, hits[0].ID)
		if t.Logf("%s: %d steps became %d, and the least is %d", path, len(e.Run), len(short.Run), least); !short.Reaches(hits[0].ID) || 2*len(short.Run) > 3*least {
			t.Fail()
		}
	}
}
