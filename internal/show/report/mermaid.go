package report

import (
	"bytes"
	"fmt"
	"strings"

	"symsync"
)

// writeMermaid draws the cases one below the other in one sequence diagram. A message there is one
// row, at its send, so a receive that comes later gets a note.
func writeMermaid(out *bytes.Buffer, f *Findings) error {
	out.WriteString("sequenceDiagram\n")
	ids := map[string]int{}
	declare := func(name string) {
		if _, known := ids[name]; !known {
			fmt.Fprintf(out, "  participant p%d as %s\n", len(ids), mermaidText(name))
			ids[name] = len(ids)
		}
	}
	for _, c := range f.Cases {
		for _, p := range c.Witness.Processes {
			declare(p.Name)
		}
	}
	if len(ids) == 0 {
		declare("symsync")
	}
	banner := func(paragraphs ...string) {
		var lines []string
		for _, text := range paragraphs {
			for _, line := range wrap(text, 60) {
				lines = append(lines, mermaidText(line))
			}
		}
		fmt.Fprintf(out, "  Note over p0,p%d: %s\n", len(ids)-1, strings.Join(lines, "<br/>"))
	}
	banner(f.Word+": "+f.Headline, f.Subject)
	for _, c := range f.Cases {
		banner(c.Title, c.Witness.Summary)
		for _, r := range newChart(c.Witness, drawnRows).rows {
			var notes []string
			switch {
			case r.skipped > 0:
				banner(r.gap())
			case r.Op == symsync.Send:
				arrow := "->>"
				if r.unreceived() {
					arrow = "--x"
				}
				fmt.Fprintf(out, "  p%d%sp%d: %s\n", ids[r.Process], arrow, ids[r.Peer], mermaidText(r.message()+r.remark()))
			case r.Op == symsync.Receive && r.mate != r.index-1:
				notes = append(notes, mermaidText("receives "+r.message()))
			}
			if r.change != "" {
				notes = append(notes, mermaidText(r.change))
			}
			if len(notes) > 0 {
				fmt.Fprintf(out, "  Note over p%d: %s\n", ids[r.Process], strings.Join(notes, "<br/>"))
			}
		}
	}
	return nil
}

// mermaidText writes as numeric entities the characters that Mermaid would take for syntax or markup.
func mermaidText(s string) string {
	var b strings.Builder
	for _, r := range printable(s) {
		if strings.ContainsRune("#;:<>&%$\"`{}@\\", r) {
			fmt.Fprintf(&b, "#%d;", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
