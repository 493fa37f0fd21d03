package promela

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/search/queues/explicit"
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

func needSpin(t *testing.T) {
	for _, program := range []string{"spin", "gcc"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
}

// A verifier is Spin's compiled pan for one system.
type verifier struct {
	t          rapid.TB
	dir, model string
}

func build(t rapid.TB, dir string, sys *ir.System, bound int, defines ...string) verifier {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, sys, bound); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "model.pml"), []byte(text.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	v := verifier{t, dir, text.String()}
	v.run("spin", "-a", "model.pml")
	defines = append(defines, regexp.MustCompile(`-D[A-Z]+(=\d+)?`).FindAllString(v.model, -1)...) // as the header advises
	v.run("gcc", append(defines, "-w", "-o", "pan", "pan.c")...)
	return v
}

func (v verifier) run(program string, args ...string) string {
	v.t.Helper()
	command := exec.Command(program, args...)
	command.Dir = v.dir
	output, err := command.CombinedOutput()
	if err != nil {
		v.t.Fatalf("%s: %v\n%s\n%s", program, err, output, v.model)
	}
	return string(output)
}

var summary = regexp.MustCompile(`(?s)errors: (\d+)\s+(\d+) states, stored`)

func (v verifier) search(flags ...string) (errors, states int) {
	v.t.Helper()
	output := v.run("./pan", append(flags, "-w16")...)
	match := summary.FindStringSubmatch(output)
	if match == nil || strings.Contains(output, "too small") || strings.Contains(output, "xs assertion") || strings.Contains(output, "xr assertion") {
		v.t.Fatalf("pan printed:\n%s\n%s", output, v.model)
	}
	errors, _ = strconv.Atoi(match[1])
	states, _ = strconv.Atoi(match[2])
	return errors, states
}

type noTargets struct{ network.Client }

func (noTargets) Wanted() []ir.PropertyID { return nil }

// configurations counts those in which no queue is longer than the bound.
func configurations(sys *ir.System, bound int) int {
	m := process.FromTables(sys)
	x := m.Open(nil)
	n := network.New(m, x, work.Until(context.Background(), work.Unlimited), network.Plan{
		Wires:  network.Survey(m, x, nil),
		Joined: func(process.Queue) bool { return true },
		Fold:   func([]network.Wire) fold.Fold { return fold.Fold{Kind: fold.Exact, N: bound} },
	})
	return int(explicit.Search(n, noTargets{}).Configurations)
}

// Without its reduction, Spin must meet exactly the configurations that we do.
func TestSpinCountsTheSameStates(t *testing.T) {
	needSpin(t)
	for _, queues := range []ir.Queues{ir.Mailbox, ir.Pairwise} {
		sys := cases.Load(t, "protocols/elevator.fsa", queues)
		want := configurations(sys, 2)
		if _, got := build(t, t.TempDir(), sys, 2, "-DNOREDUCE").search("-E"); got != want {
			t.Errorf("%s: Spin stored %d states, want %d", queues, got, want)
		}
	}
}

// Without loops every run ends, so Spin's end states show just the faults that we know.
func TestSpinAgreesWithTheOracle(t *testing.T) {
	needSpin(t)
	dir := t.TempDir()
	random.Check(t, 4, random.Acyclic(random.Networks), func(t *rapid.T, sys *ir.System) {
		want := oracle.Explore(sys, 1_000_000)
		var stuck, broken, failed bool
		for id, property := range sys.Properties() {
			if want.Reached[id] {
				stuck = stuck || property.Kind < ir.Assertion
				failed = failed || property.Kind == ir.Assertion
				broken = broken || property.Kind == ir.Invariant
			}
		}
		failed = failed || sys.Queues == ir.Unordered && want.Reached[ir.Reception]
		v := build(t, dir, sys, max(1, want.LongestQueue))
		if errors, _ := v.search("-E"); errors > 0 != (broken || failed) {
			t.Fatalf("Spin has %d failed assertions in\n%s", errors, v.model)
		}
		// Spin also objects to a failed process, and to a message that an end state does not listen for.
		exact := !failed && (sys.Queues == ir.Mailbox || sys.Queues == ir.Unordered)
		if errors, _ := v.search("-A", "-q"); errors > 0 != stuck && (stuck || exact) {
			t.Fatalf("Spin has %d invalid end states in\n%s", errors, v.model)
		}
	})
}

func TestSpinKeepsEachKindOfQueue(t *testing.T) {
	needSpin(t)
	for _, c := range []struct {
		queues   ir.Queues
		receiver string
		errors   int
	}{
		{ir.Unordered, "{ A?a; A?b; end, A?b; A?a; end }", 0},
		{ir.Unordered, "A?a; A?b; end", 1}, // b may come first
		{ir.Channels, "A?b; A?a; end", 0},  // a waits in its own channel
	} {
		sys := cases.Parse(t, "kinds", "A: B!a; B!b; end  B: "+c.receiver)
		if sys.Queues = c.queues; c.queues == ir.Channels {
			sys.Lanes = []ir.Lane{0, 1}
		}
		v := build(t, t.TempDir(), sys, 2)
		if got, _ := v.search("-q"); got != c.errors {
			t.Errorf("%d errors, want %d, in\n%s", got, c.errors, v.model)
		}
	}
}

