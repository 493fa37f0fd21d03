package interpreter

import (
	"encoding/binary"
	"slices"

	"symsync/internal/read/lang/syntax"
)

// A moment is all that there is to one process at some point of its code.
type moment struct {
	state   *syntax.State // nil while the variables are initialised
	names   []binding     // the process's own come first, then the state's, then those of blocks
	blocks  []block       // what is left to run, innermost last
	outbox  []message     // what it is about to send
	failure int           // the line on which it has stopped, Endless, or 0
	result  value         // of the function that has just returned
}

type block struct {
	rest     []syntax.Stmt
	enter    []binding        // names that it declares as it starts
	outer    int              // how many names outlive it, or keepAll
	function *syntax.Function // if it is the body of one
}

const keepAll = -1

func (m moment) clone() moment {
	m.names, m.blocks, m.outbox = slices.Clone(m.names), slices.Clone(m.blocks), slices.Clone(m.outbox)
	return m
}

// rests reports whether the process has failed, is about to send, or has no code left to run.
func (m moment) rests() bool { return m.failure != 0 || len(m.outbox) > 0 || len(m.blocks) == 0 }

func (m moment) key() string {
	key := make([]byte, 0, 128)
	put := func(n int) { key = binary.AppendVarint(key, int64(n)) }
	names := func(names []binding) {
		put(len(names))
		for _, b := range names {
			key = b.appendKey(append(key, b.name...))
		}
	}
	if put(m.failure); m.state != nil {
		key = append(key, m.state.Name.Text...)
	}
	names(m.names)
	put(len(m.blocks))
	for _, b := range m.blocks {
		if put(len(b.rest)); len(b.rest) > 0 {
			put(int(b.rest[0].Where().Start))
		}
		put(b.outer)
		names(b.enter)
	}
	for _, sent := range m.outbox {
		put(int(sent))
	}
	return string(m.result.appendKey(key))
}

// A runner changes a moment of one process, or evaluates a property.
type runner struct {
	*program
	moment
	self     *process
	everyone []*local // for a property
	line     int      // to blame for a failure

	choices, sizes []int
}

// stop is the panic of a process that fails.
type stop struct{}

func (r *runner) require(ok bool) {
	if !ok {
		panic(stop{})
	}
}

// choose gives a number below n. Attempts sees to it that each is tried.
func (r *runner) choose(n int) int {
	if r.sizes = append(r.sizes, n); len(r.choices) < len(r.sizes) {
		r.choices = append(r.choices, 0)
	}
	return r.choices[len(r.sizes)-1]
}

// attempts gives what an action makes of a moment, for each way to make its choices.
func (p *process) attempts(from moment, action func(*runner)) (results []moment) {
	for choices := []int(nil); ; choices[len(choices)-1]++ {
		r := &runner{program: p.program, self: p, moment: from.clone(), choices: choices}
		if _, failed := syntax.Catch[stop](func() { action(r) }); failed {
			r.moment = p.stopped(r.moment, r.line)
		}
		results, choices = append(results, r.moment), r.choices
		for len(choices) > 0 && choices[len(choices)-1]+1 == r.sizes[len(choices)-1] {
			choices = choices[:len(choices)-1]
		}
		if len(choices) == 0 {
			return results
		}
	}
}

func (p *process) stopped(m moment, failure int) moment {
	return moment{state: m.state, names: m.names[:min(len(m.names), p.own)], failure: failure}
}

// settle runs the code from some moments on, and gives each moment at which it may come to rest.
func (p *process) settle(from ...moment) (rests []moment) {
	var all []moment
	var before [][]int
	numbers := map[string]int{}
	meet := func(m moment) int {
		key := m.key()
		if _, ok := numbers[key]; !ok {
			numbers[key], all, before = len(all), append(all, m), append(before, nil)
		}
		return numbers[key]
	}
	for _, m := range from {
		meet(m)
	}
	var ends []int
	for i := 0; i < len(all); i++ {
		if all[i].rests() {
			rests, ends = append(rests, all[i]), append(ends, i)
			continue
		}
		for _, next := range p.attempts(all[i], (*runner).step) {
			n := meet(next)
			before[n] = append(before[n], i)
		}
	}
	canRest := reach(len(all), ends, func(n int) []int { return before[n] })
	var endless []moment
	for i, m := range all {
		if !canRest[i] && m.repeats() {
			endless = append(endless, p.stopped(m, Endless))
			p.blurred = p.blurred || endless[len(endless)-1].key() != endless[0].key()
		}
	}
	return append(rests, endless...)
}

// repeats reports whether the next statement is one that can make a loop.
func (m moment) repeats() bool {
	if rest := m.blocks[len(m.blocks)-1].rest; len(rest) > 0 {
		switch rest[0].(type) {
		case *syntax.While, *syntax.Goto:
			return true
		}
	}
	return false
}

