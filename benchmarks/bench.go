package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"
)

// A section answers one question. It asks for each result through bench.result, so the same code
// measures and, from the record alone, draws.
type section struct {
	name string
	fill func(*bench) figure
}

type figure struct {
	table table
	plot  string
}

var sections = []section{
	{"spin", againstSpin}, {"explicit", againstExplicit}, {"growth", growth}, {"cores", twoCores}, {"exchanges", againstOlder},
}

// bench runs one program at a time, in a scratch folder.
type bench struct {
	*settings
	ctx      context.Context
	scratch  string
	progress io.Writer
	record   record

	section  string
	problems []error
}

// fill measures the chosen sides of a section afresh, and takes the others from the record.
func (b *bench) fill(s section) figure {
	b.section = s.name
	for _, side := range b.sides {
		delete(b.record, sheetName(s.name, side))
	}
	return s.fill(b)
}

// result is that of the named run. If its side is being measured, measure is called, once.
func (b *bench) result(s side, name string, measure func() result) result {
	page := cmp.Or(b.record[sheetName(b.section, s)], &sheet{Results: map[string]result{}})
	r, known := page.Results[name]
	if !known && slices.Contains(b.sides, s) && b.ctx.Err() == nil {
		if page.Setup == "" {
			page.Setup = b.describe()
		}
		if r = measure(); b.ctx.Err() != nil {
			return result{}
		}
		fmt.Fprintf(b.progress, "%-10s %-50s %-10s %-8s %s\n", b.section, name, r.time(wall), r.memory(), cmp.Or(r.Note, r.Answer))
		page.Results[name], b.record[sheetName(b.section, s)] = r, page
		b.problems = append(b.problems, b.record.save(b.results))
	}
	if r.Outcome == failed && (!known || !slices.Contains(b.sides, s)) {
		b.problems = append(b.problems, fmt.Errorf("%s failed: %s", name, r.Note))
	}
	return r
}

func (b *bench) err() error { return errors.Join(append(b.problems, context.Cause(b.ctx))...) }

// Runs that take longer than this are not repeated.
const quick = 200 * time.Millisecond

// sample runs a command and reads its output. If it is quick, the time is the median of several runs.
func (b *bench) sample(limit time.Duration, read func(execution) result, command ...string) result {
	var results []result
	for range b.repeats {
		e := execute(b.ctx, b.scratch, limits{limit, b.memory}, command...)
		r := read(e)
		if r.usage = e.usage; e.cut != "" {
			r.Outcome, r.Note = e.cut, ""
		}
		if !r.done() || len(results) == 0 && r.Wall > quick {
			return r
		}
		results = append(results, r)
	}
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.Wall, b.Wall) })
	return results[len(results)/2]
}

// rung is a result at one size.
type rung struct {
	n int
	result
}

// climb runs size after size, up to the first that does not finish. Measure gets the rungs below.
func (b *bench) climb(s side, tool string, m model, sizes []int, measure func(m model, below []rung) result) (ladder []rung) {
	for _, n := range sizes {
		r := b.result(s, fmt.Sprint(tool, ": ", m.sized(n)), func() result { return measure(m.sized(n), ladder) })
		if ladder = append(ladder, rung{n, r}); !r.done() {
			break
		}
	}
	return ladder
}

// top is the largest size that finished, or else the first.
func top(ladder []rung) rung {
	for _, r := range slices.Backward(ladder) {
		if r.done() {
			return r
		}
	}
	return ladder[0]
}
