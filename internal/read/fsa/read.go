// Package fsa reads and writes communicating automata, in the dialects of KMC and ChorGram.
package fsa

import (
	"strings"

	"symsync/internal/read/kmc"
	"symsync/internal/read/source"
	"symsync/ir"
)

// Read reads a file of automata in either dialect.
func Read(file *source.File) (*ir.System, error) {
	// "a--b" is a state and a comment to KMC, and one name to ChorGram. KMC's reading goes first.
	sys, err := read(file, false)
	if err != nil && gluedComment(file.Text) {
		if sys, retry := read(file, true); retry == nil {
			return sys, nil
		}
	}
	return sys, err
}

type reader struct {
	fields
	file    *source.File
	builder *kmc.Builder
	roster  roster

	// These concern the current machine.
	states map[string]ir.StateID
	// broken is the error to give if the last transition, which ran over a line break, is
	// followed by nonsense: most likely it lacked a field, and took one from the next line.
	broken func() error
}

func read(file *source.File, wholeWords bool) (*ir.System, error) {
	r := &reader{fields: fields{kmc.Scan(file), wholeWords}, file: file, builder: kmc.NewBuilder(file)}
	for {
		if err := r.machine(); err != nil {
			return nil, err
		}
		if r.Rest() == "" {
			return r.builder.Finish(r.roster.names(), func(peer kmc.Token) (ir.ProcessID, error) {
				return r.roster.lookUp(file, peer)
			})
		}
	}
}

func (r *reader) machine() error {
	start := r.Pos()
	if err := r.keyword(".outputs", `".outputs", which starts a machine`); err != nil {
		return err
	}
	if err := r.builder.AddProcess(start); err != nil {
		return err
	}
	var name kmc.Token
	if next := r.peek(); next.Pos.Line == start.Line && next.Text != "" && !isDirective(next.Text) {
		var err error
		if name, err = r.name(r.next(), "the machine's name"); err != nil {
			return err
		}
	}
	r.roster = append(r.roster, name.Text)
	if err := r.keyword(".state", `".state graph"`); err != nil {
		return err
	}
	if err := r.keyword("graph", `"graph" after ".state"`); err != nil {
		return err
	}
	r.states, r.broken = map[string]ir.StateID{}, nil
	for next := r.peek(); next.Text != "" && !isDirective(next.Text); next = r.peek() {
		if err := r.transition(); err != nil {
			return err
		}
	}
	return r.marking()
}

func (r *reader) marking() error {
	if err := r.keyword(".marking", `a transition, or ".marking" and the initial state`); err != nil {
		return err
	}
	initial, err := r.name(r.next(), "the initial state")
	if err != nil {
		return err
	}
	if r.builder.Current().Initial, err = r.state(initial); err != nil {
		return err
	}
	return r.keyword(".end", `".end" after the initial state`)
}

func (r *reader) keyword(keyword, what string) error {
	found := r.next()
	switch {
	case found.Text == keyword:
		return nil
	case strings.EqualFold(found.Text, keyword):
		return r.WrongCase(found)
	}
	return r.Expected(what, found)
}

// name checks that a field can name something.
func (r *reader) name(field kmc.Token, what string) (kmc.Token, error) {
	if !isName(field.Text) {
		return field, r.Expected(what, field)
	}
	return field, nil
}

func (r *reader) state(name kmc.Token) (ir.StateID, error) {
	if id, ok := r.states[name.Text]; ok {
		return id, nil
	}
	id, err := r.builder.AddState(name)
	r.states[name.Text] = id
	return id, err
}
