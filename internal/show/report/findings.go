// Package report draws findings: as text for a terminal, and as files in several formats. Findings
// holds all that there is to say, and each format only lays it out.
package report

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"symsync/internal/read/source"
	"symsync/internal/show/words"
)

// Findings is a result in words.
type Findings struct {
	Tone     Tone   // of the verdict
	Word     string // the verdict as the first word of the output
	Headline string
	Subject  string   // the file, and how it was checked
	Queues   string   // their kind, as the JSON spells it
	Doubts   []string // that the text means what was meant; they stand first, since the verdict may rest on them
	Cases    []Case
	Answers  []Answer
	Digest   []Answer // the same in a few lines, for a terminal
	Notes    []string // what the answers rest on
	Warnings []string
	Next     []string       // what to try when something is left open
	Measures []string       // for verbose output
	Files    []*source.File // the model's source; a position without a file is in the first
}

// Tone says what kind of news something is. It is also a class in the page's style sheet.
type Tone string

// The tones.
const (
	Neutral  Tone = ""
	Good     Tone = "good"
	Doubtful Tone = "doubtful"
	Bad      Tone = "bad"
)

// Answer is one line of the table of properties.
type Answer struct {
	Tone          Tone
	Status, Claim string
}

// Case is one finding that deserves a section.
type Case struct {
	Title   string
	Tone    Tone
	Claim   string     // the property that it is about, if any
	Minor   bool       // the terminal shows it only in verbose output, and the page has it closed
	AboutK  bool       // its chart numbers the exchanges
	At      source.Pos // the property's place
	Source  string     // that place in words, with its text
	Witness *words.Witness
}

// Leads reports whether the case is a fault or warns of one. Those stand right under the verdict.
func (c Case) Leads() bool { return c.Tone != Neutral }

// account is the case's title and words, in lines of at most so many columns.
func (c Case) account(columns int) []string {
	return wrapAll(columns, append([]string{c.Title, c.Witness.Summary}, c.Witness.Details...)...)
}

// Line names a line, and its file if the model has several. It leaves out the folder, to fit a chart.
func Line(p source.Pos) string {
	switch {
	case p.Line == 0:
		return ""
	case p.File != "":
		return fmt.Sprintf("%s:%d", filepath.Base(p.File), p.Line)
	}
	return fmt.Sprint("line ", p.Line)
}

// printable spells out the characters that would act on a terminal or break a document.
func printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		switch {
		case r == '\t':
			b.WriteByte(' ')
		case unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
