// Package sessiontypes reads local session types, as the KMC tool writes them, into automata.
package sessiontypes

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"symsync/internal/read/assemble"
	"symsync/internal/read/limits"
	"symsync/internal/read/names"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/ir"
)

// Read reads files of entries such as "A: rec x . B!ask; {B?yes; x, B?no; end}".
func Read(ctx context.Context, files ...*source.File) (*assemble.Result, error) {
	return assemble.Run(ctx, files[0], func(b *assemble.Builder) error {
		var roles []scan.Token
		for _, file := range files {
			r := &reader{Scanner: scan.Start(b.Meter, file, scan.KMC), builder: b, bound: map[string]*binder{}}
			for more := true; more; more = r.Rest() != "" {
				role, err := r.entry()
				if err != nil {
					return err
				}
				roles = append(roles, role)
			}
		}
		return b.FinishRoles(roles)
	})
}

type reader struct {
	scan.Scanner
	builder *assemble.Builder
	bound   map[string]*binder // the innermost for each variable
	binders []*binder          // those in scope, innermost last
	doubts  []doubt            // of the current entry
}

// A binder is a "rec x ." whose scope has not ended.
type binder struct {
	name   string
	state  ir.StateID
	used   bool
	hidden *binder // an outer one of the same name
}

func (r *reader) entry() (scan.Token, error) {
	role := r.Name()
	if role.Text == "" {
		return role, r.ExpectedNext(`a role and its type, as in "A: B!ask; end"`)
	}
	if !r.Accept(":") {
		return role, r.ExpectedNext(`":" after the role ` + role.String())
	}
	r.builder.AddProcess(role.Pos)
	if err := r.scope(r.fresh(r.Pos()), 0); err != nil {
		return role, err
	}
	r.warn(role)
	return role, nil
}

func (r *reader) fresh(pos source.Pos) ir.StateID {
	return r.builder.AddState(scan.Token{Text: "s" + strconv.Itoa(len(r.builder.Current().States)), Pos: pos})
}

// scope reads a type, puts its first actions on the state, and ends the scope of its variables.
func (r *reader) scope(state ir.StateID, depth int) error {
	outer, start, others := len(r.binders), r.Scanner, len(r.out(state))
	if err := r.sequence(state, depth); err != nil {
		return err
	}
	for _, b := range r.binders[outer:] {
		if b.state != state || depth == 0 {
			break
		}
		if b.used {
			text := start.Rest()[:len(start.Rest())-len(r.Rest())]
			r.doubt(doubt{kind: recInBranch, at: scan.Token{Text: b.name, Pos: start.Pos()}, state: state, branch: text, own: len(r.out(state)) - others})
		}
	}
	r.unbind(outer)
	return nil
}

// sequence reads the type itself. Only a choice recurses.
func (r *reader) sequence(state ir.StateID, depth int) error {
	// The last action waits here until it is known whether it leads to a variable's state.
	var pending *ir.Transition
	leadTo := func(target ir.StateID) {
		pending.To = target
		r.builder.AddTransition(state, *pending)
		state, pending = target, nil
	}
	for {
		start := r.Pos()
		variables, err := r.recs()
		if err != nil {
			return err
		}
		word, atFirst := r.Name(), pending == nil
		isAction := word.Text != "" && (r.At("!") || r.At("?"))
		isVariable := word.Text != "" && word.Text != "end" && !isAction
		if isVariable && !slices.Contains(variables, word.Text) {
			target, err := r.variable(word)
			if err != nil {
				return err
			}
			if atFirst {
				r.doubt(doubt{kind: bareVariable, at: word, state: target.state})
			} else {
				target.used = true
				leadTo(target.state)
			}
			return nil
		}
		if !atFirst {
			leadTo(r.fresh(start))
		}
		for _, name := range variables {
			r.bound[name] = &binder{name: name, state: state, hidden: r.bound[name]}
			r.binders = assemble.Append(r.builder.Meter, r.binders, r.bound[name])
		}
		switch {
		case word.Text == "":
			return r.choice(state, depth)
		case isVariable:
			r.doubt(doubt{kind: emptyLoop, at: word})
			return nil
		case !isAction:
			if atFirst {
				r.doubt(doubt{kind: bareEnd, at: word, state: state})
			}
			return nil
		}
		if pending, err = r.action(word); err != nil {
			return err
		}
	}
}

