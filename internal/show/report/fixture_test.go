package report

import (
	"bytes"
	"fmt"
	"testing"

	"symsync"
)

// Names that mean something in one format or another.
const (
	markup = `</script><img src=x onerror="document.title='run'"><!--`
	syntax = "end; #1: \\\"a\" &lt; %% $$x$$ \x1b[31m\nb"
)

// crossing is a run in which two messages cross and a third is left over.
func crossing(a, b, label string) *Findings {
	w := &symsync.Witness{
		Summary:   a + " and " + b,
		Processes: []symsync.Process{{Name: a, State: "Start", Variables: []symsync.Variable{{Name: "n", Value: "0"}}}, {Name: b, State: "Start"}},
		Steps: []symsync.Step{
			{Process: a, Op: symsync.Send, ID: "m1", Peer: b, Label: label, Exchange: 1, State: "Sent"},
			{Process: b, Op: symsync.Send, ID: "m2", Peer: a, Label: "Pong", Exchange: 1, State: label},
			{Process: a, Op: symsync.Receive, ID: "m2", Peer: b, Label: "Pong", Exchange: 1, State: "Done", Changed: []symsync.Variable{{Name: "n", Value: "1"}}},
			{Process: b, Op: symsync.Receive, ID: "m1", Peer: a, Label: label, Exchange: 1, State: "Got"},
			{Process: b, Op: symsync.Send, ID: "m3", Peer: a, Label: "Late", Exchange: 2, State: "Done", Position: &symsync.Position{Line: 1234, Column: 1}},
		},
		Unreceived: []symsync.MessageID{"m3"},
		Focus:      []symsync.MessageID{"m1", "m2"},
	}
	return findingsOf(w)
}

func findingsOf(w *symsync.Witness) *Findings {
	return &Findings{
		Verdict: symsync.Unsafe, Word: "UNSAFE", Headline: "a headline.", Subject: w.Summary, Queues: symsync.Mailbox,
		Cases: []Case{{Title: "A case", Fault: true, Witness: w}},
	}
}

// relay is a run in which a message goes round so many processes, whose names start alike.
func relay(processes int, name string) *Findings {
	w := &symsync.Witness{Summary: name}
	for i := range processes {
		from, to, id := fmt.Sprint(name, i), fmt.Sprint(name, (i+1)%processes), symsync.MessageID(fmt.Sprint("m", i))
		w.Processes = append(w.Processes, symsync.Process{Name: from})
		w.Steps = append(w.Steps,
			symsync.Step{Process: from, Op: symsync.Send, ID: id, Peer: to, Label: name, Exchange: i + 1, Position: &symsync.Position{Line: 1000 + i}},
			symsync.Step{Process: to, Op: symsync.Receive, ID: id, Peer: from, Label: name, Exchange: i + 1, State: name})
	}
	return findingsOf(w)
}

func render(t *testing.T, write format, f *Findings) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, f); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func (t Terminal) format(out *bytes.Buffer, f *Findings) error { return t.Write(out, f) }
