package lang_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/ir"
)

// Random claims are drawn together with their meaning. A fault is NaN, and truth is 1.

const watchedModel = `process P[self: 0..2] {
  var x: 0..2 = any 0..2
  const row: [0..1]0..3 = [self, x + 1]
  state A { if any bool { goto B } }
  state B {}
}
`

type (
	world struct {
		x, atB [3]float64
		bound  []float64
	}
	claimCode struct {
		text string
		eval func(world) float64
	}
)

var fault = math.NaN()

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func pick(values []float64, index float64) float64 {
	if index >= 0 && index < float64(len(values)) {
		return values[int(index)]
	}
	return fault
}

// strict joins two operands, of which either may fault.
func strict(format string, a, b claimCode, f func(x, y float64) float64) claimCode {
	return claimCode{fmt.Sprintf(format, a.text, b.text), func(w world) float64 {
		x, y := a.eval(w), b.eval(w)
		if math.IsNaN(x + y) {
			return fault
		}
		return f(x, y)
	}}
}

// branch evaluates only the side that the condition picks.
func branch(text string, cond, yes, no claimCode) claimCode {
	return claimCode{text, func(w world) float64 {
		switch cond.eval(w) {
		case 1:
			return yes.eval(w)
		case 0:
			return no.eval(w)
		}
		return fault
	}}
}

func constant(n int) claimCode {
	return claimCode{strconv.Itoa(n), func(world) float64 { return float64(n) }}
}

// quantified folds the body over 0..high, until it meets the value stop.
func quantified(format string, bound int, high, body claimCode, start, stop float64) claimCode {
	return claimCode{fmt.Sprintf(format, fmt.Sprintf("i%d in 0..min(2, %s): %s", bound, high.text, body.text)), func(w world) float64 {
		last, result := high.eval(w), start
		for i := 0.0; i <= min(2, last); i++ {
			w.bound = append(w.bound[:bound:bound], i)
			value := body.eval(w)
			if math.IsNaN(value) || value == stop {
				return value
			}
			if math.IsNaN(stop) {
				result += value
			}
		}
		return result + 0*last
	}}
}

func drawNumber(t *rapid.T, depth, bound int) claimCode {
	n := rapid.IntRange(0, 2).Draw(t, "n")
	if depth == 0 {
		switch kind := rapid.IntRange(0, 2).Draw(t, "leaf"); {
		case kind == 0:
			return claimCode{fmt.Sprintf("P[%d].x", n), func(w world) float64 { return w.x[n] }}
		case kind == 1 && bound > 0:
			return claimCode{fmt.Sprint("i", n%bound), func(w world) float64 { return w.bound[n%bound] }}
		}
		return constant(n)
	}
	a, b := drawNumber(t, depth-1, bound), drawNumber(t, rapid.IntRange(0, depth-1).Draw(t, "depth"), bound)
	switch rapid.IntRange(0, 7).Draw(t, "number") {
	case 0:
		return claimCode{"P[" + a.text + "].x", func(w world) float64 { return pick(w.x[:], a.eval(w)) }}
	case 1:
		return claimCode{"P[" + a.text + "].row[" + b.text + "]", func(w world) float64 {
			x := pick(w.x[:], a.eval(w))
			return pick([]float64{a.eval(w), x + 1}, b.eval(w)) + 0*x
		}}
	case 2:
		return strict("(%s + %s)", a, b, func(x, y float64) float64 { return x + y })
	case 3:
		return strict("(%s - %s)", a, b, func(x, y float64) float64 { return x - y })
	case 4:
		return strict("(%s %% %s)", a, b, func(x, y float64) float64 { return x - y*math.Floor(x/y) })
	case 5:
		cond := drawCondition(t, depth-1, bound)
		return branch(fmt.Sprintf("(%s ? %s : %s)", cond.text, a.text, b.text), cond, a, b)
	case 6:
		return quantified("count(%s)", bound, b, drawCondition(t, depth-1, bound+1), 0, fault)
	}
	return quantified("sum(%s)", bound, b, drawNumber(t, depth-1, bound+1), 0, fault)
}

