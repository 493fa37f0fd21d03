package verdict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"symsync"
	"symsync/internal/show/words"
)

// grounds says how far the searches got, and so what "holds" and "unknown" mean.
func grounds(r *symsync.Result) []string {
	notes := slices.Concat([]string{stopped(r), proof(r), unchecked(r)}, reach(r), reasons(r), []string{onK(r.Synchronizability), left(r)})
	return slices.DeleteFunc(notes, func(note string) bool { return note == "" })
}

// stopped casts no doubt on the properties if they all have their answers.
func stopped(r *symsync.Result) string {
	cause := strings.TrimSuffix(r.Stopped, ".") + "."
	switch {
	case r.Stopped == "":
		return ""
	case r.Verdict != symsync.Unknown && len(having(r, symsync.Undecided)) == 0:
		return "Only the search for k stopped early: " + cause
	}
	return "Stopped early: " + cause
}

// proof says how it was shown that no run does something. Of several searches of the queues, it names the widest.
func proof(r *symsync.Result) string {
	var inRounds bool
	var widest *symsync.Proof
	for _, p := range r.Properties {
		inRounds = inRounds || p.Witness == nil && p.By == symsync.ByExchanges
		if q := p.Proof; q != nil && (widest == nil || cmp.Or(cmp.Compare(q.Folded, widest.Folded), cmp.Compare(q.Configurations, widest.Configurations)) > 0) {
			widest = q
		}
	}
	var how string
	switch {
	case widest == nil && !inRounds:
		return ""
	case widest == nil:
		how, inRounds = "of all runs, told in rounds (exchanges)", false
	case widest.Folded == 0:
		how = fmt.Sprintf("of all runs, through %s", configurations(widest.Configurations))
	default:
		how = fmt.Sprintf("with %d of %s folded to cover any length", widest.Folded, count(widest.Queues, "queue"))
	}
	if inRounds {
		how += ", and one in rounds"
	}
	if r.Verdict != symsync.Safe {
		return "Proof of what holds: a search " + how + "."
	}
	return "Proof: a search " + how + "."
}

func configurations(n float64) string {
	if n == 1 {
		return "1 state"
	}
	return amount(n) + " states"
}

// unchecked keeps a safe verdict from being read as more than it is.
func unchecked(r *symsync.Result) string {
	switch {
	case r.Verdict != symsync.Safe || len(r.Unchecked) == 0:
		return ""
	case slices.ContainsFunc(r.Unchecked, func(k symsync.Kind) bool { return !takesForEver(k) }):
		return "Not ruled out, and no part of the verdict: " + words.List(each(r.Unchecked, func(k symsync.Kind) string { return string(k) }), "and") + "."
	}
	return "Not ruled out: a process or a message that waits for ever. --live checks that."
}

// takesForEver reports whether a kind of fault is about what never happens, which no bounded search rules out.
func takesForEver(k symsync.Kind) bool {
	return k == symsync.Eventually || k == symsync.Stuck || k == symsync.Unread
}

// reach says what the searches covered that ended without a proof.
func reach(r *symsync.Result) []string {
	if len(having(r, symsync.Undecided)) == 0 || r.LeftOpen {
		return nil
	}
	var notes []string
	noFault := "no fault"
	if len(having(r, symsync.Violated)) > 0 {
		noFault = "no other fault"
	}
	if u := r.Unrolled; u != nil {
		notes = append(notes, fmt.Sprintf("Found %s within %s at k = %d. Longer runs were not searched.", noFault, count(u.Depth, "exchange"), u.K))
	}
	safety := slices.ContainsFunc(having(r, symsync.Undecided), func(p symsync.Property) bool { return !takesForEver(p.Kind) })
	switch b := r.Bounded; {
	case b == nil || b.Complete || !safety:
	case b.Bound > 0:
		notes = append(notes, fmt.Sprintf("Found %s with queues of up to %s.", noFault, count(b.Bound, "message")))
	default:
		notes = append(notes, fmt.Sprintf("The search with real queues ended after %s, before it had covered queues of one message.", count(b.States, "state")))
	}
	return append(notes, growing(r.Growing))
}

// reasons says why the searches gave up on properties, once for each reason.
func reasons(r *symsync.Result) (notes []string) {
	for open := having(r, symsync.Undecided); len(open) > 0; {
		reason := open[0].Reason
		var names []string
		open = slices.DeleteFunc(open, func(p symsync.Property) bool {
			if p.Reason == reason {
				names = append(names, cmp.Or(p.Name, string(p.Kind)))
			}
			return p.Reason == reason
		})
		if reason != "" {
			notes = append(notes, fmt.Sprintf("No answer on %s: %s.", words.List(names, "and"), reason))
		}
	}
	return notes
}

