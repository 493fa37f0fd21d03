package check

import (
	"maps"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
	"symsync/ir"
)

// family is a process declaration, with what the checker needs to know of it.
type family struct {
	*program.Family
	decl      *syntax.Process
	states    namespace[program.StateIndex]
	vars      namespace[*program.Var]
	functions namespace[*function]
	shared    map[*syntax.Handler]*shared
	tasks     int32        // how many fair anytime steps have numbers
	gotos     []program.PC // jumps whose Next holds a state's index, until all entries are known
}

func (c *checker) declareFamilies(decls []*syntax.Process) (families []*family) {
	total := 0
	for _, decl := range decls {
		c.scope = scope{locals: namespace[*program.Var]{}}
		f := &family{Family: &program.Family{Name: decl.Name.Text, Pos: decl.Name.Pos}, decl: decl, states: namespace[program.StateIndex]{}}
		f.functions, f.shared = namespace[*function]{}, map[*syntax.Handler]*shared{}
		c.declareFunctions(f.functions, decl.Functions, f)
		if decl.Index != nil {
			f.Self = c.allocate(decl.Index.Name, c.single(decl.Index.Type, c.typ(decl.Index.Type)))
			f.Self.Fixed = true
		}
		if total += f.size(); total > limits.Processes {
			c.last = f.Pos
			program.Exceed("has more than %d processes, which is the limit", limits.Processes)
		}
		for i, state := range decl.States {
			f.states.declare(c, state.Name, program.StateIndex(i))
			f.States = append(f.States, program.State{Name: state.Name.Text, End: state.End})
		}
		if len(decl.States) == 0 {
			c.Add(f.Pos, "%s needs a state to start in, such as `state Start { }`", f.Name)
		}
		c.families.declare(c, decl.Name, f)
		families = append(families, f)
		c.out.Families = append(c.out.Families, f.Family)
	}
	if total == 0 && len(decls) > 0 {
		c.Add(families[0].Pos, "the model has no process, since every family's range is empty")
	}
	c.number(families)
	return families
}

func (f *family) size() int {
	if f.Self == nil {
		return 1
	}
	return f.Self.Type.Count()
}

// number orders the processes. Neighbouring families over one named type take turns, since members
// with the same index tend to talk to each other, and the BDD engine gains by having them close.
func (c *checker) number(families []*family) {
	for len(families) > 0 {
		first, n := families[0], 1
		for n < len(families) && first.Self != nil && families[n].Self != nil && families[n].Self.Type == first.Self.Type {
			n++
		}
		for i := range int32(first.size()) {
			for _, f := range families[:n] {
				member := program.Member{Family: f.Family}
				if f.Self != nil {
					member.Index = f.Self.Type.Low + i
				}
				f.Members = append(f.Members, ir.ProcessID(len(c.out.Processes)))
				c.out.Processes = append(c.out.Processes, member)
			}
		}
		families = families[n:]
	}
}

// lower writes the family's code: first values, then each state with its handlers.
func (c *checker) lower(f *family) {
	c.scope = scope{unit: &unit{code: &f.Code, width: &f.Width}, family: f, state: program.Starting, locals: namespace[*program.Var]{}, top: f.Self, choices: true}
	if f.Self != nil {
		f.Width = 1
		f.Vars = append(f.Vars, f.Self)
		c.bind(f.decl.Index.Name, f.Self)
	}
	for _, decl := range f.decl.Vars {
		f.Vars = append(f.Vars, c.variable(decl))
	}
	f.vars = maps.Clone(c.locals)
	for _, decl := range f.decl.Functions {
		c.callee(decl.Name)
	}
	c.contradictions(f.decl.Always)
	for i, state := range f.decl.States {
		c.state = program.StateIndex(i)
		c.nested(func() { c.lowerState(&f.States[i], state) })
	}
	for _, pc := range f.gotos {
		next := f.Code[pc].Next
		next[0] = f.States[next[0]].Entry
	}
}

func (c *checker) lowerState(state *program.State, decl *syntax.State) {
	f := c.family
	c.title = f.Name + "." + state.Name
	state.Entry = c.emit(program.Instr{Code: program.Enter, Pos: decl.Name.Pos, Covers: []ir.PartID{c.part(ir.StatePart, c.title, decl.Name.Pos)}})
	c.statements(decl.Entry)
	wait := c.emit(program.Instr{Code: program.Wait, Pos: decl.Name.Pos})
	f.Code[wait].Next = nil
	c.contradictions(decl.Handlers)
	for _, h := range decl.Handlers {
		c.handler(state, wait, h, program.StateOn)
	}
	if len(f.decl.Always) > 0 {
		outer := c.scope
		c.locals, c.copying, c.title = c.processScope(), c.state > 0, f.Name
		for _, h := range f.decl.Always {
			c.handler(state, wait, h, program.AlwaysOn)
		}
		c.scope = outer
	}
}
