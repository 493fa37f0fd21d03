package report

import (
	"bytes"
	"fmt"
	"strings"

	"symsync/ir"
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
	across := func(lines ...string) {
		for i, line := range lines {
			lines[i] = mermaidText(line)
		}
		fmt.Fprintf(out, "  Note over p0,p%d: %s\n", len(ids)-1, strings.Join(lines, "<br/>"))
	}
	across(wrapAll(60, f.Word+": "+f.Headline, f.Subject)...)
	for _, c := range f.Cases {
		across(c.account(60)...)
		for _, r := range newChart(c, drawnRows).rows {
			switch r.banner {
			case gap:
				across(r.caption())
			case loopStart:
				out.WriteString("  loop for ever\n")
			case loopEnd:
				out.WriteString("  end\n")
			default:
				mermaidStep(out, r, ids)
			}
		}
	}
	return nil
}

var mermaidArrows = map[fate]string{"": "->>", lost: "-x", unreceived: "--x", deferred: "--)", queued: "--)"}

func mermaidStep(out *bytes.Buffer, r row, ids map[string]int) {
	var notes []string
	switch text := mermaidText(strings.TrimSpace(r.message() + " " + r.remark())); {
	case r.op() == ir.Send:
		fmt.Fprintf(out, "  p%d%sp%d: %s\n", ids[r.Process], mermaidArrows[r.fate], ids[r.Peer], text)
	case r.Op == ir.Receive && (r.mate != r.index-1 || r.passed != ""):
		notes = append(notes, "receives "+text)
	case r.Op == ir.Silent && text != "":
		notes = append(notes, text)
	}
	if r.change != "" {
		notes = append(notes, mermaidText(r.change))
	}
	if len(notes) > 0 {
		fmt.Fprintf(out, "  Note over p%d: %s\n", ids[r.Process], strings.Join(notes, "<br/>"))
	}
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
