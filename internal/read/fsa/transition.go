package fsa

import (
	"strings"

	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/ir"
)

// A row is a transition as it is written.
type row struct {
	from, peer, message, to scan.Token
	op                      ir.Op
}

func (r *reader) transition() error {
	broken := r.broken
	r.broken = nil
	midLine := r.Pos().Line == r.Last().Line
	row, err := r.row()
	switch {
	case err == nil:
		r.add(row)
		return nil
	case broken != nil:
		return broken()
	case strings.HasPrefix(row.from.Text, "."):
		return r.Expected(`a transition, or ".marking" and the initial state`, row.from)
	case r.broken != nil && midLine:
		return r.Expected("the end of the line or another transition", row.from)
	case r.broken != nil:
		return r.broken()
	}
	return err
}

func (r *reader) row() (row row, err error) {
	if row.from, err = r.name(r.next(), "the source state of a transition"); err != nil {
		return row, err
	}
	r.expect(`a peer, as in "idle 1 ! ask wait"`)
	ahead := r.fields
	second, third := ahead.next(), ahead.peek()
	length := len(second.Text)
	if !isOperator(third.Text) {
		if second.Text == "tau" || second.Text == "break" {
			r.next()
			row.op = ir.Silent
			row.to, err = r.target()
			return row, err
		}
		if lower := strings.ToLower(second.Text); lower == "tau" || lower == "break" {
			return row, r.WrongCase(second)
		}
		if i := strings.IndexAny(second.Text, "!?"); i > 0 {
			length = i
		}
	}
	if row.peer, err = r.name(r.Take(length), "a peer: a machine's number or name"); err != nil {
		return row, err
	}
	r.expect(`"!" or "?" after the peer`)
	spaced := isOperator(r.peek().Text)
	switch {
	case r.Accept("!"):
		row.op = ir.Send
	case r.Accept("?"):
		row.op = ir.Receive
	default:
		return row, r.Expected(`"!" or "?" after the peer`, r.peek())
	}
	r.expect("a message")
	if row.message, err = r.name(r.message(spaced), "a message"); err != nil {
		return row, err
	}
	row.to, err = r.target()
	return row, err
}

func (r *reader) target() (scan.Token, error) {
	r.expect("the target state")
	return r.name(r.next(), "the target state")
}

// expect notes what a transition still lacks, if its line ends here.
func (r *reader) expect(what string) {
	if end := r.Last(); r.broken == nil && r.Pos().Line > end.Line {
		r.broken = func() error { return r.File.Errorf(end, "expected %s, found the end of the line", what) }
	}
}

// message takes a message. KMC allows "a <int> q" and "a<int>q". To ChorGram, which puts blanks
// round the operator and ends the line after the target, "<int>" is a state and "a<int>q" a message.
func (r *reader) message(spaced bool) scan.Token {
	whole := r.fields
	field := whole.next()
	if scan.NameLength(field.Text) == len(field.Text) && !strings.HasPrefix(whole.Rest(), "<") {
		r.fields = whole
		return field
	}
	sorted := r.fields
	name := sorted.Name()
	if sort := sorted.Sort(); name.Text != "" && sort != "" {
		sixthField := after(sorted.Last(), whole.Last()) && after(sorted.Pos(), sorted.Last()) && sorted.Pos().Line == name.Pos.Line
		if !spaced || sixthField {
			r.fields = sorted
			return scan.Token{Text: name.Text + sort, Pos: name.Pos}
		}
	}
	r.fields = whole
	return field
}

func after(a, b source.Pos) bool { return a.Line > b.Line || a.Line == b.Line && a.Column > b.Column }

func (r *reader) add(row row) {
	from := r.builder.State(row.from)
	t := ir.Transition{Action: ir.Action{Op: ir.Silent}, To: r.builder.State(row.to), Pos: row.from.Pos}
	if row.op != ir.Silent {
		t.Action = r.builder.Action(row.op, row.peer, row.message)
		r.roster.note(row.peer)
	}
	// A state is best shown where its transitions begin.
	if state := &r.builder.Current().States[from]; len(state.Out) == 0 {
		state.Pos = row.from.Pos
	}
	r.builder.AddTransition(from, t)
}
