package report

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"symsync"
)

func TestTextFitsTheTerminal(t *testing.T) {
	for _, columns := range []int{60, 80, 120} {
		for _, name := range []string{"P", "Participant", strings.Repeat("Long", 40), strings.Repeat("参加者", 9), syntax} {
			for _, processes := range []int{1, 2, 3, 5, 8, 13, 17, 19, 21, 40, 70} {
				for line := range strings.Lines(render(t, Terminal{Width: columns}.format, relay(processes, name))) {
					if line = strings.TrimSuffix(line, "\n"); width(line) > columns || line != printable(line) {
						t.Fatalf("%d processes in %d columns: %q", processes, columns, line)
					}
				}
			}
		}
	}
}

func TestWithoutLanesTheWordsNameThePeer(t *testing.T) {
	text := render(t, Terminal{Width: 80}.format, relay(40, "P"))
	if !strings.Contains(text, "P7 sends P to P8") || !strings.Contains(text, "P8 receives P from P7") {
		t.Error(text)
	}
}

func TestOnlyVerboseOutputShowsAllOfALongRun(t *testing.T) {
	f := relay(100, "P")
	short, long := render(t, Terminal{Width: 80}.format, f), render(t, Terminal{Width: 80, Verbose: true}.format, f)
	if !strings.Contains(short, "80 steps left out") || !strings.Contains(short, "P99 sends") || strings.Count(long, " sends ") != 100 {
		t.Error(short, long)
	}
}

func TestColourChangesNothingElse(t *testing.T) {
	f := crossing("A", "B", "Ping")
	bare, coloured := render(t, Terminal{Width: 80}.format, f), render(t, Terminal{Width: 80, Colour: true}.format, f)
	if stripped := regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured, ""); coloured == bare || stripped != bare {
		t.Errorf("%q\n%q", bare, coloured)
	}
}

func TestTickerWaitsASecondBetweenLines(t *testing.T) {
	var out strings.Builder
	ticker := Ticker{Out: &out}
	for elapsed := time.Duration(0); elapsed < 2500*time.Millisecond; elapsed += 200 * time.Millisecond {
		ticker.Show(symsync.Progress{K: 2, Phase: "tails", Nodes: 1500, Memory: 3 << 20}, elapsed)
	}
	ticker.Clear()
	if want := "1s, k = 2, tails, 1,500 nodes, 3.0 MiB\n2s, k = 2, tails, 1,500 nodes, 3.0 MiB\n"; out.String() != want {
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
