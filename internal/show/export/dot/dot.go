// Package dot draws a system's automata in the DOT language of Graphviz.
package dot

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"symsync/ir"
)

// Write draws each process as a cluster. Nodes are numbered, so that names appear only in labels.
func Write(w io.Writer, sys *ir.System) error {
	out := bufio.NewWriter(w)
	out.WriteString("digraph system {\n\tnode [shape=box, style=rounded];\n")
	for p := range sys.Processes {
		process := &sys.Processes[p]
		fmt.Fprintf(out, "\tsubgraph cluster_%d {\n\t\tlabel=%s;\n", p, quote(process.Name))
		fmt.Fprintf(out, "\t\tp%d_start [shape=point, label=\"\"];\n\t\tp%[1]d_start -> p%[1]d_%d;\n", p, process.Initial)
		for s := range process.States {
			state := &process.States[s]
			fmt.Fprintf(out, "\t\tp%d_%d [label=%s%s];\n", p, s, quote(stateLines(process, state)...), stateStyle(state))
			for _, t := range state.Out {
				fmt.Fprintf(out, "\t\tp%d_%d -> p%[1]d_%[3]d [%s];\n", p, s, t.To, edgeStyle(sys, t))
			}
		}
		out.WriteString("\t}\n")
	}
	out.WriteString("}\n")
	return out.Flush()
}

func stateLines(process *ir.Process, state *ir.State) []string {
	lines := []string{state.Name}
	for i, value := range state.Values {
		if value != "" {
			lines = append(lines, process.Vars[i]+" = "+value)
		}
	}
	if state.Failure != "" {
		lines = append(lines, state.Failure)
	}
	return lines
}

func stateStyle(state *ir.State) string {
	switch {
	case state.Failure != "":
		return ", color=red"
	case state.End || state.Rest() == ir.Final:
		return ", peripheries=2"
	}
	return ""
}

func edgeStyle(sys *ir.System, t ir.Transition) string {
	if t.Op == ir.Silent && !t.Lost {
		return "style=dashed"
	}
	sign := " ! "
	if t.Op == ir.Receive {
		sign = " ? "
	}
	label := sys.Processes[t.Peer].Name + sign + sys.Labels[t.Label]
	if sys.Queues == ir.Channels {
		label += fmt.Sprint(" on channel ", sys.Lanes[t.Label])
	}
	if t.Lost {
		return "style=dashed, label=" + quote(label+" (lost)")
	}
	return "label=" + quote(label)
}

// Graphviz expands backslash escapes and HTML entities in a label.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// quote returns a DOT string that shows the lines as they are.
func quote(lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escaper.Replace(strings.Map(printable, line))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

func printable(r rune) rune {
	if unicode.IsControl(r) {
		return unicode.ReplacementChar
	}
	return r
}
