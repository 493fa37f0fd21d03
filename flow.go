package symsync

// Flow says whether the processes' runs of sends and of receives are bounded.
type Flow struct {
	Bounded bool `json:"bounded"`
}
