package limits

// These apply to the modelling language, where a short text can stand for a great deal.
const (
	// Tokens bounds the words and signs of a model. Each becomes up to a kilobyte of tree and code.
	Tokens = 1 << 21
	// CompiledStates bounds the listed states of one process. It is below LocalStates because a
	// range that is too wide is an everyday slip, which should be answered in a second or two.
	CompiledStates = 1 << 18
	// ExploredBytes bounds what one search keeps of the local states that it has met: some millions.
	ExploredBytes = 1 << 30
	// Values bounds the single values in one array, one message, or the variables of one process.
	// Each local state holds a copy of them.
	Values = 1 << 14
	// Dimensions bounds how deep arrays, records and collections lie in each other. Each use of an element walks through them.
	Dimensions = 16
	// Cases bounds the values that are listed one by one: for an anytime handler, for a forall before ~>,
	// or of a set, list, record or optional type that is ranged over.
	Cases = 1 << 16
	// CallDepth bounds how deep functions call functions, which the evaluator follows by recursion.
	CallDepth = 64
	// Copies bounds the instructions that come of writing out always handlers and calls.
	Copies = 1 << 18
	// Deferred bounds the messages from one sender that a listing keeps in a process's list.
	Deferred = 16
	// CompileSteps bounds the work of checking a model's text, of running one handler, and of
	// listing the local states, to some seconds each.
	CompileSteps = 1 << 28
	// FormulaNodes bounds the invariants and goals together, once their quantifiers are unfolded.
	FormulaNodes = 1 << 21
)
