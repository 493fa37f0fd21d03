package fsa

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"symsync/internal/read/names"
	"symsync/internal/read/scan"
	"symsync/ir"
)

// Write writes the system as automata that Read takes back. Names are changed where the format
// needs it. A comment at the top lists what the format cannot express.
func Write(w io.Writer, sys *ir.System) error {
	out := bufio.NewWriter(w)
	separator := ""
	for _, note := range notes(sys) {
		fmt.Fprintf(out, "-- %s\n", note)
		separator = "\n"
	}
	labels := fieldsFor(len(sys.Labels), func(i int) string { return sys.Labels[i] })
	machines := fieldsFor(len(sys.Processes), func(i int) string {
		name := field(sys.Processes[i].Name)
		if scan.IsNumber(name) {
			return "M" + name // or it would pass for another machine's number
		}
		return name
	})
	for i := range sys.Processes {
		p := &sys.Processes[i]
		states := fieldsFor(len(p.States), func(s int) string { return stateName(p, &p.States[s]) })
		fmt.Fprintf(out, "%s.outputs %s\n.state graph\n", separator, machines[i])
		for s, state := range p.States {
			for _, t := range state.Out {
				if t.Op == ir.Silent {
					fmt.Fprintf(out, "%s tau %s\n", states[s], states[t.To])
				} else {
					fmt.Fprintf(out, "%s %d %c %s %s\n", states[s], t.Peer, "!?"[t.Op], labels[t.Label], states[t.To])
				}
			}
		}
		fmt.Fprintf(out, ".marking %s\n.end\n", states[p.Initial])
		separator = "\n"
	}
	return out.Flush()
}

func notes(sys *ir.System) (notes []string) {
	var ends, failures bool
	for _, p := range sys.Processes {
		for _, state := range p.States {
			ends = ends || state.End
			failures = failures || state.Failure != ""
		}
	}
	if sys.Queues == ir.Mailbox {
		notes = append(notes, "The model has mailboxes, and this format means pairwise queues: check it with --queues mailbox.")
	}
	if ends {
		notes = append(notes, "The format has no end states: waiting in one for ever is a deadlock here.")
	}
	if failures {
		notes = append(notes, "The format has no assertions: a process that fails one is in a final state here.")
	}
	if len(sys.Claims) > 0 {
		notes = append(notes, "The model's own properties are left out.")
	}
	return notes
}

func stateName(p *ir.Process, state *ir.State) string {
	var values []string
	for i, value := range state.Values {
		if value != "" {
			values = append(values, p.Vars[i]+"="+value)
		}
	}
	if values == nil {
		return state.Name
	}
	return state.Name + "(" + strings.Join(values, ",") + ")"
}

// fieldsFor makes distinct fields of n names.
func fieldsFor(n int, name func(i int) string) []string {
	fields := make([]string, n)
	for i := range fields {
		fields[i] = field(name(i))
	}
	return names.Unique(fields)
}

var tidy = strings.NewReplacer(": ", ":", ", ", ",", "--", "-_", "/*", "/_")

// field changes a name as little as it takes to be read back as one field.
func field(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || scan.Forbidden(r) != "" {
			return '_'
		}
		return r
	}, norm.NFC.String(tidy.Replace(name)))
	if !isName(name) {
		return "_" + name
	}
	return name
}
