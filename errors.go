package symsync

import (
	"errors"

	"symsync/internal/read/source"
)

// ParseError is a fault in the text of a model.
type ParseError struct {
	File string
	// Line and Column start at 1, and a column counts characters. Both are 0 if the fault is the whole file's.
	Line, Column int
	Source       string // the text of that line
	Message      string // the cause, and often what to write instead
}

// Error gives the position and the cause, then the line with a caret.
func (e *ParseError) Error() string {
	return (&source.Error{File: e.File, Pos: source.Pos{Line: int32(e.Line), Column: int32(e.Column)}, Line: e.Source, Message: e.Message}).Error()
}

// parseError gives each of a reader's errors its exported type. A stop keeps its own.
func parseError(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all []error
		for _, one := range joined.Unwrap() {
			all = append(all, parseError(one))
		}
		return errors.Join(all...)
	}
	if e, ok := errors.AsType[*source.Error](err); ok {
		return &ParseError{File: e.File, Line: int(e.Pos.Line), Column: int(e.Pos.Column), Source: e.Line, Message: e.Message}
	}
	return err
}
