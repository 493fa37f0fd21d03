package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"symsync"
)

func TestSpinAndSymsyncFindTheSamePlantedBugs(t *testing.T) {
	for _, f := range families {
		for _, m := range []model{f.sized(f.spin[0]), f.sized(3).withBug()} {
			t.Run(m.String(), func(t *testing.T) {
				t.Parallel()
				b := benchOf(t, "-repeats", "1", "-build", "1h")
				text, err := os.ReadFile(filepath.Join(b.root, m.file+".sym"))
				if err != nil {
					t.Fatal(err)
				}
				parsed, err := symsync.Parse(t.Context(), m.name(), text, map[string]string{"N": fmt.Sprint(m.n), "BUG": fmt.Sprint(m.want == symsync.Unsafe)})
				if err != nil {
					t.Fatal(err)
				}
				if got, err := symsync.Check(t.Context(), parsed, symsync.Options{Effort: symsync.Quick}); err != nil || got.Verdict != m.want {
					t.Errorf("symsync: got %+v and %v", got, err)
				}
				b.optimise = "-O0" // which compiles in a quarter of the time
				got := b.runSpin(f, m, idiomatic, time.Hour, result{})
				if got.Outcome == missing {
					t.Skip(got.Note)
				}
				if !got.done() {
					t.Errorf("Spin: got %+v", got)
				}
			})
		}
	}
}
