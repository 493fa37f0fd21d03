package words

import (
	"fmt"

	"symsync/internal/run/replay"
)

const noFault = " Having no k is no fault in itself."

// Component explains a run's worst component: the exchange that needs its k, or its bad cycle.
func (r Run) Component(c replay.Component) Account {
	switch {
	case c.Bad:
		return r.cycle(c.Cycle)
	case len(c.Messages) < 2:
		return Account{Summary: "No messages cross: the run can be told one message at a time."}
	}
	return Account{
		Summary: fmt.Sprintf("%d messages cross, so they must be in flight together: %s.",
			len(c.Messages), listOf(c.Messages, r.message, "and")),
		Focus: c.Messages,
	}
}

func (r Run) cycle(cycle []replay.Conflict) Account {
	turn := cycle[0]
	a := Account{
		Summary: "The marked messages cross in such a way that this run cannot be told in rounds.",
		Details: sentences(cycle, func(c replay.Conflict) string {
			note := ""
			if c == turn {
				note = ", but in a round all sends come first"
			}
			return fmt.Sprintf("%s %s before it %s%s.", r.Process(r.Events[c.Before].Process), r.action(c.Before), r.action(c.After), note)
		}),
		Advice: "To get a k, let one of these processes wait for the message that is on its way before it sends." + noFault,
	}
	for _, c := range cycle {
		a.Focus = append(a.Focus, r.Events[c.Before].Message)
	}
	return a
}

// Growth explains an exchange in which a stretch of messages can repeat at will.
func (r Run) Growth(stretch []replay.MessageID) Account {
	senders := List(distinct(stretch, r.sender), "and")
	return Account{
		Summary: fmt.Sprintf("%s can repeat %s any number of times while other messages cross, so one exchange grows past every k.",
			senders, listOf(stretch, r.message, "and")),
		Advice: fmt.Sprintf("To get a k, make %s wait for an answer before sending again, or limit the repeats.", senders) + noFault,
		Focus:  r.Worst().Messages,
	}
}

// Contradiction explains why FIFO queues could not have produced the run.
func (r Run) Contradiction(cycle []replay.Precedence) Account {
	var (
		a     Account
		links []replay.Precedence
	)
	for _, p := range cycle {
		if last := len(links) - 1; last >= 0 && p.Reason == replay.ProcessOrder && links[last].Reason == p.Reason {
			links[last].After = p.After
		} else {
			links = append(links, p)
		}
	}
	for _, p := range links {
		a.Focus = append(a.Focus, r.Events[p.Before].Message)
	}
	a.Summary = "These orders cannot all hold:"
	a.Details = sentences(links, func(p replay.Precedence) string {
		first, second := r.Events[p.Before].Message, r.Events[p.After].Message
		switch p.Reason {
		case replay.ProcessOrder:
			return fmt.Sprintf("%s %s before it %s.", r.Process(r.Events[p.Before].Process), r.action(p.Before), r.action(p.After))
		case replay.Delivery:
			return fmt.Sprintf("%s is sent before it is received.", r.message(first))
		case replay.ReceivedFirst:
			return fmt.Sprintf("%s receives %s before %s, so %[2]s was queued first.", r.receiver(first), r.message(first), r.message(second))
		}
		return fmt.Sprintf("%s receives %s and never %s, so %[2]s was queued first.", r.receiver(first), r.message(first), r.message(second))
	})
	return a
}
