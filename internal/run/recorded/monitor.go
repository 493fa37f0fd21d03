package recorded

import (
	"cmp"

	"symsync/internal/show/words"
	"symsync/ir"
)

// Verdict sums up a recorded run. One run proves nothing of its system, so it is never "safe".
type Verdict string

// The verdicts.
const (
	Pass Verdict = "pass" // the queues allow the run, and it has a k, within the given one
	Fail Verdict = "fail"
)

// Result is what one run shows. It marshals to the JSON that the command prints.
type Result struct {
	Verdict           Verdict           `json:"verdict"`
	Queues            Queues            `json:"queues"`
	Synchronizability Synchronizability `json:"synchronizability"`
	FIFO              FIFO              `json:"fifo"`
	File              string            `json:"file"`
	Processes         int               `json:"processes"`
	Events            int               `json:"events"`
	Messages          int               `json:"messages"`
	Warnings          []string          `json:"warnings,omitempty"`
}

// Queues is a kind of queue that a run can be held against.
type Queues string

// The kinds of queue.
const (
	Mailbox  Queues = "mailbox"
	Pairwise Queues = "pairwise"
)

// Synchronizability is the answer on k, in the JSON form that a model's has.
type Synchronizability struct {
	Status  Status         `json:"status"`
	K       int            `json:"k,omitempty"`
	AtLeast int            `json:"at_least"`
	Cause   string         `json:"cause,omitempty"`
	Witness *words.Witness `json:"witness,omitempty"`
}

// Status says whether the run has a k.
type Status string

// The answers on k.
const (
	Synchronizable Status = "synchronizable"
	Never          Status = "never"
	Exceeded       Status = "exceeded"
	Unknown        Status = "unknown" // the run has no causal order
)

// FIFO says which kinds of queue could have produced the run.
type FIFO struct {
	Mailbox  bool `json:"mailbox"`
	Pairwise bool `json:"pairwise"`
	// Witness shows why Result.Queues could not have.
	Witness *words.Witness `json:"witness,omitempty"`
}

// Check finds the run's least k, and holds the run against a kind of queue, by default pairwise.
// A k above 0 is a bound that it must keep. Check takes linear time.
func (r *Run) Check(queues Queues, k int) *Result {
	h := &r.history
	result := &Result{
		Verdict: Fail, Queues: cmp.Or(queues, Pairwise), File: r.name,
		Processes: h.Processes, Events: len(h.Events), Messages: len(h.Messages), Warnings: r.warnings(),
	}
	named := words.Run{History: h, Process: r.processes.name, Label: r.labels.name, ID: r.ids.name}

	// Mailboxes demand all that pairwise queues do, and these all that causality does.
	contradiction := h.Contradiction(ir.Mailbox)
	result.FIFO = FIFO{Mailbox: contradiction == nil, Pairwise: true}
	if contradiction != nil {
		pairwise := h.Contradiction(ir.Pairwise)
		if result.FIFO.Pairwise = pairwise == nil; pairwise != nil || result.Queues == Pairwise {
			contradiction = pairwise
		}
	}
	if !result.FIFO.Pairwise {
		if _, paradox := h.CausalOrder(); paradox != nil {
			result.FIFO.Witness = inWords(named.Contradiction(paradox.Cycle))
			result.Synchronizability = Synchronizability{Status: Unknown, AtLeast: 1}
			return result
		}
	}
	if contradiction != nil {
		result.FIFO.Witness = r.witness(named.Contradiction(contradiction.Cycle), nil)
	}

	worst := h.Worst()
	least := max(len(worst.Messages), 1)
	sync := Synchronizability{Status: Synchronizable, K: least, AtLeast: least}
	switch {
	case worst.Bad:
		sync = Synchronizability{Status: Never, AtLeast: 1, Cause: "bad-cycle"}
	case k > 0 && least > k:
		sync.Status, sync.K = Exceeded, k
	case contradiction == nil:
		result.Verdict = Pass
	}
	sync.Witness = r.witness(named.Component(worst), worst.Cycle)
	result.Synchronizability = sync
	return result
}
