// Package promela writes a system for the Spin model checker: one proctype for each process and
// one bounded channel for each queue, with the hints that Spin's partial-order reduction needs.
package promela

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/names"
	"symsync/ir"
)

const (
	// Spin numbers processes, channels and mtype values in one byte each.
	spinLimit = 255
	// Its verifier keeps the length of a channel in a short.
	longestChannel = 1<<15 - 1
)

// Write writes the system with channels that hold bound messages. If Spin could not take the
// result, it writes nothing and says why.
func Write(w io.Writer, sys *ir.System, bound int) error {
	if bound < 1 || bound > longestChannel {
		return fmt.Errorf("a queue for Spin must hold between 1 and %d messages, not %d", longestChannel, bound)
	}
	m := &model{Writer: bufio.NewWriter(w), sys: sys}
	m.processes = identifiers(len(sys.Processes), func(p int) string { return sys.Processes[p].Name })
	m.labels = identifiers(len(sys.Labels), func(l int) string { return sys.Labels[l] })
	m.findQueues()
	if err := m.watchInvariants(); err != nil {
		return err
	}
	if n := len(sys.Processes) + min(len(m.invariants), 1); n > spinLimit {
		return fmt.Errorf("this system needs %d processes in Spin, which allows %d", n, spinLimit)
	}
	if len(m.queues) > spinLimit {
		return fmt.Errorf("this system has %d queues, and Spin allows %d; mailboxes need only one for each process", len(m.queues), spinLimit)
	}
	m.header(bound)
	m.declarations()
	for p := range ir.ProcessID(len(sys.Processes)) {
		m.proctype(p)
	}
	m.monitor()
	return m.Flush()
}

// Each kind of identifier has its own prefix, which keeps it from the others and from the
// keywords of Promela and C.
type model struct {
	*bufio.Writer
	sys               *ir.System
	processes, labels []string // identifiers, without prefix
	queues            []*queue
	queueOf           map[route]*queue
	invariants        []invariant
	phases            [][]phase // by process and state; nil if no invariant reads the process
}

type queue struct {
	name    string
	owner   ir.ProcessID
	senders []ir.ProcessID // those that send to it, or that its owner listens to
	sent    []ir.Action    // each message in it, as its owner would receive it; only for unordered queues
}

// signed reports whether a message in the queue must name its sender.
func (q *queue) signed() bool { return len(q.senders) > 1 }

func (m *model) printf(format string, args ...any) { fmt.Fprintf(m, format, args...) }

// route is what decides the queue of a message.
type route struct {
	process.Channel
	lane ir.Lane // 0 unless the model numbers its channels
}

func (m *model) routeOf(p ir.ProcessID, action ir.Action) route {
	r := route{Channel: channelOf(p, action)}
	if m.sys.Queues == ir.Channels {
		r.lane = m.sys.Lanes[action.Label]
	}
	return r
}

func channelOf(p ir.ProcessID, action ir.Action) process.Channel {
	if action.Op == ir.Send {
		return process.Channel{From: p, To: action.Peer}
	}
	return process.Channel{From: action.Peer, To: p}
}

func (m *model) findQueues() {
	m.queueOf = map[route]*queue{}
	shared := map[route]*queue{}
	for p, process := range m.sys.Processes {
		for _, state := range process.States {
			for _, t := range state.Out {
				if t.Op == ir.Silent {
					continue
				}
				r := m.routeOf(ir.ProcessID(p), t.Action)
				if m.queueOf[r] == nil {
					m.addRoute(r, shared)
				}
				if t.Op == ir.Send && m.sys.Queues == ir.Unordered {
					m.queueOf[r].sent = append(m.queueOf[r].sent, ir.Action{Op: ir.Receive, Peer: r.From, Label: t.Label})
				}
			}
		}
	}
	slices.SortStableFunc(m.queues, func(a, b *queue) int { return int(a.owner - b.owner) })
	var wanted []string
	for _, q := range m.queues {
		wanted = append(wanted, "box_"+q.name)
		slices.SortFunc(q.sent, func(a, b ir.Action) int { return cmp.Or(cmp.Compare(a.Peer, b.Peer), cmp.Compare(a.Label, b.Label)) })
		q.sent = slices.Compact(q.sent)
	}
	for i, name := range names.Unique(wanted) {
		m.queues[i].name = name
	}
}

// addRoute gives a route its queue. Shared has the queues so far, by route without its sender.
func (m *model) addRoute(r route, shared map[route]*queue) {
	key, name := route{process.Channel{To: r.To}, r.lane}, m.processes[r.To]
	switch m.sys.Queues {
	case ir.Pairwise:
		key, name = r, name+"_from_"+m.processes[r.From]
	case ir.Channels:
		name += fmt.Sprint("_channel_", r.lane)
	}
	if shared[key] == nil {
		shared[key] = &queue{name: name, owner: r.To}
		m.queues = append(m.queues, shared[key])
	}
	q := shared[key]
	q.senders, m.queueOf[r] = append(q.senders, r.From), q
}

func (m *model) header(bound int) {
	m.printf(`/* Written by symsync, with %s queues.
 *
 *   spin -a model.pml && cc -O2 -DSAFETY%s -o pan pan.c && ./pan -q -m1000000
 *
 * Read the "errors:" count: pan exits 0 either way. It covers queues of up to BOUND messages only.
 * It reports a deadlock, a refused message or, with -q, an orphan only once no process can move,
 * as an invalid end state. Processes that full queues block for ever look the same to it.
 */

#define BOUND %d
`, m.sys.Queues, m.vectorFlag(bound), bound)
	if m.sys.Queues == ir.Unordered {
		m.printf("\n/* Each channel is a bag: !! keeps it sorted, and ?? takes from anywhere in it.\n" +
			" * A message that a waiting process cannot take fails an assertion. */\n")
	}
	for _, claim := range m.sys.Claims {
		if claim.Kind == ir.Reachable {
			m.printf("\n/* The goal %s is left out. */\n", comment(claim.Name))
		}
	}
}

// vectorFlag makes room in pan for a state, if it may not fit the default.
func (m *model) vectorFlag(bound int) string {
	const usual, overhead = 1024, 16 // bytes: for a state, and at most for a process or an empty channel
	slot := 2
	if len(m.labels) > spinLimit {
		slot = 8
	}
	size := overhead*(len(m.processes)+2) + len(m.queues)*(overhead+bound*slot)
	if size < usual {
		return ""
	}
	return fmt.Sprint(" -DVECTORSZ=", size)
}

func (m *model) declarations() {
	kind := "mtype"
	if len(m.labels) > spinLimit {
		kind = numberType(len(m.labels))
		m.printf("\n/* There are too many messages for mtype. */\n")
		for i, label := range m.labels {
			m.printf("#define m_%s %d\n", label, i)
		}
	} else if len(m.labels) > 0 {
		m.printf("\nmtype = {\n\tm_%s\n};\n", strings.Join(m.labels, ",\n\tm_"))
	}
	if slices.ContainsFunc(m.queues, (*queue).signed) {
		m.printf("\n")
		for p, name := range m.processes {
			m.printf("#define from_%s %d\n", name, p)
		}
	}
	m.printf("\n")
	for _, q := range m.queues {
		fields := kind
		if q.signed() {
			fields += ", byte"
		}
		m.printf("chan %s = [BOUND] of { %s };\n", q.name, fields)
	}
	m.phaseVariables()
}

// numberType is the smallest type with n values from 0 up.
func numberType(n int) string {
	switch {
	case n <= 1<<8:
		return "byte"
	case n <= 1<<15:
		return "short"
	}
	return "int"
}
