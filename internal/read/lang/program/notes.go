package program

import (
	"slices"
	"strings"
	"unicode/utf8"

	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
)

// notes are the values that an evaluation read. The methods that quantifiers call accept nil.
type notes struct {
	file   *source.File
	meter  *Meter
	list   []string
	locals bool // a function's own variables are noted too, as where it has failed
}

const (
	shownNotes   = 12
	longestValue = 200 // in letters
	keptNotes    = 256 // for one quantifier; more than are shown, since some repeat
)

func (n *notes) add(note string) {
	n.meter.Spend(20 + len(note))
	n.list = append(n.list, note)
}

func (n *notes) read(owner Member, load *Expr, offset int, value []int32) {
	if load.Var.Local && !n.locals {
		return
	}
	name := load.Var.partName(offset, load.Type)
	if owner.Family != nil {
		name = owner.String() + "." + name
	}
	n.add(n.equation(name, load.Type, value))
}

func (n *notes) equation(name string, t *Type, value []int32) string {
	text := t.Format(value...)
	if n.meter.Spend(len(text)); utf8.RuneCountInString(text) > longestValue {
		text = string([]rune(text)[:longestValue]) + " ..."
	}
	return name + " = " + text
}

func (n *notes) mark() int {
	if n == nil {
		return 0
	}
	return len(n.list)
}

// decided keeps only the round of a quantifier that settled it, which began at mark.
func (n *notes) decided(start, mark int, v *Var, value []int32) {
	if n != nil {
		n.list = slices.Replace(n.list, start, mark, n.equation(v.Name, v.Type, value))
	}
}

// passed ends a round that settled nothing. An idle one added nothing to a sum.
func (n *notes) passed(start, mark int, idle bool) {
	if n != nil && (idle || mark-start > keptNotes) {
		n.list = n.list[:mark]
	}
}

// trim bounds the notes of a function's call.
func (n *notes) trim(start int) {
	if n != nil {
		n.list = n.list[:min(len(n.list), start+keptNotes)]
	}
}

// result notes the value of a sum or a call, before what it read.
func (n *notes) result(start int, e *Expr, value ...int32) {
	if n != nil {
		n.list = slices.Insert(n.list, start, n.equation(syntax.Excerpt(n.file, e.Span), e.Type, value))
	}
}

func (n *notes) String() string {
	var shown []string
	for _, note := range n.list {
		if slices.Contains(shown, note) {
			continue
		}
		if len(shown) == shownNotes {
			return strings.Join(shown, ", ") + " and more"
		}
		shown = append(shown, note)
	}
	return strings.Join(shown, ", ")
}
