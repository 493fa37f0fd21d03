package report

import (
	"regexp"
	"strings"

	"github.com/mattn/go-runewidth"
)

// Terminal says how to write text.
type Terminal struct {
	Width   int
	Colour  bool
	Verbose bool
}

// ink is an ANSI text attribute.
type ink string

const (
	plain  ink = ""
	bold   ink = "1"
	faint  ink = "2"
	red    ink = "1;31"
	green  ink = "1;32"
	yellow ink = "1;33"
)

var inks = map[Tone]ink{Neutral: bold, Good: green, Doubtful: yellow, Bad: red}

func (t Terminal) paint(colour ink, s string) string {
	if !t.Colour || colour == plain || s == "" {
		return s
	}
	return "\x1b[" + string(colour) + "m" + s + "\x1b[0m"
}

// cells measures without regard to the locale, so that output is the same everywhere.
var cells = &runewidth.Condition{StrictEmojiNeutral: true}

func width(s string) int { return cells.StringWidth(s) }

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// unbroken hides the blanks at which a break reads badly, as a byte that no printable text has.
var unbroken = strings.NewReplacer(" [", "\x00[", "(line ", "(line\x00", " = ", "\x00=\x00")

// fieldName is the start of a field in a message, such as "(bit: ".
var fieldName = regexp.MustCompile(`(\(|, )([\pL\d_]+:) `)

// wrap makes text printable and breaks it at blanks, or within a word that is longer than a line.
func wrap(text string, columns int) []string {
	var lines []string
	line := ""
	for word := range strings.SplitSeq(fieldName.ReplaceAllString(unbroken.Replace(printable(text)), "$1$2\x00"), " ") {
		word = strings.ReplaceAll(word, "\x00", " ")
		if line != "" && width(line)+1+width(word) <= columns {
			line += " " + word
			continue
		}
		if line != "" {
			lines = append(lines, line)
		}
		pieces := strings.Split(cells.Wrap(word, columns), "\n")
		lines, line = append(lines, pieces[:len(pieces)-1]...), pieces[len(pieces)-1]
	}
	return append(lines, line)
}

func wrapAll(columns int, paragraphs ...string) []string {
	var lines []string
	for _, text := range paragraphs {
		lines = append(lines, wrap(text, columns)...)
	}
	return lines
}
