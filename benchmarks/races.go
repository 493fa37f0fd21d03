package main

import (
	"fmt"
	"math"
	"time"
)

// forecast guesses the run at size n, if its figures go on growing as between the last two rungs.
func forecast(below []rung, n int) (guess result) {
	if len(below) < 2 {
		return guess
	}
	a, z := below[len(below)-2], below[len(below)-1]
	steps := float64(n-z.n) / float64(z.n-a.n)
	if n >= 2*z.n { // only a family that grows by a power has such sizes
		steps = 1
	}
	next := func(a, z float64) float64 { return z * math.Pow(z/max(1, a), steps) }
	guess.States, guess.Depth = next(a.States, z.States), next(a.Depth, z.Depth)
	guess.Wall = time.Duration(min(next(float64(a.Wall), float64(z.Wall)), float64(time.Hour)))
	return guess
}

// hopeless spares a rival the whole limit on a size that it would not finish.
func (b *bench) hopeless(below []rung, n int) bool { return forecast(below, n).Wall > b.limit*5/4 }

// follow times symsync at the sizes that a rival met.
func (b *bench) follow(m model, rival []rung) []rung {
	var sizes []int
	for _, r := range rival {
		sizes = append(sizes, r.n)
	}
	return b.climb(ours, "symsync", m, sizes, func(m model, _ []rung) result { return b.verdict(m) })
}

// at is the result at a size. Past the ladder's end, it is that of the run that ended it.
func at(ladder []rung, n int) result {
	for _, r := range ladder {
		if r.n >= n {
			return r.result
		}
	}
	return ladder[len(ladder)-1].result
}

func (b *bench) climbSpin(f family, text form, sizes []int) []rung {
	return b.climb(rivals, "Spin, "+string(text), f.model, sizes, func(m model, below []rung) result {
		if b.hopeless(below, m.n) {
			return result{Outcome: skipped}
		}
		return b.runSpin(f, m, text, b.limit, forecast(below, m.n))
	})
}

// fasterForm races Spin's two forms on one size. Only the winner climbs on.
func (b *bench) fasterForm(f family) form {
	written := top(b.climbSpin(f, idiomatic, f.spin[:2]))
	m := f.sized(written.n)
	export := b.result(rivals, fmt.Sprint("Spin, ", exported, ": ", m), func() result {
		return b.runSpin(f, m, exported, min(written.Wall+time.Second/2, b.limit), written.result)
	})
	// Two runs of a few milliseconds tell nothing, and the export takes far longer to compile.
	if export.done() && export.Wall+30*time.Millisecond < written.Wall {
		return exported
	}
	return idiomatic
}

func againstSpin(b *bench) figure {
	head := table{{"Case", "Spin's form", "Its states", "Its build", "Its verifier", "symsync", "Times as fast"}}
	var largest, small, bugs table
	var panels []panel
	row := func(m model, text form, theirs, mine result) []string {
		states, build := "", ""
		if theirs.done() {
			states, build = rounded(theirs.States), duration(theirs.Build)
		}
		return []string{m.String(), string(text), states, build, theirs.time(wall), mine.time(wall), speedUp(theirs, mine, wall)}
	}
	for _, f := range families {
		text := b.fasterForm(f)
		theirs := b.climbSpin(f, text, f.spin)
		mine := b.follow(f.model, theirs)
		last := top(theirs)
		largest = append(largest, row(f.sized(last.n), text, last.result, at(mine, last.n)))
		small = append(small, row(f.sized(f.spin[0]), text, theirs[0].result, mine[0].result))
		m := f.sized(f.buggy).withBug()
		bugs = append(bugs, row(m, idiomatic,
			b.result(rivals, fmt.Sprint("Spin: ", m), func() result { return b.runSpin(f, m, idiomatic, b.shortLimit(), result{}) }),
			b.result(ours, fmt.Sprint("symsync: ", m), func() result { return b.verdict(m) })))
		panels = append(panels, timePanel(f.model, mine, theirs))
	}
	for _, part := range []struct {
		title string
		rows  table
	}{{"The largest size that Spin finishes", largest}, {"Small sizes", small}, {"Planted bugs", bugs}} {
		head = append(append(head, append([]string{"*" + part.title + "*"}, make([]string, len(head[0])-1)...)), part.rows...)
	}
	return figure{head, plotPanels("Wall time against size", []string{"symsync", "Spin's verifier"}, len(panels), panels)}
}

func againstExplicit(b *bench) figure {
	t := table{{"Case", "`explicit`", "Its memory", "`bdd`", "Its memory", "Times as fast"}}
	var panels []panel
	for _, f := range families {
		theirs := b.climb(rivals, "explicit", f.model, f.explicit, func(m model, below []rung) result {
			if b.hopeless(below, m.n) {
				return result{Outcome: skipped}
			}
			return b.check(b.limit, m, b.symsync, "--quick", "--engine", "explicit")
		})
		mine := b.follow(f.model, theirs)
		last := top(theirs)
		same := at(mine, last.n)
		t = append(t, []string{f.sized(last.n).String(), last.time(wall), last.memory(), same.time(wall), same.memory(), speedUp(last.result, same, wall)})
		panels = append(panels, timePanel(f.model, mine, theirs))
	}
	return figure{t, plotPanels("Wall time against size", []string{"bdd", "explicit"}, len(panels), panels)}
}
