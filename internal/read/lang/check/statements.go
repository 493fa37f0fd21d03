package check

import (
	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
)

// emit appends an instruction. By default it leads to the one after it.
func (c *checker) emit(in program.Instr) program.PC {
	c.meter.Spend(nodeCost)
	pc := c.here()
	if c.copying {
		if c.copies++; c.copies > limits.Copies {
			program.Exceed("has more than %d instructions in the copies of its functions and always handlers, which is the limit", limits.Copies)
		}
	}
	in.State, in.Scope, in.Calls = c.state, c.top, c.site()
	if in.Next == nil {
		in.Next = []program.PC{pc + 1}
	}
	*c.code = append(*c.code, in)
	return pc
}

func (c *checker) here() program.PC { return program.PC(len(*c.code)) }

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
		next := (*c.code)[pc].Next
		next[len(next)-1] = c.here()
	}
}

func (c *checker) store(at syntax.Node, target, value expr) {
	c.emit(program.Instr{Code: program.Assign, Pos: at.Where().Pos, Targets: []expr{target}, Values: []expr{value}})
}

func (c *checker) block(body []syntax.Stmt) { c.nested(func() { c.statements(body) }) }

func (c *checker) statements(body []syntax.Stmt) {
	for i, s := range body {
		c.statement(s)
		if _, leaves := s.(*syntax.Goto); leaves && i+1 < len(body) && !c.copying {
			c.part(process.StatementPart, c.title, body[i+1].Where().Pos)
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
			if !c.communicate(s, "enter a state") {
				return
			}
			if state, ok := c.family.states.find(c, "state of "+c.family.Name, s.State); ok && !c.local {
				c.family.gotos = append(c.family.gotos, c.jump(s, program.PC(state)))
			}
		case *syntax.Assert:
			cond := c.condition(s.Cond)
			// Folding may have lost the text, which names the property.
			whole := &program.Expr{Span: s.Cond.Where(), Op: program.And, Type: program.Bool, Args: []*program.Expr{cond}}
			c.emit(program.Instr{Code: program.Assert, Pos: s.Pos, Cond: whole, Why: s.Why})
		case *syntax.Call:
			c.callStatement(s)
		case *syntax.Return:
			c.result(s)
		case *syntax.If:
			c.conditional(s)
		case *syntax.Choose:
			c.choose(s)
		case *syntax.For:
			c.forLoop(s)
		case *syntax.While:
			start := c.here()
			test := c.branch(program.Loop, s, c.test(s.Cond))
			c.block(s.Body)
			c.jump(s, start)
			c.land(test)
		}
	})
}

func (c *checker) send(s *syntax.Send) {
	if !c.communicate(s, "send") {
		return
	}
	in := program.Instr{Code: program.Send, Pos: s.Pos}
	if in.Message, _ = c.messages.find(c, "message", s.Message); in.Message != nil {
		in.Values = c.fields(signature{"message", "field", in.Message.Fields}, s.Message, s.Args)
	}
	if s.Audience != syntax.One {
		c.broadcast(s, in)
	} else if to, index := c.member(s.To); to != nil {
		in.To, in.Cond = to.Family, index
		c.emit(in)
	}
}

// broadcast puts a send in a loop. Its values are the same in each round, since nothing else runs between.
func (c *checker) broadcast(s *syntax.Send, in program.Instr) {
	to, index := c.familyOf(s.To)
	switch {
	case to == nil:
	case index != nil:
		c.Add(index.Where().Pos, "a broadcast goes to a whole family, so it takes no index; for some members, send in a `for` loop")
	case to.Self == nil:
		c.Add(s.To.Where().Pos, "%s is a single process, so write `to %[1]s`", to.Name)
	case s.Audience == syntax.Other && to != c.family:
		c.Add(s.To.Where().Pos, "`other` leaves out the sender, but %s is no member of %s; write `to all %[2]s`", c.family.Name, to.Name)
	default:
		v := c.hidden(s.To, to.Self.Type)
		in.To, in.Cond = to.Family, load(v)
		c.count(s, v, constant(v.Type, v.Type.Low), constant(v.Type, v.Type.High), func() {
			if s.Audience == syntax.Other {
				defer c.land(c.branch(program.Branch, s, c.node(s, program.Unequal, program.Bool, load(v), load(to.Self))))
			}
			c.emit(in)
		})
	}
}

// test checks the condition of an if or a while.
func (c *checker) test(e syntax.Expr) expr { return c.as(e, c.entire(e), program.Bool) }

func (c *checker) conditional(s *syntax.If) {
	var exits []program.PC
	for _, arm := range s.Arms {
		if arm.Cond == nil {
			c.block(arm.Body)
			break
		}
		test := c.branch(program.Branch, s, c.test(arm.Cond))
		c.block(arm.Body)
		exits = append(exits, c.jump(s, 0))
		c.land(test)
	}
	c.land(exits...)
}

func (c *checker) choose(s *syntax.Choose) {
	c.act(s, "choose")
	var starts, exits []program.PC
	fork := c.jump(s, 0)
	for _, block := range s.Blocks {
		starts = append(starts, c.here())
		c.block(block)
		exits = append(exits, c.jump(s, 0))
	}
	(*c.code)[fork].Next = starts
	c.land(exits...)
}
