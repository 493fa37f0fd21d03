package report

import (
	"regexp"
	"strings"
	"testing"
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

func TestTheTextShowsLossDeferralAndALoop(t *testing.T) {
	const want = `
   A       B
   o------>|  A sends Write [m1] (deferred)                      a.txt:1
   o------>|  A sends Open                                       a.txt:2
   |       *  B receives Open (defers Write [m1])                b.txt:2
   === the loop starts here ============================================
   o------~|  A sends Ping (lost)                                a.txt:1
   |<------o  B sends Tick [m3] (still queued)
   |       +  B (changes nothing)
   === back to the start of the loop, for ever =========================
`
	if got := render(t, Terminal{Width: 72}.format, resending()); !strings.Contains(got, want) {
		t.Error(got)
	}
}

func TestALoopThatStartsInTheGapIsStillMarked(t *testing.T) {
	for _, start := range []int{0, 39, 40, 80, 119, 120, 199} {
		f := relay(100, "P")
		f.Cases[0].Witness.Loop = &start
		if got := render(t, Terminal{Width: 80}.format, f); strings.Count(got, "the loop") != 2 {
			t.Errorf("at %d: %s", start, got)
		}
	}
}

func TestAStreamPrintsEachFaultOnce(t *testing.T) {
	early, late := crossing("A", "B", "Ping"), crossing("A", "B", "Ping")
	other := resending().Cases[0]
	other.Title = "Another"
	// The second fault comes first in the model, and changes the headline.
	late.Cases, late.Headline, late.Notes = []Case{other, late.Cases[0]}, "more.", []string{"A note."}
	var out strings.Builder
	stream := Terminal{Width: 80}.Stream(&out)
	if err := stream.Settled(early); err != nil || !strings.Contains(out.String(), "A sends Ping") {
		t.Fatal(err, out.String())
	}
	if err := stream.Finish(late); err != nil {
		t.Fatal(err)
	}
	got := regexp.MustCompile(`(?m)^(UNSAFE|== |A note).*`).FindAllString(out.String(), -1)
	if want := "UNSAFE: a headline.|== A case ==|== Another ==|A note."; strings.Join(got, "|") != want {
		t.Error(out.String())
	}
}
