package syntax

// place is where a type stands, which decides what else could be meant.
type place uint8

const (
	declaration place = iota
	afterAny          // a ? may start a conditional
	afterIn           // a set or a list will do as well
)

func (p *parser) typ() Type      { return p.typeAt(declaration) }
func (p *parser) domain() Domain { return p.typeAt(afterIn) }

func (p *parser) typeAt(where place) Type {
	defer p.restore(p.depth)
	p.deepen()
	start := p.tok.Span
	var low Expr
	switch {
	case p.is("[") && where != afterIn:
		return p.arrayType(where)
	case p.is("set", "list") && p.ahead.is("[") && !p.startsBound():
		return p.collectionType()
	case p.is("map", "dict") && p.ahead.is("[") && where == declaration && !p.startsBound():
		p.fail(start, "there is no type `%s`%s", p.tok.text, TypeAdvice(p.tok.text))
	case p.is("*"):
		p.fail(start, "there are no pointers%s", TypeAdvice("optional"))
	case p.is("{") && where == afterAny:
		p.fail(start, "`any` takes a type; to pick among some values, write `choose { x = a } or { x = b }`")
	case p.is("bool"):
		low = p.word()
	case p.tok.kind == wordToken || p.tok.kind == numberToken || p.is("-", "(") || p.is("{", "[") && where == afterIn:
		low = p.binary(sumLevel)
	default:
		p.expected("a type")
	}
	if p.accept("..") {
		high := p.binary(sumLevel)
		if p.is("?") && where == declaration {
			p.fail(p.tok.Span, "only a named type can be optional: declare `type T = %s`, and write `T?`", Excerpt(p.errors.File, p.since(start)))
		}
		return &Range{p.since(start), low, high}
	}
	if p.tok.kind == badToken {
		p.expected("`..`")
	}
	name, named := low.(*Name)
	switch {
	case named && p.is("?") && (where != afterAny || !p.startsConditional()):
		if p.advance(); p.is("?") && where == declaration {
			p.fail(p.tok.Span, "a type can be optional only once")
		}
		return &OptionalType{p.since(start), name}
	case where != afterIn && (!named || p.is("[")) || named && where == declaration && p.is("<"):
		p.fail(start, "expected a type: bool, a type's name, a range such as 0..3, or an array such as [1..3]bool%s", foreignType(low))
	}
	return low
}

func (p *parser) arrayType(where place) Type {
	start := p.advance().Span
	if p.is("]") {
		p.fail(start, "a list is `list[Type, capacity]`, and an array names its indexes, as in [1..3]bool")
	}
	index := p.typ()
	p.expect("]")
	element := p.typeAt(where)
	return &ArrayType{p.since(start), index, element}
}

func (p *parser) collectionType() Type {
	word := p.advance()
	p.advance()
	element := p.typ()
	if word.is("set") {
		p.expect("]")
		return &SetType{p.since(word.Span), element}
	}
	if !p.accept(",") {
		p.fail(p.tok.Span, "a list needs the most values that it can hold, as in `list[%s, 3]`", Excerpt(p.errors.File, element.Where()))
	}
	capacity := p.expr()
	p.expect("]")
	return &ListType{p.since(word.Span), element, capacity}
}

// startsBound tells `set[1]..3`, where set is an array of the model's, from the type `set[Id]`.
func (p *parser) startsBound() bool {
	open, closed := 0, false
	for t := range p.following {
		switch {
		case closed:
			return t.is("..", "[", ".", "+", "-", "*", "/", "%")
		case t.is("["):
			open++
		case t.is("]"):
			open--
			closed = open == 0
		case t.is("{", "}", ";"):
			return false
		}
	}
	return false
}

// startsConditional tells the ? of `any bool ? a : b` from that of `any Id?`. Where no space comes
// before it, it looks for the colon.
func (p *parser) startsConditional() bool {
	if p.tok.Start > p.last.End {
		return true
	}
	open, before := 0, p.tok
	isName := func(t token) bool { return t.kind == wordToken && !t.is("at", "in", "any") }
	for t := range p.following {
		switch {
		case t.is("forall", "exists"):
			return true
		case open == 0 && t.is(":"):
			return before != p.tok
		case t.is("(", "["):
			open++
		case open > 0 && t.is(")", "]"):
			open--
		case t.is("=", "+=", "-=", "{", "}", ";", ")", "]") || open == 0 && t.is(",") || isName(before) && isName(t):
			return false
		}
		before = t
	}
	return false
}
