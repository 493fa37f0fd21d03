package syntax

var statementWords = []string{"var", "const", "send", "goto", "assert", "if", "else", "choose", "for", "while", "return", "on", "ignore", "defer", "anytime", "unfair"}

func (p *parser) block(keywords ...string) (body []Stmt) {
	p.braced(func() { body = append(body, p.statement()) }, keywords...)
	return body
}

// startsWithName reports whether an assignment or a call starts here, even if its name is a keyword elsewhere.
func (p *parser) startsWithName() bool {
	return p.tok.kind == wordToken && !p.is(reserved...) && p.ahead.is("(", "=", "+=", "-=", "[", ".", ":=", "++", "--", "!", "?", "==")
}

func (p *parser) statement() Stmt {
	start := p.tok.Span
	switch {
	case p.is("return") && p.function != nil && !p.ahead.is("=", "+=", "-="):
		return p.result()
	case p.startsWithName():
		return p.assignment()
	case p.is("var", "const"):
		return p.variable()
	case p.accept("send"):
		return p.send(start)
	case p.accept("goto"):
		return &Goto{start, p.name("a state's name")}
	case p.accept("assert"):
		s := &Assert{Span: start, Cond: p.expr()}
		if p.accept(",") {
			if p.tok.kind != stringToken {
				p.expected(`a reason in "quotes"`)
			}
			s.Why = p.advance().text
		}
		return s
	case p.accept("if"):
		return p.conditional(start)
	case p.accept("choose"):
		s := &Choose{start, [][]Stmt{p.block()}}
		for !p.startsWithName() && p.accept("or") {
			s.Blocks = append(s.Blocks, p.block())
		}
		return s
	case p.accept("for"):
		if p.is("(") {
			p.fail(p.tok.Span, "a loop reads `for name in Type { ... }`, without parentheses")
		}
		name := p.name("the loop variable's name")
		if p.is(",", ":=", "=") {
			p.fail(p.tok.Span, "a loop reads `for name in values { ... }`; for a list's positions, write `for i in 0..size(l) - 1`")
		}
		p.expect("in")
		domain := p.domain()
		if p.is("where", "when", "if", "|", "&&") {
			p.fail(p.tok.Span, "a loop takes no condition; put an `if` inside its braces")
		}
		return &For{start, name, domain, p.block()}
	case p.accept("while"):
		return &While{start, Arm{p.expr(), p.block()}}
	}
	p.expected("a statement", statementWords...)
	return nil
}

func (p *parser) result() Stmt {
	s := &Return{Span: p.advance().Span}
	if !p.is("}", ";") && (!p.tok.startsLine || p.function.Result != nil) {
		s.Value = p.expr()
	}
	return s
}

// assignment also reads a call, which starts alike.
func (p *parser) assignment() Stmt {
	s := &Assign{Span: p.tok.Span}
	s.Target = p.postfix()
	if call, ok := s.Target.(*Call); ok && !p.is("=", "+=", "-=") {
		if p.is("{") && habits[call.Name.Text] != "" {
			p.fail(call.Name.Span, "there is no `%s`: %s", call.Name.Text, habits[call.Name.Text])
		}
		return call
	}
	if p.is("==") {
		p.fail(p.tok.Span, "== compares; assign with =")
	}
	if !p.is("=", "+=", "-=") {
		p.expected("`=`")
	}
	sign := p.advance().text
	s.Op, s.Value = sign[:len(sign)-1], p.value()
	s.Span = p.since(s.Span)
	return s
}

// value reads what is assigned, where no block can follow.
func (p *parser) value() Expr {
	e := p.expr()
	if name, ok := e.(*Name); ok && p.is("{") && !p.tok.startsLine {
		p.fail(p.tok.Span, "a record is built with parentheses: `%s(field: value)`", name.Text)
	}
	return e
}

func (p *parser) variable() *Variable {
	start := p.advance()
	v := &Variable{Span: start.Span, Const: start.is("const"), Name: p.name("a name")}
	if p.accept(":") {
		v.Type = p.typ()
	}
	switch {
	case p.accept("="):
		v.Value = p.value()
	case v.Const:
		p.expected("`=` and the constant's value")
	case v.Type == nil:
		p.expected("`:` and the variable's type")
	}
	v.Span = p.since(v.Span)
	return v
}

func (p *parser) send(start Span) Stmt {
	s := &Send{Message: p.name("a message's name")}
	if s.Message.Text == "lossy" && !p.is("to") && p.tok.sameLine() {
		p.fail(s.Message.Span, "it is the message that is lossy: declare `lossy message %s`, and send it as any other", p.tok.text)
	}
	if p.accept("(") {
		s.Args = p.arguments()
	}
	if p.is(",", "[") {
		p.fail(p.tok.Span, "P's `send target, event` is `send Message(values) to Process` here")
	}
	if !p.is("to") && p.tok.startsLine {
		p.fail(start, "this send needs a receiver: `send %s to Process`", s.Message.Text)
	}
	p.expect("to")
	if p.ahead.sameLine() {
		switch {
		case p.accept("all"):
			s.Audience = All
		case p.accept("other"):
			s.Audience = Other
		case p.is("others", "every", "each", "All", "Other"):
			p.fail(p.tok.Span, "a broadcast reads `send %s to all %s`, or `to other %[2]s` to leave out the sender", s.Message.Text, p.ahead.text)
		}
	}
	s.To = p.postfix()
	s.Span = p.since(start)
	return s
}

// arguments reads up to and with the closing parenthesis.
func (p *parser) arguments() (args []Argument) {
	p.list(")", func() {
		var field *Name
		if p.ahead.is("=") {
			p.fail(p.ahead.Span, "a field's name is followed by a colon, as in `%s: value`; compare with ==", p.tok.text)
		}
		if p.ahead.is(":") {
			field = p.name("a field's name")
			p.advance()
		}
		args = append(args, Argument{field, p.expr()})
	})
	return args
}

func (p *parser) conditional(start Span) Stmt {
	s := &If{start, []Arm{{p.expr(), p.block()}}}
	for p.accept("else") {
		if !p.accept("if") {
			s.Arms = append(s.Arms, Arm{Body: p.block("if")})
			break
		}
		s.Arms = append(s.Arms, Arm{p.expr(), p.block()})
	}
	return s
}
