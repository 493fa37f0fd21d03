package symsync

// Engine names a way to search.
type Engine string

// The engines.
const (
	BDD      Engine = "bdd"      // symbolic fixpoint: proves and refutes
	BMC      Engine = "bmc"      // SAT unrolling: refutes only
	Explicit Engine = "explicit" // state by state: proves and refutes
)

// Queues says which messages share a FIFO queue.
type Queues string

// The kinds of queue.
const (
	Mailbox  Queues = "mailbox"  // one queue for each process
	Pairwise Queues = "pairwise" // one queue for each ordered pair of processes
)

const defaultMaxK = 256

// Options steer Check. The zero value finds the least k with the BDD engine.
type Options struct {
	Engine Engine
	Queues Queues // by default, what the model's format means
	K      int    // check this bound only
	MaxK   int    // give up past this k; by default 256
	Depth  int    // for BMC: cover every run of at most this many prime exchanges within k; by default 20
	Solver string // for BMC: a DIMACS solver to run in place of the embedded one
	Bound  int    // queue length for the search that takes over when no k exists; by default it grows within a budget
	Memory uint64 // stop when the program holds this many bytes; by default no limit
	// Progress, if set, is called a few times a second, from one goroutine, until Check returns.
	Progress func(Progress)
}

// Progress is a glimpse of a running check. Counts that do not apply are zero.
type Progress struct {
	K      int
	Phase  string
	States uint64
	Nodes  uint64
	Depth  int
	Memory uint64 // bytes
}
