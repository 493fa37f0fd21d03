package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"symsync"
	"symsync/internal/read/source"
)

// OfCheck words the result of a check. The model's text serves to quote lines.
func OfCheck(r *symsync.Result, model *source.File) *Findings {
	f := &Findings{
		Verdict:  r.Verdict,
		Word:     strings.ToUpper(string(r.Verdict)),
		Headline: headline(r),
		Subject:  fmt.Sprintf("%s, %s queues, %s engine", r.Model, r.Queues, r.Engine),
		Queues:   r.Queues,
		Notes:    grounds(r),
		Next:     nextSteps(r),
		Measures: measures(r),
	}
	var goals []Case
	for _, p := range r.Properties {
		f.Answers = append(f.Answers, Answer{p.Status, claim(p)})
		c := Case{Title: title(p), Fault: p.Status == symsync.Violated, Witness: p.Witness}
		if p.Position != nil && (c.Fault || p.Witness != nil) {
			c.Source = place(r.Model, p.Position) + ": " + quote(model, p)
		}
		switch {
		case c.Fault && p.Witness == nil:
			c.Witness = &symsync.Witness{
				Summary: fmt.Sprintf("No run reaches %s.", p.Name),
				Advice:  "Find where the model stops short of it: a message that is never sent, or a guard that is never true.",
			}
			fallthrough
		case c.Fault:
			f.Cases = append(f.Cases, c)
		case p.Witness != nil:
			c.Minor = true
			goals = append(goals, c)
		}
	}
	if sync := r.Synchronizability; sync.Witness != nil {
		f.Cases = append(f.Cases, Case{Title: whyK(sync), Fault: sync.Status == symsync.Exceeded, Witness: sync.Witness})
	}
	f.Cases = append(f.Cases, goals...)
	for _, w := range r.Warnings {
		f.Warnings = append(f.Warnings, place(r.Model, w.Position)+": "+fmt.Sprintf(cmp.Or(warnings[w.Kind], "%s"), w.Name))
	}
	return f
}

// quote is a property's line. An invariant or a goal goes on over the indented lines below it.
func quote(model *source.File, p symsync.Property) string {
	const mostLines, mostColumns = 6, 240
	first := int32(p.Position.Line)
	text := model.Line(first)
	for n := first + 1; n < first+mostLines && p.Kind != symsync.Assertion && p.Position.Column == 1; n++ {
		line := model.Line(n)
		if strings.TrimLeft(line, " \t") == line {
			break
		}
		text += line
	}
	return cells.Truncate(strings.Join(strings.Fields(text), " "), mostColumns, "...")
}

var warnings = map[symsync.WarningKind]string{
	symsync.UnreachedState:     "no run reaches state %s",
	symsync.UnreachedHandler:   "no run reaches the handler %s",
	symsync.UnsentMessage:      "no run sends %s",
	symsync.UnreachedStatement: "no run reaches this statement of %s, since the goto before it leaves at once",
	symsync.UnhandledMessage:   "there is no handler for %s, so it can never be received",
	symsync.UndefinedGoal:      "no state gives a value to the goal %s",
}

func place(file string, p *symsync.Position) string {
	if p == nil {
		return file
	}
	return fmt.Sprintf("%s:%d:%d", cmp.Or(p.File, file), p.Line, p.Column)
}

// lineOf names a line, and its file if the model has several. It leaves out the folder, to fit a chart.
func lineOf(p *symsync.Position) string {
	if p.File != "" {
		return fmt.Sprintf("%s:%d", filepath.Base(p.File), p.Line)
	}
	return fmt.Sprint("line ", p.Line)
}

func tally(r *symsync.Result, status symsync.Status) (n int) {
	for _, p := range r.Properties {
		if p.Status == status {
			n++
		}
	}
	return n
}

func headline(r *symsync.Result) string {
	total, violated := len(r.Properties), tally(r, symsync.Violated)
	switch {
	case r.Verdict == symsync.Safe:
		return fmt.Sprintf("all %d properties are proved, for queues of any length.", total)
	case violated == 1:
		return fmt.Sprintf("1 of %d properties is violated.", total)
	case violated > 1:
		return fmt.Sprintf("%d of %d properties are violated.", violated, total)
	case r.Verdict == symsync.Unsafe:
		return "more messages can cross than -k allows."
	}
	return fmt.Sprintf("no fault was found, but no proof either for %d of %d properties.", tally(r, symsync.Undecided), total)
}

func claim(p symsync.Property) string {
	switch p.Kind {
	case symsync.Deadlock:
		return "deadlock: the processes never all get stuck"
	case symsync.Orphan:
		return "orphan: no message is left for a finished process"
	case symsync.Reception:
		return "reception: no process meets a message that it cannot take"
	}
	text := fmt.Sprintf("%s: %s", p.Kind, p.Name)
	if p.Position != nil {
		text += " (" + lineOf(p.Position) + ")"
	}
	return text
}

func title(p symsync.Property) string {
	switch p.Kind {
	case symsync.Deadlock:
		return "Deadlock"
	case symsync.Orphan:
		return "Orphan message"
	case symsync.Reception:
		return "Unexpected message (reception)"
	case symsync.Assertion:
		return "Failed assertion"
	case symsync.Invariant:
		return "Broken invariant " + p.Name
	}
	if p.Status == symsync.Violated {
		return "Unreachable goal " + p.Name
	}
	return "Reached goal " + p.Name
}

func whyK(sync symsync.Synchronizability) string {
	if sync.Cause != "" {
		return "Why no k exists"
	}
	return fmt.Sprintf("Why k is at least %d", sync.AtLeast)
}
