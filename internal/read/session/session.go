// Package session reads local session types, as the KMC tool writes them, into automata.
package session

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"symsync/internal/read/kmc"
	"symsync/internal/read/limits"
	"symsync/internal/read/names"
	"symsync/internal/read/source"
	"symsync/ir"
)

// Read reads a file of entries such as "A: rec x . B!ask; {B?yes; x, B?no; end}".
func Read(file *source.File) (*ir.System, error) {
	r := &reader{Scanner: kmc.Scan(file), file: file, builder: kmc.NewBuilder(file), bound: map[string][]ir.StateID{}}
	var order []string
	var lines []int32
	roles := map[string]ir.ProcessID{}
	for len(order) == 0 || r.Rest() != "" {
		role, err := r.entry()
		if err != nil {
			return nil, err
		}
		if first, ok := roles[role.Text]; ok {
			return nil, file.Errorf(role.Pos, "role %s is defined twice: first on line %d", role, lines[first])
		}
		roles[role.Text] = ir.ProcessID(len(order))
		order, lines = append(order, role.Text), append(lines, role.Pos.Line)
	}
	return r.builder.Finish(order, func(peer kmc.Token) (ir.ProcessID, error) {
		id, ok := roles[peer.Text]
		if !ok {
			return 0, file.Errorf(peer.Pos, "role %s is not defined%s", peer, names.Suggest(peer.Text, order))
		}
		return id, nil
	})
}

type reader struct {
	kmc.Scanner
	file    *source.File
	builder *kmc.Builder
	bound   map[string][]ir.StateID // for each variable, the states of its binders, innermost last
	binders []string                // the variables in scope, innermost last
}

func (r *reader) entry() (kmc.Token, error) {
	role := r.Name()
	if role.Text == "" {
		return role, r.expected(`a role and its type, as in "A: B!ask; end"`)
	}
	if !r.Accept(":") {
		return role, r.expected(`":" after the role ` + role.String())
	}
	if err := r.builder.AddProcess(role.Pos); err != nil {
		return role, err
	}
	start, err := r.fresh(r.Pos())
	if err != nil {
		return role, err
	}
	return role, r.sequence(start, 0)
}

func (r *reader) fresh(pos source.Pos) (ir.StateID, error) {
	return r.builder.AddState(kmc.Token{Text: "s" + strconv.Itoa(len(r.builder.Current().States)), Pos: pos})
}

// sequence reads a type, and puts its first actions on the state. Only a choice recurses.
func (r *reader) sequence(state ir.StateID, depth int) error {
	defer r.unbind(len(r.binders))
	// The last action waits here until it is known whether it leads to a variable's state.
	var pending *ir.Transition
	leadTo := func(target ir.StateID) error {
		pending.To = target
		err := r.builder.AddTransition(state, *pending)
		state, pending = target, nil
		return err
	}
	for {
		start := r.Pos()
		variables, err := r.recs()
		if err != nil {
			return err
		}
		word := r.Name()
		isAction := word.Text != "" && (strings.HasPrefix(r.Rest(), "!") || strings.HasPrefix(r.Rest(), "?"))
		if word.Text != "" && word.Text != "end" && !isAction && !slices.Contains(variables, word.Text) {
			target, err := r.variable(word)
			if err != nil || pending == nil {
				return err
			}
			return leadTo(target)
		}
		if pending != nil {
			next, err := r.fresh(start)
			if err == nil {
				err = leadTo(next)
			}
			if err != nil {
				return err
			}
		}
		for _, name := range variables {
			r.bound[name] = append(r.bound[name], state)
			r.binders = append(r.binders, name)
		}
		switch {
		case word.Text == "":
			return r.choice(state, depth)
		case !isAction:
			return nil
		}
		if pending, err = r.action(word); err != nil {
			return err
		}
	}
}

// recs reads any number of "rec x ." and returns their variables.
func (r *reader) recs() (variables []string, err error) {
	for {
		ahead := r.Scanner
		keyword := ahead.Name()
		if !strings.EqualFold(keyword.Text, "rec") {
			return variables, nil
		}
		variable := ahead.Name()
		dotted := variable.Text != "" && ahead.Accept(".")
		if keyword.Text != "rec" {
			if dotted {
				return nil, r.WrongCase(keyword)
			}
			return variables, nil // a role or a variable
		}
		r.Scanner = ahead
		switch {
		case variable.Text == "":
			return nil, r.expected(`a variable after "rec"`)
		case variable.Text == "end" || variable.Text == "rec":
			return nil, r.Expected(`a variable after "rec"`, variable)
		case !dotted:
			return nil, r.expected(`"." after the variable`)
		}
		if variables = append(variables, variable.Text); len(variables) > limits.Nesting {
			return nil, r.tooDeep(keyword.Pos)
		}
	}
}

func (r *reader) unbind(keep int) {
	for _, name := range r.binders[keep:] {
		r.bound[name] = r.bound[name][:len(r.bound[name])-1]
	}
	r.binders = r.binders[:keep]
}

func (r *reader) variable(word kmc.Token) (ir.StateID, error) {
	states := r.bound[word.Text]
	switch {
	case strings.HasPrefix(r.Rest(), ":"):
		return 0, r.file.Errorf(word.Pos, `expected a type before the entry for %s: the one before must finish with "end" or a variable`, word)
	case len(states) > 0:
		return states[len(states)-1], nil
	case strings.EqualFold(word.Text, "end"):
		return 0, r.WrongCase(word)
	}
	hint := names.Suggest(word.Text, r.binders)
	if hint == "" {
		hint = `; bind it with "rec", or follow a role with "!" or "?"`
	}
	return 0, r.file.Errorf(word.Pos, "variable %s is not bound%s", word, hint)
}

// action reads what follows the peer in "B!ask;".
func (r *reader) action(peer kmc.Token) (*ir.Transition, error) {
	op := ir.Receive
	if r.Take(1).Text == "!" {
		op = ir.Send
	}
	message := r.Name()
	if message.Text == "" {
		return nil, r.expected("a message")
	}
	message.Text += r.Sort()
	if strings.HasPrefix(r.Rest(), "<") {
		return nil, r.file.Errorf(r.Pos(), `expected one name between "<" and ">", as in "a<int>"`)
	}
	if !r.Accept(";") {
		return nil, r.expected(`";" and the rest of the type, or "; end"`)
	}
	action, err := r.builder.Action(op, peer, message)
	return &ir.Transition{Action: action, Pos: peer.Pos}, err
}

func (r *reader) choice(state ir.StateID, depth int) error {
	open := r.Pos()
	if !r.Accept("{") {
		return r.expected(`a type: "Role!message;", "Role?message;", "rec", a variable, "{" or "end"`)
	}
	if depth == limits.Nesting {
		return r.tooDeep(open)
	}
	for {
		if err := r.sequence(state, depth+1); err != nil {
			return err
		}
		if r.Accept("}") {
			return nil
		}
		if !r.Accept(",") {
			return r.expected(`"," or "}" for the "{" on line ` + strconv.Itoa(int(open.Line)))
		}
	}
}

// expected is the error for whatever comes next.
func (r *reader) expected(what string) error {
	rest := r.Rest()
	n := kmc.NameLength(rest)
	if strings.HasPrefix(rest, "/*") || strings.HasPrefix(rest, "//") {
		n = 2
	} else if n == 0 {
		_, n = utf8.DecodeRuneInString(rest)
	}
	return r.Expected(what, r.Take(n))
}

func (r *reader) tooDeep(pos source.Pos) error {
	return r.file.Errorf(pos, "types are nested too deeply: the limit is %d levels", limits.Nesting)
}
