package interpreter

import (
	"slices"

	"symsync/internal/read/lang/syntax"
)

func (r *runner) function(name string) *syntax.Function {
	visible := r.Functions
	if r.self != nil {
		visible = slices.Concat(r.self.Functions, visible)
	}
	for _, f := range visible {
		if f.Name.Text == name {
			return f
		}
	}
	return nil
}

// body gives the block of a call. The caller's names stay in sight, which does no harm, as none
// of them can hide one that the function reads.
func (r *runner) body(f *syntax.Function, args []syntax.Argument) block {
	params := r.fields(f.Params)
	for i, v := range r.arguments(args, params) {
		params[i].value = v
	}
	return block{rest: f.Body, enter: params, outer: len(r.names), function: f}
}

// call gives the value of a function, a record that is built, or a size.
func (r *runner) call(e *syntax.Call) value {
	f := r.function(e.Name.Text)
	if f == nil {
		if t := r.namedType(e.Name.Text); t != nil && t.shape == record {
			return value{shape: record, items: r.arguments(e.Args, t.fields), of: t}
		}
		return number(len(r.eval(e.Args[0].Value).items))
	}
	self := r.self
	if self == nil {
		self = &process{program: r.program, Process: &syntax.Process{}}
	}
	body := r.body(f, e.Args)
	returns := self.settle(moment{state: r.state, names: r.names, blocks: []block{body}})
	after := returns[r.choose(len(returns))]
	if copy(r.names, after.names); after.failure != 0 {
		r.line = after.failure
		panic(stop{})
	}
	return after.result
}

func (r *runner) giveBack(e syntax.Expr) {
	call := len(r.blocks) - 1
	for r.blocks[call].function == nil {
		call--
	}
	if e != nil {
		v := r.fit(r.eval(e), r.typeOf(r.blocks[call].function.Result))
		if call == 0 { // else it is called as a statement
			r.result = v
		}
	}
	r.blocks = r.blocks[:call+1]
	r.leave()
}
