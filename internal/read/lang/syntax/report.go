package syntax

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"symsync/internal/read/names"
	"symsync/internal/read/source"
)

// Errors past this many are seldom more than echoes of the first ones.
const maxErrors = 20

// Errors collects the faults of one file.
type Errors struct {
	File *source.File
	list []*source.Error
}

// Add notes a fault, unless one is known at that place.
func (e *Errors) Add(pos source.Pos, format string, args ...any) {
	known := func(old *source.Error) bool { return old.Pos == pos && pos.Line > 0 }
	if !e.Full() && !slices.ContainsFunc(e.list, known) {
		e.list = append(e.list, e.File.Errorf(pos, format, args...))
	}
}

// Any reports whether a fault has been noted.
func (e *Errors) Any() bool { return len(e.list) > 0 }

// Full reports whether further faults would be dropped.
func (e *Errors) Full() bool { return len(e.list) >= maxErrors }

// Err joins the faults in source order. It is nil if there are none.
func (e *Errors) Err() error {
	slices.SortStableFunc(e.list, func(a, b *source.Error) int { return ComparePos(a.Pos, b.Pos) })
	var all []error
	for _, err := range e.list {
		all = append(all, err)
	}
	if e.Full() {
		all = append(all, e.File.Errorf(source.Pos{}, "stopped after %d errors", maxErrors))
	}
	return errors.Join(all...)
}

// ComparePos orders places as a reader meets them.
func ComparePos(a, b source.Pos) int {
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}

// Suggest is names.Suggest in this package's quotes. It also sees two swapped letters in a short word.
func Suggest(word string, known []string) string {
	const short = 8
	letters := []rune(word)
	for i := 1; i < len(letters) && len(letters) <= short; i++ {
		swapped := slices.Clone(letters)
		if swapped[i-1], swapped[i] = letters[i], letters[i-1]; slices.Contains(known, string(swapped)) {
			word = string(swapped)
		}
	}
	return strings.ReplaceAll(names.Suggest(word, known), `"`, "`")
}
