package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"symsync"
)

// Past these, the terminal shows more only in verbose output.
const (
	shownRows     = 120
	shownWarnings = 10
)

type page struct {
	Terminal
	out      *bufio.Writer
	hasChart bool
}

// Write prints the findings, verdict first.
func (t Terminal) Write(w io.Writer, f *Findings) error {
	p := &page{Terminal: t, out: bufio.NewWriter(w)}
	p.item(verdictInk[f.Verdict], f.Word+": ", f.Headline)
	p.paragraph(faint, f.Subject)
	p.blankBefore(len(f.Answers))
	for _, a := range f.Answers {
		status := string(a.Status)
		if a.Status == symsync.Violated {
			status = strings.ToUpper(status)
		}
		p.item(statusInk[a.Status], fmt.Sprintf("  %-10s", status), a.Claim)
	}
	p.list(plain, "", f.Notes)
	for _, c := range f.Cases {
		if !c.Minor || t.Verbose {
			p.section(c)
		}
	}
	warnings := f.Warnings
	if extra := len(warnings) - shownWarnings; extra > 1 && !t.Verbose {
		warnings = append(warnings[:shownWarnings:shownWarnings], fmt.Sprintf("and %d more, which --verbose lists", extra))
	}
	p.list(yellow, "warning: ", warnings)
	if t.Verbose {
		p.list(plain, "", f.Measures)
	}
	p.list(bold, "Next: ", f.Next)
	return p.out.Flush()
}

func (p *page) section(c Case) {
	colour := bold
	if c.Fault {
		colour = red
	}
	p.println("")
	p.paragraph(colour, "== "+c.Title+" ==")
	if c.Source != "" {
		p.paragraph(plain, c.Source)
	}
	w := c.Witness
	p.paragraph(plain, w.Summary)
	for _, detail := range w.Details {
		p.item(plain, "  - ", detail)
	}
	limit := shownRows
	if p.Verbose {
		limit = len(w.Steps)
	}
	if chart := newChart(w, limit); len(chart.rows) > 0 {
		p.println("")
		p.chart(chart)
	}
	if w.Advice != "" {
		p.list(bold, "Try: ", []string{w.Advice})
	}
}

func (p *page) println(line string) {
	p.out.WriteString(strings.TrimRight(line, " "))
	p.out.WriteByte('\n')
}

func (p *page) blankBefore(items int) {
	if items > 0 {
		p.println("")
	}
}

func (p *page) paragraph(colour ink, text string) {
	for _, line := range wrap(text, p.Width) {
		p.println(p.paint(colour, line))
	}
}

// item prints text that hangs from a coloured lead.
func (p *page) item(colour ink, lead, text string) {
	margin := p.paint(colour, lead)
	for _, line := range wrap(text, p.Width-len(lead)) {
		p.println(margin + line)
		margin = spaces(len(lead))
	}
}

func (p *page) list(colour ink, lead string, items []string) {
	p.blankBefore(len(items))
	for _, text := range items {
		p.item(colour, lead, text)
	}
}
