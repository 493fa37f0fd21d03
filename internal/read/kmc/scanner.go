// Package kmc holds what the two formats of the KMC tool share, automata and session types:
// their comments, their message names, and the way a system is put together from names.
package kmc

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"symsync/internal/read/source"
)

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
	file *source.File
	rest string
	pos  source.Pos
	last source.Pos // just past the last token
}

// Scan starts at the file's first token.
func Scan(file *source.File) Scanner {
	start := source.Pos{Line: 1, Column: 1}
	s := Scanner{file: file, rest: file.Text, pos: start, last: start}
	s.skip()
	return s
}

// Rest is the text from the next token on. A comment that is never closed stays in it.
func (s *Scanner) Rest() string { return s.rest }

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
	if !strings.HasPrefix(s.rest, text) {
		return false
	}
	s.Take(len(text))
	return true
}

// Name takes a run of letters, digits and underscores, which may be empty.
func (s *Scanner) Name() Token { return s.Take(NameLength(s.rest)) }

// NameLength is the length of the name that starts the text.
func NameLength(text string) int {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) {
			return i
		}
	}
	return len(text)
}

// Sort takes the "<int>" of a message "a<int>" if one comes next, and returns it without blanks.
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

// StartsComment reports whether a comment opens at the start of the text.
func StartsComment(text string) bool {
	return strings.HasPrefix(text, "--") || strings.HasPrefix(text, "/*")
}

func (s *Scanner) advance(n int) {
	passed := s.rest[:n]
	if i := strings.LastIndexByte(passed, '\n'); i >= 0 {
		s.pos = source.Pos{Line: s.pos.Line + int32(strings.Count(passed, "\n")), Column: 1}
		passed = passed[i+1:]
	}
	s.pos.Column += int32(utf8.RuneCountInString(passed))
	s.rest = s.rest[n:]
}

func (s *Scanner) skip() {
	for s.rest != "" {
		n := 0
		switch c := s.rest[0]; {
		case c == ' ' || c == '\t' || c == '\n':
			n = 1
		case strings.HasPrefix(s.rest, "--"):
			line, _, _ := strings.Cut(s.rest, "\n")
			n = len(line)
		case strings.HasPrefix(s.rest, "/*"):
			n = blockLength(s.rest)
		}
		if n == 0 {
			return
		}
		s.advance(n)
	}
}

// blockLength is the length of the nesting comment that starts the text, or 0 if it never ends.
func blockLength(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "/*":
			depth++
			i++
		case "*/":
			if depth--; depth == 0 {
				return i + 2
			}
			i++
		}
	}
	return 0
}

// Expected is the error for a token that is not what the format needs there.
// It names a common cause in place of the token, if there is one.
func (s *Scanner) Expected(what string, found Token) error {
	if cause := Misprint(found.Text); cause != "" {
		return s.file.Errorf(found.Pos, "%s", cause)
	}
	return s.file.Errorf(found.Pos, "expected %s, found %s", what, found)
}

// Misprint explains a word that stems from a word processor or from another language's habits.
// It returns "" for any other word.
func Misprint(word string) string {
	first, _ := utf8.DecodeRuneInString(word)
	switch {
	case strings.HasPrefix(word, "/*"):
		return `this comment is never closed: comments nest, so each "/*" needs its own "*/"`
	case strings.HasPrefix(word, "//"), word == "#":
		return fmt.Sprintf(`comments start with "--" in this format, not with %q`, word[:min(len(word), 2)])
	case first == '–' || first == '—':
		return `this is a typographic dash, as word processors make; a comment starts with two hyphens, "--"`
	}
	for _, r := range word {
		if cause := Forbidden(r); cause != "" {
			return cause
		}
	}
	return ""
}

// Forbidden says why no name may hold the character, or returns "" if names may.
func Forbidden(r rune) string {
	switch {
	case r >= '‘' && r <= '‟':
		return fmt.Sprintf("%c is a curly quote, as word processors make; names need no quotes in this format", r)
	case unicode.IsControl(r):
		return fmt.Sprintf("a name cannot hold the control character %U", r)
	case r == unicode.ReplacementChar:
		return "a character here was lost to a wrong encoding; save the file as UTF-8"
	}
	return ""
}

// WrongCase is the error for a keyword with capitals.
func (s *Scanner) WrongCase(keyword Token) error {
	return s.file.Errorf(keyword.Pos, "keywords are in lower case: write %q, not %s", strings.ToLower(keyword.Text), keyword)
}
