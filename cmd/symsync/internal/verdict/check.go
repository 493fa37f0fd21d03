// Package verdict says what a result means to the command's user, and which flag would tell more.
// Package report draws what it says.
package verdict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"symsync"
	"symsync/internal/read/source"
	"symsync/internal/show/report"
	"symsync/internal/show/words"
)

var verdictTones = map[symsync.Verdict]report.Tone{symsync.Safe: report.Good, symsync.Unsafe: report.Bad, symsync.Unknown: report.Doubtful}

// OfCheck words the result of a check with these options. The model's files serve to quote lines.
func OfCheck(r *symsync.Result, o symsync.Options, files ...*source.File) *report.Findings {
	m := model{r.Model, files}
	f := &report.Findings{
		Tone:     verdictTones[r.Verdict],
		Word:     strings.ToUpper(string(r.Verdict)),
		Headline: headline(r),
		Subject:  fmt.Sprintf("%s, %s, %s engine", r.Model, queues(r.Queues), r.Engine),
		Queues:   string(r.Queues),
		Cases:    m.cases(r),
		Notes:    grounds(r),
		Next:     nextSteps(r, o),
		Measures: measures(r),
		Files:    files,
	}
	for _, p := range r.Properties {
		f.Answers = append(f.Answers, m.answer(p, r.Queues))
	}
	f.Digest = digest(r.Properties, f.Answers)
	for _, w := range r.Warnings {
		if format, ok := unreached[w.Kind]; ok {
			f.Warnings = append(f.Warnings, m.place(w.Position)+": "+fmt.Sprintf(format, w.Name))
		} else if w.Witness == nil {
			f.Doubts = append(f.Doubts, m.place(w.Position)+": "+w.Name)
		}
	}
	return f
}

func queues(q symsync.Queues) string {
	if q == "channels" {
		return "numbered channels"
	}
	return string(q) + " queues"
}

var unreached = map[symsync.WarningKind]string{
	symsync.UnreachedState:     "no run reaches state %s",
	symsync.UnreachedHandler:   "no run reaches the handler %s",
	symsync.UnsentMessage:      "no run sends %s",
	symsync.UnreachedStatement: "no run reaches this statement of %s, since the goto before it leaves at once",
	symsync.UnhandledMessage:   "there is no handler for %s, so it can never be received",
	symsync.UndefinedGoal:      "no state gives a value to the goal %s",
}

func having(r *symsync.Result, status symsync.Status) []symsync.Property {
	return slices.DeleteFunc(slices.Clone(r.Properties), func(p symsync.Property) bool { return p.Status != status })
}

// headline names only faults, and counts none, so that it stays true when the check goes on to find more.
func headline(r *symsync.Result) string {
	total := len(r.Properties)
	switch {
	case r.Verdict == symsync.Safe && total == 1:
		return "the one property is proved, for queues of any length."
	case r.Verdict == symsync.Safe:
		return fmt.Sprintf("all %d properties are proved, for queues of any length.", total)
	case r.Verdict == symsync.Unknown:
		return fmt.Sprintf("no fault was found, but no proof either for %d of %s.", len(having(r, symsync.Undecided)), count(total, "property"))
	}
	var faults []string
	names := map[symsync.Kind][]string{}
	violated := having(r, symsync.Violated)
	for _, p := range violated {
		names[p.Kind] = append(names[p.Kind], p.Name)
	}
	for _, p := range violated {
		fault := kinds[p.Kind].fault
		if len(names[p.Kind]) > 1 {
			fault = strings.Replace(fault, " NAME", "s NAME", 1)
		}
		if fault = strings.Replace(fault, "NAME", words.List(names[p.Kind], "and"), 1); !slices.Contains(faults, fault) {
			faults = append(faults, fault)
		}
	}
	if faults == nil {
		return "more messages can cross than -k allows."
	}
	return words.List(faults, "and") + "."
}

// cases lists the faults, the warnings that have a run, the reason for k, and the goals that were reached.
func (m model) cases(r *symsync.Result) []report.Case {
	var faults, rest []report.Case
	sync := r.Synchronizability
	for _, p := range r.Properties {
		if p.Status != symsync.Violated && p.Witness == nil {
			continue
		}
		c := report.Case{Title: named(kinds[p.Kind].title, p), Tone: report.Bad, Claim: p.Name, Witness: m.witness(p.Witness)}
		if p.Position != nil {
			c.At, c.Source = m.pos(p.Position), m.place(p.Position)+": "+m.quote(p)
		}
		switch {
		case p.Status != symsync.Violated:
			c.Title, c.Tone, c.Minor = "Reached goal "+p.Name, report.Neutral, true
			rest = append(rest, c)
			continue
		case p.Witness == nil:
			c.Witness = &words.Witness{
				Summary: fmt.Sprintf("No run reaches %s.", p.Name),
				Advice:  "Find where the model stops short of it: a message that is never sent, or a guard that is never true.",
			}
		}
		faults = append(faults, c)
	}
	if sync.Witness != nil {
		c := report.Case{Title: whyK(sync.Cause != "", sync.AtLeast), AboutK: true, Minor: true, Witness: m.witness(sync.Witness)}
		if sync.Status == symsync.Exceeded {
			c.Title, c.Tone, c.Minor = "Why the given k is too small", report.Bad, false
			faults = append(faults, c)
		} else {
			rest = slices.Insert(rest, 0, c)
		}
	}
	for _, w := range r.Warnings {
		if w.Witness != nil {
			faults = append(faults, report.Case{Title: "Warning: " + kinds[symsync.Kind(w.Kind)].fault, Tone: report.Doubtful, Witness: m.witness(w.Witness)})
		}
	}
	return append(faults, rest...)
}

func whyK(never bool, atLeast int) string {
	if never {
		return "Why no k exists"
	}
	return fmt.Sprintf("Why k is at least %d", atLeast)
}

// count reads "1 message" or "1,200 messages".
func count[N int | uint64](n N, noun string) string { return english.Plural(int(n), noun, "") }
