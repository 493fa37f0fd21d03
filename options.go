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
	Mailbox   Queues = "mailbox"   // one queue for each process
	Pairwise  Queues = "pairwise"  // one queue for each ordered pair of processes
	Unordered Queues = "unordered" // one bag for each process: messages may overtake one another
)

// Method names a kind of search.
type Method string

// The methods. Options.Method takes the first two.
const (
	ByExchanges Method = "exchanges" // rounds of at most k messages
	ByQueues    Method = "queues"    // the queues themselves, exact or folded
	ByWalk      Method = "walk"      // random runs
	ByUnrolling Method = "unrolling" // exchanges up to a depth, with the BMC engine
)

// Effort says how long a check goes on once its verdict is settled, by one violation or by the last proof.
type Effort string

// The efforts.
const (
	Full  Effort = "full"  // until every property and k have an answer
	Brief Effort = "brief" // for about a second's work
	Quick Effort = "quick" // not at all
)

const defaultMaxK = 256

// Options steer Check. The zero value answers every property, and finds the least k.
type Options struct {
	Engine Engine
	Queues Queues // by default, what the model's format means
	Method Method // use this method alone; by default all take turns
	Effort Effort // by default Full
	Live   bool   // count Stuck and Unread as properties, and not as warnings
	K      int    // ask whether exchanges of this many messages are enough; if not, the verdict is Unsafe
	MaxK   int    // give up past this k; by default 256
	Depth  int    // for BMC: cover every run of at most this many prime exchanges within k; by default 20
	Solver string // for BMC: a DIMACS solver to run in place of the embedded one
	Bound  int    // search queues of at most this many messages, and fold none; by default queues may have any length
	Memory uint64 // end the largest search when the program holds this many bytes; by default no limit
	// Progress, if set, is called a few times a second, from one goroutine, until Check returns.
	Progress func(Progress)
	// Settled, if set, is called with what is known at the moment that the verdict is settled, unless
	// the check ends then. It is never called at the same time as Progress.
	Settled func(*Result)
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
