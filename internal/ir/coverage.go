package ir

import "symsync/internal/source"

// PartID indexes System.Parts.
type PartID int32

// PartKind is the kind of a Part.
type PartKind uint8

// The kinds of part.
const (
	StatePart   PartKind = iota // covered by entering it
	HandlerPart                 // covered by running it
	MessagePart                 // covered by sending it
)

// Part is a piece of the source that some run ought to reach. One that none does earns a warning.
type Part struct {
	Kind PartKind
	Name string // as users read it: "Door.Closing", "on Stop in Door.Closing", "Stop"
	Pos  source.Pos
}

// Coverage marks, by PartID, the parts that runs may reach. An unmarked part is certainly unreached.
type Coverage []bool

// Mark marks the parts.
func (c Coverage) Mark(parts []PartID) {
	for _, p := range parts {
		c[p] = true
	}
}
