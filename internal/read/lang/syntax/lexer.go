package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"symsync/internal/read/source"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	wordToken
	numberToken
	stringToken
	symbolToken
	badToken // its text is what to tell the user
)

type token struct {
	Span
	kind       tokenKind
	text       string
	startsLine bool
}

// Pairs that are not in the language are here too, so that an error can name them whole.
var pairs = []string{"..", "==", "!=", "<=", ">=", "&&", "||", "=>", "+=", "-=", "->", "::", ":=", "++", "--", "~>"}

const singles = "{}()[],;:.=<>+-*/%!?&|#$"

type lexer struct {
	text   string
	offset int32
	pos    source.Pos
}

func newLexer(text string) lexer { return lexer{text: text, pos: source.Pos{Line: 1, Column: 1}} }

func (l *lexer) rest() string { return l.text[l.offset:] }

func (l *lexer) skip(bytes int) {
	for _, r := range l.rest()[:bytes] {
		l.pos.Column++
		if r == '\n' {
			l.pos = source.Pos{Line: l.pos.Line + 1, Column: 1}
		}
	}
	l.offset += int32(bytes)
}

// prefix is the length of the longest prefix of text whose characters pass the test.
func prefix(text string, test func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, test))
}

func isBlank(r rune) bool  { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }
func inLine(r rune) bool   { return r != '\n' }
func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) }
func inWord(r rune) bool   { return isLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

func (l *lexer) skipBlanks() {
	for {
		l.skip(prefix(l.rest(), isBlank))
		switch rest := l.rest(); {
		case strings.HasPrefix(rest, "//"):
			l.skip(prefix(rest, inLine))
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			l.skip(strings.Index(rest[2:], "*/") + 4)
		default:
			return
		}
	}
}

func (l *lexer) next() token {
	line, first := l.pos.Line, l.offset == 0
	l.skipBlanks()
	t := token{Span: Span{Pos: l.pos, Start: l.offset}, startsLine: first || l.pos.Line > line}
	var size int
	t.kind, t.text, size = scan(l.rest())
	l.skip(size)
	t.End = l.offset
	return t
}

// scan reads the token that rest starts with.
func scan(rest string) (kind tokenKind, text string, size int) {
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return endToken, "", 0
	case isLetter(r):
		size = prefix(rest, inWord)
		// Editors differ on whether an accented letter is one character or two.
		return wordToken, norm.NFC.String(rest[:size]), size
	case isDigit(r):
		size = prefix(rest, inWord)
		return numberToken, rest[:size], size
	case r == '"':
		return scanString(rest)
	case strings.HasPrefix(rest, "/*"):
		return badToken, "this comment is never closed with */", len(rest)
	}
	for _, pair := range pairs {
		if strings.HasPrefix(rest, pair) {
			return symbolToken, pair, 2
		}
	}
	if strings.ContainsRune(singles, r) {
		return symbolToken, rest[:1], 1
	}
	return badToken, strayCharacter(r), size
}

func scanString(rest string) (kind tokenKind, text string, size int) {
	size = 1 + prefix(rest[1:], func(r rune) bool { return r != '"' && r != '\n' })
	switch text = rest[1:size]; {
	case strings.HasPrefix(rest[size:], `"`):
		return stringToken, strings.Join(strings.FieldsFunc(text, unicode.IsControl), " "), size + 1
	case strings.ContainsAny(text, curlyQuotes):
		return badToken, `this text ends with a curly quote; type a straight "`, size
	}
	return badToken, `this text is not closed with " on its line`, size
}

// Excerpt returns the span's text on one line, without comments, and cut short if it is long.
func Excerpt(file *source.File, span Span) string {
	const longest = 120
	l := newLexer(file.Text[span.Start:span.End])
	var text strings.Builder
	for end, t := int32(0), l.next(); t.kind != endToken; end, t = t.End, l.next() {
		if text.Len() > longest {
			return text.String() + " ..."
		}
		if t.Start > end {
			text.WriteByte(' ')
		}
		text.WriteString(l.text[t.Start:t.End])
	}
	return text.String()
}
