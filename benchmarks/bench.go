package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"
)

// bench runs one program at a time, in a scratch folder.
type bench struct {
	*settings
	scratch string
}

// job asks for one tool's result on a case. The row holds those of the tools before it.
type job struct {
	row
	tool   tool
	limits limits
}

// runAll returns the rows that were complete when the context ended.
func (b *bench) runAll(ctx context.Context, progress io.Writer, measure func(context.Context, job) result) []row {
	type ladder struct {
		family string
		tool   tool
	}
	exhausted := map[ladder]bool{}
	var rows []row
	for _, c := range b.cases {
		r := row{c, map[tool]result{}}
		for _, t := range b.tools {
			needed, inTarget := timeNeeded(r, t)
			res := result{outcome: skipped}
			if inTarget || !exhausted[ladder{c.family, t}] {
				res = measure(ctx, job{r, t, limits{max(b.limits.time, min(needed, b.longest)), b.limits.memory}})
			}
			if ctx.Err() != nil {
				return rows
			}
			if c.family != "" && res.outcome != noK && res.outcome != skipped {
				exhausted[ladder{c.family, t}] = res.outcome.ranOut()
			}
			r.results[t] = res
			fmt.Fprintf(progress, "%-22s %-9s %-14s %s\n", c.name, t, res.cell(), cmp.Or(res.note, res.verdict))
		}
		rows = append(rows, r)
	}
	return rows
}

func (b *bench) measure(ctx context.Context, j job) result {
	switch j.tool {
	case pdr:
		return b.runPDR(ctx, j)
	case spin:
		return b.runSpin(ctx, j)
	}
	return b.runEngine(ctx, j)
}

// Runs that take longer than this are not repeated.
const quick = 500 * time.Millisecond

// sample runs a command and reads its output. If it is quick, the time is the median of several runs.
func (b *bench) sample(ctx context.Context, l limits, read func(execution) result, command ...string) result {
	var results []result
	for range b.repeats {
		e := execute(ctx, b.scratch, l, command...)
		r := read(e)
		r.usage = e.usage
		if e.cut != "" {
			r.outcome, r.note = e.cut, ""
		}
		if r.outcome != finished || len(results) == 0 && r.wall > quick {
			return r
		}
		if len(results) > 0 && r.verdict != results[0].verdict {
			return result{outcome: failed, note: fmt.Sprintf("it said %q, and then %q", results[0].verdict, r.verdict)}
		}
		results = append(results, r)
	}
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.wall, b.wall) })
	return results[len(results)/2]
}
