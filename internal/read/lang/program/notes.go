package program

import (
	"fmt"
	"slices"
	"strings"

	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
)

// notes are the values that an evaluation read. The methods that quantifiers call accept nil.
type notes struct {
	file  *source.File
	meter *Meter
	list  []string
}

const (
	shownNotes = 12
	keptNotes  = 256 // for one quantifier; more than are shown, since some repeat
)

func (n *notes) add(note string) {
	n.meter.Spend(20 + len(note))
	n.list = append(n.list, note)
}

func (n *notes) read(owner Member, v *Var, offset int, value int32) {
	name := v.elementName(offset)
	if owner.Family != nil {
		name = owner.String() + "." + name
	}
	n.add(name + " = " + v.Type.Scalar().Format(value))
}

func (n *notes) mark() int {
	if n == nil {
		return 0
	}
	return len(n.list)
}

// decided keeps only the round of a quantifier that settled it, which began at mark.
func (n *notes) decided(start, mark int, v *Var, value int32) {
	if n != nil {
		n.list = slices.Replace(n.list, start, mark, v.Name+" = "+v.Type.Format(value))
	}
}

// passed ends a round that settled nothing. An idle one added nothing to a sum.
func (n *notes) passed(start, mark int, idle bool) {
	if n != nil && (idle || mark-start > keptNotes) {
		n.list = n.list[:mark]
	}
}

func (n *notes) total(start int, sum *Expr, value int32) {
	if n != nil {
		n.list = slices.Insert(n.list, start, fmt.Sprintf("%s = %d", syntax.Excerpt(n.file, sum.Span), value))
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
