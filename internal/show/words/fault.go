package words

import (
	"fmt"
	"slices"
	"strings"

	"symsync/internal/run/replay"
	"symsync/ir"
)

// Property explains a run that ends in a property's target.
func Property(e *replay.Execution, id ir.PropertyID) Account {
	f := fault{Named(e), e}
	switch property := e.System.Properties()[id]; property.Kind {
	case ir.Deadlock:
		return f.deadlock()
	case ir.Orphan:
		return f.orphan()
	case ir.Reception:
		return f.reception()
	default:
		return f.claim(property)
	}
}

type fault struct {
	Run
	end *replay.Execution
}

// state reads "state Idle (line 4)".
func (f fault) state(p ir.ProcessID) string {
	state := f.end.State(p)
	if state.Pos.Line == 0 {
		return "state " + state.Name
	}
	return fmt.Sprintf("state %s (line %d)", state.Name, state.Pos.Line)
}

// processes lists those whose last state passes a test.
func (f fault) processes(test func(*ir.State) bool) []ir.ProcessID {
	var found []ir.ProcessID
	for p := range ir.ProcessID(f.Processes) {
		if test(f.end.State(p)) {
			found = append(found, p)
		}
	}
	return found
}

// accepted reads "Yes or No from A or B, or Stop from C".
func (f fault) accepted(p ir.ProcessID) string {
	out := f.end.State(p).Out
	if len(out) == 1 && f.isStandIn(p, out[0]) {
		return f.Label(out[0].Label)
	}
	takes := map[string][]ir.Transition{}
	for _, t := range out {
		takes[f.Label(t.Label)] = append(takes[f.Label(t.Label)], t)
	}
	labelsFrom := map[string][]string{}
	groups := distinct(distinct(out, func(t ir.Transition) string { return f.Label(t.Label) }), func(label string) string {
		senders := List(distinct(takes[label], func(t ir.Transition) string { return f.Process(t.Peer) }), "or")
		labelsFrom[senders] = append(labelsFrom[senders], label)
		return senders
	})
	for i, senders := range groups {
		groups[i] = List(labelsFrom[senders], "or") + " from " + senders
	}
	return List(groups, "or")
}

// isStandIn recognizes how the language waits for a message that has no sender: it receives it
// from the process itself, which never sends it.
func (f fault) isStandIn(p ir.ProcessID, receive ir.Transition) bool {
	send := ir.Action{Op: ir.Send, Peer: p, Label: receive.Label}
	return f.end.System.InLanguage && receive.Peer == p && !slices.ContainsFunc(f.end.System.Processes[p].States, func(s ir.State) bool {
		return slices.ContainsFunc(s.Out, func(t ir.Transition) bool { return t.Action == send })
	})
}

func (f fault) deadlock() Account {
	stuck := f.processes(func(s *ir.State) bool { return s.Rest() == ir.Waiting && !s.End })
	resting := f.processes(func(s *ir.State) bool { return s.Rest() == ir.Final || s.End })
	verb := "waits"
	if len(stuck) > 1 {
		verb = "wait"
	}
	a := Account{
		Summary: fmt.Sprintf("%s %s for ever: no process can move.", listOf(stuck, f.Process, "and"), verb),
		Details: sentences(append(stuck, resting...), func(p ir.ProcessID) string {
			if f.end.State(p).Rest() == ir.Final {
				return fmt.Sprintf("%s has finished, in %s.", f.Process(p), f.state(p))
			}
			return fmt.Sprintf("%s waits in %s for %s.", f.Process(p), f.state(p), f.accepted(p))
		}),
		Advice: "Have one of the awaited messages sent on this path, or give a waiting state another way out.",
	}
	if f.end.System.InLanguage {
		a.Advice += " If waiting there for ever is fine, mark the state `end`."
	}
	return a
}

func (f fault) orphan() Account {
	orphans := f.end.Orphans()
	m := orphans[0]
	p := f.Messages[m].Channel.To
	return Account{
		Summary: fmt.Sprintf("%s has finished, in %s, so %s from %s is never received.", f.Process(p), f.state(p), f.message(m), f.sender(m)),
		Details: sentences(orphans[1:], func(m replay.MessageID) string {
			return fmt.Sprintf("%s from %s to %s is left over too.", f.message(m), f.sender(m), f.receiver(m))
		}),
		Advice: fmt.Sprintf("Have %s receive %s before it finishes, or keep %s from sending it on this path.", f.Process(p), f.kind(m), f.sender(m)),
		Focus:  orphans,
	}
}

