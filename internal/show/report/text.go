package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// Past these, the terminal shows more only in verbose output.
const (
	shownRows     = 120
	shownWarnings = 4
)

// Stream prints findings in two parts: the verdict as soon as it is settled, and the rest later.
type Stream struct {
	Terminal
	out       *bufio.Writer
	word      string          // the verdict that has been printed
	shown     map[caseID]bool // the cases that have been
	explained map[string]bool // the marks that a chart's key has named
}

type caseID struct{ title, claim, source string }

// Stream starts the text of one result.
func (t Terminal) Stream(w io.Writer) *Stream {
	return &Stream{Terminal: t, out: bufio.NewWriter(w), shown: map[caseID]bool{}, explained: map[string]bool{}}
}

// Settled prints the verdict and the faults that are known so far.
func (p *Stream) Settled(f *Findings) error {
	if p.word != f.Word {
		if p.word != "" {
			p.println("")
		}
		p.word = f.Word
		p.item(inks[f.Tone], f.Word+": ", f.Headline)
		p.paragraph(faint, f.Subject)
		p.warn(f.Doubts)
	}
	for _, c := range f.Cases {
		if id := (caseID{c.Title, c.Claim, c.Source}); c.Leads() && !p.shown[id] {
			p.shown[id] = true
			p.section(c)
		}
	}
	return p.out.Flush()
}

// Finish prints all that Settled has not.
func (p *Stream) Finish(f *Findings) error {
	if err := p.Settled(f); err != nil {
		return err
	}
	answers := f.Digest
	if p.Verbose {
		answers = f.Answers
	}
	p.blankBefore(len(answers))
	for _, a := range answers {
		if a.Tone == Bad {
			a.Status = strings.ToUpper(a.Status)
		}
		p.item(inks[a.Tone], fmt.Sprintf("  %-10s", a.Status), a.Claim)
	}
	p.list(plain, "", f.Notes)
	for _, c := range f.Cases {
		if !c.Leads() && (!c.Minor || p.Verbose) {
			p.section(c)
		}
	}
	p.warn(f.Warnings)
	if p.Verbose {
		p.list(plain, "", f.Measures)
	}
	p.list(bold, "Next: ", f.Next)
	return p.out.Flush()
}

func (p *Stream) warn(warnings []string) {
	if extra := len(warnings) - shownWarnings; extra > 1 && !p.Verbose {
		warnings = append(warnings[:shownWarnings:shownWarnings], fmt.Sprintf("and %d more, which --verbose lists", extra))
	}
	p.list(yellow, "warning: ", warnings)
}

func (p *Stream) section(c Case) {
	p.println("")
	p.paragraph(inks[c.Tone], "== "+c.Title+" ==")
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
	if chart := newChart(c, limit); len(chart.rows) > 0 {
		p.println("")
		p.chart(chart)
	}
	if w.Advice != "" {
		p.list(bold, "Try: ", []string{w.Advice})
	}
}

func (p *Stream) println(line string) {
	p.out.WriteString(strings.TrimRight(line, " "))
	p.out.WriteByte('\n')
}

func (p *Stream) blankBefore(items int) {
	if items > 0 {
		p.println("")
	}
}

func (p *Stream) paragraph(colour ink, text string) {
	for _, line := range wrap(text, p.Width) {
		p.println(p.paint(colour, line))
	}
}

// item prints text that hangs from a coloured lead.
func (p *Stream) item(colour ink, lead, text string) {
	margin := p.paint(colour, lead)
	for _, line := range wrap(text, p.Width-len(lead)) {
		p.println(margin + line)
		margin = spaces(len(lead))
	}
}

func (p *Stream) list(colour ink, lead string, items []string) {
	p.blankBefore(len(items))
	for _, text := range items {
		p.item(colour, lead, text)
	}
}
