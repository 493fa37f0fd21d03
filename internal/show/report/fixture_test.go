package report

import (
	"bytes"
	"fmt"
	"testing"

	"symsync/internal/read/source"
	"symsync/internal/show/words"
	"symsync/ir"
)

// Names that mean something in one format or another.
const (
	markup = `</script><img src=x onerror="document.title='run'"><!--`
	syntax = "end; #1: \\\"a\" &lt; %% $$x$$ \x1b[31m\nb"
)

// crossing is a run in which two messages cross and a third is left over.
func crossing(a, b, label string) *Findings {
	w := &words.Witness{
		Summary:   a + " and " + b,
		Processes: []words.Process{{Name: a, State: "Start", Variables: []words.Variable{{Name: "n", Value: "0"}}}, {Name: b, State: "Start"}},
		Steps: []words.Step{
			{Process: a, Op: ir.Send, ID: "m1", Peer: b, Label: label, Exchange: 1, State: "Sent"},
			{Process: b, Op: ir.Send, ID: "m2", Peer: a, Label: "Pong", Exchange: 1, State: label},
			{Process: a, Op: ir.Receive, ID: "m2", Peer: b, Label: "Pong", Exchange: 1, State: "Done", Changed: []words.Variable{{Name: "n", Value: "1"}}},
			{Process: b, Op: ir.Receive, ID: "m1", Peer: a, Label: label, Exchange: 1, State: "Got"},
			{Process: b, Op: ir.Send, ID: "m3", Peer: a, Label: "Late", Exchange: 2, State: "Done", Pos: source.Pos{Line: 1234, Column: 1}},
		},
		Unreceived: []string{"m3"},
		Focus:      []string{"m1", "m2"},
	}
	return findingsOf(w)
}

func findingsOf(w *words.Witness) *Findings {
	return &Findings{
		Tone: Bad, Word: "UNSAFE", Headline: "a headline.", Subject: w.Summary, Queues: "mailbox",
		Cases: []Case{{Title: "A case", Tone: Bad, Witness: w}},
	}
}

// relay is a run in which a message goes round so many processes, whose names start alike.
func relay(processes int, name string) *Findings {
	w := &words.Witness{Summary: name}
	for i := range processes {
		from, to, id := fmt.Sprint(name, i), fmt.Sprint(name, (i+1)%processes), fmt.Sprint("m", i)
		w.Processes = append(w.Processes, words.Process{Name: from})
		w.Steps = append(w.Steps,
			words.Step{Process: from, Op: ir.Send, ID: id, Peer: to, Label: name, Exchange: i + 1, Pos: source.Pos{Line: int32(1000 + i)}},
			words.Step{Process: to, Op: ir.Receive, ID: id, Peer: from, Label: name, Exchange: i + 1, State: name})
	}
	return findingsOf(w)
}

// resending is a run in which a message is deferred, and then a loop loses another for ever.
func resending() *Findings {
	a, b := &source.File{Name: "a.txt", Text: "one\ntwo\n"}, &source.File{Name: "b.txt", Text: "three\n" + markup + "\n"}
	f := findingsOf(&words.Witness{
		Summary: "It goes on for ever.", Details: []string{"B never gets Ping."},
		Processes: []words.Process{{Name: "A"}, {Name: "B"}},
		Steps: []words.Step{
			{Process: "A", Op: ir.Send, ID: "m1", Peer: "B", Label: "Write", Exchange: 1, Pos: source.Pos{Line: 1, File: a.Name}},
			{Process: "A", Op: ir.Send, ID: "m2", Peer: "B", Label: "Open", Exchange: 2, Pos: source.Pos{Line: 2, File: a.Name}},
			{Process: "B", Op: ir.Receive, ID: "m2", Peer: "A", Label: "Open", Exchange: 2, Passed: []string{"m1"}, Pos: source.Pos{Line: 2, File: b.Name}},
			{Process: "A", Op: ir.Silent, Lost: true, Peer: "B", Label: "Ping", Pos: source.Pos{Line: 1, File: a.Name}},
			{Process: "B", Op: ir.Send, ID: "m3", Peer: "A", Label: "Tick", Exchange: 3},
			{Process: "B", Op: ir.Silent},
		},
		Unreceived: []string{"m1", "m3"}, Deferred: []string{"m1"}, Loop: new(3),
	})
	f.Files = []*source.File{a, b}
	return f
}

func render(t *testing.T, write format, f *Findings) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, f); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func (t Terminal) format(out *bytes.Buffer, f *Findings) error { return t.Stream(out).Finish(f) }
