package syntax

var declarationWords = []string{"const", "type", "enum", "record", "message", "lossy", "fun", "process", "invariant", "reachable", "eventually"}

func (p *parser) declaration(model *Model) {
	switch {
	case p.is("const"):
		model.Consts = append(model.Consts, p.variable())
	case p.accept("type"):
		name := p.name("the type's name")
		p.expect("=")
		model.Types = append(model.Types, &TypeDecl{Name: name, Type: p.typ()})
	case p.accept("enum"):
		model.Types = append(model.Types, p.enum())
	case p.accept("record"):
		model.Types = append(model.Types, p.record())
	case p.is("message", "lossy"):
		lossy := p.accept("lossy")
		if lossy && p.tok.sameLine() && !p.is("message") && advice(p.tok, []string{"message"}) == "" {
			p.fail(p.tok.Span, "write `lossy message Name`")
		}
		p.expect("message")
		for more := true; more; more = p.accept(",") {
			model.Messages = append(model.Messages, p.message(lossy))
		}
	case p.accept("fun"):
		model.Functions = append(model.Functions, p.fun())
	case p.accept("process"):
		model.Processes = append(model.Processes, p.process())
	case p.is("invariant", "reachable", "eventually"):
		model.Claims = append(model.Claims, p.claim())
	default:
		p.expected("a declaration, such as const, type, message, process or invariant", declarationWords...)
	}
}

func (p *parser) enum() *TypeDecl {
	enum := &TypeDecl{Name: p.name("the enum's name")}
	p.expect("{")
	p.list("}", func() { enum.Members = append(enum.Members, p.name("a member's name")) })
	if len(enum.Members) == 0 {
		p.fail(enum.Name.Span, "an enum needs at least one member")
	}
	return enum
}

// record takes fields that are parted by commas, semicolons or new lines.
func (p *parser) record() *TypeDecl {
	record := &TypeDecl{Name: p.name("the record's name")}
	if p.is("(", "=") {
		p.fail(p.tok.Span, "a record's fields go in braces: `record %s { field: Type }`", record.Name.Text)
	}
	p.expect("{")
	for !p.accept("}") {
		record.Fields = append(record.Fields, p.typed("a field's name and type, as in `term: 0..3`"))
		if p.is("=") {
			p.fail(p.tok.Span, "a field has no default value; give it where the record is built")
		}
		if !p.accept(",") && !p.accept(";") && !p.is("}") && !p.tok.startsLine {
			p.expected("`,` or `}`")
		}
	}
	if len(record.Fields) == 0 {
		p.fail(record.Name.Span, "a record needs at least one field")
	}
	return record
}

func (p *parser) fun() *Function {
	f := &Function{Name: p.name("the function's name")}
	p.expect("(")
	p.list(")", func() { f.Params = append(f.Params, p.typed("a parameter's name and type, as in `n: 0..3`")) })
	if p.accept(":") {
		f.Result = p.typ()
	} else if p.is("->") || p.tok.sameLine() || p.tok.kind == numberToken {
		p.fail(p.tok.Span, "a result's type follows a colon: `fun %s(...): Type { ... }`", f.Name.Text)
	}
	if p.is("=", "=>") {
		p.fail(p.tok.Span, "a function's body goes in braces: `{ return value }`")
	}
	p.function = f
	defer func() { p.function = nil }()
	f.Body = p.block()
	return f
}

func (p *parser) message(lossy bool) *Message {
	message := &Message{Name: p.name("the message's name"), Lossy: lossy}
	if message.Name.Text == "lossy" && p.tok.sameLine() {
		p.fail(message.Name.Span, "`lossy` comes first: `lossy message %s`", p.tok.text)
	}
	if p.accept("(") {
		p.list(")", func() { message.Fields = append(message.Fields, p.typed("a field's name and type, as in `yes: bool`")) })
	}
	return message
}

func (p *parser) typed(what string) *Typed {
	if p.tok.kind != badToken && !p.ahead.is(":") {
		p.fail(p.tok.Span, "expected %s", what)
	}
	name := p.name(what)
	p.expect(":")
	return &Typed{name, p.typ()}
}

func (p *parser) claim() *Claim {
	start := p.advance()
	if !p.ahead.is(":") {
		p.fail(p.tok.Span, "expected a name and a colon, as in `%s Name: condition`", start.text)
	}
	claim := &Claim{Kind: claimKinds[start.text], Name: p.name("the property's name")}
	p.advance()
	claim.Cond = p.expr()
	if claim.Kind == Eventually && p.is("->") {
		p.fail(p.tok.Span, "write `a ~> b` if each a must be followed by a b, or `a => b` for an implication")
	}
	if claim.Kind == Eventually && p.accept("~>") {
		claim.Then = p.expr()
		for q, ok := claim.Cond.(*Quantifier); ok && q.Op == "forall" && !p.enclosed[q]; q, ok = q.Body.(*Quantifier) {
			for _, name := range q.Names {
				claim.Each = append(claim.Each, &Binding{name, q.Domain})
			}
			claim.Cond = q.Body
		}
	}
	claim.Span = p.since(start.Span)
	return claim
}

var claimKinds = map[string]ClaimKind{"invariant": Invariant, "reachable": Reachable, "eventually": Eventually}

func (p *parser) process() *Process {
	process := &Process{Name: p.name("the process's name")}
	if p.is("(") {
		p.fail(p.tok.Span, "a process takes no arguments; a family is `process %s[self: Type]`, with square brackets", process.Name.Text)
	}
	if p.accept("[") {
		process.Index = p.typed("the index's name and type, as in `self: 1..3`")
		p.expect("]")
	}
	p.braced(func() {
		switch {
		case p.is("var", "const"):
			process.Vars = append(process.Vars, p.variable())
		case p.is("state", "end"):
			process.States = append(process.States, p.state())
		case p.accept("fun"):
			process.Functions = append(process.Functions, p.fun())
		case p.accept("always"):
			p.braced(func() {
				if !p.is(handlerWords...) {
					p.expected("a handler: on, ignore, defer or anytime", handlerWords...)
				}
				process.Always = append(process.Always, p.handlers()...)
			})
		default:
			p.expected("var, const, fun, always, state or end state", "var", "const", "fun", "always", "state", "end")
		}
	})
	return process
}

func (p *parser) state() *State {
	state := &State{End: p.accept("end")}
	p.expect("state")
	state.Name = p.name("the state's name")
	p.braced(func() {
		if p.is(handlerWords...) && !p.startsWithName() {
			state.Handlers = append(state.Handlers, p.handlers()...)
			return
		}
		start := p.tok.Span
		state.Entry = append(state.Entry, p.statement())
		if len(state.Handlers) > 0 {
			p.fail(start, "a state's statements run on entry, so they go before its handlers")
		}
	})
	return state
}