// reach marks the nodes to which some path leads from the given ones.
func reach(nodes int, from []int, next func(int) []int) []bool {
	marked := make([]bool, nodes)
	for todo := slices.Clone(from); len(todo) > 0; {
		n := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; !marked[n] {
			marked[n], todo = true, append(todo, next(n)...)
		}
	}
	return marked
}

func (r *runner) push(body []syntax.Stmt, enter ...binding) {
	r.blocks = append(r.blocks, block{rest: body, enter: enter, outer: len(r.names)})
}

func (r *runner) enter(state *syntax.State) {
	r.state, r.names, r.blocks = state, r.names[:r.self.own], []block{{rest: state.Entry, outer: keepAll}}
}

func (r *runner) leave() {
	if outer := r.blocks[len(r.blocks)-1].outer; outer != keepAll {
		r.names = r.names[:outer]
	}
	r.blocks = r.blocks[:len(r.blocks)-1]
}

// step runs one statement, or leaves a block that has none left.
func (r *runner) step() {
	top := &r.blocks[len(r.blocks)-1]
	r.names, top.enter = append(r.names, top.enter...), nil
	rest := top.rest
	if len(rest) == 0 {
		r.leave()
		return
	}
	top.rest, r.line = rest[1:], line(rest[0])
	switch s := rest[0].(type) {
	case *syntax.Variable:
		r.declare(s)
	case *syntax.Assign:
		r.assign(s)
	case *syntax.Send:
		r.send(s)
	case *syntax.Goto:
		states := r.self.States
		r.enter(states[slices.IndexFunc(states, func(state *syntax.State) bool { return state.Name.Text == s.State.Text })])
	case *syntax.Call:
		body := r.body(r.function(s.Name.Text), s.Args)
		r.blocks = append(r.blocks, body)
	case *syntax.Return:
		r.giveBack(s.Value)
	case *syntax.Assert:
		r.require(r.holds(s.Cond))
	case *syntax.If:
		for _, arm := range s.Arms {
			if arm.Cond == nil || r.test(arm.Cond) {
				r.push(arm.Body)
				break
			}
		}
	case *syntax.Choose:
		r.push(s.Blocks[r.choose(len(s.Blocks))])
	case *syntax.For:
		for _, v := range slices.Backward(r.domain(s.Domain)) {
			r.push(s.Body, binding{name: s.Name.Text, value: v})
		}
	case *syntax.While:
		if r.test(s.Cond) {
			top.rest = rest
			r.push(s.Body)
		}
	default:
		panic(unknown(s))
	}
}

func line(node syntax.Node) int { return int(node.Where().Pos.Line) }

func (r *runner) test(condition syntax.Expr) bool {
	r.line = line(condition)
	return r.holds(condition)
}

func (r *runner) declare(v *syntax.Variable) {
	b := binding{name: v.Name.Text, typ: r.typeOf(v.Type)}
	if v.Value == nil {
		b.value = b.typ.first()
	} else {
		b.value = r.fit(r.eval(v.Value), b.typ)
	}
	if b.typ == nil {
		b.typ = b.of
	}
	r.names = append(r.names, b)
}

func (r *runner) assign(s *syntax.Assign) {
	if s.Op != "" { // the old value is read first
		r.locate(s.Target)
	}
	v := r.eval(s.Value)
	name, path := r.locate(s.Target)
	var put func(old value, t *typ, path []int) value
	put = func(old value, t *typ, path []int) value {
		if len(path) == 0 {
			if s.Op != "" {
				v = r.combine(s.Op, old, v)
			}
			return r.fit(v, t)
		}
		inner := old.of.element
		if old.shape == record {
			inner = old.of.fields[path[0]].typ
		}
		old.items = slices.Clone(old.items)
		old.items[path[0]] = put(old.items[path[0]], inner, path[1:])
		return old
	}
	b := lookUp(r.names, name)
	b.value = put(b.value, b.typ, path)
}

// locate gives the variable that a target is part of, and the way down to that part.
func (r *runner) locate(target syntax.Expr) (name string, path []int) {
	at := func() value {
		v := lookUp(r.names, name).value
		for _, i := range path {
			v = v.items[i]
		}
		return v
	}
	switch target := target.(type) {
	case *syntax.Name:
		return target.Text, nil
	case *syntax.Index:
		name, path = r.locate(target.Of)
		return name, append(path, r.place(at(), target.Index))
	case *syntax.Select:
		name, path = r.locate(target.Of)
		return name, append(path, r.field(at(), target.Name))
	}
	panic(unknown(target))
}

func (r *runner) send(s *syntax.Send) {
	fields := r.arguments(s.Args, r.fieldsOf(s.Message.Text))
	post := func(to int) { r.outbox = append(r.outbox, r.post(letter{r.self.id, to, s.Message.Text, fields})) }
	if s.Audience == syntax.One {
		post(r.member(s.To))
		return
	}
	name, _ := family(s.To)
	for _, p := range r.processes {
		if p.Name.Text == name && (s.Audience == syntax.All || p != r.self) {
			post(p.id)
		}
	}
}
