package report

import "symsync"

func flow(f symsync.Flow) []string {
	if f.Bounded {
		return []string{"The system is flow-bounded: no process can send, or receive, for ever without doing the other."}
	}
	return []string{"The system is not flow-bounded."}
}
