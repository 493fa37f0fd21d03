package ir

// Connective is the operator at the top of a Formula.
type Connective uint8

// The connectives. An empty And is true, and an empty Or is false.
const (
	In Connective = iota
	Not
	And
	Or
)

// Formula is a condition on the vector of local states. Formulas share their operands,
// so walk one with Fold, which visits each node once.
type Formula struct {
	Op      Connective
	Args    []*Formula
	Process ProcessID // for In: this process is in a state ...
	States  []bool    // ... that is marked here, by StateID
}

// Fold computes a value for each node from its operands' values, and returns the root's.
func Fold[T any](root *Formula, combine func(f *Formula, args []T) T) T {
	done := map[*Formula]T{}
	var visit func(f *Formula) T
	visit = func(f *Formula) T {
		value, ok := done[f]
		if !ok {
			args := make([]T, len(f.Args))
			for i, arg := range f.Args {
				args[i] = visit(arg)
			}
			value = combine(f, args)
			done[f] = value
		}
		return value
	}
	return visit(root)
}
