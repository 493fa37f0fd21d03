package verdict

import (
	"strings"
	"testing"
	"time"

	"symsync"
)

func TestTickerWaitsASecondBetweenLines(t *testing.T) {
	var out strings.Builder
	ticker := Ticker{Out: &out}
	for elapsed := time.Duration(0); elapsed < 2500*time.Millisecond; elapsed += 200 * time.Millisecond {
		ticker.Show(symsync.Progress{K: 2, Phase: "base", Nodes: 1500, Memory: 3 << 20}, elapsed)
	}
	ticker.Clear()
	if want := "1s, k = 2, searching in rounds, 1,500 nodes, 3.0 MiB\n2s, k = 2, searching in rounds, 1,500 nodes, 3.0 MiB\n"; out.String() != want {
		t.Errorf("got %q", out.String())
	}
}

func TestTickerLeavesATerminalClean(t *testing.T) {
	var out strings.Builder
	ticker := Ticker{Out: &out, Width: 11}
	ticker.Show(symsync.Progress{Phase: "a long phase"}, time.Second)
	ticker.Clear()
	if want := "\r1s, a long\r          \r"; out.String() != want {
		t.Errorf("got %q", out.String())
	}
}
