package symsync

// Verdict sums up a check.
type Verdict string

// The verdicts.
const (
	Safe    Verdict = "safe"    // every property is proved, for unbounded queues
	Unsafe  Verdict = "unsafe"  // a property is violated, or the system exceeds Options.K
	Unknown Verdict = "unknown" // nothing is violated, and something is unproved
)

// Result is all that a check established. It marshals to the JSON that the command prints.
type Result struct {
	Verdict           Verdict           `json:"verdict"`
	Queues            Queues            `json:"queues"`
	Synchronizability Synchronizability `json:"synchronizability"`
	Properties        []Property        `json:"properties"`
	Model             string            `json:"model"`
	Engine            Engine            `json:"engine"`
	// Stopped says what cut the check short, such as a timeout or a limit.
	Stopped string `json:"stopped,omitempty"`
	// LeftOpen means that the check ended, as Options.Effort asked, with its verdict settled and
	// with some property or k still unknown.
	LeftOpen bool `json:"left_open,omitempty"`
	// Unchecked lists the kinds of fault that would only have been warnings, and that the check
	// neither found nor ruled out.
	Unchecked []Kind `json:"unchecked,omitempty"`
	// Growing lists the queues that are known to grow for ever in some run. Others may do so too.
	Growing    []Queue    `json:"growing,omitempty"`
	Unrolled   *Unrolled  `json:"unrolled,omitempty"`
	Bounded    *Bounded   `json:"bounded,omitempty"`
	Warnings   []Warning  `json:"warnings,omitempty"`
	Flow       Flow       `json:"flow"`
	Statistics Statistics `json:"statistics"`
}

// Queue names one queue.
type Queue struct {
	To      string `json:"to"`                // the process that reads it
	From    string `json:"from,omitempty"`    // its sender, if the queues are pairwise
	Channel *int   `json:"channel,omitempty"` // its number, if the model numbers its channels
}

// SyncStatus says whether some k covers every run.
type SyncStatus string

// The answers on synchronizability.
const (
	Synchronizable SyncStatus = "synchronizable"
	Never          SyncStatus = "never"
	Exceeded       SyncStatus = "exceeded" // Options.K is too small
	SyncUnknown    SyncStatus = "unknown"
)

// Cause says why no k exists.
type Cause string

// The causes.
const (
	BadCycle        Cause = "bad-cycle"        // a conflict cycle has a receive-then-send edge
	GrowingExchange Cause = "growing-exchange" // a stretch of one exchange can repeat at will
)

// Synchronizability is the answer on k.
type Synchronizability struct {
	Status  SyncStatus `json:"status"`
	K       int        `json:"k,omitempty"` // the least k, or Options.K if that was set
	AtLeast int        `json:"at_least"`    // the proved lower bound on k
	Cause   Cause      `json:"cause,omitempty"`
	// Reason says why k was not sought, as with unordered queues. The Status is then SyncUnknown.
	Reason string `json:"reason,omitempty"`
	// Witness shows the cause, or else the exchange of AtLeast messages if that is above 1.
	Witness *Witness `json:"witness,omitempty"`
}

// Status is the answer on one property.
type Status string

// The answers on a property.
const (
	Holds     Status = "holds"
	Violated  Status = "violated"
	Undecided Status = "unknown"
)

// Kind is the kind of a property.
type Kind string

// The kinds of property.
const (
	Deadlock   Kind = "deadlock"
	Orphan     Kind = "orphan"
	Reception  Kind = "reception"
	Assertion  Kind = "assertion"
	Invariant  Kind = "invariant"
	Reachable  Kind = "reachable"
	Eventually Kind = "eventually"
	Stuck      Kind = "stuck"  // a property only with Options.Live
	Unread     Kind = "unread" // likewise
)

// Property is one property and its answer.
type Property struct {
	Kind     Kind      `json:"kind"`
	Name     string    `json:"name,omitempty"`
	Status   Status    `json:"status"`
	Position *Position `json:"position,omitempty"`
	By       Method    `json:"by,omitempty"` // the search that gave the answer
	// Reason says why an Eventually, Stuck or Unread is Undecided, unless the check was stopped.
	Reason string `json:"reason,omitempty"`
	// Witness is the run that violates the property, or that reaches a Reachable goal.
	Witness *Witness `json:"witness,omitempty"`
	// Proof is set if there is no such run, and a search of the queues showed it.
	Proof *Proof `json:"proof,omitempty"`
}

