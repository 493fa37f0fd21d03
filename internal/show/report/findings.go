// Package report puts results into words and pictures. Findings holds what there is to say, and
// each format only draws it.
package report

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"

	"symsync"
)

// Findings is a result in words, in the order in which a reader needs them.
type Findings struct {
	Verdict  symsync.Verdict
	Word     string // the verdict as the first word of the output
	Headline string
	Subject  string // the file, and how it was checked
	Queues   symsync.Queues
	Answers  []Answer
	Notes    []string // what the answers rest on
	Cases    []Case
	Warnings []string
	Next     []string // what to try when something is left open
	Measures []string // for verbose output
}

// Answer is one line of the table of properties.
type Answer struct {
	Status symsync.Status
	Claim  string
}

// Case is one finding that deserves a section.
type Case struct {
	Title   string
	Fault   bool
	Minor   bool   // the terminal shows it only in verbose output
	Source  string // the position and the text of the property's line
	Witness *symsync.Witness
}

// count reads "1 message" or "1,200 messages".
func count[N int | uint64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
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