func drawCondition(t *rapid.T, depth, bound int) claimCode {
	a, b := drawNumber(t, depth, bound), drawNumber(t, 0, bound)
	kind := rapid.IntRange(0, 2+5*min(depth, 1)).Draw(t, "condition")
	switch kind {
	case 0:
		return strict("(%s == %s)", a, b, func(x, y float64) float64 { return truth(x == y) })
	case 1:
		return strict("(%s <= %s)", b, a, func(x, y float64) float64 { return truth(x <= y) })
	case 2:
		return claimCode{"!P[" + a.text + "] at B", func(w world) float64 { return 1 - pick(w.atB[:], a.eval(w)) }}
	case 3:
		return quantified("(forall %s)", bound, b, drawCondition(t, depth-1, bound+1), 1, 0)
	case 4:
		return quantified("(exists %s)", bound, b, drawCondition(t, depth-1, bound+1), 0, 1)
	}
	p, q := drawCondition(t, depth-1, bound), drawCondition(t, depth-1, bound)
	switch kind {
	case 5:
		return branch("("+p.text+" && "+q.text+")", p, q, constant(0))
	case 6:
		return branch("("+p.text+" || "+q.text+")", p, constant(1), q)
	}
	return branch("("+p.text+" => "+q.text+")", p, q, constant(1))
}

func TestClaimsKeepTheirMeaning(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		claim := drawCondition(rt, rapid.IntRange(1, 3).Draw(rt, "depth"), 0)
		sys := compile(t, watchedModel+"invariant I: "+claim.text+"\nreachable R: "+claim.text+"\nreachable KeepsX: P[0].x == 0", nil)
		broken, reached := process.Evaluator(sys.Claims[0].Target), process.Evaluator(sys.Claims[1].Target)
		// The first six states of each process are those after the start.
		for n := range ir.StateID(6 * 6 * 6) {
			states := []ir.StateID{n % 6, n / 6 % 6, n / 36}
			var w world
			for p, s := range states {
				state := sys.Processes[p].States[s]
				w.x[p], w.atB[p] = float64(state.Values[0][0]-'0'), truth(state.Name == "B")
			}
			want := claim.eval(w)
			if broken(states) != (want != 1) || reached(states) != (want == 1) {
				rt.Fatalf("%s is %v in %v, but broken is %v and reached is %v", claim.text, want, w, broken(states), reached(states))
			}
			if n%7 > 0 {
				continue
			}
			if why, _ := sys.Claims[0].Explain(states); math.IsNaN(want) != (strings.Contains(why, "outside") || strings.Contains(why, "by zero")) {
				rt.Fatalf("%s is %v in %v, but is explained by %q", claim.text, want, w, why)
			}
		}
	})
}

func TestClaimsAcrossManyProcessesStaySmall(t *testing.T) {
	const n = 100
	for claim, most := range map[string]int{
		"forall a, b in I: a != b => !(P[a].x == 1 && P[b].x == 2)": 3 * n * n,
		"count(i in I: P[i].x == 1) <= 1":                           10 * n,
		"sum(i in I: P[i].x) != 77":                                 5 * n * n,
		"count(i in I: P[i].x == 1) < count(i in I: P[i].x == 2)":   4 * n * n,
	} {
		sys := compile(t, fmt.Sprintf("type I = 1..%d; process P[i: I] { var x: 0..2 = any 0..2; state S {} }\ninvariant C: %s", n, claim), nil)
		nodes := 0
		ir.Fold(sys.Claims[0].Target, func(*ir.Formula, []int) int { nodes++; return 0 })
		if nodes < n || nodes > most {
			t.Errorf("%s has %d nodes, want from %d to %d", claim, nodes, n, most)
		}
	}
}
