// Package recorded reads and writes recorded runs as JSON Lines, and finds the least k of one.
package recorded

import (
	"fmt"
	"io"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/source"
	"symsync/internal/run/replay"
	"symsync/ir"
)

// FileBytes bounds a recorded run, at some ten million events. Its text is not kept.
const FileBytes = 1 << 30

// Run is a recorded run. Its events are in the order of the file.
type Run struct {
	name      string
	history   replay.History
	lines     []int32 // by event
	processes names[ir.ProcessID]
	labels    names[ir.LabelID]
	ids       names[replay.MessageID]
}

const (
	nobody  ir.ProcessID = -1
	noLabel ir.LabelID   = 0
)

// Read reads a recorded run. Only each process's own events need be in order, so that the logs
// of several processes can simply be joined.
func Read(name string, stream io.Reader) (*Run, error) {
	r := &Run{name: name}
	r.labels.number("")
	l, blank := line{file: name}, true
	err := source.EachLine(name, stream, func(text string) error {
		if l = (line{file: name, number: l.number + 1, text: text, scratch: l.scratch}); strings.Trim(text, " \t") == "" {
			return nil
		}
		blank = false
		return r.add(&l)
	})
	if err != nil {
		return nil, err
	}
	if blank {
		return nil, &source.Error{File: name, Message: "there is no run here: the file is empty"}
	}
	for id, m := range r.history.Messages {
		if m.Sent == replay.Never {
			return nil, &source.Error{
				File: name, Pos: source.Pos{Line: r.lines[m.Received], Column: 1},
				Message: fmt.Sprintf("message %s is received, but no line sends it; is the sender's log missing?", source.Quote(r.ids.name(replay.MessageID(id)))),
			}
		}
	}
	r.history.Processes, r.ids.slots = r.processes.count(), nil
	return r, nil
}

func (r *Run) add(l *line) error {
	if err := l.split(); err != nil {
		return err
	}
	if err := l.need(processField, opField); err != nil {
		return err
	}
	switch op := l.values[opField]; op {
	case "send":
		if err := l.need(idField, peerField); err != nil {
			return err
		}
		return r.addEnd(l, ir.Send)
	case "receive":
		if err := l.need(idField); err != nil {
			return err
		}
		return r.addEnd(l, ir.Receive)
	case "silent":
		return nil
	default:
		return l.errorAt(l.offsets[opField], `"op" must be "send", "receive" or "silent", not %s`, source.Quote(op))
	}
}

// addEnd adds one end of a message, and holds it against the other if that has been read.
func (r *Run) addEnd(l *line, op ir.Op) error {
	h := &r.history
	actor, peer := r.processes.number(l.values[processField]), nobody
	if name := l.values[peerField]; name != "" {
		peer = r.processes.number(name)
	}
	id, label := r.ids.number(l.values[idField]), r.labels.number(l.values[labelField])
	if int(id) == len(h.Messages) {
		h.Messages = append(h.Messages, replay.Message{Channel: process.Channel{From: nobody, To: nobody}, Sent: replay.Never, Received: replay.Never})
	}
	m := &h.Messages[id]
	end, other, mine, theirs, verb := &m.Sent, m.Received, &m.Channel.From, &m.Channel.To, "sent"
	roles := [2]string{"sender", "receiver"}
	if op == ir.Receive {
		end, other, mine, theirs, verb = &m.Received, m.Sent, theirs, mine, "received"
		roles = [2]string{"receiver", "sender"}
	}
	differs := func(f field, what, there string) error {
		return l.errorAt(l.offsets[f], "the %s of message %s is %s here, but %s on line %d",
			what, source.Quote(l.values[idField]), source.Quote(l.values[f]), source.Quote(there), r.lines[other])
	}
	switch {
	case *end != replay.Never:
		return l.errorAt(l.offsets[idField], "message %s was already %s on line %d; each message needs an id of its own",
			source.Quote(l.values[idField]), verb, r.lines[*end])
	case *mine != nobody && *mine != actor:
		return differs(processField, roles[0], r.processes.name(*mine))
	case *theirs != nobody && peer != nobody && *theirs != peer:
		return differs(peerField, roles[1], r.processes.name(*theirs))
	case m.Label != noLabel && label != noLabel && m.Label != label:
		return differs(labelField, "label", r.labels.name(m.Label))
	}
	*end, *mine, *theirs, m.Label = replay.Index(len(h.Events)), actor, max(*theirs, peer), max(m.Label, label)
	h.Events, r.lines = append(h.Events, replay.Event{Process: actor, Op: op, Message: id}), append(r.lines, l.number)
	return nil
}
