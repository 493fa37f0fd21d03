// Package limits states how large an input may be. Each limit lies well above real use, and is
// there so that a runaway input is refused in seconds and does not exhaust the stack or memory.
package limits

const (
	// FileBytes bounds a model file. Its text and all that is read from it stay in memory.
	FileBytes = 64 << 20

	// Nesting bounds the depth of brackets and blocks, which the parsers follow by recursion.
	Nesting = 1000

	// Processes bounds a system, since some tables have an entry for each pair of processes.
	Processes = 4096

	// MessageKinds bounds the distinct messages of a system. Each costs a name and table entries.
	MessageKinds = 1 << 20

	// LocalStates bounds one process. The engines list its states, at some 300 bytes each.
	LocalStates = 1 << 20

	// SystemStates bounds the local states of all processes together, to about a gigabyte.
	SystemStates = 1 << 21

	// Transitions bounds the transitions of all processes together, to about a gigabyte.
	Transitions = 1 << 21

	// Channels bounds the numbered channels of an SCM file.
	Channels = 1 << 16

	// BadStateMarks bounds the bad states of an SCM file. Each automaton that a group names costs a
	// mark for each of its states, and a few dozen more.
	BadStateMarks = 1 << 24

	// Warnings bounds those that a reader shows. It counts the rest.
	Warnings = 100
)