func TestSpinOnEndStatesAssertionsAndInvariants(t *testing.T) {
	needSpin(t)
	in := func(p ir.ProcessID, states ...bool) *ir.Formula { return &ir.Formula{Process: p, States: states} }
	both := func(args ...*ir.Formula) []ir.Property {
		return []ir.Property{{Kind: ir.Invariant, Name: "*/ odd", Target: &ir.Formula{Op: ir.And, Args: args}}}
	}
	for name, c := range map[string]struct {
		change func(sys *ir.System)
		errors int
	}{
		"waiting for ever": {func(sys *ir.System) { sys.Processes[1].States[0].End = false }, 1},
		"kept invariant":   {func(sys *ir.System) { sys.Claims = both(in(0, true, false, false), in(1, false, true)) }, 0},
		"broken invariant": {func(sys *ir.System) { sys.Claims = both(in(0, false, true, false), in(1, false, true)) }, 1},
		"failed assertion": {func(sys *ir.System) { sys.Processes[0].States[2].Failure = "x */ y" }, 1},
	} {
		sys := cases.Parse(t, name, "A: B!ask; B?answer; end  B: rec x . A?ask; A!answer; x")
		sys.Processes[1].States[0].End = true
		c.change(sys)
		v := build(t, t.TempDir(), sys, 1)
		if got, _ := v.search("-q"); got != c.errors {
			t.Errorf("%s: %d errors, want %d, in\n%s", name, got, c.errors, v.model)
		}
	}
}

func TestSpinTakesOddNamesSilentLoopsAndManyMessages(t *testing.T) {
	needSpin(t)
	var sends, receives strings.Builder
	for i := range 300 {
		fmt.Fprintf(&sends, "if 1 ! <é,%d> end\n", i)
		fmt.Fprintf(&receives, "end 0 ? <é,%d> 状態\n", i)
	}
	sys := cases.Parse(t, "odd", fmt.Sprintf(".outputs init\n.state graph\n%sif tau if\nif tau do\ndo tau if\n.marking if\n.end\n"+
		".outputs init*\n.state graph\n%s状態 1 ! int 状況\n状況 1 ? int 終\n.marking end\n.end", &sends, &receives))
	sys.Queues = ir.Mailbox
	v := build(t, t.TempDir(), sys, 300)
	if errors, states := v.search("-q"); errors != 0 || states < 300 {
		t.Errorf("%d errors and %d states in\n%s", errors, states, v.model)
	}
}

func TestHintsForTheReduction(t *testing.T) {
	sys := cases.Parse(t, "hints", "A: C!a; C?b; end  B: C!a; end  C: A?a; B?a; A!b; end")
	for queues, want := range map[ir.Queues]string{
		ir.Mailbox:  "p_A xr box_A p_B p_C xs box_A xr box_C",
		ir.Pairwise: "p_A xr box_A_from_C xs box_C_from_A p_B xs box_C_from_B p_C xs box_A_from_C xr box_C_from_A xr box_C_from_B",
	} {
		var text strings.Builder
		sys.Queues = queues
		err := Write(&text, sys, 1)
		if got := strings.Join(regexp.MustCompile(`\bp_\w+|x[rs] \w+`).FindAllString(text.String(), -1), " "); err != nil || got != want {
			t.Errorf("%s: got %q, %v", queues, got, err)
		}
	}
}

func TestWhatSpinCannotTakeIsRefused(t *testing.T) {
	var many, dense strings.Builder
	for p := range 256 {
		fmt.Fprintf(&many, "P%d: end\n", p)
	}
	for p := range 16 {
		fmt.Fprintf(&dense, "P%d: ", p)
		for q := range 16 {
			fmt.Fprintf(&dense, "P%d!a; ", q)
		}
		dense.WriteString("end\n")
	}
	doubling := cases.Parse(t, "doubling", "A: end")
	target := &ir.Formula{States: []bool{true}}
	for range 100 {
		target = &ir.Formula{Op: ir.And, Args: []*ir.Formula{target, target}}
	}
	doubling.Claims = []ir.Property{{Kind: ir.Invariant, Name: "Big", Target: target}}
	for _, c := range []struct {
		sys   *ir.System
		bound int
		want  string
	}{
		{cases.Parse(t, "many", many.String()), 1, "256 processes"},
		{cases.Parse(t, "dense", dense.String()), 1, "256 queues"},
		{doubling, 1, "Big is too large"},
		{doubling, 0, "not 0"},
		{doubling, 40000, "not 40000"},
	} {
		var text strings.Builder
		if err := Write(&text, c.sys, c.bound); err == nil || !strings.Contains(err.Error(), c.want) || text.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %q", err, text.Len(), c.want)
		}
	}
}
