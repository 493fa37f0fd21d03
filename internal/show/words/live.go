package words

import (
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/ir"
)

// queued lists the unreceived messages of a process.
func (f fault) queued(p ir.ProcessID) (left []replay.MessageID) {
	for id, m := range f.Messages {
		if m.Received == replay.Never && m.Channel.To == p {
			left = append(left, replay.MessageID(id))
		}
	}
	return left
}

func (f fault) from(m replay.MessageID) string { return f.message(m) + " from " + f.sender(m) }

// lastly says from when on something is so.
func (f fault) lastly() string {
	if len(f.end.Run) == 0 {
		return "From the start"
	}
	return "After this run"
}

// rests says what a process does while it stays in its last state.
func (f fault) rests(p ir.ProcessID) string {
	switch state := f.end.State(p); {
	case state.Fails != process.NoFailure:
		return fmt.Sprintf("%s has stopped in %s: %s.", f.Process(p), f.state(p), f.end.Describe(p).Failure)
	case state.Rest == ir.Final:
		return fmt.Sprintf("%s has finished, in %s.", f.Process(p), f.state(p))
	case !state.Between:
		return fmt.Sprintf("%s is in %s, and is not receiving.", f.Process(p), f.state(p))
	case f.accepted(p) == "" && f.ignored(p) != "":
		return fmt.Sprintf("%s is in %s, where it ignores %s.", f.Process(p), f.state(p), f.ignored(p))
	case f.accepted(p) == "":
		return fmt.Sprintf("%s is in %s, which takes no message.", f.Process(p), f.state(p))
	}
	return fmt.Sprintf("%s waits in %s for %s.", f.Process(p), f.state(p), f.accepted(p))
}

func (f fault) stuck() Account {
	p := f.end.Neglect.Process
	a := Account{
		Summary: fmt.Sprintf("%s waits for ever in %s.", f.Process(p), f.state(p)),
		Details: []string{fmt.Sprintf("%s %s, nothing that the others do lets it move.", f.takes(p), f.lastly())},
		Advice:  "Have one of the awaited messages sent on this path, or give the state another way out.",
		Focus:   f.queued(p),
	}
	if len(a.Focus) > 0 {
		a.Details = append(a.Details, fmt.Sprintf("It has yet to receive %s.", listOf(a.Focus, f.from, "and")))
	}
	if f.end.Model.InLanguage {
		a.Advice += " If waiting there for ever is fine, mark the state `end`."
	}
	return a
}

func (f fault) unread() Account {
	p, m := f.end.Neglect.Process, f.end.Neglect.Message
	a := Account{
		Summary: fmt.Sprintf("%s never receives %s.", f.Process(p), f.from(m)),
		Details: append([]string{"After this run, the message stays queued whatever any process does.", f.rests(p)}, f.values(p)...),
		Advice:  fmt.Sprintf("Have %s receive %s on this path, or keep %s from sending it.", f.Process(p), f.kind(m), f.sender(m)),
		Focus:   []replay.MessageID{m},
	}
	if slices.Contains(f.end.Deferred(), m) {
		a.Details = append(a.Details, fmt.Sprintf("That state defers %s.", f.kind(m)))
	}
	return a
}

func (f fault) promise(id ir.PropertyID, property process.Property) Account {
	promise, since, _ := f.end.Unmet(id)
	name := property.Name
	if promise.For != "" {
		name += " for " + promise.For
	}
	var a Account
	if f.end.Loop == nil {
		a.Summary = fmt.Sprintf("%s is never met: the run can end here, since no process has to move.", name)
		a.Advice = "Have an awaited message sent, or sent again, on this path. A step marked `unfair` need never happen."
	} else {
		a.Summary = fmt.Sprintf("%s is never met: the loop at the end of this run is fair, and can repeat for ever.", name)
		a.Advice = "Give the loop a way out that must be taken. Fairness does not decide a `choose` or an `any`, nor run an `unfair` step."
	}
	var trigger []replay.MessageID
	if promise.If != process.AtStart {
		when := "at the start"
		if since > 0 {
			step, event := f.end.Run[since-1], f.Events[since-1]
			when = fmt.Sprintf("after step %d, which %s takes on %s", since, f.Process(step.Process), step.Move.Pos.Where())
			if event.Message != replay.NoMessage {
				when, trigger = fmt.Sprintf("once %s %s", f.Process(step.Process), f.action(replay.Index(since-1))), []replay.MessageID{event.Message}
			}
		}
		a.Details = append(a.Details, fmt.Sprintf("Its left side holds %s, and its right side never does from then on.", when))
	}
	if values, _ := f.end.Explorer.Explain(promise.Then, f.end.Final); values != "" {
		a.Details = append(a.Details, "The values at the end: "+values+".")
	}
	a.Details = append(a.Details, f.passedOver(&a)...)
	if trigger != nil && !slices.Contains(a.Focus, trigger[0]) {
		a.Focus = append(a.Focus, trigger...)
	}
	return a
}

