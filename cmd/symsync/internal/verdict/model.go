package verdict

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"

	"symsync"
	"symsync/internal/read/source"
	"symsync/internal/show/words"
	"symsync/ir"
)

// model ties the positions of a result back to the source.
type model struct {
	name  string
	files []*source.File
}

func (m model) pos(p *symsync.Position) source.Pos {
	if p == nil {
		return source.Pos{}
	}
	return source.Pos{Line: int32(p.Line), Column: int32(p.Column), File: p.File}
}

// file has no text if the file is not known.
func (m model) file(name string) *source.File {
	for _, f := range m.files {
		if f.Name == name || name == "" {
			return f
		}
	}
	return &source.File{Name: name}
}

func (m model) place(p *symsync.Position) string {
	if p == nil {
		return m.name
	}
	return fmt.Sprintf("%s:%d:%d", cmp.Or(p.File, m.name), p.Line, p.Column)
}

// quote is a property's line. One that starts its line goes on over the indented lines below it.
func (m model) quote(p symsync.Property) string {
	const mostLines, mostColumns = 6, 240
	file, first := m.file(p.Position.File), int32(p.Position.Line)
	text := file.Line(first)
	for n := first + 1; n < first+mostLines && p.Kind != symsync.Assertion && p.Position.Column == 1; n++ {
		line := file.Line(n)
		if strings.TrimLeft(line, " \t") == line {
			break
		}
		text += line
	}
	return new(runewidth.Condition).Truncate(strings.Join(strings.Fields(text), " "), mostColumns, "...")
}

var ops = map[symsync.Op]ir.Op{symsync.Send: ir.Send, symsync.Receive: ir.Receive, symsync.Silent: ir.Silent}

// witness puts a run in the form that charts are drawn from, which recorded runs share.
func (m model) witness(w *symsync.Witness) *words.Witness {
	if w == nil {
		return nil
	}
	return &words.Witness{
		Summary: w.Summary, Details: w.Details, Advice: w.Advice, Loop: w.Loop,
		Unreceived: ids(w.Unreceived), Deferred: ids(w.Deferred), Focus: ids(w.Focus), Stretch: ids(w.Stretch),
		Cycle: each(w.Cycle, func(c symsync.Conflict) words.Conflict { return words.Conflict(c) }),
		Processes: each(w.Processes, func(p symsync.Process) words.Process {
			return words.Process{Name: p.Name, State: p.State, Variables: variables(p.Variables)}
		}),
		Steps: each(w.Steps, func(s symsync.Step) words.Step {
			return words.Step{
				Process: s.Process, Op: ops[s.Op], ID: string(s.ID), Peer: s.Peer, Label: s.Label, Exchange: s.Exchange,
				Pos: m.pos(s.Position), State: s.State, Changed: variables(s.Changed), Lost: s.Lost, Passed: ids(s.Passed),
			}
		}),
	}
}

func ids(all []symsync.MessageID) []string {
	return each(all, func(id symsync.MessageID) string { return string(id) })
}

func variables(all []symsync.Variable) []words.Variable {
	return each(all, func(v symsync.Variable) words.Variable { return words.Variable(v) })
}

func each[A, B any](all []A, convert func(A) B) []B {
	converted := make([]B, len(all))
	for i, a := range all {
		converted[i] = convert(a)
	}
	return converted
}
