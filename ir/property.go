package ir

// Kind is the kind of a property.
type Kind uint8

// The kinds. The first three are checked on every system.
const (
	Deadlock Kind = iota
	Orphan
	Reception
	Assertion
	Invariant
	Reachable
	Eventually
	Stuck
	Unread
)

func (k Kind) String() string {
	return [...]string{"deadlock", "orphan", "reception", "assertion", "invariant", "reachable", "eventually", "stuck", "unread"}[k]
}

// PropertyID indexes System.Properties. For the first three kinds it equals the Kind.
type PropertyID int32

// Property is a question of the form "does some run reach the target?".
// A run that does proves a Reachable property, and refutes any other.
type Property struct {
	Kind   Kind
	Name   string // for an assertion, its source text
	Pos    Pos
	Target *Formula // nil for the first three kinds, whose targets involve the queues
	// Explain, if set, names the values that put a vector of local states in the target, and says
	// whether the condition can be evaluated there at all.
	Explain func(states []StateID) (values string, defined bool)
}

// Properties lists the three built-in properties, then the claims.
func (s *System) Properties() []Property {
	return append([]Property{{Kind: Deadlock}, {Kind: Orphan}, {Kind: Reception}}, s.Claims...)
}