// passedOver names the processes, steps and messages that never get their turn once the run repeats or ends.
func (f fault) passedOver(a *Account) []string {
	loop := f.end.Run[f.end.Repeated():]
	var still, unheard []ir.ProcessID
	var lapses []string
	lapsed := map[string][]ir.ProcessID{}
	for p := range ir.ProcessID(f.Processes) {
		if !slices.ContainsFunc(loop, func(s replay.Step) bool { return s.Process == p }) {
			still = append(still, p)
		} else if state := f.end.State(p); state.Between && !state.End && f.accepted(p) != "" &&
			!slices.ContainsFunc(loop, func(s replay.Step) bool { return s.Process == p && s.Move.Op == ir.Receive }) {
			unheard = append(unheard, p)
		}
		for _, lapse := range f.skipped(p) {
			if lapsed[lapse] = append(lapsed[lapse], p); len(lapsed[lapse]) == 1 {
				lapses = append(lapses, lapse)
			}
		}
		for _, m := range f.queued(p) {
			if !slices.ContainsFunc(loop, func(s replay.Step) bool {
				return s.Process == p && s.Move.Action == ir.Action{Op: ir.Receive, Peer: f.Messages[m].Channel.From, Label: f.Messages[m].Label}
			}) {
				a.Focus = append(a.Focus, m)
			}
		}
	}
	details := sentences(unheard, func(p ir.ProcessID) string {
		return fmt.Sprintf("%s receives nothing in the loop. In %s it takes %s.", f.Process(p), f.state(p), f.accepted(p))
	})
	if len(loop) > 0 && len(still) > 0 {
		details = append(details, fmt.Sprintf("The loop has no step of %s.", listOf(still, f.Process, "or")))
	}
	// Among many processes, those that may rest where they are say little about what is missing.
	if restless := slices.DeleteFunc(slices.Clone(still), f.isCalm); len(still) > fewProcesses && len(restless) > 0 {
		still = restless
	}
	details = append(details, sentences(still, f.rests)...)
	if len(a.Focus) > 0 {
		details = append(details, fmt.Sprintf("Never received: %s.", listOf(a.Focus, func(m replay.MessageID) string { return f.from(m) + " to " + f.receiver(m) }, "and")))
	}
	return append(details, sentences(lapses, func(lapse string) string {
		who := lapsed[lapse]
		if len(who) == 1 {
			return f.Process(who[0]) + " never takes " + lapse
		}
		return listOf(who, f.Process, "and") + " never take " + lapse
	})...)
}

const fewProcesses = 4

func (f fault) isCalm(p ir.ProcessID) bool {
	state := f.end.State(p)
	return (state.Rest == ir.Final || state.End) && len(f.queued(p)) == 0
}

// skipped says why fairness does not force the anytime steps that a process could make, and never does.
func (f fault) skipped(p ir.ProcessID) []string {
	states, ran := []ir.StateID{f.end.Final[p]}, map[process.Task]bool{process.Due: true, process.Settle: true}
	for i := f.end.Repeated(); int(i) < len(f.end.Run); i++ {
		if step := f.end.Run[i]; step.Process == p {
			states, ran[step.Move.Task] = append(states, f.end.From[i]), true
		}
	}
	var moves []process.Move
	for _, s := range states {
		for _, move := range f.end.Explorer.State(p, s).Own {
			if !ran[move.Task] {
				moves, ran[move.Task] = append(moves, move), true
			}
		}
	}
	return distinct(moves, func(move process.Move) string {
		why := "it is not open all the time"
		if move.Task == process.Unfair {
			why = "it is `unfair`"
		}
		return fmt.Sprintf("the `anytime` step at %s. That is fair, since %s.", move.Pos.Where(), why)
	})
}