func (r *reader) out(state ir.StateID) []ir.Transition { return r.builder.Current().States[state].Out }

// recs reads any number of "rec x ." and returns their variables.
func (r *reader) recs() (variables []string, err error) {
	for strings.EqualFold(r.PeekName(), "rec") {
		ahead := r.Scanner
		keyword, variable := ahead.Name(), ahead.Name()
		dotted := variable.Text != "" && ahead.Accept(".")
		if keyword.Text != "rec" {
			if dotted {
				return nil, r.WrongCase(keyword)
			}
			break // a role or a variable
		}
		r.Scanner = ahead
		switch {
		case variable.Text == "":
			return nil, r.ExpectedNext(`a variable after "rec"`)
		case variable.Text == "end" || variable.Text == "rec":
			return nil, r.Expected(`a variable after "rec"`, variable)
		case !dotted:
			return nil, r.ExpectedNext(`"." after the variable`)
		}
		if variables = append(variables, variable.Text); len(variables) > limits.Nesting {
			return nil, r.tooDeep(keyword.Pos)
		}
		r.builder.Within(len(r.binders)+len(variables), limits.LocalStates, "variables in scope", keyword.Pos)
	}
	return variables, nil
}

func (r *reader) unbind(keep int) {
	for _, b := range slices.Backward(r.binders[keep:]) {
		r.builder.Meter.Spend(100)
		r.bound[b.name] = b.hidden
	}
	r.binders = r.binders[:keep]
}

func (r *reader) variable(word scan.Token) (*binder, error) {
	switch {
	case r.At(":"):
		return nil, r.File.Errorf(word.Pos, `expected a type before the entry for %s: the one before must finish with "end" or a variable`, word)
	case r.bound[word.Text] != nil:
		return r.bound[word.Text], nil
	case strings.EqualFold(word.Text, "end"):
		return nil, r.WrongCase(word)
	}
	var known []string
	for _, b := range r.binders[max(0, len(r.binders)-limits.Nesting):] {
		known = append(known, b.name)
	}
	hint := names.Suggest(word.Text, known)
	if hint == "" {
		hint = `; bind it with "rec", or follow a role with "!" or "?"`
	}
	return nil, r.File.Errorf(word.Pos, "variable %s is not bound%s", word, hint)
}

// action reads what follows the peer in "B!ask;".
func (r *reader) action(peer scan.Token) (*ir.Transition, error) {
	op := ir.Receive
	if r.Take(1).Text == "!" {
		op = ir.Send
	}
	message := r.Name()
	if message.Text == "" {
		return nil, r.ExpectedNext("a message")
	}
	message.Text += r.Sort()
	if r.At("<") {
		return nil, r.File.Errorf(r.Pos(), `expected one name between "<" and ">", as in "a<int>"`)
	}
	if !r.Accept(";") {
		return nil, r.ExpectedNext(`";" and the rest of the type, or "; end"`)
	}
	return &ir.Transition{Action: r.builder.Action(op, peer, message), Pos: peer.Pos}, nil
}

func (r *reader) choice(state ir.StateID, depth int) error {
	open := r.Pos()
	if !r.Accept("{") {
		return r.ExpectedNext(`a type: "Role!message;", "Role?message;", "rec", a variable, "{" or "end"`)
	}
	if depth == limits.Nesting {
		return r.tooDeep(open)
	}
	for {
		if err := r.scope(state, depth+1); err != nil {
			return err
		}
		if r.Accept("}") {
			return nil
		}
		if !r.Accept(",") {
			return r.ExpectedNext(`"," or "}" for the "{" on line ` + strconv.Itoa(int(open.Line)))
		}
	}
}

func (r *reader) tooDeep(pos source.Pos) error {
	return r.File.Errorf(pos, "types are nested too deeply: the limit is %d levels", limits.Nesting)
}
