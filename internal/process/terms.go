package process

import "symsync/ir"

// EdgeID indexes ir.State.Out.
type EdgeID int32

// Channel is an ordered pair of processes, whichever queue carries its messages.
type Channel struct{ From, To ir.ProcessID }

// Coverage marks, by PartID, the parts that runs may reach. An unmarked part is certainly unreached.
type Coverage []bool

// Mark marks the parts.
func (c Coverage) Mark(parts []ir.PartID) {
	for _, p := range parts {
		c[p] = true
	}
}

// The kinds of part that only the compiler lists, and only where no run can cover them.
const (
	StatementPart = ir.MessagePart + 1 + iota // one after a goto
	ReceiptPart                               // the receive of a message for which its receiver has no handler
	GoalPart                                  // a value of a goal's condition
)
