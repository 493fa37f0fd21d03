package lang_test

import (
	"context"
	"errors"
	"io/fs"
	"testing"
	"time"

	"symsync/examples"
	"symsync/internal/ir"
	"symsync/internal/lang"
	"symsync/internal/source"
)

// FuzzCompile holds that any text gives either errors in the file or a well-formed system.
func FuzzCompile(f *testing.F) {
	for i, file := range faultyModels(f).Files {
		if i%2 == 0 {
			f.Add(file.Data)
		}
	}
	names, _ := fs.Glob(examples.FS, "*.sym")
	for _, name := range names {
		data, _ := examples.FS.ReadFile(name)
		f.Add(data)
	}
	f.Add([]byte(watchedModel + "invariant I: sum(i in 0..P[0].x: P[i].row[P[1].x]) / P[2].x > 0"))
	f.Add([]byte(`enum E { A, B }; message M(a: [E]bool); process P[e: E] { const c = any E; var v: [E]bool = any [E]bool
		state S { while any bool { v[c] = !v[e] }; anytime { goto S }; on M(a) from P[c] when a != v { send M(c == A ? a : v) to P[B] } } }`))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := source.Decode("m.sym", data)
		if err != nil {
			return
		}
		// A large model is no fault, but it would slow the search.
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		sys, err := lang.Compile(ctx, file, nil)
		if err == nil {
			wellFormed(t, sys)
		} else if _, ok := errors.AsType[*source.Error](err); !ok && ctx.Err() == nil {
			t.Fatalf("got %v, which is no error in the file", err)
		}
	})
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
		inTarget := claim.Target.Evaluator()
		for round := range min(most, 20) {
			for p := range states {
				states[p] = ir.StateID(round % len(sys.Processes[p].States))
			}
			if why := claim.Explain(states); claim.Kind == ir.Assertion && inTarget(states) != (why != "") {
				t.Fatalf("%s is explained by %q in %v", claim.Name, why, states)
			}
		}
	}
}
