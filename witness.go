package symsync

// Witness is a run that has been replayed with real queues.
type Witness struct {
	Summary string `json:"summary"` // what the run shows, in one sentence
}