func growing(queues []symsync.Queue) string {
	names := each(queues, func(q symsync.Queue) string {
		switch {
		case q.Channel != nil:
			return fmt.Sprintf("of channel %d to %s", *q.Channel, q.To)
		case q.From != "":
			return "from " + q.From + " to " + q.To
		}
		return "of " + q.To
	})
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("The %s %s can grow for ever.", english.PluralWord(len(names), "queue", ""), words.List(names, "and"))
}

// left says what was not pursued once the verdict was settled.
func left(r *symsync.Result) string {
	var open []string
	if n := len(having(r, symsync.Undecided)); n > 0 {
		open = append(open, count(n, "property"))
	}
	if sync := r.Synchronizability; sync.Status == symsync.SyncUnknown && sync.Reason == "" {
		open = append(open, "the least k")
	}
	if !r.LeftOpen || open == nil {
		return ""
	}
	return fmt.Sprintf("Left open once the verdict was settled: %s. --full goes on.", strings.Join(open, " and "))
}

func onK(sync symsync.Synchronizability) string {
	switch {
	case sync.Status == symsync.Never:
		return "No k exists, which is no fault: some runs cannot be told in bounded rounds."
	case sync.Status == symsync.Exceeded && sync.Cause != "":
		return "The given k is too small, and so is every other."
	case sync.Status == symsync.Exceeded:
		return fmt.Sprintf("The given k is too small: it must be at least %d.", sync.AtLeast)
	case strings.HasPrefix(sync.Reason, "k is "):
		return sync.Reason + "."
	case sync.Reason != "":
		return fmt.Sprintf("k is not known: %s.", strings.TrimSuffix(sync.Reason, "."))
	case sync.Status == symsync.SyncUnknown && sync.AtLeast > 1:
		return fmt.Sprintf("If a k exists, it is at least %d.", sync.AtLeast)
	case sync.Status == symsync.SyncUnknown:
		return ""
	case sync.K == 1:
		return "The least k is 1: every run can be told one message at a time."
	case sync.K == sync.AtLeast:
		return fmt.Sprintf("The least k is %d: at most %[1]d messages ever need to be in flight together.", sync.K)
	}
	return fmt.Sprintf("k = %d is enough: at most %[1]d messages ever need to be in flight together.", sync.K)
}

func measures(r *symsync.Result) []string {
	s := r.Statistics
	figures := []string{fmt.Sprint("processes ", s.Processes), "local states " + humanize.Comma(int64(s.LocalStates))}
	for _, figure := range []struct {
		name  string
		value float64
	}{{"configurations", s.States}, {"BDD nodes", float64(s.Nodes)}, {"shapes", float64(s.Shapes)}, {"refinements", float64(s.Refinements)}} {
		if figure.value > 0 {
			figures = append(figures, figure.name+" "+amount(figure.value))
		}
	}
	return slices.Concat(proofs(r), flow(r.Flow), []string{fmt.Sprintf("The check took %.3f s: %s.", s.Seconds, strings.Join(figures, ", "))})
}

// proofs describes each search of the queues that gave a proof, and the queues that needed folding.
func proofs(r *symsync.Result) []string {
	var lines []string
	for _, p := range r.Properties {
		if q := p.Proof; q != nil {
			line := fmt.Sprintf("A proof covered %s, with exact queues of up to %s", configurations(q.Configurations), count(q.LongestQueue, "message"))
			if q.Folded > 0 && q.Folded == q.Queues {
				line = fmt.Sprintf("A proof covered %s, with every queue folded by %s", configurations(q.Configurations), words.List(q.Folds, "and"))
			} else if q.Folded > 0 {
				line += fmt.Sprintf(", and %d folded by %s", q.Folded, words.List(q.Folds, "and"))
			}
			if !slices.Contains(lines, line+".") {
				lines = append(lines, line+".")
			}
		}
	}
	if len(r.Growing) > 0 && reach(r) == nil {
		lines = append(lines, growing(r.Growing))
	}
	return lines
}

func amount(n float64) string {
	if n >= 1e15 {
		return fmt.Sprintf("%.3g", n)
	}
	return humanize.Comma(int64(n))
}