// kind is a message's label without its fields.
func (f fault) kind(m replay.MessageID) string {
	label := f.Label(f.Messages[m].Label)
	if f.end.System.InLanguage {
		label, _, _ = strings.Cut(label, "(")
	}
	return label
}

func (f fault) reception() Account {
	heads := f.end.Refused()
	m := heads[0]
	p := f.Messages[m].Channel.To
	state, kind := f.end.State(p), f.kind(m)
	offered := distinct(heads, func(m replay.MessageID) string { return f.message(m) + " from " + f.sender(m) })
	mend := fmt.Sprintf("Let state %s of %s receive %s from %s", state.Name, f.Process(p), kind, f.sender(m))
	if f.end.System.InLanguage {
		mend = fmt.Sprintf("Add `on %s` or `ignore %[1]s` to state %s of %s", kind, state.Name, f.Process(p))
		if f.end.System.Processes[p].Handlers[ir.Handler{State: state.Name, Message: kind}] {
			mend = fmt.Sprintf("Widen the `from` or `when` of `on %s` in state %s of %s", kind, state.Name, f.Process(p))
		}
	}
	return Account{
		Summary: fmt.Sprintf("%s, in %s, cannot take its next message: %s.", f.Process(p), f.state(p), List(offered, "or")),
		Details: append([]string{fmt.Sprintf("There it takes only %s.", f.accepted(p))}, f.values(p)...),
		Advice:  fmt.Sprintf("%s, or keep %s from sending it until %s is ready.", mend, f.sender(m), f.Process(p)),
		Focus:   heads,
	}
}

// values is a sentence on a process's variables at the end, if it has any that matter.
func (f fault) values(p ir.ProcessID) []string {
	var values []string
	for i, value := range f.end.State(p).Values {
		if value != "" {
			values = append(values, f.end.System.Processes[p].Vars[i]+" = "+value)
		}
	}
	if len(values) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s has %s.", f.Process(p), List(values, "and"))}
}

func (f fault) claim(property ir.Property) Account {
	var a Account
	if property.Explain != nil {
		if values := property.Explain(f.end.Final); values != "" {
			a.Details = []string{"The values: " + values + "."}
		}
	}
	when, started := "at the end of this run", len(f.end.Run) > 0
	if !started {
		when = "at the start"
	}
	switch {
	case property.Kind == ir.Reachable && started:
		a.Summary = fmt.Sprintf("This run reaches %s.", property.Name)
	case property.Kind == ir.Reachable:
		a.Summary = fmt.Sprintf("%s holds at the start.", property.Name)
	case property.NoValue != nil && property.NoValue.Evaluator()(f.end.Final):
		a.Summary = fmt.Sprintf("%s cannot be evaluated %s.", property.Name, when)
		a.Advice = "Mend the invariant, or guard that part of it with `=>` or `&&`."
	case property.Kind == ir.Invariant:
		a.Summary = fmt.Sprintf("%s is false %s.", property.Name, when)
		a.Advice = "Follow these values back through the run, to the step that should not have been possible."
		if !started {
			a.Advice = "Change the first values or states, or let the invariant allow them."
		}
	default:
		a.Summary = fmt.Sprintf("%s fails %s.", property.Name, when)
		if p, ok := f.culprit(property); ok {
			a = Account{Summary: fmt.Sprintf("%s stops in state %s: %s.", f.Process(p), f.end.State(p).Name, f.end.State(p).Failure)}
		}
		a.Advice = "Follow the run to its last step. Either guard against this case there, or mend the earlier step that leads to it."
		if !started {
			a.Advice = "It fails before any message is sent, so look at the first values and the first state's statements."
		}
	}
	return a
}

// culprit is a failed process that puts the run in an assertion's target by itself.
func (f fault) culprit(property ir.Property) (ir.ProcessID, bool) {
	failed := f.processes(func(s *ir.State) bool { return s.Failure != "" })
	reaches := property.Target.Evaluator()
	states := make([]ir.StateID, f.Processes)
	for p := range states {
		states[p] = f.end.System.Processes[p].Initial
	}
	for _, p := range failed {
		if states[p] = f.end.Final[p]; reaches(states) {
			return p, true
		}
	}
	return 0, false
}
