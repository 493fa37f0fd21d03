package scan

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Expected is the error for a token that is not what the format needs there.
// It names a common cause in place of the token, if there is one.
func (s *Scanner) Expected(what string, found Token) error {
	if cause := s.comments.Misprint(found.Text); cause != "" {
		return s.File.Errorf(found.Pos, "%s", cause)
	}
	return s.File.Errorf(found.Pos, "expected %s, found %s", what, found)
}

// ExpectedNext is Expected for the name or sign that comes next.
func (s *Scanner) ExpectedNext(what string) error {
	n := NameLength(s.rest)
	if s.At("/*") || s.At("//") || s.At("--") {
		n = 2
	} else if n == 0 {
		_, n = utf8.DecodeRuneInString(s.rest)
	}
	return s.Expected(what, Token{s.rest[:n], s.Pos()})
}

// WrongCase is the error for a keyword with capitals.
func (s *Scanner) WrongCase(keyword Token) error {
	return s.File.Errorf(keyword.Pos, "keywords are in lower case: write %q, not %s", strings.ToLower(keyword.Text), keyword)
}

// Misprint explains a word that stems from a word processor or from another language's habits.
// It returns "" for any other word.
func (c *Comments) Misprint(word string) string {
	first, _ := utf8.DecodeRuneInString(word)
	switch {
	case strings.HasPrefix(word, "/*") && c.Nest:
		return `this comment is never closed: comments nest, so each "/*" needs its own "*/"`
	case strings.HasPrefix(word, "/*"):
		return `this comment is never closed`
	case strings.HasPrefix(word, "//"), word == "#", word == "--":
		return fmt.Sprintf(`comments start with %q in this format, not with %q`, c.Line[0], word[:min(len(word), 2)])
	case first == '–' || first == '—':
		return fmt.Sprintf(`this is a typographic dash, as word processors make; write plain hyphens, and start a comment with %q`, c.Line[0])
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
	case IsCurlyQuote(r):
		return fmt.Sprintf("%c is a curly quote, as word processors make; names need no quotes in this format", r)
	case unicode.IsControl(r):
		return fmt.Sprintf("a name cannot hold the control character %U", r)
	case r == unicode.ReplacementChar:
		return "a character here was lost to a wrong encoding; save the file as UTF-8"
	}
	return ""
}

// IsCurlyQuote reports whether a word processor has put the character for ' or ".
func IsCurlyQuote(r rune) bool { return r >= '‘' && r <= '‟' }
