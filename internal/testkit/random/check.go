package random

import (
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/read/fsa"
	"symsync/ir"
)

// Check tests a property on count systems, the same ones on every run unless -rapid.seed or
// -rapid.checks say otherwise. It shrinks a failing system and prints it as a file of automata.
// It sets rapid's flags while it runs, so a test that calls it must not be parallel.
func Check(t *testing.T, count int, systems *rapid.Generator[*ir.System], property func(*rapid.T, *ir.System)) {
	t.Helper()
	defer prefer(t, "seed", "1")()
	defer prefer(t, "checks", strconv.Itoa(count))()
	defer prefer(t, "nofailfile", "true")()
	shown := rapid.Map(systems, func(sys *ir.System) printed { return printed{sys} })
	rapid.Check(t, func(t *rapid.T) { property(t, shown.Draw(t, "system").sys) })
}

// prefer sets one of rapid's flags unless the user has, and returns what undoes that.
func prefer(t *testing.T, name, value string) (undo func()) {
	given := os.Getenv("RAPID_"+strings.ToUpper(name)) != ""
	flag.Visit(func(f *flag.Flag) { given = given || f.Name == "rapid."+name })
	if given {
		return func() {}
	}
	// Through the Value, so that the flag does not count as given next time.
	setting := flag.Lookup("rapid." + name).Value
	set := func(value string) {
		if err := setting.Set(value); err != nil {
			t.Fatal(err)
		}
	}
	old := setting.String()
	set(value)
	return func() { set(old) }
}

// printed is a system that rapid logs in a readable form.
type printed struct{ sys *ir.System }

func (p printed) GoString() string { return "\n" + Show(p.sys) }

// Show writes a system as automata, with comments for what that format lacks.
func Show(sys *ir.System) string {
	var text strings.Builder
	fmt.Fprintf(&text, "-- queues: %s\n", sys.Queues)
	if sys.Queues == ir.Channels {
		fmt.Fprintf(&text, "-- lanes of %v: %v\n", sys.Labels, sys.Lanes)
	}
	for _, p := range sys.Processes {
		for _, state := range p.States {
			if state.End {
				fmt.Fprintf(&text, "-- end: %s.%s\n", p.Name, state.Name)
			}
			for _, t := range state.Out {
				if t.Lost {
					fmt.Fprintf(&text, "-- lost: %s to %s, from %s.%s to %s\n", sys.Labels[t.Label], sys.Processes[t.Peer].Name, p.Name, state.Name, p.States[t.To].Name)
				}
			}
		}
	}
	for _, claim := range sys.Claims {
		fmt.Fprintf(&text, "-- %s %s, target: %s\n", claim.Kind, claim.Name, showFormula(sys, claim.Target))
	}
	_ = fsa.Write(&text, sys) // a Builder never fails
	return text.String()
}

func showFormula(sys *ir.System, target *ir.Formula) string {
	return ir.Fold(target, func(f *ir.Formula, args []string) string {
		if f.Op != ir.In {
			return [...]string{ir.Not: "not", ir.And: "and", ir.Or: "or"}[f.Op] + "(" + strings.Join(args, ", ") + ")"
		}
		p := &sys.Processes[f.Process]
		var names []string
		for s, marked := range f.States {
			if marked {
				names = append(names, p.States[s].Name)
			}
		}
		return fmt.Sprint(p.Name, " in ", names)
	})
}
