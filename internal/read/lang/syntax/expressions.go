package syntax

import (
	"errors"
	"math"
	"strconv"
)

// The levels of infix operators, loosest first.
const (
	impliesLevel = iota + 1
	orLevel
	andLevel
	compareLevel
	sumLevel
	productLevel
)

var levels = map[string]int{
	"=>": impliesLevel, "||": orLevel, "&&": andLevel,
	"==": compareLevel, "!=": compareLevel, "<": compareLevel, "<=": compareLevel, ">": compareLevel, ">=": compareLevel,
	"+": sumLevel, "-": sumLevel, "*": productLevel, "/": productLevel, "%": productLevel,
}

func (p *parser) level() int {
	if p.is("not", "!") && p.ahead.is("in") && !p.tok.startsLine {
		p.fail(p.tok.Span, "to say that a value is missing, write `!(value in collection)`")
	}
	// At the start of a line, it may be a variable named `in`.
	if p.is("in") && !(p.tok.startsLine && p.startsWithName()) {
		return compareLevel
	}
	if p.tok.kind != symbolToken {
		return 0
	}
	return levels[p.tok.text]
}

func (p *parser) expr() Expr {
	defer p.restore(p.depth)
	p.deepen()
	start := p.tok.Span
	cond := p.binary(impliesLevel)
	if !p.accept("?") {
		return cond
	}
	yes := p.expr()
	p.expect(":")
	no := p.expr()
	return &Operation{p.since(start), "?", []Expr{cond, yes, no}}
}

// binary parses operands joined by operators of at least the given level.
func (p *parser) binary(loosest int) Expr {
	defer p.restore(p.depth)
	start := p.tok.Span
	left := p.unary()
	for level := p.level(); level >= loosest; level = p.level() {
		p.deepen()
		op, tighter := p.advance().text, level+1
		if level == impliesLevel {
			tighter = level
		}
		right := p.binary(tighter)
		if level == compareLevel && p.level() == compareLevel {
			p.fail(p.tok.Span, "comparisons do not chain; join them with &&, or use parentheses")
		}
		left = &Operation{p.since(start), op, []Expr{left, right}}
	}
	return left
}

func (p *parser) unary() Expr {
	defer p.restore(p.depth)
	start := p.tok.Span
	if p.is("!", "-") {
		p.deepen()
		op := p.advance().text
		operand := p.unary()
		return &Operation{p.since(start), op, []Expr{operand}}
	}
	e := p.postfix()
	if !p.startsWithName() && p.accept("at") {
		state := p.name("a state's name")
		return &At{p.since(start), e, state}
	}
	return e
}

func (p *parser) postfix() Expr {
	defer p.restore(p.depth)
	start := p.tok.Span
	for e := p.primary(); ; p.deepen() {
		switch {
		case p.accept("["):
			e = p.index(start, e)
		case p.accept("."):
			name := p.name("the name of a field or a variable")
			if p.is("(") && !p.tok.startsLine {
				p.fail(name.Span, "values have no methods; %s", MethodAdvice(Excerpt(p.errors.File, e.Where()), name.Text))
			}
			e = &Select{p.since(start), e, name}
		default:
			return e
		}
	}
}

// index reads what follows the [ of an element or a slice.
func (p *parser) index(start Span, of Expr) Expr {
	bothEnds := func(wrong bool) {
		if wrong {
			p.fail(p.tok.Span, "a slice is `%s[first..last]`: it names both ends, and includes both", Excerpt(p.errors.File, of.Where()))
		}
	}
	bothEnds(p.is(":", ".."))
	low := p.expr()
	bothEnds(p.is(":") || p.is("..") && p.ahead.is("]"))
	if !p.accept("..") {
		p.expect("]")
		return &Index{p.since(start), of, low}
	}
	high := p.expr()
	p.expect("]")
	return &Slice{p.since(start), of, low, high}
}

func (p *parser) elements(closing string) (elements []Expr) {
	p.list(closing, func() {
		elements = append(elements, p.expr())
		switch {
		case p.is(":"):
			p.fail(p.tok.Span, "a record is built as `Name(field: value)`; for a map, use an array such as [Id]bool")
		case p.is("..", "for", "|"):
			p.fail(p.tok.Span, "the values are written out one by one; to gather many, use += in a `for` loop")
		}
	})
	return elements
}

