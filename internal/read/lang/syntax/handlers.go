package syntax

var handlerWords = []string{"on", "ignore", "defer", "anytime", "unfair"}

// handlers reads one handler, or one for each message of an ignore or a defer.
func (p *parser) handlers() (all []*Handler) {
	if !p.is("ignore", "defer") {
		return []*Handler{p.handler()}
	}
	word, kind := p.advance(), Ignore
	if word.is("defer") {
		kind = Defer
	}
	if p.is("*", "_", "any") {
		p.fail(p.tok.Span, "`%s` needs the name of each message; to apply it in every state, put it in `always { ... }`", word.text)
	}
	for more := true; more; more = p.accept(",") {
		name := p.name("a message's name")
		all = append(all, &Handler{Span: name.Span, Kind: kind, Message: name})
	}
	if p.is("(", "from", "when") && !p.tok.startsLine {
		p.fail(p.tok.Span, "`%s` takes only the names of messages; it applies to those that no `on` handler takes, so put the condition there", word.text)
	}
	return all
}

func (p *parser) handler() *Handler {
	h := &Handler{Span: p.tok.Span, Kind: Anytime}
	if h.Unfair = p.accept("unfair"); h.Unfair && p.is("on") {
		p.fail(h.Span, "only `anytime` can be unfair; for a message that may never come, declare it as `lossy message`")
	}
	if p.accept("on") {
		h.Kind, h.Message = On, p.name("a message's name")
		if p.accept("(") {
			p.list(")", func() { h.Fields = append(h.Fields, p.fieldName()) })
		}
		if p.accept("from") {
			h.From = p.postfix()
		}
	} else {
		p.expect("anytime")
		h.Each = p.each()
	}
	if p.accept("when") {
		h.When = p.expr()
	}
	h.Span = p.since(h.Span)
	switch {
	case p.is("goto"):
		p.fail(p.tok.Span, "P's `on Message goto State` needs braces here: `on Message { goto State }`")
	case p.is("if", "where", ",") && h.Kind == Anytime:
		p.fail(p.tok.Span, "this handler reads `anytime name in Type when condition { ... }`, with at most one name")
	case p.is("if", "where") || p.is("from") && h.When != nil:
		p.fail(p.tok.Span, "a handler reads `on Message from Process when condition { ... }`")
	case p.is(","):
		p.fail(p.tok.Span, "a handler takes one kind of message; write one for each")
	}
	h.Body = p.block("from", "when")
	return h
}

// each reads the range of an anytime handler, if it has one. In `anytime when in`, `in` is a variable.
func (p *parser) each() *Binding {
	if p.tok.kind == wordToken && p.ahead.is(",", ":") || p.is("for", "forall") {
		p.fail(p.tok.Span, "this handler reads `anytime name in Type { ... }`, with one name; for a pair of values, range over a record")
	}
	if p.is("when") || !p.ahead.is("in") {
		return nil
	}
	name := p.name("a name, as in `anytime i in Id`")
	p.advance()
	return &Binding{name, p.domain()}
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
