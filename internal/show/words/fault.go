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
	case ir.Stuck:
		return f.stuck()
	case ir.Unread:
		return f.unread()
	case ir.Eventually:
		return f.promise(id, property)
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

// accepted reads "Yes or No from A or B, or Put(...) when n < 2 from C".
func (f fault) accepted(p ir.ProcessID) string {
	wants := slices.DeleteFunc(slices.Clone(f.end.Describe(p).Wants), func(w process.Want) bool { return w.Ignores })
	guarded := func(w process.Want) string {
		if strings.Contains(w.Text, " when ") {
			return w.Text
		}
		return w.Kind
	}
	byKind := map[string][]process.Want{}
	for _, w := range wants {
		byKind[guarded(w)] = append(byKind[guarded(w)], w)
	}
	kindsFrom := map[string][]string{}
	groups := distinct(distinct(wants, guarded), func(kind string) string {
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
	if slices.ContainsFunc(groups, func(g string) bool { return strings.Contains(g, " or ") }) {
		return strings.Join(firstOf(groups, longestList, func(g string) string { return g }, "%d more"), ", or ")
	}
	return List(groups, "or")
}

// ignored reads "Ack and Ping", for the messages that a state has no other use for.
func (f fault) ignored(p ir.ProcessID) string {
	wants, handled := f.end.Describe(p).Wants, map[string]bool{}
	for _, w := range wants {
		handled[w.Kind] = handled[w.Kind] || !w.Ignores
	}
	kinds := distinct(wants, func(w process.Want) string { return w.Kind })
	return List(slices.DeleteFunc(kinds, func(kind string) bool { return handled[kind] }), "and")
}

// awaited reads " for Ask", or else says why a state that takes nothing counts as waiting.
func (f fault) awaited(p ir.ProcessID) string {
	accepted := f.accepted(p)
	if accepted != "" {
		accepted = " for " + accepted
	}
	for _, step := range slices.Backward(f.end.Run) {
		if step.Process == p && step.Move.Task == process.Settle {
			return accepted + ", where its `anytime` steps only go round and send nothing"
		} else if step.Process == p {
			break
		}
	}
	if ignored := f.ignored(p); accepted == "" && ignored != "" {
		return ", where it ignores " + ignored
	}
	if accepted == "" && !f.end.State(p).Defers {
		return ", where none of its `anytime` steps is open"
	}
	return accepted
}

// takes is a sentence on the messages that a waiting process has handlers for.
func (f fault) takes(p ir.ProcessID) string {
	switch accepted, ignored := f.accepted(p), f.ignored(p); {
	case accepted != "" && ignored != "":
		return "There it takes only " + accepted + ", and ignores " + ignored + "."
	case accepted != "":
		return "There it takes only " + accepted + "."
	case ignored != "":
		return "There it only ignores " + ignored + "."
	}
	return "There it has no handler that takes a message."
}

// putOff reads ", and defers Write [m1]", if the process has such a message.
func (f fault) putOff(p ir.ProcessID) string {
	own := slices.DeleteFunc(f.end.Deferred(), func(m replay.MessageID) bool { return f.Messages[m].Channel.To != p })
	if len(own) == 0 {
		return ""
	}
	return ", and defers " + listOf(own, f.message, "and")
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
			return fmt.Sprintf("%s waits in %s%s%s.", f.Process(p), f.state(p), f.awaited(p), f.putOff(p))
		}),
		Focus:  f.end.Deferred(),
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
		mend = fmt.Sprintf("Add `on %s`, `ignore %[1]s` or `defer %[1]s` to state %s of %s", kind, state.Name, f.Process(p))
		if slices.ContainsFunc(state.Wants, func(w process.Want) bool { return strings.HasPrefix(w.Kind+"(", kind+"(") }) {
			mend = fmt.Sprintf("Widen the `from` or `when` of `on %s` in state %s of %s", kind, state.Name, f.Process(p))
		}
	}
	return Account{
		Summary: fmt.Sprintf("%s, in %s, cannot take its next message: %s.", f.Process(p), f.state(p), List(offered, "or")),
		Details: append([]string{f.takes(p)}, f.values(p)...),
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
		a = f.failure(f.end.Failed(id)[0])
		a.Advice = "Follow the run to its last step. Either guard against this case there, or mend the earlier step that leads to it."
		if !started {
			a.Advice = "It fails before any message is sent, so look at the first values and the first state's statements."
		}
	}
	return a
}

// failure leads with the assertion's own message, if it has one.
func (f fault) failure(p ir.ProcessID) Account {
	state := f.end.Describe(p)
	why, details := state.Fault.What, []string(nil)
	if message := state.Fault.Message; message != "" {
		why, details = strings.TrimSuffix(message, "."), []string{why + "."}
	}
	return Account{
		Summary: fmt.Sprintf("%s stops in state %s: %s.", f.Process(p), state.Name, why),
		Details: append(details, sentences(state.Fault.Calls, func(c process.Call) string {
			return fmt.Sprintf("That is inside %s, called on %s.", c.Function, c.Pos.Where())
		})...),
	}
}
