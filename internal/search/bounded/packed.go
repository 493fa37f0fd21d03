package bounded

import (
	"encoding/binary"

	"symsync/ir"
)

// A configuration is packed as varints: each process's state, then each queue's codes and a 0.
// A view is one that has been taken apart far enough to make its successors by splicing.
type view struct {
	*network
	packed  []byte
	states  []ir.StateID
	stateAt []int // offsets in packed, with one more for the end
	queues  []queueView
}

type queueView struct {
	head               code
	length             int
	start, second, end int // offsets of the head, of what follows it, and of the closing 0
}

func newView(net *network) view {
	n := len(net.locals)
	return view{network: net, states: make([]ir.StateID, n), stateAt: make([]int, n+1), queues: make([]queueView, len(net.owners))}
}

func (net *network) initial() (packed []byte) {
	for _, p := range net.sys.Processes {
		packed = binary.AppendUvarint(packed, uint64(p.Initial))
	}
	return append(packed, make([]byte, len(net.owners))...)
}

func (v *view) unpack(packed []byte) {
	v.packed = packed
	at := 0
	for p := range v.states {
		state, size := binary.Uvarint(packed[at:])
		at += size
		v.states[p], v.stateAt[p+1] = ir.StateID(state), at
	}
	for i := range v.queues {
		head, size := binary.Uvarint(packed[at:])
		q := queueView{head: code(head), start: at, second: at + size}
		for ; packed[at] != 0; at++ {
			if packed[at] < 0x80 { // the last byte of a code
				q.length++
			}
		}
		q.end, at = at, at+1
		v.queues[i] = q
	}
}

func (v *view) local(p ir.ProcessID) *local { return &v.locals[p][v.states[p]] }

// after appends the configuration that a move of p leads to.
func (v *view) after(next []byte, p ir.ProcessID, m move) []byte {
	next = append(next, v.packed[:v.stateAt[p]]...)
	next = binary.AppendUvarint(next, uint64(m.to))
	rest := v.stateAt[p+1]
	switch m.op {
	case ir.Send:
		end := v.queues[m.queue].end
		next, rest = binary.AppendUvarint(append(next, v.packed[rest:end]...), uint64(m.code)), end
	case ir.Receive:
		q := &v.queues[m.queue]
		next, rest = append(next, v.packed[rest:q.start]...), q.second
	}
	return append(next, v.packed[rest:]...)
}

// faults tells, by ir.Kind, which built-in faults the configuration has. It never looks at the
// bound: a process whose send is held up is busy, and so is part of no fault.
func (v *view) faults() (has [ir.Reception + 1]bool) {
	stuck, waits := true, false
	for p := range ir.ProcessID(len(v.states)) {
		switch l := v.local(p); l.rest {
		case ir.Busy:
			stuck = false
		case ir.Waiting:
			takes, starves := false, false
			for _, m := range l.moves {
				head := v.queues[m.queue].head
				takes, starves = takes || head == m.code, starves || head == empty
			}
			has[ir.Reception] = has[ir.Reception] || !takes && !starves
			stuck, waits = stuck && !takes && starves, waits || !l.End
		}
	}
	for q, owner := range v.owners {
		if v.queues[q].head != empty {
			has[ir.Orphan] = has[ir.Orphan] || v.local(owner).rest == ir.Final
			stuck = stuck && v.sys.Queues == ir.Pairwise
		}
	}
	has[ir.Deadlock] = stuck && waits
	return has
}
