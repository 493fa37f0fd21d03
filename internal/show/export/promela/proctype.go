package promela

import (
	"fmt"
	"strings"

	"symsync/internal/read/names"
	"symsync/ir"
)

func (m *model) proctype(p ir.ProcessID) {
	process := &m.sys.Processes[p]
	m.printf("\nactive proctype p_%s() {\n", m.processes[p])
	for _, q := range m.queues {
		if m.sys.Queues == ir.Unordered {
			break // the hints hold only for the plain operations
		}
		if q.owner == p {
			m.printf("\txr %s;\n", q.name)
		}
		if !q.signed() && q.senders[0] == p {
			m.printf("\txs %s;\n", q.name)
		}
	}
	labels := identifiers(len(process.States), func(s int) string { return process.States[s].Name })
	for s := range labels {
		// Spin lets a process rest for ever at a label that starts with "end".
		if state := &process.States[s]; state.Rest() == ir.Final || state.Rest() == ir.Waiting && state.End {
			labels[s] = "end_" + labels[s]
		} else {
			labels[s] = "s_" + labels[s]
		}
	}
	m.state(p, process.Initial, labels)
	for s := range ir.StateID(len(labels)) {
		if s != process.Initial {
			m.state(p, s, labels)
		}
	}
	m.printf("}\n")
}

func (m *model) state(p ir.ProcessID, s ir.StateID, labels []string) {
	state := &m.sys.Processes[p].States[s]
	m.printf("%s:\n", labels[s])
	switch {
	case state.Failure != "":
		m.printf("\tassert(false); /* %s */\n\tfalse;\n", comment(state.Failure))
	case len(state.Out) == 0:
		m.printf("\tfalse;\n")
	default:
		m.printf("\tif\n")
		for _, t := range state.Out {
			m.printf("\t:: %s -> goto %s\n", m.statement(p, s, t), labels[t.To])
		}
		m.refusals(p, state)
		m.printf("\tfi;\n")
	}
}

// refusals makes it a fault for a waiting state to meet a message in its bag that it cannot take.
// In a FIFO queue such a message blocks the process, but ?? would pass over it.
func (m *model) refusals(p ir.ProcessID, state *ir.State) {
	if m.sys.Queues != ir.Unordered || state.Rest() != ir.Waiting {
		return
	}
	takes := map[ir.Action]bool{}
	for _, t := range state.Out {
		takes[t.Action] = true
	}
	for _, a := range m.queueOf[m.routeOf(p, state.Out[0].Action)].sent {
		if queue, fields := m.message(p, a); !takes[a] {
			m.printf("\t:: %s??[%s] -> assert(false); false\n", queue, fields)
		}
	}
}

// message names the queue of a send or a receive, and the fields that it carries.
func (m *model) message(p ir.ProcessID, a ir.Action) (queue, fields string) {
	r := m.routeOf(p, a)
	if fields = "m_" + m.labels[a.Label]; m.queueOf[r].signed() {
		fields += ",from_" + m.processes[r.From]
	}
	return m.queueOf[r].name, fields
}

func (m *model) statement(p ir.ProcessID, from ir.StateID, t ir.Transition) string {
	text := "skip"
	if t.Op != ir.Silent {
		queue, fields := m.message(p, t.Action)
		operator := string("!?"[t.Op])
		if m.sys.Queues == ir.Unordered {
			operator += operator
		}
		text = queue + operator + fields
	} else if t.To == from {
		text = "assert(true)" // pan refuses a loop of one skip
	}
	if phases := m.phases[p]; phases != nil && phases[from] != phases[t.To] {
		return fmt.Sprintf("atomic { %s; phase_%s = %d }", text, m.processes[p], phases[t.To])
	}
	return text
}

// identifiers makes distinct words of ASCII letters, digits and underscores from n names.
func identifiers(n int, name func(i int) string) []string {
	const longest = 48 // Spin has fixed buffers for names
	words := make([]string, n)
	for i := range words {
		word := strings.Join(strings.FieldsFunc(name(i), func(r rune) bool {
			return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
		}), "_")
		words[i] = word[:min(len(word), longest)]
	}
	return names.Unique(words)
}

var uncomment = strings.NewReplacer("*/", "* /", "\n", " ", "\\", " ")

// comment keeps text from ending the comment that it stands in.
func comment(text string) string { return uncomment.Replace(text) }
