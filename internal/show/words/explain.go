// Package words says in plain words what a run shows, and what to try.
package words

import (
	"fmt"
	"strings"

	"symsync/internal/run/replay"
	"symsync/ir"
)

// Account is what there is to say about a run.
type Account struct {
	Summary string
	Details []string
	Advice  string
	Focus   []replay.MessageID // the messages that the account is about
}

// Run is a history with the names that its reader knows.
type Run struct {
	*replay.History
	Process func(ir.ProcessID) string
	Label   func(ir.LabelID) string
	ID      func(replay.MessageID) string
}

// Named names an execution's parts as its model does, and its messages m1, m2 and so on.
func Named(e *replay.Execution) Run {
	return Run{
		History: &e.History,
		Process: func(p ir.ProcessID) string { return e.Model.Processes[p].Name },
		Label:   func(l ir.LabelID) string { return e.Explorer.Label(l).Text },
		ID:      func(m replay.MessageID) string { return fmt.Sprint("m", m+1) },
	}
}

// Message names a message by its label, if it has one, and its id.
func Message(label, id string) string {
	return strings.TrimPrefix(label+" ["+id+"]", " ")
}

func (r Run) message(m replay.MessageID) string {
	return Message(r.Label(r.Messages[m].Label), r.ID(m))
}
func (r Run) sender(m replay.MessageID) string { return r.Process(r.Messages[m].Channel.From) }
func (r Run) receiver(m replay.MessageID) string {
	return r.Process(r.Messages[m].Channel.To)
}

// action reads "sends Ask [m1]".
func (r Run) action(i replay.Index) string {
	event := r.Events[i]
	if event.Op == ir.Send {
		return "sends " + r.message(event.Message)
	}
	return "receives " + r.message(event.Message)
}