// Proof describes a search of the queues that covered every run. A folded queue is one whose
// contents were summed up, in a way that covers every length.
type Proof struct {
	Configurations float64  `json:"configurations"`
	Queues         int      `json:"queues"`
	Folded         int      `json:"folded"`          // how many of the queues were folded
	Folds          []string `json:"folds,omitempty"` // the kinds of fold, such as "stars"
	LongestQueue   int      `json:"longest_queue"`   // among those that were not folded
}

// Position is a place in the model's source. Both numbers start at 1.
type Position struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	File   string `json:"file,omitempty"` // set only if the model has several files
}

// Unrolled says how far the BMC engine got: it covered every run of at most Depth prime
// exchanges, each of at most K messages.
type Unrolled struct {
	Depth int `json:"depth"`
	K     int `json:"k"`
}

// Bounded describes the search that keeps every queue as it is, up to a bound on its length.
type Bounded struct {
	Bound int `json:"bound"` // the greatest queue length that was searched in full
	// Complete means that no send was ever held up by the bound, so every run was covered.
	Complete     bool   `json:"complete"`
	LongestQueue int    `json:"longest_queue"`
	States       uint64 `json:"states"`
}

// Warning points at something doubtful that does not change the verdict.
type Warning struct {
	Kind     WarningKind `json:"kind"`
	Name     string      `json:"name"`
	Position *Position   `json:"position,omitempty"`
	Witness  *Witness    `json:"witness,omitempty"` // the run of a StuckProcess or an UnreadMessage
}

// WarningKind is the kind of a Warning.
type WarningKind string

// The kinds of warning.
const (
	UnreachedState     WarningKind = "unreached-state"
	UnreachedHandler   WarningKind = "unreached-handler"
	UnreachedStatement WarningKind = "unreached-statement" // it follows a goto
	UnsentMessage      WarningKind = "unsent-message"
	UnhandledMessage   WarningKind = "unhandled-message" // no state of its receiver has a handler for it
	UndefinedGoal      WarningKind = "undefined-goal"    // its condition never has a value

	// These doubt that the text means what its writer meant. Their Name is the whole message.
	DroppedBranch   WarningKind = "dropped-branch"    // a branch of a session type is only a variable or end
	RecInBranch     WarningKind = "rec-in-branch"     // a rec at the start of a branch names the whole choice
	MissingMachine  WarningKind = "missing-machine"   // an automaton addresses itself to no purpose
	OneEndedChannel WarningKind = "one-ended-channel" // an SCM channel has no sender, or no reader
	IgnoredText     WarningKind = "ignored-text"      // a refinement, or a comment that looks as if it had a meaning
	UndeclaredName  WarningKind = "undeclared-name"   // an SCM file uses a state or a message that it does not list
	FileOrder       WarningKind = "file-order"        // files of numbered automata seem to be given out of order
	SilentLoop      WarningKind = "silent-loop"       // an Eventually claim takes a loop to end that a choice could keep going

	// These are the faults that Options.Live makes properties. Their Name is their witness's summary.
	// An SCM file that names its own bad states gets such warnings for Deadlock, Orphan and Reception too.
	StuckProcess  WarningKind = "stuck"  // a process waits for ever, whatever the others go on to do
	UnreadMessage WarningKind = "unread" // a message stays queued for ever, likewise
)

// Statistics measure the work done. Counts that do not apply are zero.
type Statistics struct {
	Processes   int     `json:"processes"`
	LocalStates int     `json:"local_states"`
	States      float64 `json:"states,omitempty"` // configurations at the last k
	Nodes       uint64  `json:"nodes,omitempty"`  // BDD nodes at the peak
	Shapes      int     `json:"shapes,omitempty"`
	Refinements int     `json:"refinements,omitempty"`
	Seconds     float64 `json:"seconds"`
}
