package dot

import (
	"errors"
	"io"
	"strings"
	"testing"

	"symsync/ir"
)

var sample = &ir.System{
	Labels: []string{`say "\N" &lt;`},
	Processes: []ir.Process{{
		Name: "Tür\x00", Vars: []string{"n", "dead"},
		States: []ir.State{
			{Name: "Open", Values: []string{"1", ""}, Out: []ir.Transition{
				{Action: ir.Action{Op: ir.Send}, To: 1},
				{Action: ir.Action{Op: ir.Receive}, To: 2},
				{Action: ir.Action{Op: ir.Silent}, To: 1},
			}},
			{Name: `"]; x -> y \`},
			{Name: "Open", Failure: "n is 2"},
		},
	}},
}

func TestWrite(t *testing.T) {
	const want = `digraph system {
	node [shape=box, style=rounded];
	subgraph cluster_0 {
		label="Tür�";
		p0_start [shape=point, label=""];
		p0_start -> p0_0;
		p0_0 [label="Open\nn = 1"];
		p0_0 -> p0_1 [label="Tür� ! say \"\\N\" &amp;lt;"];
		p0_0 -> p0_2 [label="Tür� ? say \"\\N\" &amp;lt;"];
		p0_0 -> p0_1 [style=dashed];
		p0_1 [label="\"]; x -> y \\", peripheries=2];
		p0_2 [label="Open\nn is 2", color=red];
	}
}
`
	var got strings.Builder
	if err := Write(&got, sample); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s\nwant\n%s", err, got.String(), want)
	}
}

func TestAnEdgeShowsItsChannelAndItsLoss(t *testing.T) {
	sys := &ir.System{Queues: ir.Channels, Labels: []string{"Ping"}, Lanes: []ir.Lane{2}, Processes: []ir.Process{{Name: "A"}}}
	if got := edgeStyle(sys, ir.Transition{Action: ir.Action{Op: ir.Silent}, Lost: true}); got != `style=dashed, label="A ! Ping on channel 2 (lost)"` {
		t.Error(got)
	}
}

func TestWriteReportsAFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := Write(w, sample); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want a closed pipe", err)
	}
}
