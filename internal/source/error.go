package source

import (
	"fmt"
	"strings"
)

// Error is a fault in a user's file.
type Error struct {
	File    string
	Pos     Pos
	Line    string // the text of the line at Pos
	Message string
}

// Error gives the position and the cause, then the line with a caret.
func (e *Error) Error() string {
	if e.Pos.Line == 0 {
		return fmt.Sprintf("%s: %s", e.File, e.Message)
	}
	caret := strings.Repeat(" ", max(int(e.Pos.Column)-1, 0)) + "^"
	line := strings.ReplaceAll(e.Line, "\t", " ")
	return fmt.Sprintf("%s:%d:%d: %s\n  %s\n  %s", e.File, e.Pos.Line, e.Pos.Column, e.Message, line, caret)
}
