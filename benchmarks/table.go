package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// tables writes the results in Markdown.
func tables(tools []tool, rows []row) string {
	return section("Targets", targetTable(rows)) + section("Wall time", timeTable(tools, rows)) + section("Each run", runTable(tools, rows))
}

// table is a heading and the lines under it.
type table [][]string

func section(title string, t table) string {
	if len(t) < 2 {
		return ""
	}
	text := "\n### " + title + "\n\n"
	for i, cells := range t {
		for _, cell := range cells {
			text += "| " + strings.ReplaceAll(cell, "|", `\|`) + " "
		}
		text += "|\n"
		if i == 0 {
			text += strings.Repeat("|---", len(cells)) + "|\n"
		}
	}
	return text
}

func targetTable(rows []row) table {
	t := table{{"Case", "Target", "Measured", "Met"}}
	for _, goal := range targets {
		for _, r := range rows {
			ran := func(t tool) bool { return r.results[t].outcome != "" }
			if r.name == goal.name && ran(goal.engine) && (goal.rival == "" || ran(goal.rival)) {
				figure, standing := goal.judge(r)
				t = append(t, []string{r.name, goal.String(), figure, string(standing)})
			}
		}
	}
	return t
}

func timeTable(tools []tool, rows []row) table {
	t := table{{"Case", "Answer"}}
	for _, name := range tools {
		t[0] = append(t[0], "`"+string(name)+"`")
	}
	for _, r := range rows {
		cells := []string{r.name, r.answer()}
		for _, name := range tools {
			res := r.results[name]
			if _, settled := res.claims.answers[anyFault]; res.outcome == finished && !settled {
				cells = append(cells, res.cell()+" †")
			} else {
				cells = append(cells, res.cell())
			}
		}
		t = append(t, cells)
	}
	return t
}

// answer is the fullest verdict on a case. Of a tool that cannot prove, only a fault counts.
func (r row) answer() string {
	for _, t := range []tool{bdd, explicit, pdr, bmc, spin} {
		if res := r.results[t]; res.claims.answers[anyFault] || res.outcome == finished && t != bmc && t != spin {
			return res.verdict
		}
	}
	return ""
}

func runTable(tools []tool, rows []row) table {
	t := table{{"Case", "Tool", "Wall time", "Build", "Peak memory", "States", "BDD nodes", "Verdict"}}
	for _, r := range rows {
		for _, name := range tools {
			res := r.results[name]
			if slices.Contains([]outcome{skipped, noK, missing}, res.outcome) {
				continue
			}
			verdict := res.verdict
			if res.outcome != finished && verdict != "" {
				verdict = "so far: " + verdict
			}
			if res.note != "" {
				verdict = strings.TrimPrefix(verdict+"; "+res.note, "; ")
			}
			t = append(t, []string{
				r.name, string(name), res.cell(), unlessZero(res.build, duration), unlessZero(res.peak, humanize.Bytes),
				unlessZero(res.states, count), unlessZero(float64(res.nodes), count), verdict,
			})
		}
	}
	return t
}

// cell is the wall time, or why there is none.
func (r result) cell() string {
	switch r.outcome {
	case finished:
		return duration(r.wall)
	case outOfTime:
		return "> " + duration(r.wall)
	case outOfMemory, gaveUp:
		return fmt.Sprintf("%s at %s", r.outcome, duration(r.wall))
	}
	return string(r.outcome)
}

func unlessZero[T comparable](value T, format func(T) string) string {
	if value == *new(T) {
		return ""
	}
	return format(value)
}

func duration(d time.Duration) string {
	if d < time.Second {
		return rounded(d.Seconds()*1000) + " ms"
	}
	return rounded(d.Seconds()) + " s"
}

// rounded keeps three digits, and uses no exponent.
func rounded(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return humanize.Commaf(x)
}

func count(n float64) string {
	if n >= 1e9 {
		return strings.Replace(fmt.Sprintf("%.1e", n), "e+", "e", 1)
	}
	return humanize.Comma(int64(n))
}
