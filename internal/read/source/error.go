package source

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// Error is a fault in a user's file.
type Error struct {
	File    string
	Pos     Pos
	Line    string // the text of the line at Pos, if it helps to show it
	Message string
}

// Error gives the position and the cause, then the line with a caret.
func (e *Error) Error() string {
	if e.Pos.Line == 0 {
		return fmt.Sprintf("%s: %s", e.File, e.Message)
	}
	if e.Line == "" {
		return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Pos.Line, e.Pos.Column, e.Message)
	}
	before, after := excerpt(e.Line, int(e.Pos.Column))
	caret := strings.Repeat(" ", screen.StringWidth(before)) + "^"
	return fmt.Sprintf("%s:%d:%d: %s\n  %s\n  %s", e.File, e.Pos.Line, e.Pos.Column, e.Message, before+after, caret)
}

// screen measures text the same way in every locale.
var screen = &runewidth.Condition{StrictEmojiNeutral: true}

const (
	excerptWidth = 100 // columns of a line that an error shows
	leastAfter   = 30  // of which the text from the caret on may claim this many
	quoteWidth   = 40  // columns of a word that a message shows
	ellipsis     = "..."
)

// excerpt splits a line at a column, and cuts both halves so that they fit a terminal.
func excerpt(line string, column int) (before, after string) {
	at := len(line)
	for i := range line {
		if column--; column <= 0 {
			at = i
			break
		}
	}
	// Cut by bytes first, so that a line of megabytes is never measured.
	const ample = 16 * excerptWidth
	before, after = printable(line[max(0, at-ample):at]), printable(line[at:min(len(line), at+ample)])
	room := excerptWidth - min(screen.StringWidth(after), leastAfter)
	if excess := screen.StringWidth(before) - room; excess > 0 {
		before = screen.TruncateLeft(before, excess+len(ellipsis), ellipsis)
	}
	return before, screen.Truncate(after, excerptWidth-screen.StringWidth(before), ellipsis)
}

// printable keeps a file's control characters from acting on the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Quote puts a word of the file in quotes for a message, and shortens a long one.
func Quote(word string) string {
	word = printable(word[:min(len(word), 16*quoteWidth)])
	return `"` + screen.Truncate(word, quoteWidth, ellipsis) + `"`
}