func (p *parser) primary() Expr {
	start := p.tok.Span
	switch {
	case p.tok.kind == numberToken:
		return p.number()
	case p.accept("("):
		e := p.expr()
		if p.is(",") && p.ahead.kind == stringToken {
			p.fail(p.tok.Span, "a reason goes outside the parentheses: `assert condition, \"why\"`")
		}
		if p.is(",", ":") {
			p.fail(p.tok.Span, "there are no tuples: declare `record Name { field: Type }`, and build one as `Name(field: value)`; to add to a list or a set, write `+= value`")
		}
		p.expect(")")
		if q, ok := e.(*Quantifier); ok {
			p.enclosed[q] = true
		}
		return e
	case p.accept("["):
		elements := p.elements("]")
		return &List{p.since(start), elements}
	case p.accept("{"):
		elements := p.elements("}")
		return &Set{p.since(start), elements}
	case p.accept("any"):
		t := p.typeAt(afterAny)
		return &Any{p.since(start), t}
	case p.is("forall", "exists"):
		return p.quantifier(p.advance())
	case p.is("true", "false"):
		return p.word()
	case p.tok.kind != wordToken || p.is(reserved...):
		if p.tok.startsLine && p.tok.kind == wordToken {
			p.fail(p.last.Span, "expected a value after this")
		}
		if p.is("choose") && p.ahead.is("(") {
			p.fail(start, "this is P's free choice; write `any Type`, or `anytime name in values { ... }` to pick from a set or a list")
		}
		if p.is("<") && p.ahead.is(">") {
			p.fail(start, "`eventually Name: condition` needs no <>")
		}
		p.expected("a value")
	case p.is("new") && p.ahead.sameLine() && !p.ahead.is("at", "in", "when", "from", "to"):
		p.fail(start, "there is no `new`: a record is built as `%s(field: value)`, and every declared process runs from the start", p.ahead.text)
	case p.ahead.is("("):
		return p.call()
	case p.ahead.kind == wordToken && !p.ahead.startsLine && !p.ahead.is("at", "in", "not", "is", "when", "from", "and", "or", "then", "do", "goto", "if"):
		// No name is followed by another, so this was meant as a keyword.
		if p.is("count", "sum") {
			p.fail(start, "write `%s(name in Type: ...)`, with parentheses", p.tok.text)
		}
		if keywords := []string{"any", "forall", "exists"}; p.is("not") || Suggest(p.tok.text, keywords) != "" {
			p.expected("a value", keywords...)
		}
	}
	return p.word()
}

func (p *parser) number() Expr {
	t := p.advance()
	value, err := strconv.ParseInt(t.text, 10, 32)
	if errors.Is(err, strconv.ErrRange) {
		p.fail(t.Span, "this number is too large: the limit is %d", math.MaxInt32)
	} else if err != nil {
		p.fail(t.Span, "a number has only decimal digits, and a name cannot start with one")
	}
	return &Number{t.Span, int32(value)}
}

func (p *parser) call() Expr {
	if p.is("not") {
		p.expected("a value")
	}
	name := p.advance()
	p.advance()
	switch name.text {
	case "count", "sum":
		if p.ahead.is(")") {
			p.fail(name.Span, "write `%s(name in values: ...)`; the number of values in a set or a list is `size(...)`", name.text)
		}
		q := p.quantifier(name)
		p.expect(")")
		q.Span = p.since(q.Span)
		return q
	case "min", "max":
		a := p.expr()
		if p.is(")") {
			p.fail(name.Span, "`%s` takes two integers; for a set or a list, go through it in a `for` loop", name.text)
		}
		p.expect(",")
		b := p.expr()
		p.expect(")")
		return &Operation{p.since(name.Span), name.text, []Expr{a, b}}
	}
	args := p.arguments()
	return &Call{p.since(name.Span), &Name{name.Span, name.text}, args}
}

func (p *parser) quantifier(op token) *Quantifier {
	defer p.restore(p.depth)
	q := &Quantifier{Op: op.text}
	for more := true; more; more = p.accept(",") {
		p.deepen()
		q.Names = append(q.Names, p.name("a name, as in `n in Node: ...`"))
	}
	p.expect("in")
	q.Domain = p.domain()
	p.expect(":")
	q.Body = p.expr()
	q.Span = p.since(op.Span)
	return q
}
