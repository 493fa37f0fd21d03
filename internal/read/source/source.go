// Package source holds the text of an input file, positions in it, and errors that point at them.
package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"symsync/ir"
)

// Pos is a place in a file.
type Pos = ir.Pos

// After is the place that follows the text, if that starts at p.
func After(p Pos, text string) Pos {
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		p.Line, p.Column = p.Line+int32(strings.Count(text, "\n")), 1
		text = text[i+1:]
	}
	p.Column += int32(utf8.RuneCountInString(text))
	return p
}

// File is decoded input: UTF-8, with every line ended by "\n".
type File struct {
	Name string
	Text string
	// Among lists the model's files if there are several. Positions must then name this one.
	Among []*File
}

// Start is the place of the first character.
func (f *File) Start() Pos {
	if f.Among != nil {
		return Pos{Line: 1, Column: 1, File: f.Name}
	}
	return Pos{Line: 1, Column: 1}
}

// Line returns line n without its line break, or "" if there is none.
func (f *File) Line(n int32) string {
	for line := range strings.Lines(f.Text) {
		if n--; n == 0 {
			return strings.TrimSuffix(line, "\n")
		}
	}
	return ""
}

// Errorf returns an error at a place in the file, or in the other file that the place names.
func (f *File) Errorf(pos Pos, format string, args ...any) *Error {
	for _, other := range f.Among {
		if other.Name == pos.File {
			f = other
		}
	}
	return &Error{File: f.Name, Pos: pos, Line: f.Line(pos.Line), Message: fmt.Sprintf(format, args...)}
}
