package verdict

import (
	"fmt"
	"strings"

	"symsync"
	"symsync/internal/show/report"
	"symsync/internal/show/words"
)

// kinds has the words for each kind of property. NAME stands for the property's name. A claim must
// promise no more than is checked: deadlock, for one, says nothing while any process still runs.
var kinds = map[symsync.Kind]struct{ claim, fault, title string }{
	symsync.Deadlock:   {"the system as a whole never halts with a process stranded", "the system can deadlock", "Deadlock"},
	symsync.Orphan:     {"no message is left for a finished process", "a message can be left for a finished process", "Orphan message"},
	symsync.Reception:  {"no waiting process has to refuse its next message", "a process can meet a message that it cannot take", "Unexpected message (reception)"},
	symsync.Assertion:  {"NAME", "an assertion can fail", "Failed assertion"},
	symsync.Invariant:  {"NAME", "the invariant NAME can be broken", "Broken invariant NAME"},
	symsync.Reachable:  {"NAME", "no run reaches the goal NAME", "Unreachable goal NAME"},
	symsync.Eventually: {"NAME", "the promise NAME can go unmet for ever", "Unmet promise NAME"},
	symsync.Stuck:      {"every waiting process can still move on, or may rest there", "a process can be stuck for ever", "Stuck process"},
	symsync.Unread:     {"every queued message can still be received", "a message can stay unread for ever", "Unread message"},
}

func named(text string, p symsync.Property) string { return strings.Replace(text, "NAME", p.Name, 1) }

var statusTones = map[symsync.Status]report.Tone{symsync.Holds: report.Good, symsync.Violated: report.Bad, symsync.Undecided: report.Doubtful}

func (m model) answer(p symsync.Property, q symsync.Queues) report.Answer {
	claim := named(kinds[p.Kind].claim, p)
	if p.Kind == symsync.Reception && (q == symsync.Pairwise || q == "channels") {
		claim = "no process has to refuse all the queues that it reads"
	}
	if p.Position != nil {
		claim += " (" + report.Line(m.pos(p.Position)) + ")"
	}
	return report.Answer{Tone: statusTones[p.Status], Status: string(p.Status), Claim: fmt.Sprintf("%s: %s", p.Kind, claim)}
}

// longestTable keeps a safe result within a screen.
const longestTable = 9

// digest shortens a long table, by giving one line to all properties of a kind that hold, and one
// to all that are unknown.
func digest(properties []symsync.Property, answers []report.Answer) []report.Answer {
	if len(answers) <= longestTable {
		return answers
	}
	type group struct {
		kind   symsync.Kind
		status symsync.Status
	}
	names := map[group][]string{}
	for _, p := range properties {
		g := group{p.Kind, p.Status}
		names[g] = append(names[g], p.Name)
	}
	var short []report.Answer
	for i, p := range properties {
		g, line := group{p.Kind, p.Status}, answers[i]
		switch members := names[g]; {
		case p.Status == symsync.Violated || len(members) == 1:
		case members == nil:
			continue
		case p.Kind == symsync.Assertion:
			line.Claim, names[g] = fmt.Sprintf("%d assertions, which --verbose lists", len(members)), nil
		default:
			line.Claim, names[g] = fmt.Sprintf("%s: %s", p.Kind, words.List(members, "and")), nil
		}
		short = append(short, line)
	}
	return short
}
