// Package scan splits the text of an outside format into tokens, past its blanks and comments.
package scan

import (
	"strings"
	"unicode"

	"symsync/internal/read/source"
	"symsync/internal/work"
)

// Comments says how a format writes them. All have "/* */".
type Comments struct {
	Line []string // each starts a comment that ends with its line
	Nest bool
	// Found, if set, is given each comment with its marks, perhaps more than once.
	Found func(Token)
}

// KMC are the comments of KMC's automata and session types.
var KMC = &Comments{Line: []string{"--"}, Nest: true}

// Starts reports whether a comment opens at the start of the text.
func (c *Comments) Starts(text string) bool {
	return strings.HasPrefix(text, "/*") || c.startsLine(text)
}

func (c *Comments) startsLine(text string) bool {
	for _, mark := range c.Line {
		if strings.HasPrefix(text, mark) {
			return true
		}
	}
	return false
}

// length is that of the comment that starts the text, or 0 if there is none or it never ends.
func (c *Comments) length(text string) int {
	if c.startsLine(text) {
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	}
	if !strings.HasPrefix(text, "/*") {
		return 0
	}
	for i, depth := 2, 1; i+1 < len(text); i++ {
		switch pair := text[i : i+2]; {
		case pair == "/*" && c.Nest:
			depth++
			i++
		case pair == "*/":
			if depth--; depth == 0 {
				return i + 2
			}
			i++
		}
	}
	return 0
}

// Token is a piece of the file. Its text is empty at the end of the file.
type Token struct {
	Text string
	Pos  source.Pos
}

// String names the token in a message.
func (t Token) String() string {
	if t.Text == "" {
		return "the end of the file"
	}
	return source.Quote(t.Text)
}

// Scanner is a place in a file, always past blanks and comments. Copy it to look ahead.
type Scanner struct {
	File     *source.File
	comments *Comments
	meter    *work.Meter
	rest     string
	pos      source.Pos
	last     source.Pos // just past the last token
}

// Start starts at the file's first token. The scanner spends on the meter, so it may halt.
func Start(meter *work.Meter, file *source.File, comments *Comments) Scanner {
	s := Scanner{File: file, comments: comments, meter: meter, rest: file.Text, pos: file.Start(), last: file.Start()}
	s.skip()
	return s
}

// Rest is the text from the next token on. A comment that is never closed stays in it.
func (s *Scanner) Rest() string { return s.rest }

// At reports whether the given text comes next.
func (s *Scanner) At(text string) bool { return strings.HasPrefix(s.rest, text) }

// Pos is the place of the next token, or the end of the last one if there is no more.
func (s *Scanner) Pos() source.Pos {
	if s.rest == "" {
		return s.last
	}
	return s.pos
}

// Last is the place just past the last token.
func (s *Scanner) Last() source.Pos { return s.last }

// Take takes the next n bytes as a token.
func (s *Scanner) Take(n int) Token {
	token := Token{s.rest[:n], s.Pos()}
	if n > 0 {
		s.advance(n)
		s.last = s.pos
		s.skip()
	}
	return token
}

// Accept takes the given text if it comes next.
func (s *Scanner) Accept(text string) bool {
	if !s.At(text) {
		return false
	}
	s.Take(len(text))
	return true
}

// Name takes a run of letters, digits and underscores, which may be empty.
func (s *Scanner) Name() Token { return s.Take(NameLength(s.rest)) }

// PeekName is the text that Name would take.
func (s *Scanner) PeekName() string { return s.rest[:NameLength(s.rest)] }

// NameLength is the length of the name that starts the text.
func NameLength(text string) int {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) {
			return i
		}
	}
	return len(text)
}

// IsNumber reports whether the text has nothing but digits.
func IsNumber(text string) bool { return strings.Trim(text, "0123456789") == "" }

// Sort takes the "<int>" of KMC's message "a<int>" if one comes next, and returns it without blanks.
func (s *Scanner) Sort() string {
	ahead := *s
	if !ahead.Accept("<") {
		return ""
	}
	name := ahead.Name()
	if name.Text == "" || !ahead.Accept(">") {
		return ""
	}
	*s = ahead
	return "<" + name.Text + ">"
}

func (s *Scanner) advance(n int) {
	s.meter.Spend(work.Units(20 + 2*n))
	s.pos, s.rest = source.After(s.pos, s.rest[:n]), s.rest[n:]
}

func (s *Scanner) skip() {
	for s.rest != "" {
		n := 1
		if c := s.rest[0]; c != ' ' && c != '\t' && c != '\n' {
			if n = s.comments.length(s.rest); n == 0 {
				return
			}
			if s.comments.Found != nil {
				s.comments.Found(Token{s.rest[:n], s.pos})
			}
		}
		s.advance(n)
	}
}
