// Package fsa reads and writes communicating automata, in the dialects of KMC and ChorGram.
package fsa

import (
	"context"
	"slices"
	"strings"

	"symsync/internal/read/assemble"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
)

// Read reads files of automata in either dialect. Machines are numbered through all of them.
func Read(ctx context.Context, files ...*source.File) (*assemble.Result, error) {
	// "a--b" is a state and a comment to KMC, and one name to ChorGram. KMC's reading goes first.
	result, err := read(ctx, files, false)
	if err != nil && ctx.Err() == nil && slices.ContainsFunc(files, hasGluedComment) {
		if result, retry := read(ctx, files, true); retry == nil || ctx.Err() != nil {
			return result, retry
		}
	}
	return result, err
}

type reader struct {
	fields
	builder *assemble.Builder
	roster  roster
	// broken is the error to give if the last transition, which ran over a line break, is
	// followed by nonsense: most likely it lacked a field, and took one from the next line.
	broken func() error
}

func read(ctx context.Context, files []*source.File, wholeWords bool) (*assemble.Result, error) {
	return assemble.Run(ctx, files[0], func(b *assemble.Builder) error {
		r := &reader{builder: b}
		for _, file := range files {
			r.fields = fields{scan.Start(b.Meter, file, scan.KMC), wholeWords}
			for more := true; more; more = r.Rest() != "" {
				if err := r.machine(); err != nil {
					return err
				}
			}
		}
		return r.roster.finish(b, files)
	})
}

func (r *reader) machine() error {
	start := r.Pos()
	if err := r.keyword(".outputs", `".outputs", which starts a machine`); err != nil {
		return err
	}
	r.builder.AddProcess(start)
	name := scan.Token{Pos: start}
	if next := r.peek(); next.Pos.Line == start.Line && next.Text != "" && !isDirective(next.Text) {
		var err error
		if name, err = r.name(r.next(), "the machine's name"); err != nil {
			return err
		}
	}
	r.roster = append(r.roster, machine{name: name})
	if err := r.keyword(".state", `".state graph"`); err != nil {
		return err
	}
	if err := r.keyword("graph", `"graph" after ".state"`); err != nil {
		return err
	}
	r.broken = nil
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
	r.builder.Current().Initial = r.builder.State(initial)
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
func (r *reader) name(field scan.Token, what string) (scan.Token, error) {
	if !isName(field.Text) {
		return field, r.Expected(what, field)
	}
	return field, nil
}
