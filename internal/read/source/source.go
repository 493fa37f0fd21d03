// Package source holds the text of an input file, positions in it, and errors that point at them.
package source

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Pos is a place in a file. Both numbers start at 1, and a column counts characters.
// The zero Pos is no place.
type Pos struct {
	Line, Column int32
	File         *File // nil unless the model has several files
}

// After is the place that follows the text, if that starts here.
func (p Pos) After(text string) Pos {
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		p.Line, p.Column = p.Line+int32(strings.Count(text, "\n")), 1
		text = text[i+1:]
	}
	p.Column += int32(utf8.RuneCountInString(text))
	return p
}

// Where names the line in a sentence: "line 3", or "line 3 of a.dot".
func (p Pos) Where() string {
	if p.File != nil {
		return fmt.Sprintf("line %d of %s", p.Line, p.File.Name)
	}
	return fmt.Sprint("line ", p.Line)
}

// File is decoded input: UTF-8, with every line ended by "\n".
type File struct {
	Name string
	Text string
	// OneOfSeveral means that the model has other files too, so positions must name this one.
	OneOfSeveral bool
}

// Start is the place of the first character.
func (f *File) Start() Pos {
	if f.OneOfSeveral {
		return Pos{Line: 1, Column: 1, File: f}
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
	if pos.File != nil {
		f = pos.File
	}
	return &Error{File: f.Name, Pos: pos, Line: f.Line(pos.Line), Message: fmt.Sprintf(format, args...)}
}
