package queues

import (
	"slices"
	"testing"

	"symsync/internal/search/queues/diagram"
	"symsync/internal/testkit/cases"
	"symsync/internal/work"
	"symsync/ir"
)

// First is sent before Second can be, which a split mailbox forgets. The order in Other's mailbox does not matter.
const ordering = `message First, Go, Second, Note
	process A { state S { send Note to Other; send First to Sink; send Go to B } }
	process B { state S { on Go { send Second to Sink; send Note to Other; goto T } } state T {} }
	process Sink { state S { on First { goto T } } state T { on Second { goto U } } state U {} }
	process Other { end state S { ignore Note } }`

func TestAnAttemptJoinsJustTheMailboxWhoseOrderMatters(t *testing.T) {
	s := New(t.Context(), cases.Model(t, "ordering.sym", ordering), diagram.Search, func(ir.PropertyID) bool { return true })
	s.exact.Grant(work.Second)
	s.exact.Turn()
	reports := s.Reports()
	if len(reports) != 1 || reports[0].Cover == nil {
		t.Fatalf("got %+v, and %v", reports, s.exact.Err)
	}
	if c := reports[0].Cover; !slices.Contains(c.Impossible, ir.PropertyID(ir.Reception)) || c.Queues != 4 {
		t.Errorf("%v are ruled out, with %d queues", c.Impossible, c.Queues)
	}
}
