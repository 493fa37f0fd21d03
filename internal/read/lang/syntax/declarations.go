package syntax

var declarationWords = []string{"const", "type", "enum", "message", "process", "invariant", "reachable"}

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
	case p.accept("message"):
		for more := true; more; more = p.accept(",") {
			model.Messages = append(model.Messages, p.message())
		}
	case p.accept("process"):
		model.Processes = append(model.Processes, p.process())
	case p.is("invariant", "reachable"):
		model.Claims = append(model.Claims, p.claim())
	default:
		p.expected("const, type, enum, message, process, invariant or reachable", declarationWords...)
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

func (p *parser) message() *Message {
	message := &Message{Name: p.name("the message's name")}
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
	name := p.name("the property's name")
	p.advance()
	cond := p.expr()
	return &Claim{p.since(start.Span), start.is("reachable"), name, cond}
}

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
		default:
			p.expected("var, const, state or end state", "var", "const", "state", "end")
		}
	})
	return process
}

func (p *parser) state() *State {
	state := &State{End: p.accept("end")}
	p.expect("state")
	state.Name = p.name("the state's name")
	p.braced(func() {
		switch {
		case p.startsAssignment() || !p.is("on", "ignore", "anytime"):
			start := p.tok.Span
			state.Entry = append(state.Entry, p.statement())
			if len(state.Handlers) > 0 {
				p.fail(start, "a state's statements run on entry, so they go before its handlers")
			}
		case p.accept("ignore"):
			for more := true; more; more = p.accept(",") {
				name := p.name("a message's name")
				state.Handlers = append(state.Handlers, &Handler{Span: name.Span, Kind: Ignore, Message: name})
			}
		default:
			state.Handlers = append(state.Handlers, p.handler())
		}
	})
	return state
}

func (p *parser) handler() *Handler {
	h := &Handler{Span: p.tok.Span, Kind: Anytime}
	if p.advance().is("on") {
		h.Kind, h.Message = On, p.name("a message's name")
		if p.accept("(") {
			p.list(")", func() { h.Fields = append(h.Fields, p.fieldName()) })
		}
		if p.accept("from") {
			h.From = p.postfix()
		}
	}
	if p.accept("when") {
		h.When = p.expr()
	}
	h.Span = p.since(h.Span)
	switch {
	case p.is("goto"):
		p.fail(p.tok.Span, "P's `on Message goto State` needs braces here: `on Message { goto State }`")
	case p.is("if") || p.is("from") && h.When != nil:
		p.fail(p.tok.Span, "a handler reads `on Message from Process when condition { ... }`")
	case p.is(","):
		p.fail(p.tok.Span, "a handler takes one kind of message; write one for each")
	}
	h.Body = p.block("from", "when")
	return h
}

func (p *parser) fieldName() *Name {
	if p.tok.kind == numberToken || p.is("true", "false") {
		p.fail(p.tok.Span, "a handler gives each field a name; test its value after `when`")
	}
	if p.ahead.is(":") {
		p.fail(p.ahead.Span, "a handler gives each field only a name; its type comes from the message")
	}
	return p.name("a name for the field")
}

func (p *parser) typ() Type {
	defer p.restore(p.depth)
	p.deepen()
	start := p.tok.Span
	if p.accept("[") {
		index := p.typ()
		p.expect("]")
		element := p.typ()
		return &ArrayType{p.since(start), index, element}
	}
	var low Expr
	switch {
	case p.is("bool"):
		low = p.word()
	case p.tok.kind == wordToken || p.tok.kind == numberToken || p.is("-", "("):
		low = p.binary(sumLevel)
	default:
		p.expected("a type")
	}
	if p.accept("..") {
		high := p.binary(sumLevel)
		return &Range{p.since(start), low, high}
	}
	if p.tok.kind == badToken {
		p.expected("`..`")
	}
	if _, named := low.(*Name); !named || p.is("[") {
		p.fail(start, "expected a type: bool, a type's name, a range such as 0..3, or an array such as [1..3]bool")
	}
	return low
}
