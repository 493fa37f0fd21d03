package random

import "symsync/ir"

// MostSends bounds the messages, and so the exchanges, of any run. It gives limit if that is less.
func MostSends(sys *ir.System, limit int) int {
	total := 0
	for _, p := range sys.Processes {
		most := make([]int, len(p.States)) // from each state on
		for grown := true; grown; {
			grown = false
			for s, state := range p.States {
				for _, t := range state.Out {
					sends := most[t.To]
					if t.Op == ir.Send {
						sends = min(sends+1, limit)
					}
					if sends > most[s] {
						most[s], grown = sends, true
					}
				}
			}
		}
		total += most[p.Initial]
	}
	return min(max(total, 1), limit)
}
