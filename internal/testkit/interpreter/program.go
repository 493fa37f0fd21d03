package interpreter

import (
	"fmt"
	"slices"

	"symsync/internal/read/lang/syntax"
)

// A program is a syntax tree with its processes, and the messages that have turned up.
type program struct {
	*syntax.Model
	processes []*process
	letters   []letter // by message
	numbers   map[string]message
	routes    map[route]bool // of those messages
	types     map[string]*typ
	constants map[string]value
}

type process struct {
	*syntax.Process
	program *program
	id      int
	index   value // in its family
	own     int   // how many names it has outside its states
	locals  map[string]*local
	// blurred means that an endless loop changes what a property can read. The manual does not say
	// at which of those values the process stops.
	blurred bool
}

// A message is the number of a letter.
type message int32

type letter struct {
	from, to int
	kind     string
	fields   []value
}

type route struct {
	from, to int
	kind     string
}

func unknown(node syntax.Node) string { return fmt.Sprintf("interpreter: no rule for %T", node) }

func newProgram(model *syntax.Model) *program {
	p := &program{Model: model, numbers: map[string]message{}, routes: map[route]bool{}}
	p.types = map[string]*typ{"bool": {high: 1}}
	p.constants = map[string]value{"false": truth(false), "true": truth(true)}
	for _, t := range model.Types {
		for i, member := range t.Members {
			p.types[t.Name.Text], p.constants[member.Text] = &typ{high: i}, number(i)
		}
	}
	if !p.isValue("none") {
		p.constants["none"] = value{shape: absent}
	}
	for _, declared := range model.Processes {
		indices, own := []value{{}}, len(declared.Vars)
		if declared.Index != nil {
			indices, own = p.outside().domain(declared.Index.Type), own+1
		}
		for _, index := range indices {
			p.processes = append(p.processes, &process{Process: declared, program: p, id: len(p.processes), index: index, own: own, locals: map[string]*local{}})
		}
	}
	return p
}

// outside gives a runner that sees only the top level.
func (p *program) outside() *runner { return &runner{program: p} }

func (p *program) constant(name string) value {
	if _, ok := p.constants[name]; !ok {
		r := p.outside()
		r.declare(p.Consts[slices.IndexFunc(p.Consts, func(c *syntax.Variable) bool { return c.Name.Text == name })])
		p.constants[name] = r.names[0].value
	}
	return p.constants[name]
}

// namedType gives nil if no type has the name.
func (p *program) namedType(name string) *typ {
	for _, t := range p.Types {
		switch {
		case t.Name.Text != name || p.types[name] != nil:
		case t.Type == nil:
			p.types[name] = &typ{shape: record, fields: p.outside().fields(t.Fields)}
		default:
			p.types[name] = p.outside().typeOf(t.Type)
		}
	}
	return p.types[name]
}

// isValue reports whether a name has a value at the top level.
func (p *program) isValue(name string) bool {
	_, known := p.constants[name]
	return known || slices.ContainsFunc(p.Consts, func(c *syntax.Variable) bool { return c.Name.Text == name })
}

func (p *program) isProcess(name string) bool {
	return slices.ContainsFunc(p.Processes, func(declared *syntax.Process) bool { return declared.Name.Text == name })
}

func (p *program) declaration(kind string) *syntax.Message {
	return p.Messages[slices.IndexFunc(p.Messages, func(m *syntax.Message) bool { return m.Name.Text == kind })]
}

func (p *program) fieldsOf(kind string) []binding {
	return p.outside().fields(p.declaration(kind).Fields)
}

func (p *program) post(l letter) message {
	key := string(value{items: l.fields}.appendKey(fmt.Append(nil, l.from, l.to, " ", l.kind, " ")))
	if _, ok := p.numbers[key]; !ok {
		p.numbers[key], p.letters = message(len(p.letters)), append(p.letters, l)
		p.routes[route{l.from, l.to, l.kind}] = true
	}
	return p.numbers[key]
}

// family splits P or P[i] into its parts.
func family(e syntax.Expr) (name string, index syntax.Expr) {
	if e, ok := e.(*syntax.Index); ok {
		name, _ = family(e.Of)
		return name, e.Index
	}
	if e, ok := e.(*syntax.Name); ok {
		return e.Text, nil
	}
	return "", nil
}

// member finds the process that an expression names, and fails if there is none.
func (r *runner) member(e syntax.Expr) int {
	name, index := family(e)
	n := 0
	if index != nil {
		n = r.integer(index)
	}
	id := slices.IndexFunc(r.processes, func(p *process) bool { return p.Name.Text == name && p.index.n == n })
	r.require(id >= 0)
	return id
}
