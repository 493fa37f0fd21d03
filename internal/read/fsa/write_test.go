package fsa_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/read/fsa"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/random"
	"symsync/ir"
)

// A pairing matches numbers one to one.
type pairing[ID comparable] struct{ to, from map[ID]ID }

func (p *pairing[ID]) pair(a, b ID) (fresh, ok bool) {
	if p.to == nil {
		p.to, p.from = map[ID]ID{}, map[ID]ID{}
	}
	oldB, knownA := p.to[a]
	if _, knownB := p.from[b]; knownA || knownB {
		return false, knownA && oldB == b
	}
	p.to[a], p.from[b] = b, a
	return true, true
}

// roundTrip checks that the system comes back the same, but for names and numbering.
func roundTrip(t rapid.TB, sys *ir.System) {
	t.Helper()
	var text strings.Builder
	if err := fsa.Write(&text, sys); err != nil {
		t.Fatal(err)
	}
	back, err := read(text.String())
	if err != nil || len(back.Processes) != len(sys.Processes) {
		t.Fatalf("%v\nin\n%s", err, &text)
	}
	var labels pairing[ir.LabelID]
	for i, p := range sys.Processes {
		var states pairing[ir.StateID]
		var same func(a, b ir.StateID) bool
		same = func(a, b ir.StateID) bool {
			fresh, ok := states.pair(a, b)
			if !fresh {
				return ok
			}
			var distinct []ir.Transition
			for _, x := range p.States[a].Out {
				if !slices.ContainsFunc(distinct, func(y ir.Transition) bool { return x.Action == y.Action && x.To == y.To }) {
					distinct = append(distinct, x)
				}
			}
			return slices.EqualFunc(distinct, back.Processes[i].States[b].Out, func(x, y ir.Transition) bool {
				ok := x.Op == ir.Silent
				if !ok {
					_, ok = labels.pair(x.Label, y.Label)
				}
				return ok && x.Op == y.Op && x.Peer == y.Peer && same(x.To, y.To)
			})
		}
		if !same(p.Initial, back.Processes[i].Initial) {
			t.Fatalf("process %d came back changed from\n%s", i, &text)
		}
	}
}

func TestKnownCasesComeBack(t *testing.T) {
	for _, row := range cases.All(t) {
		roundTrip(t, row.Load(t))
	}
}

func TestOddNamesComeBack(t *testing.T) {
	pieces := []string{"a", "a_2", "_", "0", "1", " ", "\n", "\r", "\x00", "-", "/", "*", "#", "!", "?", "<", ">", "<a>", ".end", ".OUTPUTS",
		"tau", "Break", "“", "–", "é", "e", "\u0301", "\u200b", "\u00a0", "\xff", ": ", "M0"}
	name := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 3), func(parts []string) string { return strings.Join(parts, "") })
	random.Check(t, 3000, random.Cyclic(random.Features{Silent: true}), func(t *rapid.T, sys *ir.System) {
		for i := range sys.Labels {
			sys.Labels[i] = name.Draw(t, "label")
		}
		for i := range sys.Processes {
			p := &sys.Processes[i]
			p.Name = name.Draw(t, "process")
			for s := range p.States {
				p.States[s].Name = name.Draw(t, "state")
			}
		}
		roundTrip(t, sys)
	})
}

func TestWriteShowsValuesAndSaysWhatIsLost(t *testing.T) {
	sys := &ir.System{
		Labels: []string{"Vote(yes: true, n: 1)"},
		Claims: []ir.Property{{Kind: ir.Assertion}},
		Processes: []ir.Process{{Name: "Node[1]", Vars: []string{"x", "y"}, States: []ir.State{
			{Name: "Idle", Values: []string{"1", ""}, End: true, Out: []ir.Transition{{To: 1}}},
			{Name: "Idle", Failure: "x > 1"},
		}}},
	}
	const want = `-- The model has mailboxes, and this format means pairwise queues: check it with --queues mailbox.
-- The format has no end states: waiting in one for ever is a deadlock here.
-- The format has no assertions: a process that fails one is in a final state here.
-- The model's own properties are left out.

.outputs Node[1]
.state graph
Idle(x=1) 0 ! Vote(yes:true,n:1) Idle
.marking Idle(x=1)
.end
`
	var got strings.Builder
	if err := fsa.Write(&got, sys); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s", err, &got)
	}
	r, w := io.Pipe()
	r.Close()
	if err := fsa.Write(w, sys); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("writing to a closed pipe gave %v", err)
	}
}
