package process

import (
	"fmt"

	"symsync/internal/read/source"
	"symsync/internal/work"
	"symsync/ir"
)

// Model is what a reader hands over. It never changes, so any number of searches may share it.
type Model struct {
	File      *source.File // nil if the model was not read from text; the first, if there are several
	Queues    ir.Queues    // what the file's format means, unless the user overrode it
	Processes []Process
	// Properties starts with deadlock, orphan and reception, whose numbers are their kinds. The
	// model's own follow in source order, and stuck and unread come last.
	Properties []Property
	Parts      []ir.Part
	Files      []*source.File // set only if there are several
	Warnings   []Warning
	// InLanguage means that the source is in the modelling language, so advice may use its keywords.
	InLanguage bool
	// Open starts an explorer, which charges its work to the meter.
	Open func(*work.Meter) Explorer
}

// Name names the model's files, or is "" if it has none.
func (m *Model) Name() string {
	switch {
	case len(m.Files) > 3:
		return fmt.Sprintf("%s and %d more files", m.File.Name, len(m.Files)-1)
	case len(m.Files) == 3:
		return m.File.Name + ", " + m.Files[1].Name + " and " + m.Files[2].Name
	case len(m.Files) == 2:
		return m.File.Name + " and " + m.Files[1].Name
	case m.File != nil:
		return m.File.Name
	}
	return ""
}

// Warning is a reader's doubt that the text means what its writer meant.
type Warning struct {
	Kind WarningKind
	Text string // a whole message, which says what to write
	Pos  source.Pos
}

// WarningKind is the kind of a Warning, as the JSON spells it.
type WarningKind string

// The kinds of warning.
const (
	DroppedBranch   WarningKind = "dropped-branch"
	RecInBranch     WarningKind = "rec-in-branch"
	MissingMachine  WarningKind = "missing-machine"
	OneEndedChannel WarningKind = "one-ended-channel"
	IgnoredText     WarningKind = "ignored-text"
	UndeclaredName  WarningKind = "undeclared-name"
	FileOrder       WarningKind = "file-order"
	SilentLoop      WarningKind = "silent-loop"
)

// Process is what is known of a process before any of its states is.
type Process struct {
	Name   string
	Vars   []string // the variables that a Description shows
	Defers bool     // its text has a defer
}

// Property is a question about the runs of a model.
type Property struct {
	Kind ir.Kind
	Name string // for an assertion, its source text
	Pos  source.Pos
	// Target holds where an invariant is violated, or where a reachable goal is met.
	// An assertion's target is any state whose Fails names it.
	Target Condition
	// NoValue holds where a goal's condition cannot be evaluated. It serves List.
	NoValue Condition
	// Promises are the claims of an eventually property, which must all hold.
	Promises []Promise
	// Implicit marks a check that nobody wrote, such as that a value stays in its range. It is
	// shown only if some local state fails it.
	Implicit bool
	// Advisory means that a violation is only a warning.
	Advisory bool
}

// Promise claims that in every fair run, each moment of If is followed by one of Then, or is one.
type Promise struct {
	For      string // the values of a leading forall, such as "c = 1"
	If, Then Condition
}

// AtStart is the If of a promise that speaks of the start of a run.
const AtStart Condition = -1

// Properties puts the built-in properties around a model's own.
func Properties(own []Property) []Property {
	all := append([]Property{{Kind: ir.Deadlock}, {Kind: ir.Orphan}, {Kind: ir.Reception}}, own...)
	return append(all, Property{Kind: ir.Stuck, Advisory: true}, Property{Kind: ir.Unread, Advisory: true})
}

// FirstOwn is the number of a model's first own property.
const FirstOwn = ir.PropertyID(ir.Reception) + 1
