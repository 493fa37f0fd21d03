package limits

// These apply to the modelling language, where a short text can stand for a great deal.
const (
	// Values bounds the single values in one array, one message, or the variables of one process.
	// Each local state holds a copy of them.
	Values = 1 << 14
	// Dimensions bounds how deep arrays lie in arrays. Each use of an element walks through them.
	Dimensions = 16
	// CompileSteps bounds the work of running a model's code to list its local states, to some seconds.
	CompileSteps = 1 << 29
	// FormulaNodes bounds the invariants and goals together, once their quantifiers are unfolded.
	FormulaNodes = 1 << 21
)
