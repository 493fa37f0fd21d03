package check

import (
	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/ir"
)

// emit appends an instruction. By default it leads to the one after it.
func (c *checker) emit(in program.Instr) program.PC {
	c.meter.Spend(nodeCost)
	pc := c.here()
	in.State, in.Scope = c.state, c.top
	if in.Next == nil {
		in.Next = []program.PC{pc + 1}
	}
	c.family.Code = append(c.family.Code, in)
	return pc
}

func (c *checker) here() program.PC { return program.PC(len(c.family.Code)) }

// branch emits a test. Where it leads when it fails is left for land.
func (c *checker) branch(code program.Code, at syntax.Node, cond *program.Expr) program.PC {
	return c.emit(program.Instr{Code: code, Pos: at.Where().Pos, Cond: cond, Next: []program.PC{c.here() + 1, 0}})
}

func (c *checker) jump(at syntax.Node, to program.PC) program.PC {
	return c.emit(program.Instr{Code: program.Jump, Pos: at.Where().Pos, Next: []program.PC{to}})
}

// land makes the jumps and failed branches lead to the next instruction emitted.
func (c *checker) land(pcs ...program.PC) {
	for _, pc := range pcs {
		next := c.family.Code[pc].Next
		next[len(next)-1] = c.here()
	}
}

func (c *checker) store(at syntax.Node, targets, values []*program.Expr) {
	c.emit(program.Instr{Code: program.Assign, Pos: at.Where().Pos, Targets: targets, Values: values})
}

func (c *checker) block(body []syntax.Stmt) { c.nested(func() { c.statements(body) }) }

func (c *checker) statements(body []syntax.Stmt) {
	for i, s := range body {
		c.statement(s)
		if _, leaves := s.(*syntax.Goto); leaves && i+1 < len(body) {
			c.part(ir.StatementPart, c.family.Name+"."+c.family.States[c.state].Name, body[i+1].Where().Pos)
		}
	}
}

func (c *checker) statement(s syntax.Stmt) {
	if v, ok := s.(*syntax.Variable); ok {
		c.variable(v)
		return
	}
	c.nested(func() {
		switch s := s.(type) {
		case *syntax.Assign:
			c.assign(s)
		case *syntax.Send:
			c.send(s)
		case *syntax.Goto:
			if state, ok := c.family.states.find(c, "state of "+c.family.Name, s.State); ok {
				c.family.gotos = append(c.family.gotos, c.jump(s, program.PC(state)))
			}
		case *syntax.Assert:
			cond := c.condition(s.Cond)
			// Folding may have lost the text, which names the property.
			whole := &program.Expr{Span: s.Cond.Where(), Op: program.And, Args: []*program.Expr{cond}}
			c.emit(program.Instr{Code: program.Assert, Pos: s.Pos, Cond: whole, Why: s.Why})
		case *syntax.If:
			c.conditional(s)
		case *syntax.Choose:
			c.choose(s)
		case *syntax.For:
			c.forLoop(s)
		case *syntax.While:
			start := c.here()
			test := c.branch(program.Loop, s, c.condition(s.Cond))
			c.block(s.Body)
			c.jump(s, start)
			c.land(test)
		}
	})
}

func (c *checker) assign(s *syntax.Assign) {
	target := c.place(s.Target)
	if target.typ != invalid && target.v.Fixed {
		c.Add(s.Pos, "`%s` cannot be changed: only a `var` can", target.v.Name)
	}
	value := s.Value
	if s.Op != "" {
		value = &syntax.Operation{Span: s.Span, Op: s.Op, Args: []syntax.Expr{s.Target, s.Value}}
	}
	before := c.here()
	values := c.fit(value, target.typ, c.text(s.Target))
	if s.Op != "" && c.here() != before && len(target.indexes) > 0 {
		c.Add(s.Pos, "`any` cannot be used with `%s=` on an element; put the free value in a variable first", s.Op)
	}
	c.store(s, c.read(target).parts, values)
}

func (c *checker) send(s *syntax.Send) {
	in := program.Instr{Code: program.Send, Pos: s.Pos}
	in.Message, _ = c.messages.find(c, "message", s.Message)
	if in.Message != nil && c.arity(s.Message, in.Message, len(s.Args)) {
		for i, field := range in.Message.Fields {
			if name := s.Args[i].Field; name != nil && name.Text != field.Name {
				c.Add(name.Pos, "the field of %s in this place is `%s`", in.Message.Name, field.Name)
			}
			in.Values = append(in.Values, c.fit(s.Args[i].Value, field.Type, "the field "+field.Name+" of "+in.Message.Name)...)
		}
	}
	if to, index := c.member(s.To); to != nil {
		in.To, in.Cond = to.Family, index
		c.emit(in)
	}
}

func (c *checker) conditional(s *syntax.If) {
	var exits []program.PC
	for _, arm := range s.Arms {
		if arm.Cond == nil {
			c.block(arm.Body)
			break
		}
		test := c.branch(program.Branch, s, c.condition(arm.Cond))
		c.block(arm.Body)
		exits = append(exits, c.jump(s, 0))
		c.land(test)
	}
	c.land(exits...)
}

func (c *checker) choose(s *syntax.Choose) {
	var starts, exits []program.PC
	fork := c.jump(s, 0)
	for _, block := range s.Blocks {
		starts = append(starts, c.here())
		c.block(block)
		exits = append(exits, c.jump(s, 0))
	}
	c.family.Code[fork].Next = starts
	c.land(exits...)
}

// forLoop tests before it counts, so that the counter never leaves its type.
func (c *checker) forLoop(s *syntax.For) {
	t, low, high := c.domain(s.Domain)
	v := c.allocate(s.Name, t)
	v.Fixed = true
	counter := &program.Expr{Op: program.Load, Var: v}
	targets, values := []*program.Expr{counter}, []*program.Expr{low}
	if high.Op != program.Const {
		last := &program.Expr{Op: program.Load, Var: c.hidden(s.Domain, t)}
		targets, values, high = append(targets, last), append(values, high), last
	}
	c.store(s, targets, values)
	c.bind(s.Name, v)
	empty := c.branch(program.Branch, s, c.node(s, program.AtMost, counter, high))
	start := c.here()
	c.block(s.Body)
	done := c.branch(program.Branch, s, c.node(s, program.Less, counter, high))
	c.store(s, targets[:1], []*program.Expr{c.node(s, program.Add, counter, number(1))})
	c.jump(s, start)
	c.land(empty, done)
}
