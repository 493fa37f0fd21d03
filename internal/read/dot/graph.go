package dot

import (
	"strings"
	"unicode/utf8"

	"symsync/internal/read/assemble"
	"symsync/internal/read/limits"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/internal/work"
)

var comments = &scan.Comments{Line: []string{"//", "#"}}

// reader reads the graphs of one file. Its methods pass their errors to work.Halt.
type reader struct {
	scan.Scanner
	builder *assemble.Builder
	label   *scan.Token // the default of the current graph's edges
	refined bool        // a refinement has been warned of
}

func (r *reader) fail(pos source.Pos, format string, args ...any) {
	work.Halt(r.File.Errorf(pos, format, args...))
}

func (r *reader) expected(what string) {
	if c, _ := utf8.DecodeRuneInString(r.Rest()); scan.IsCurlyQuote(c) {
		r.fail(r.Pos(), `%c is a curly quote, as word processors make; write a straight one, "`, c)
	}
	work.Halt(r.ExpectedNext(what))
}

// keyword takes the word if it comes next. Graphviz ignores the case of keywords.
func (r *reader) keyword(word string) bool {
	return strings.EqualFold(r.PeekName(), word) && r.Name().Text != ""
}

// graph reads one graph as a process, and returns its name, which may be empty.
func (r *reader) graph() scan.Token {
	name := scan.Token{Pos: r.Pos()}
	r.keyword("strict")
	if !r.keyword("digraph") {
		r.expected(`"digraph", which starts a role`)
	}
	r.builder.AddProcess(name.Pos)
	if !r.At("{") {
		name = r.name(`the role's name, or "{"`)
	}
	if !r.Accept("{") {
		r.expected(`"{"`)
	}
	for r.label = nil; !r.Accept("}"); {
		r.statement()
		r.Accept(";")
	}
	if len(r.builder.Current().States) == 0 {
		r.builder.AddState(scan.Token{Text: "0", Pos: name.Pos}) // a role that does nothing
	}
	return name
}

func (r *reader) statement() {
	switch start := r.Pos(); {
	case r.At("{"), r.keyword("subgraph"):
		r.fail(start, "symsync does not read subgraphs: list the role's states and edges directly in its digraph")
	case r.keyword("graph"), r.keyword("node"):
		r.attributes(nil)
		return
	case r.keyword("edge"):
		r.label = r.attributes(r.label)
		return
	case strings.EqualFold(r.PeekName(), "digraph"):
		r.expected(`"}" before the next graph`)
	}
	first := r.name(`a state, an edge or "}"`)
	if r.Accept("=") {
		r.id("the attribute's value")
		return
	}
	path := []scan.Token{first}
	for r.Accept("->") {
		path = append(path, r.name(`the edge's target state`))
		r.builder.Within(len(path)-1, limits.Nesting, "edges in one statement", path[len(path)-1].Pos)
	}
	if r.At("--") {
		r.fail(r.Pos(), `an edge needs a direction: write "->"`)
	}
	label := r.attributes(r.label)
	r.builder.State(first) // the first that is mentioned gets number 0, and so is the initial one
	if len(path) > 1 && label == nil {
		r.fail(first.Pos, `this edge has no label: each edge of a role's automaton needs an action, as in [label="Peer!message()"]`)
	}
	for i, to := range path[1:] {
		r.edge(path[i], to, *label)
	}
}

// attributes reads any lists such as [label="a", color=red], and returns the label, or else the
// given one. The others concern only the drawing.
func (r *reader) attributes(label *scan.Token) *scan.Token {
	for r.Accept("[") {
		own := false
		for !r.Accept("]") {
			key := r.id(`an attribute or "]"`)
			if !r.Accept("=") {
				r.expected(`"=" after the attribute`)
			}
			if value := r.id("the attribute's value"); key.Text == "label" {
				if own {
					r.fail(key.Pos, "this is a second label: write an edge of its own for each action")
				}
				label, own = &value, true
			}
			_ = r.Accept(",") || r.Accept(";")
		}
	}
	return label
}

// name reads an id that users will see.
func (r *reader) name(what string) scan.Token {
	name := r.id(what)
	if name.Text == "" {
		r.fail(name.Pos, "a name cannot be empty")
	}
	for _, c := range name.Text {
		if cause := scan.Forbidden(c); cause != "" {
			r.fail(name.Pos, "%s", cause)
		}
	}
	return name
}

var escapes = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")

// id reads a name, a number, or text in quotes or angle brackets.
func (r *reader) id(what string) scan.Token {
	rest := r.Rest()
	switch {
	case r.At(`"`):
		for i := 1; i < len(rest); i++ {
			if rest[i] == '\\' {
				i++
			} else if rest[i] == '"' {
				text := rest[1:i]
				if strings.Contains(text, `\`) {
					text = escapes.Replace(text)
				}
				return scan.Token{Text: text, Pos: r.Take(i + 1).Pos}
			}
		}
		r.fail(r.Pos(), "this quote is never closed")
	case r.At("<"):
		if n := bracketed(rest, '<', '>'); n > 0 {
			return scan.Token{Text: rest[1 : n-1], Pos: r.Take(n).Pos}
		}
		r.fail(r.Pos(), `this "<" is never closed`)
	}
	n := scan.NameLength(rest)
	if scan.IsNumber(rest[:n]) {
		digits := strings.TrimPrefix(rest, "-")
		if after := strings.TrimLeft(digits, ".0123456789"); len(after) < len(digits) {
			n = len(rest) - len(after)
		}
	}
	if n == 0 {
		r.expected(what)
	}
	return r.Take(n)
}

// bracketed is the length of the text up to the bracket that closes its first, or 0 if none does.
func bracketed(text string, open, shut byte) int {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case open:
			depth++
		case shut:
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}
