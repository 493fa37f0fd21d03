package symsync

import (
	"encoding/json"
	"os"
	"runtime"
	"slices"
	"testing"
)

func parseWith(t *testing.T, path string, defines map[string]string) *System {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	system, err := Parse(t.Context(), path, text, defines)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

// Each of these needs something else of the search: a joined mailbox, or a fold of its own.
func TestTheFoldsArePickedWithoutHelp(t *testing.T) {
	for name, fold := range map[string]string{
		"primary-backup": "", "mqtt-qos2": "stars", "pub-sub": "pairs", "watch-cache": "firsts", "stream-barrier": "runs(3)",
	} {
		t.Run(name, func(t *testing.T) {
			path, options := "testdata/cases/queues/"+name+".sym", Options{Effort: Quick}
			r := check(t.Context(), t, parseWith(t, path, nil), options)
			if r.Verdict != Safe || fold != "" && !slices.ContainsFunc(r.Properties, func(p Property) bool { return p.Proof != nil && slices.Contains(p.Proof.Folds, fold) }) {
				t.Errorf("got %s, or a proof without %q", outline(r), fold)
			}
			// Without walks, the bug has to come out of a diagram.
			options.Method = ByQueues
			if r := check(t.Context(), t, parseWith(t, path, map[string]string{"BUG": "true"}), options); r.Verdict != Unsafe {
				t.Errorf("with the bug, got %s", outline(r))
			}
		})
	}
}

func TestTheOutputIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for path, defines := range map[string]map[string]string{
		"examples/alternating-bit.sym": nil, "examples/two-phase-timeout.sym": nil, "examples/paxos.sym": {"BUG": "true"},
	} {
		var first string
		for _, cores := range []int{1, 2, 7} {
			runtime.GOMAXPROCS(cores)
			r := check(t.Context(), t, parseWith(t, path, defines), Options{Effort: Quick})
			r.Statistics.Seconds = 0
			text, _ := json.Marshal(r)
			if first == "" {
				first = string(text)
			} else if string(text) != first {
				t.Errorf("%s on %d cores gives\n%s\nbut on one\n%s", path, cores, text, first)
			}
		}
	}
}
