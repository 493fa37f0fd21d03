package ir

import "fmt"

// Pos is a place in a text. Both numbers start at 1, and a column counts characters.
// The zero Pos is no place.
type Pos struct {
	Line, Column int32
	File         string // "" unless the system has several files
}

// Where names the line in a sentence: "line 3", or "line 3 of a.dot".
func (p Pos) Where() string {
	if p.File != "" {
		return fmt.Sprintf("line %d of %s", p.Line, p.File)
	}
	return fmt.Sprint("line ", p.Line)
}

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
	Pos  Pos
}
