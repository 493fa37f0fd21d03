package fsa

import (
	"slices"
	"strings"

	"symsync/internal/read/scan"
	"symsync/internal/read/source"
)

// fields splits a file into runs of non-blank text.
type fields struct {
	scan.Scanner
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
			if i > 0 && !f.wholeWords && scan.KMC.Starts(rest[i:]) {
				return i
			}
		}
	}
	return len(rest)
}

func (f *fields) peek() scan.Token { return scan.Token{Text: f.Rest()[:f.length()], Pos: f.Pos()} }
func (f *fields) next() scan.Token { return f.Take(f.length()) }

// hasGluedComment reports whether the file has a comment mark with no blank before it.
func hasGluedComment(file *source.File) bool {
	for i, text := 1, file.Text; i < len(text); i++ {
		if (text[i] == '-' || text[i] == '/') && text[i-1] > ' ' && scan.KMC.Starts(text[i:]) {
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
	return field != "" && !isDirective(field) && !isOperator(field) && scan.KMC.Misprint(field) == ""
}
