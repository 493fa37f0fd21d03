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
