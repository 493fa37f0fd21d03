package words

import (
	"fmt"
	"slices"
	"strings"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/ir"
)

// Property explains a run that ends in a property's target.
func Property(e *replay.Execution, id ir.PropertyID) Account {
	f := fault{Named(e), e}
	switch property := e.Model.Properties[id]; property.Kind {
	case ir.Deadlock:
		return f.deadlock()
	case ir.Orphan:
		return f.orphan()
	case ir.Reception:
		return f.reception()
	default:
		return f.claim(id, property)
	}
}

type fault struct {
	Run
	end *replay.Execution
}

// state reads "state Idle (line 4)".
func (f fault) state(p ir.ProcessID) string {
	state := f.end.Describe(p)
	if state.Pos.Line == 0 {
		return "state " + state.Name
	}
	return fmt.Sprintf("state %s (%s)", state.Name, state.Pos.Where())
}

// processes lists those whose last state passes a test.
func (f fault) processes(test func(*process.State) bool) []ir.ProcessID {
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
	wants := f.end.Describe(p).Wants
	if len(wants) == 1 && f.end.Model.InLanguage && wants[0].From == f.Process(p) {
		return wants[0].Kind
	}
	byKind := map[string][]process.Want{}
	for _, w := range wants {
		byKind[w.Kind] = append(byKind[w.Kind], w)
	}
	kindsFrom := map[string][]string{}
	groups := distinct(distinct(wants, func(w process.Want) string { return w.Kind }), func(kind string) string {
		senders := distinct(byKind[kind], func(w process.Want) string { return w.From })
		from := " from " + List(senders, "or")
		if slices.Contains(senders, "") {
			from = ""
		}
		kindsFrom[from] = append(kindsFrom[from], kind)
		return from
	})
	for i, from := range groups {
		groups[i] = List(kindsFrom[from], "or") + from
	}
	return List(groups, "or")
}

func (f fault) deadlock() Account {
	stuck := f.processes(func(s *process.State) bool { return s.Rest == ir.Waiting && !s.End })
	resting := f.processes(func(s *process.State) bool { return s.Rest == ir.Final || s.End })
	verb := "waits"
	if len(stuck) > 1 {
		verb = "wait"
	}
	a := Account{
		Summary: fmt.Sprintf("%s %s for ever: no process can move.", listOf(stuck, f.Process, "and"), verb),
		Details: sentences(append(stuck, resting...), func(p ir.ProcessID) string {
			if f.end.State(p).Rest == ir.Final {
				return fmt.Sprintf("%s has finished, in %s.", f.Process(p), f.state(p))
			}
			return fmt.Sprintf("%s waits in %s for %s.", f.Process(p), f.state(p), f.accepted(p))
		}),
		Advice: "Have one of the awaited messages sent on this path, or give a waiting state another way out.",
	}
	if f.end.Model.InLanguage {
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
	if f.end.Model.InLanguage {
		label, _, _ = strings.Cut(label, "(")
	}
	return label
}

func (f fault) reception() Account {
	heads := f.end.Refused()
	m := heads[0]
	p := f.Messages[m].Channel.To
	state, kind := f.end.Describe(p), f.kind(m)
	offered := distinct(heads, func(m replay.MessageID) string { return f.message(m) + " from " + f.sender(m) })
	mend := fmt.Sprintf("Let state %s of %s receive %s from %s", state.Name, f.Process(p), kind, f.sender(m))
	if f.end.Model.InLanguage {
		mend = fmt.Sprintf("Add `on %s` or `ignore %[1]s` to state %s of %s", kind, state.Name, f.Process(p))
		if slices.ContainsFunc(state.Wants, func(w process.Want) bool { return strings.HasPrefix(w.Kind+"(", kind+"(") }) {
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
	for i, value := range f.end.Describe(p).Values {
		if value != "" {
			values = append(values, f.end.Model.Processes[p].Vars[i]+" = "+value)
		}
	}
	if len(values) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s has %s.", f.Process(p), List(values, "and"))}
}

func (f fault) claim(id ir.PropertyID, property process.Property) Account {
	var a Account
	values, defined := "", true
	if property.Kind != ir.Assertion {
		values, defined = f.end.Explorer.Explain(property.Target, f.end.Final)
	}
	if values != "" {
		a.Details = []string{"The values: " + values + "."}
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
	case !defined:
		a.Summary = fmt.Sprintf("%s cannot be evaluated %s.", property.Name, when)
		a.Advice = "Mend the invariant, or guard that part of it with `=>` or `&&`."
	case property.Kind == ir.Invariant:
		a.Summary = fmt.Sprintf("%s is false %s.", property.Name, when)
		a.Advice = "Follow these values back through the run, to the step that should not have been possible."
		if !started {
			a.Advice = "Change the first values or states, or let the invariant allow them."
		}
	default:
		p := f.end.Failed(id)[0]
		state := f.end.Describe(p)
		a.Summary = fmt.Sprintf("%s stops in state %s: %s.", f.Process(p), state.Name, state.Failure)
		a.Advice = "Follow the run to its last step. Either guard against this case there, or mend the earlier step that leads to it."
		if !started {
			a.Advice = "It fails before any message is sent, so look at the first values and the first state's statements."
		}
	}
	return a
}
