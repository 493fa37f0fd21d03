package ir

import "symsync/internal/read/source"

// PartID indexes System.Parts.
type PartID int32

// PartKind is the kind of a Part.
type PartKind uint8

// The kinds of part.
const (
	StatePart   PartKind = iota // covered by entering it
	HandlerPart                 // covered by running it
	MessagePart                 // covered by sending it

	// The compiler lists these only where no run can cover them.
	StatementPart // one after a goto
	ReceiptPart   // the receive of a message for which its receiver has no handler
	GoalPart      // a value of a goal's condition
)

// Part is a piece of the source that some run ought to reach. One that none does earns a warning.
type Part struct {
	Kind PartKind
	Name string // as users read it: "Door.Closing", "on Stop in Door.Closing", "Stop"
	Pos  source.Pos
}
