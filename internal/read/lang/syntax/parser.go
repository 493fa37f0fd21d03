package syntax

import (
	"context"
	"slices"

	"symsync/internal/read/limits"
	"symsync/internal/read/source"
)

// Only these words cannot be names. The other keywords count where they are expected and nowhere
// else, which leaves `state`, `from`, `count` and the like free for variables and fields.
var reserved = []string{
	"any", "assert", "bool", "choose", "const", "else", "exists", "false", "for", "forall", "goto", "if", "send", "true", "var", "while",
}

type parser struct {
	ctx        context.Context
	lexer      lexer
	tok, ahead token
	last       token // the one before tok
	braces     int   // how many are open
	depth      int
	tokens     int
	peeked     int                  // tokens read ahead of their turn
	function   *Function            // the one being read
	enclosed   map[*Quantifier]bool // those that stand in parentheses
	errors     Errors
}

// The parser panics with skipItem to give up on one item of a list, and with stopParsing to give up on the file.
type (
	skipItem    struct{}
	stopParsing struct{}
)

// Parse reads a model. After an error it goes on at the next item, so as to report several.
func Parse(ctx context.Context, file *source.File) (*Model, error) {
	p := &parser{ctx: ctx, lexer: newLexer(file.Text), errors: Errors{File: file}, enclosed: map[*Quantifier]bool{}}
	p.tok, p.ahead = p.lexer.next(), p.lexer.next()
	model := &Model{}
	Catch[stopParsing](func() {
		for p.skipSemicolons(); p.tok.kind != endToken; p.skipSemicolons() {
			p.item(func() { p.declaration(model) })
		}
	})
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return model, p.errors.Err()
}

// Catch runs f, and returns the T with which f panicked, if it did. Any other panic passes.
func Catch[T any](f func()) (signal T, caught bool) {
	defer func() {
		if r := recover(); r != nil {
			if signal, caught = r.(T); !caught {
				panic(r)
			}
		}
	}()
	f()
	return signal, false
}

func (p *parser) advance() token {
	if p.tokens++; p.tokens > limits.Tokens {
		p.errors.Add(p.tok.Pos, "the model has more than %d words and signs, which is the limit", limits.Tokens)
		panic(stopParsing{})
	}
	if p.is("{") {
		p.braces++
	} else if p.is("}") && p.braces > 0 {
		p.braces--
	}
	p.last, p.tok, p.ahead = p.tok, p.ahead, p.lexer.next()
	return p.last
}

// following yields the tokens after the current one, without reading them.
func (p *parser) following(yield func(token) bool) {
	for l, t := p.lexer, p.ahead; yield(t) && t.kind != endToken; t = l.next() {
		if p.peeked++; p.peeked > 4*limits.Tokens {
			p.errors.Add(p.tok.Pos, "the types here are nested too deeply to read; give the inner ones names")
			panic(stopParsing{})
		}
	}
}

// sameLine reports whether the token is a word that goes on with the line.
func (t token) sameLine() bool { return t.kind == wordToken && !t.startsLine }

func (t token) is(texts ...string) bool {
	return (t.kind == wordToken || t.kind == symbolToken) && slices.Contains(texts, t.text)
}

func (p *parser) is(texts ...string) bool { return p.tok.is(texts...) }

func (p *parser) accept(text string) bool {
	ok := p.is(text)
	if ok {
		p.advance()
	}
	return ok
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.expected("`"+text+"`", text)
	}
}

func (p *parser) skipSemicolons() {
	for p.accept(";") {
	}
}

// since is the span from start to the last token read.
func (p *parser) since(start Span) Span {
	start.End = p.last.End
	return start
}

func (p *parser) fail(at Span, format string, args ...any) {
	p.errors.Add(at.Pos, format, args...)
	panic(skipItem{})
}

// expected fails at the current token. The keywords are those that could stand there.
func (p *parser) expected(what string, keywords ...string) {
	switch p.tok.kind {
	case badToken:
		p.fail(p.tok.Span, "%s", p.tok.text)
	case endToken:
		p.fail(p.last.Span, "expected %s after this, found the end of the file", what)
	}
	p.fail(p.tok.Span, "expected %s, found `%s`%s", what, Excerpt(p.errors.File, p.tok.Span), advice(p.tok, keywords))
}

// deepen counts one more level of nesting. Callers restore p.depth.
func (p *parser) deepen() {
	if p.depth++; p.depth > limits.Nesting {
		p.errors.Add(p.tok.Pos, "this is nested, or chained by operators, more than %d deep, which is the limit", limits.Nesting)
		panic(stopParsing{})
	}
}

func (p *parser) restore(depth int) { p.depth = depth }

// item parses one declaration, handler or statement, or skips what is left of it after an error.
func (p *parser) item(parse func()) {
	if p.errors.Full() || p.ctx.Err() != nil {
		panic(stopParsing{})
	}
	defer p.restore(p.depth)
	braces, start := p.braces, p.tok.Start
	_, failed := Catch[skipItem](func() {
		parse()
		if !p.tok.startsLine && !p.is(";", "}") && !p.last.is("}") && p.tok.kind != endToken {
			p.expected("a new line or `;`")
		}
	})
	if !failed {
		return
	}
	for p.tok.kind != endToken {
		resumes := p.tok.startsLine && p.tok.kind == wordToken && !p.is("else", "or") || p.last.is(";") || p.is("}") && braces > 0
		if p.braces == braces && p.tok.Start > start && resumes {
			return
		}
		p.advance()
	}
	panic(stopParsing{})
}

// braced parses items between braces.
func (p *parser) braced(parse func(), keywords ...string) {
	defer p.restore(p.depth)
	p.deepen()
	open := p.tok
	if !p.accept("{") {
		p.expected("`{`", keywords...)
	}
	for p.skipSemicolons(); !p.accept("}"); p.skipSemicolons() {
		// A declaration in the first column is a better sign of a missing brace than the file's end is.
		if p.tok.kind == endToken || p.is("process", "invariant", "reachable", "eventually") && p.tok.Pos.Column == 1 && p.ahead.kind == wordToken {
			p.errors.Add(open.Pos, "this { is not closed: a } is missing somewhere before line %d", p.tok.Pos.Line)
			panic(stopParsing{})
		}
		p.item(parse)
	}
}

// list parses elements parted by commas, up to and with the closing sign.
func (p *parser) list(closing string, parse func()) {
	for !p.accept(closing) {
		parse()
		if !p.is(closing) && !p.accept(",") {
			p.expected("`,` or `" + closing + "`")
		}
	}
}

func (p *parser) name(what string) *Name {
	if p.is(reserved...) {
		p.fail(p.tok.Span, "expected %s, found the keyword `%s`", what, p.tok.text)
	}
	if p.tok.kind != wordToken {
		p.expected(what)
	}
	return p.word()
}

func (p *parser) word() *Name {
	t := p.advance()
	return &Name{t.Span, t.text}
}
