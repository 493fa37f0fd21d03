package verdict

import (
	"fmt"

	"symsync"
	"symsync/internal/show/report"
	"symsync/internal/show/words"
)

func flow(f symsync.Flow) []string {
	if len(f.Processes) == 0 {
		return nil
	}
	lines := []string{"The system is not flow-bounded: a process has a loop of sends only, or of receives only."}
	if f.Bounded {
		lines[0] = "The system is flow-bounded: no process has a loop of sends only, or of receives only."
	}
	for _, p := range f.Processes {
		lines = append(lines, fmt.Sprintf("%s: %s; %s.", p.Process, streak(p.Sends, "send", "to"), streak(p.Receives, "receive", "from")))
	}
	return lines
}

func streak(s symsync.Streak, noun, preposition string) string {
	switch {
	case s.Bounded && s.Longest == 0:
		return "no " + noun + "s"
	case s.Bounded:
		return fmt.Sprintf("at most %s in a row", count(s.Longest, noun))
	}
	steps := make([]string, len(s.Loop))
	for i, step := range s.Loop {
		steps[i] = fmt.Sprintf("%s %s %s in %s", step.Message, preposition, step.Peer, step.State)
		if step.Position != nil {
			steps[i] += " (" + report.Line(model{}.pos(step.Position)) + ")"
		}
	}
	return fmt.Sprintf("a loop of %ss, %s", noun, words.List(steps, "and"))
}
