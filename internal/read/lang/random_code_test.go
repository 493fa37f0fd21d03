package lang_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync/ir"
)

// Random code is drawn together with its meaning, as Go functions that know nothing of slots or liveness.

// run is one way through the code so far. Its variables are x, y, a[0] and a[1], each in 0..2.
type run struct {
	vars   [4]int
	trace  string
	failed bool
}

type (
	runs      map[run]bool
	valueCode struct {
		text string
		eval func(run) (value int, ok bool)
	}
	code struct {
		text string
		step func(run, runs)
	}
)

func (c code) on(before runs) runs {
	after := runs{}
	for r := range before {
		if r.failed {
			after[r] = true
		} else {
			c.step(r, after)
		}
	}
	return after
}

func (r run) unless(broken bool) run {
	r.failed = broken
	return r
}

// drawPlace gives a variable or an element. Its value is an index of run.vars.
func drawPlace(t *rapid.T) valueCode {
	switch i := rapid.IntRange(0, 5).Draw(t, "place"); i {
	case 4, 5:
		return valueCode{"a[" + "xy"[i-4:i-3] + "]", func(r run) (int, bool) { return 2 + r.vars[i-4], r.vars[i-4] < 2 }}
	default:
		return valueCode{[]string{"x", "y", "a[0]", "a[1]"}[i], func(run) (int, bool) { return i, true }}
	}
}

func drawValue(t *rapid.T) valueCode {
	n, place := rapid.IntRange(0, 2).Draw(t, "n"), drawPlace(t)
	if rapid.IntRange(0, 2).Draw(t, "constant") == 0 {
		return valueCode{fmt.Sprint(n), func(run) (int, bool) { return n, true }}
	}
	return valueCode{fmt.Sprintf("%s + %d", place.text, n%2), func(r run) (int, bool) {
		i, ok := place.eval(r)
		return r.vars[i%4] + n%2, ok
	}}
}

func drawBlock(t *rapid.T, depth int) code {
	var parts []code
	var texts []string
	for range rapid.IntRange(depth, depth+2).Draw(t, "length") {
		parts = append(parts, drawStatement(t, depth))
		texts = append(texts, parts[len(parts)-1].text)
	}
	return code{"{ " + strings.Join(texts, "; ") + " }", func(r run, out runs) {
		now := runs{r: true}
		for _, part := range parts {
			now = part.on(now)
		}
		maps.Copy(out, now)
	}}
}

func drawStatement(t *rapid.T, depth int) code {
	place, value := drawPlace(t), drawValue(t)
	store := func(r run, v int) run {
		i, found := place.eval(r)
		r.vars[i%4] = v
		return r.unless(!found || v > 2)
	}
	// using runs f on the value, if there is one.
	using := func(f func(run, int, runs)) func(run, runs) {
		return func(r run, out runs) {
			if v, ok := value.eval(r); ok {
				f(r, v, out)
			} else {
				out[r.unless(true)] = true
			}
		}
	}
	kind := rapid.IntRange(0, 3+3*min(depth, 1)).Draw(t, "kind")
	switch kind {
	case 0:
		return code{fmt.Sprintf("send V(%s) to P", value.text), using(func(r run, v int, out runs) {
			r.trace += fmt.Sprintf("V(n: %d)", v)
			out[r] = true
		})}
	case 1:
		return code{place.text + " = " + value.text, using(func(r run, v int, out runs) { out[store(r, v)] = true })}
	case 2:
		return code{place.text + " = any 0..1", func(r run, out runs) { out[store(r, 0)], out[store(r, 1)] = true, true }}
	case 3:
		return code{"assert " + value.text + " != 2", using(func(r run, v int, out runs) { out[r.unless(v == 2)] = true })}
	}
	first, second := drawBlock(t, depth-1), drawBlock(t, depth-1)
	switch kind {
	case 4:
		return code{"choose " + first.text + " or " + second.text, func(r run, out runs) {
			first.step(r, out)
			second.step(r, out)
		}}
	case 5:
		return code{"if " + value.text + " == 1 " + first.text + " else " + second.text, using(func(r run, v int, out runs) {
			if v == 1 {
				first.step(r, out)
			} else {
				second.step(r, out)
			}
		})}
	}
	return code{fmt.Sprintf("for i%d in 1..min(2, %s) %s", depth, value.text, first.text), using(func(r run, v int, out runs) {
		now := runs{r: true}
		for range min(2, v) {
			now = first.on(now)
		}
		maps.Copy(out, now)
	})}
}

// ends lists what an automaton without cycles can send from a state on, with "!" if it then fails.
func ends(sys *ir.System, s ir.StateID, memo map[ir.StateID][]string) []string {
	state := &sys.Processes[0].States[s]
	if state.Failure != "" {
		return []string{"!"}
	}
	if len(state.Out) == 0 {
		return []string{""}
	}
	if memo[s] == nil {
		var all []string
		for _, t := range state.Out {
			for _, rest := range ends(sys, t.To, memo) {
				if t.Op == ir.Send {
					rest = sys.Labels[t.Label] + rest
				}
				all = append(all, rest)
			}
		}
		slices.Sort(all)
		memo[s] = slices.Compact(all)
	}
	return memo[s]
}

func TestCodeKeepsItsMeaning(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		body := drawBlock(rt, 2)
		watch := rapid.SampledFrom([]string{"", "reachable R: P.x == 1", "reachable R: P.a[0] == P.y"}).Draw(rt, "watch")
		text := "message V(n: 0..3)\nprocess P { var x: 0..2; var y: 0..2 = 1; var a: [0..1]0..2 = [2, 0]\nstate S " + body.text + " }\n" + watch
		var want []string
		for r := range body.on(runs{{vars: [4]int{0, 1, 2, 0}}: true}) {
			if r.failed {
				r.trace += "!"
			}
			want = append(want, r.trace)
		}
		slices.Sort(want)
		sys := compile(t, text, nil)
		if got, want := ends(sys, sys.Processes[0].Initial, map[ir.StateID][]string{}), slices.Compact(want); !slices.Equal(got, want) {
			rt.Fatalf("%s\ngot  %q\nwant %q", text, got, want)
		}
	})
}
