package report

import (
	"bytes"
	"fmt"
	"strings"
)

// writeDOT draws each case's conflict graph for Graphviz, with a box round each exchange of several messages.
func writeDOT(out *bytes.Buffer, f *Findings) error {
	fmt.Fprintf(out, "digraph conflicts {\n  label=%s\n  labelloc=t\n  node [shape=box]\n", dotString(f.Word+": "+f.Headline, f.Subject))
	for i, c := range f.Cases {
		fmt.Fprintf(out, "  subgraph cluster_%d {\n    label=%s\n", i, dotString(c.account(70)...))
		g := newGraph(c)
		if len(g.nodes) == 0 {
			fmt.Fprintf(out, "    c%d [style=invis]\n", i) // Graphviz drops an empty cluster, and its label with it
		}
		members := map[int][]string{}
		for n, r := range g.nodes {
			style := ""
			if r.focus {
				style += `, style=filled, fillcolor="#fde7c8"`
			}
			if r.Lost {
				style += ", style=dashed"
			}
			if r.inLoop {
				style += ", peripheries=2"
			}
			name := fmt.Sprintf("c%dm%d", i, n)
			members[r.Exchange] = append(members[r.Exchange], name)
			fmt.Fprintf(out, "    %s [label=%s%s]\n", name, dotString(r.asNode()), style)
		}
		for _, r := range g.nodes {
			if names := members[r.Exchange]; len(names) > 1 && !r.Lost {
				fmt.Fprintf(out, "    subgraph cluster_%d_%d { label=\"exchange %[2]d\"; style=dashed; %s }\n", i, r.Exchange, strings.Join(names, "; "))
				delete(members, r.Exchange)
			}
		}
		for _, e := range g.edges {
			style := ""
			if e.inCycle {
				style = ", color=red, fontcolor=red"
			}
			if e.turns {
				style += ", penwidth=3"
			}
			fmt.Fprintf(out, "    c%dm%d -> c%[1]dm%[3]d [label=%s%s]\n", i, e.from, e.to, dotString(e.label), style)
		}
		out.WriteString("  }\n")
	}
	out.WriteString("}\n")
	return nil
}

// dotString quotes lines as one label. Graphviz reads entities even in a plain string.
func dotString(lines ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escape.Replace(printable(line))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}
