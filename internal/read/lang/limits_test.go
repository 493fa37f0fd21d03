package lang_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"symsync/internal/process"
	"symsync/internal/read/lang"
	"symsync/internal/read/source"
	"symsync/internal/work"
)

func numbered(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

func list(ctx context.Context, file *source.File) (*process.Listing, error) {
	model, err := lang.Compile(ctx, file, nil)
	if err != nil {
		return nil, err
	}
	return process.ListFully(model, work.Until(ctx, work.Unlimited))
}

func TestLimits(t *testing.T) {
	in := func(code string) string { return "process P { state S { " + code + " } }" }
	for _, c := range []struct{ name, model, want string }{
		{"parentheses", in("assert " + strings.Repeat("(", 1e5)), "more than 1000 deep"},
		{"signs", in("assert " + strings.Repeat("!", 1e5)), "more than 1000 deep"},
		{"operators", in("assert true" + strings.Repeat(" && true", 1e5)), "more than 1000 deep"},
		{"indexes", in("x" + strings.Repeat("[1]", 1e5)), "more than 1000 deep"},
		{"blocks", in(strings.Repeat("if true { ", 1e5)), "more than 1000 deep"},
		{"types", "type T = " + strings.Repeat("[bool]", 1e5), "more than 1000 deep"},
		{"later constants", numbered(20, func(i int) string { return fmt.Sprintf("const A%d = %sA%d", i, strings.Repeat("- ", 900), i+1) }) + in(""), "declared later"},
		{"later types", numbered(5000, func(i int) string { return fmt.Sprintf("type T%d = T%d", i, i+1) }) + in(""), "declared later"},
		{"tokens", strings.Repeat(";", 3e6), "words and signs"},
		{"errors", strings.Repeat("what\n", 1000), "stopped after 20 errors"},
		{"values", in("var a: [1..9000]bool; var b: [1..9000]bool"), "with `b` there are more than 16384 single values"},
		{"local states", "message A; process P { var small: bool; var wide: 0..1000000; state S { send A to P; wide += 1; small = !small; goto S } }",
			"P has more than 262144 local states, which is the limit; narrow or remove what varies most: `wide` (at least 174763 values), `small`"},
		{"choices", "message A(n: 0..999999999)\n" + in("send A(any 0..999999999) to P"), "varies most: `any 0..999999999`"},
		{"a set", "type T = set[1..999999999]\n" + in(""), "past the limit of 16384 values"},
		{"a list", "type T = list[bool, 999999999]\n" + in(""), "past the limit of 16384 values"},
		{"records", "record R0 { a: bool }\n" + numbered(40, func(i int) string { return fmt.Sprintf("record R%d { a: R%d, b: R%[2]d }", i+1, i) }) + in(""), "more than 16384 single values"},
		{"optionals", "type T0 = bool\n" + numbered(40, func(i int) string { return fmt.Sprintf("type T%d = list[T%d?, 1]", i+1, i) }) + in(""), "in 16 dimensions"},
		{"any set", in("var s: set[1..64] = any set[1..64]"), "more than 65536 different values"},
		{"anytime over a range", in("anytime i in 0..999999999 {}"), "more than 65536 different values"},
		{"promises", in("") + "\neventually E: forall a, b in 1..999: a > b ~> P at S", "more than 65536 claims"},
		{"calls", numbered(100, func(i int) string { return fmt.Sprintf("fun f%d(): bool { return f%d() }", i, i+1) }) + "fun f100(): bool { return true }\n" + in(""), "more than 64 deep"},
		{"copies of functions", "message A\nprocess P { fun f0() { send A to P }\n" + numbered(40, func(i int) string { return fmt.Sprintf("fun f%d() { f%d(); f%[2]d() }", i+1, i) }) +
			"state S { f40() } }", "more than 262144 instructions"},
		{"copies of always", "process P { var b: bool; always { anytime {\n" + strings.Repeat("b = !b\n", 600) + "} }\n" + numbered(600, func(i int) string { return fmt.Sprintf("state S%d {}", i) }) +
			"}", "more than 262144 instructions"},
		{"steps", in("var a: [1..16000]bool; var n: 0..999999999 = any 0..999999999"), "steps to compile"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := list(t.Context(), &source.File{Name: "m.sym", Text: c.model})
			if _, ok := errors.AsType[*source.Error](err); !ok || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %.300v, want %q", err, c.want)
			}
		})
	}
}

// expiring is a context that is done once it has been asked often enough.
type expiring struct {
	context.Context
	cancel context.CancelCauseFunc
	asks   int
}

var errExpired = errors.New("expired")

func (e *expiring) Value(key any) any {
	e.Err()
	return e.Context.Value(key)
}

func (e *expiring) Err() error {
	if e.asks--; e.asks < 0 {
		e.cancel(errExpired)
	}
	return e.Context.Err()
}

func TestEachStageStopsWithTheContext(t *testing.T) {
	const idle = "\nprocess P { state S {} }"
	for stage, model := range map[string]string{
		"parsing":   strings.Repeat("const A = 1\n", 100),
		"constants": "const X = forall a, b in 0..999999999: true" + idle,
		"code":      "process P { state S { for i in 0..999999999 {} } }",
		"claims":    "invariant I: forall a, b in 0..999999999: true" + idle,
	} {
		ctx, cancel := context.WithCancelCause(t.Context())
		if _, err := list(&expiring{ctx, cancel, 20}, &source.File{Text: model}); err != errExpired {
			t.Errorf("%s: got %v", stage, err)
		}
		cancel(nil)
	}
}

func BenchmarkSample(b *testing.B) {
	text := sample(b)
	for b.Loop() {
		compile(b, text, nil)
	}
}

func BenchmarkGrowth(b *testing.B) {
	for _, n := range []int{400, 4000} {
		long := "message A(b: bool)\nprocess Q { state S { anytime { send A(any bool) to P }; ignore A } }\nprocess P { var x: bool\n" +
			numbered(10*n, func(i int) string {
				return fmt.Sprintf("state S%d { on A(b) { send A(x) to Q; x = b; goto S%d } }", i, (i+1)%(10*n))
			}) + "}"
		wide := fmt.Sprintf(`const N = %d; message A(n: 0..9)
			process P[i: 1..N] { state S { send A(any 0..9) to P[i %% N + 1]; on A(n) { assert n < 10; goto S } } }`, n)
		for _, c := range []struct{ name, text string }{{fmt.Sprint(10*n, "-states"), long}, {fmt.Sprint(n, "-processes"), wide}} {
			b.Run(c.name, func(b *testing.B) {
				for b.Loop() {
					compile(b, c.text, nil)
				}
			})
		}
	}
}
