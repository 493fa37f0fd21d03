package examples_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"symsync"
	"symsync/examples"
	"symsync/internal/read/fsa"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func read(t *testing.T, name string) string {
	data, err := examples.FS.ReadFile(name + ".sym")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func forEach(t *testing.T, test func(t *testing.T, name, text string)) {
	files, _ := fs.Glob(examples.FS, "*.sym")
	if len(files) == 0 {
		t.Fatal("no examples")
	}
	for _, file := range files {
		name := strings.TrimSuffix(file, ".sym")
		t.Run(name, func(t *testing.T) { test(t, name, read(t, name)) })
	}
}

var expectLine = regexp.MustCompile(`(?m)^// Expect: (.*)$`)

func stated(t *testing.T, text string) string {
	match := expectLine.FindStringSubmatch(text)
	if match == nil {
		t.Fatal("the header has no Expect line")
	}
	return match[1]
}

func check(t *testing.T, text string, defines map[string]string, options symsync.Options) *symsync.Result {
	t.Helper()
	sys, err := symsync.Parse(t.Context(), "example", []byte(text), defines)
	if err != nil {
		t.Fatal(err)
	}
	result, err := symsync.Check(t.Context(), sys, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// findings words a result as a header does, after the verdict. It keeps to the kinds given, if any.
func findings(result *symsync.Result, kinds ...symsync.Kind) (text string) {
	switch sync := result.Synchronizability; {
	case sync.Status == symsync.Never:
		text = "; no k"
	case sync.Status == symsync.Synchronizable:
		text = fmt.Sprint("; k = ", sync.K)
	case sync.Reason != "":
		text = "; k unknown"
	}
	for _, p := range result.Properties {
		if p.Status == symsync.Violated && (kinds == nil || slices.Contains(kinds, p.Kind)) {
			text += strings.TrimSpace(fmt.Sprintf("; violates %s %s", p.Kind, p.Name))
		}
	}
	return text
}

func outcome(result *symsync.Result) string { return string(result.Verdict) + findings(result) }

// fewStates reports whether the explicit engine would repeat a result's proofs at once.
func fewStates(result *symsync.Result) bool {
	return !slices.ContainsFunc(result.Properties, func(p symsync.Property) bool { return p.Proof != nil && p.Proof.Configurations > 100_000 })
}

func TestStatedResults(t *testing.T) {
	forEach(t, func(t *testing.T, _, text string) {
		want, effort := stated(t, text), symsync.Brief
		if want == "safe" {
			effort = symsync.Quick // it says nothing of k
		}
		for _, engine := range []symsync.Engine{symsync.BDD, symsync.Explicit} {
			result := check(t, text, nil, symsync.Options{Engine: engine, Effort: effort})
			if got := outcome(result); got != want {
				t.Errorf("%s: got %q, want %q", engine, got, want)
			}
			for _, warning := range result.Warnings {
				if admitted := warning.Witness != nil && strings.Contains(text, "// hang: "); !admitted {
					t.Errorf("%s: warns of %s %s", engine, warning.Kind, warning.Name)
				}
			}
			if !fewStates(result) {
				break
			}
		}
	})
}

func TestPlantedBugsAreFound(t *testing.T) {
	forEach(t, func(t *testing.T, _, text string) {
		if strings.Contains(text, "const BUG") {
			if result := check(t, text, map[string]string{"BUG": "true"}, symsync.Options{Effort: symsync.Quick}); result.Verdict != symsync.Unsafe {
				t.Errorf("got %s", outcome(result))
			}
		}
	})
}

func TestTheManualListsEachExample(t *testing.T) {
	manual, err := os.ReadFile("../docs/examples.md")
	if err != nil {
		t.Fatal(err)
	}
	forEach(t, func(t *testing.T, name, text string) {
		if row := fmt.Sprintf("| `%s` | %s |", name, stated(t, text)); !bytes.Contains(manual, []byte(row)) {
			t.Errorf("docs/examples.md has no row %q", row)
		}
	})
}

// The format has no assertions, end states or defer, so a model that needs one is another system there.
func TestExportKeepsKAndFaults(t *testing.T) {
	forEach(t, func(t *testing.T, name, text string) {
		if strings.Contains(stated(t, text), "assertion") || regexp.MustCompile(`(?m)^ *(end state|defer) `).MatchString(text) {
			t.Skip("the format cannot say all of it")
		}
		var exported bytes.Buffer
		if err := fsa.Write(&exported, cases.Parse(t, name, text)); err != nil {
			t.Fatal(err)
		}
		options := symsync.Options{Engine: symsync.Explicit, Queues: symsync.Mailbox, Bound: 1}
		want := findings(check(t, text, nil, options), symsync.Deadlock, symsync.Orphan, symsync.Reception)
		if got := findings(check(t, exported.String(), nil, options)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestPapersProtocolsMatchTheirAutomata(t *testing.T) {
	compared := 0
	for _, row := range cases.Own(t) {
		name, ok := strings.CutPrefix(strings.TrimSuffix(row.File, ".fsa"), "protocols/")
		if !ok || row.Queues != ir.Mailbox || name == "lock-cancel" {
			continue
		}
		compared++
		_, got, _ := strings.Cut(stated(t, read(t, name)), "; ")
		want := fmt.Sprint("k = ", row.K)
		for kind, found := range row.Faults {
			if found {
				want += "; violates " + ir.Kind(kind).String()
			}
		}
		if row.Never && !strings.HasPrefix(got, "no k") || !row.Never && got != want {
			t.Errorf("%s states %q, but its automata give %+v", name, got, row)
		}
	}
	if compared != 8 {
		t.Errorf("compared %d protocols, want 8", compared)
	}
}

// These hold what the headers say of other sizes, other queues and cures.
func TestVariations(t *testing.T) {
	for _, c := range []struct{ name, n, old, new, want string }{
		{name: "duelling-proposers", n: "1", want: "safe; k = 1"},
		{name: "ring", n: "1", want: "safe; k = 1"},
		{name: "ring", n: "6", want: "safe; k = 6"},
		{name: "german-direct", n: "4", want: "unsafe; k = 1; violates reception"},
		{name: "german-mended", n: "2", want: "safe; no k"},
		{name: "german-mended", n: "2", old: "exclusive || ", want: "unsafe; no k; violates invariant Coherence"},
		{name: "lock", n: "5", want: "safe; k = 1"},
		{name: "two-phase", n: "6", want: "safe; k = 1"},
		{name: "two-phase-timeout", n: "3", old: "anytime {", new: "anytime when !willing {", want: "safe; k = 1"},
	} {
		text := strings.Replace(read(t, c.name), c.old, c.new, 1)
		if got := outcome(check(t, text, map[string]string{"N": c.n}, symsync.Options{})); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

// These hold what the headers say of other networks and of faults, and that the invariants can fail.
func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		name, old, new string
		options        symsync.Options
		violates       string // nothing, if it is safe
	}{
		{name: "paxos", options: symsync.Options{Queues: symsync.Unordered}},
		{name: "alternating-bit", options: symsync.Options{Live: true}},
		{name: "alternating-bit", options: symsync.Options{Queues: symsync.Unordered}, violates: "assertion item == delivered + 1"},
		{name: "snapshot", options: symsync.Options{Queues: symsync.Unordered}, violates: "invariant Consistent"},
		{name: "storage-rounds", options: symsync.Options{Queues: symsync.Pairwise}, violates: "assertion version == latest"},
		{name: "two-phase-live", old: "CRASH = false", new: "CRASH = true", violates: "eventually Decides"},
		{name: "german-defer", old: " || everExclusive {", new: " {", violates: "invariant Coherence"},
		{name: "commit-defer", old: "if commit { data", new: "if true { data", violates: "invariant Atomic"},
		{name: "storage-defer", old: "Store(latest) to Node[n]", new: "Store(version) to Node[n]", violates: "assertion version >= stored"},
		{name: "elevator-defer", old: "on ObjectDetected { goto Opening }", new: "on ObjectDetected { goto Closed }", violates: "invariant ClosedIsShut"},
		{name: "osr-defer", old: "poweringDown = true; goto StoppingTimer", new: "goto Off", violates: "invariant QuietWhenOff"},
	} {
		c.options.Effort = symsync.Quick
		if c.violates != "" {
			c.options.Effort = symsync.Brief // another fault may come first
		}
		got := outcome(check(t, strings.Replace(read(t, c.name), c.old, c.new, 1), nil, c.options))
		if c.violates == "" && !strings.HasPrefix(got, "safe") || !strings.Contains(got, c.violates) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
