package interpreter_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"symsync/internal/testkit/interpreter"
	"symsync/internal/testkit/programs"
	"symsync/ir"
)

// reached lists the faults, the failing lines and the claims that a run reaches, with ? where that is open.
func reached(a interpreter.Answer) string {
	var words []string
	add := func(word string, truth interpreter.Truth) {
		if truth == interpreter.Maybe {
			word += "?"
		}
		if truth != interpreter.No {
			words = append(words, word)
		}
	}
	add("deadlock", a.Deadlock)
	add("orphan", a.Orphan)
	add("reception", a.Reception)
	add("stuck", a.Stuck)
	add("unread", a.Unread)
	for _, line := range a.Failures {
		add(fmt.Sprint(line), interpreter.Yes)
	}
	for _, name := range slices.Sorted(maps.Keys(a.Claims)) {
		add(name, a.Claims[name])
	}
	return strings.Join(words, " ")
}

func TestMeanings(t *testing.T) {
	const (
		twoInOrder = `process P { state S { send A to Q; send B to Q } } `
		ticking    = `process T { var x = false; state S { anytime { send C to T; goto W } } state W { on C { x = !x; goto S } } } `
		asking     = `process P { state S { send L to Q; on A { goto Done }; anytime { goto Again } }
			state Again { send L to Q; on A { goto Done } } state Done { ignore A } } `
	)
	for _, c := range []struct {
		name   string
		queues ir.Queues
		text   string
		want   string
	}{
		{"in order", ir.Mailbox, twoInOrder + `process Q { state S { on A { goto T } } end state T { ignore B } }`, ""},
		{"overtaken", ir.Unordered, twoInOrder + `process Q { state S { on A { goto T } } end state T { ignore B } }`, "reception"},
		{"refused", ir.Mailbox, twoInOrder + `process Q { state S { on B { goto T } } end state T { ignore A } }`, "reception stuck unread"},
		{"deferred", ir.Mailbox, twoInOrder + `process Q { state S { on B { goto T }; defer A } end state T { ignore A } }`, ""},
		{"deferred for ever", ir.Mailbox, twoInOrder + `process Q { state S { defer A, B } }`, "deadlock stuck unread"},
		{"the state before always", ir.Mailbox, twoInOrder + `process Q { always { on A { assert false }; ignore B } end state S { ignore A } }`, ""},
		{"orphan", ir.Mailbox, twoInOrder + `process Q { state S { on A { goto T } } state T {} }`, "orphan unread"},
		{"one mailbox", ir.Mailbox, `process P[i: 1..2] { state S { send A to Q } }
			process Q { state S { on A from P[1] { goto T } } end state T { on A {} } }`, "reception stuck unread"},
		{"two queues", ir.Pairwise, `process P[i: 1..2] { state S { send A to Q } }
			process Q { state S { on A from P[1] { goto T } } end state T { on A {} } }`, ""},
		{"nobody to listen to", ir.Pairwise, `process P { state S { send B to P; on A {} } }`, "reception stuck unread"},
		{"each branch sends its own", ir.Mailbox, `process P { state S { send A to Q; choose { send B to Q } or { send C to Q } } }
			process Q { end state S { ignore A, C; on B { assert false } } }`, "2"},
		{"closed guards", ir.Mailbox, `process P { state S { anytime when false {} } }`, "deadlock stuck"},
		{"going round", ir.Mailbox, `process P { var x = false; state S { anytime { x = !x } } }`, "deadlock stuck"},
		{"taken on the way round", ir.Mailbox, twoInOrder + `process Q { var x = false
			end state S { anytime { x = !x }; on A when x {}; ignore B } }`, ""},
		{"starved", ir.Mailbox, ticking + `process P { state S { on A {} } }`, "stuck"},
		{"failed initialiser", ir.Mailbox, `process P { var x: 0..1 = 0
			var y: 0..1 = 1 / x; state S {} }
			reachable X: P.x == 0; reachable Y: P.y == P.y; invariant I: P.y == P.y`, "2 I X"},
		{"endless", ir.Mailbox, `process P { state S { choose { goto T } or { while any bool {} } } state T { goto T } }`, "-1"},
		{"moments", ir.Mailbox, `process P { var x: 0..2; state S { x = 1; x = 2; send A to Q; x = 0 } } process Q { end state S { ignore A } }
			reachable One: P.x == 1; reachable Two: P.x == 2`, "Two"},
		{"data", ir.Mailbox, `type Id = 1..3; record R { n: Id?, on: bool }
			fun top(s: set[Id]): Id? { for i in s { if forall j in s: j <= i { return i } }; return none }
			process P { var l: list[R, 2]; var s: set[Id] = {3, 1}
				fun add() { l += R(on: true, n: top(s)); s -= 3 }
				state S { add(); add(); l[0].on = false
					assert l == [R(3, false), R(1, true)] && size(l[1..1]) == 1 && top({}) == none && (0 - 1) % 3 == 2
					add() } }`, "4"},
		{"broadcast", ir.Mailbox, `process P[i: 1..3] { var n: 0..3; end state S { send A to other P; on A { n += 1 } } }
			reachable Two: forall i in 1..3: P[i].n == 2; reachable Three: P[1].n == 3`, "Two"},
		{"a flood", ir.Mailbox, `process P { state S { anytime { send A to Q } } } process Q { state S { on A { goto T } } state T {} }`,
			"deadlock? orphan reception? stuck? unread"},

		{"a fair step", ir.Mailbox, ticking + `process P { state S { anytime { goto D } } state D {} } eventually E: P at D`, ""},
		{"an unfair step", ir.Mailbox, `process P { state S { unfair anytime { goto D } } state D {} } eventually E: P at D`, "E"},
		{"a step that is not always open", ir.Mailbox, `process P { var x = false
			state S { anytime { x = !x }; anytime when x { goto D } } state D {} } eventually E: P at D`, "E"},
		{"choose is not fair", ir.Mailbox, `process P { state S { anytime { choose { goto D } or {} } } state D {} } eventually E: P at D`, "E"},
		{"each value is fair", ir.Mailbox, `process P { state S { anytime b in bool { if b { goto D } } } state D {} } eventually E: P at D`, ""},
		{"a send and a queue are served", ir.Mailbox, ticking + `process P { state S { send A to Q } }
			process Q { state S { on A { goto D }; anytime {} } state D {} } eventually E: Q at D; eventually F: T.x ~> !T.x`, ""},
		{"lost twice", ir.Mailbox, asking + `process Q { end state S { on L { send A to P } } } eventually E: P at Done`, "deadlock stuck E"},
		{"not lost every time", ir.Mailbox, `process P { state S { send L to P; goto W } state W { on L { goto D }; anytime { send C to P; goto V } }
			state V { on L { goto D }; on C { goto S } } end state D { ignore C } }
			eventually E: P at D; eventually F: forall b in bool: b ~> P at V`, "F"},
	} {
		a, err := interpreter.Decide(t.Context(), "message A, B, C; lossy message L; "+c.text, c.queues, 1000)
		if got := reached(a); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestRandomProgramsAreVaried(t *testing.T) {
	const count = 300
	seen := map[string]int{}
	for seed := range uint64(count) {
		a, err := interpreter.Decide(t.Context(), programs.Random(seed, programs.All), ir.Mailbox, 1000)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		seen[fmt.Sprint("closed ", a.Closed)]++
		seen[fmt.Sprint("fails ", len(a.Failures) > 0)]++
		seen[fmt.Sprint("large ", a.Closed && a.Configurations > 50)]++
		answers := map[string]interpreter.Truth{"deadlock": a.Deadlock, "orphan": a.Orphan, "reception": a.Reception, "stuck": a.Stuck, "unread": a.Unread}
		maps.Copy(answers, a.Claims)
		for name, truth := range answers {
			if truth != interpreter.Maybe {
				seen[fmt.Sprint(name, " ", truth == interpreter.Yes)]++
			}
		}
	}
	t.Log(seen)
	for _, name := range strings.Fields("closed fails large deadlock orphan reception stuck unread I0 R0 E0") {
		if min(seen[name+" true"], seen[name+" false"]) < count/40 {
			t.Errorf("%s is nearly always the same: %v", name, seen)
		}
	}
}
