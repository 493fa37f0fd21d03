package lang_test

import (
	"context"
	"errors"
	"io/fs"
	"regexp"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"symsync/examples"
	"symsync/internal/process"
	"symsync/internal/read/lang"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
	"symsync/internal/testkit/programs"
	"symsync/internal/work"
	"symsync/ir"
)

func seeds(t testing.TB) (models [][]byte) {
	for i, file := range faultyModels(t).Files {
		if i%2 == 0 {
			models = append(models, file.Data)
		}
	}
	names, _ := fs.Glob(examples.FS, "*.sym")
	for _, name := range names {
		data, _ := examples.FS.ReadFile(name)
		models = append(models, data)
	}
	for seed := range uint64(30) {
		models = append(models, []byte(programs.Random(seed, programs.All)))
	}
	return append(models, []byte(watchedModel+"invariant I: sum(i in 0..P[0].x: P[i].row[P[1].x]) / P[2].x > 0"),
		[]byte(`enum E { A, B }; message M(a: [E]bool); process P[e: E] { const c = any E; var v: [E]bool = any [E]bool
		state S { while any bool { v[c] = !v[e] }; anytime { goto S }; on M(a) from P[c] when a != v { send M(c == A ? a : v) to P[B] } } }`))
}

// FuzzParse runs none of the model's code, and so tries many more texts than FuzzCompile.
func FuzzParse(f *testing.F) {
	for _, model := range seeds(f) {
		f.Add(model)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := source.Decode("m.sym", data)
		if err != nil {
			return
		}
		if _, err := syntax.Parse(t.Context(), file); err != nil {
			first, ok := errors.AsType[*source.Error](err)
			if !ok || first.Pos.Line < 1 || int(first.Pos.Column) > len(file.Line(first.Pos.Line))+1 {
				t.Fatalf("got %v, which is no place in the file", err)
			}
		}
	})
}

func FuzzCompile(f *testing.F) {
	for _, model := range seeds(f) {
		f.Add(model)
	}
	f.Fuzz(compilesOrSaysWhy)
}

// Changed bytes seldom get past the parser, so this puts one name, number or operator for another.
func TestSwappedWords(t *testing.T) {
	models := seeds(t)
	comment := regexp.MustCompile(`//.*`)
	kinds := []*regexp.Regexp{
		regexp.MustCompile(`\b([A-Z]\w*|\d+|[a-z]|self|true|false|bool)\b`),
		regexp.MustCompile(`\w+(\[\w+\])*(\.\w+)?`),
		regexp.MustCompile(` (==|!=|<|&&|=>|[-+%/]) `),
	}
	rapid.Check(t, func(rt *rapid.T) {
		model := comment.ReplaceAll(rapid.SampledFrom(models).Draw(rt, "model"), nil)
		for range rapid.IntRange(1, 3).Draw(rt, "swaps") {
			if words := rapid.SampledFrom(kinds).Draw(rt, "kind").FindAllIndex(model, -1); words != nil {
				word := rapid.SampledFrom(words)
				old, other := word.Draw(rt, "old"), word.Draw(rt, "other")
				model = slices.Concat(model[:old[0]], model[other[0]:other[1]], model[old[1]:])
			}
		}
		rt.Logf("%s", model)
		compilesOrSaysWhy(t, model)
	})
}

// compilesOrSaysWhy holds that any text gives either errors in the file or a well-formed system.
func compilesOrSaysWhy(t *testing.T, data []byte) {
	file, err := source.Decode("m.sym", data)
	if err != nil {
		return
	}
	// A large model is no fault, but it would slow the search.
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	var listing *process.Listing
	model, err := lang.Compile(ctx, file, nil)
	if err == nil {
		listing, err = process.ListFully(model, work.Until(ctx, work.Unlimited))
	}
	if err == nil {
		err = work.Run(func() { judgePromises(t, listing, model) })
	}
	if err == nil {
		wellFormed(t, listing.System)
	} else if !errors.As(err, new(*source.Error)) && !errors.As(err, new(*process.DeferError)) && ctx.Err() == nil {
		t.Fatalf("got %v, which is no error in the file", err)
	}
}

// judgePromises covers the claims that a listing leaves out.
func judgePromises(t *testing.T, listing *process.Listing, model *process.Model) {
	x, states := listing.Explorer, make([]ir.StateID, len(model.Processes))
	for p := range states {
		states[p] = ir.StateID(x.Met(ir.ProcessID(p)) - 1)
	}
	for _, property := range model.Properties {
		for _, promise := range property.Promises {
			for _, c := range []process.Condition{promise.If, promise.Then} {
				if c != process.AtStart && process.Evaluator(x.Formula(c))(states) != x.Meets(c, states) {
					t.Fatalf("the formula of %s is wrong in %v", property.Name, states)
				}
			}
		}
	}
}

func wellFormed(t *testing.T, sys *ir.System) {
	most := 0
	for _, p := range sys.Processes {
		most = max(most, len(p.States))
		for _, s := range p.States {
			if len(s.Values) != len(p.Vars) || s.Failure != "" && len(s.Out) > 0 || s.Pos.Line < 1 {
				t.Fatalf("%s has the state %+v", p.Name, s)
			}
			for _, edge := range s.Out {
				if int(edge.To) >= len(p.States) || int(edge.Peer) >= len(sys.Processes) || edge.Op != ir.Silent && int(edge.Label) >= len(sys.Labels) {
					t.Fatalf("%s has the transition %+v", p.Name, edge)
				}
			}
		}
	}
	states := make([]ir.StateID, len(sys.Processes))
	for _, claim := range sys.Claims {
		inTarget := process.Evaluator(claim.Target)
		for round := range min(most, 20) {
			for p := range states {
				states[p] = ir.StateID(round % len(sys.Processes[p].States))
			}
			if why, _ := claim.Explain(states); claim.Kind == ir.Assertion && inTarget(states) != (why != "") {
				t.Fatalf("%s is explained by %q in %v", claim.Name, why, states)
			}
		}
	}
}
