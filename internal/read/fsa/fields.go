package fsa

import (
	"slices"
	"strings"

	"symsync/internal/read/kmc"
)

// fields splits a file into runs of non-blank text.
type fields struct {
	kmc.Scanner
	wholeWords bool // a comment cannot start in the middle of a field
}

// length is that of the next field.
func (f *fields) length() int {
	rest := f.Rest()
	for i := range len(rest) {
		switch rest[i] {
		case ' ', '\t', '\n':
			return i
		case '-', '/':
			if i > 0 && !f.wholeWords && kmc.StartsComment(rest[i:]) {
				return i
			}
		}
	}
	return len(rest)
}

func (f *fields) peek() kmc.Token { return kmc.Token{Text: f.Rest()[:f.length()], Pos: f.Pos()} }
func (f *fields) next() kmc.Token { return f.Take(f.length()) }

// gluedComment reports whether the text has a comment mark with no blank before it.
func gluedComment(text string) bool {
	for i := 1; i < len(text); i++ {
		if text[i-1] > ' ' && kmc.StartsComment(text[i:]) {
			return true
		}
	}
	return false
}

var directives = []string{".outputs", ".state", ".marking", ".end"}

// isDirective ignores case, so that a directive in capitals is reported as one.
func isDirective(field string) bool {
	return strings.HasPrefix(field, ".") && slices.ContainsFunc(directives, func(d string) bool { return strings.EqualFold(d, field) })
}

func isOperator(field string) bool { return field == "!" || field == "?" }

// isName reports whether a field can name a machine, a state or a message.
func isName(field string) bool {
	return field != "" && !isDirective(field) && !isOperator(field) && kmc.Misprint(field) == ""
}
