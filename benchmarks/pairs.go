package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"symsync"
)

// pair is two runs of one case.
type pair struct {
	name         string
	mine, theirs result
}

func twoCores(b *bench) figure {
	t := table{{"Case", "One core", "Two cores", "Times as fast"}}
	var pairs []pair
	for _, m := range []model{
		own("paxos", 7), own("paxos", 3, "P=3"), own("raft-election", 3, "MaxTerm=3"), own("all-to-all-vote", 7), own("three-phase-commit", 16),
	} {
		on := func(cores int) result {
			setting := fmt.Sprint("GOMAXPROCS=", cores)
			return b.result(ours, fmt.Sprint(setting, ": ", m), func() result { return b.check(b.shortLimit(), m, "env", setting, b.symsync, "--quick") })
		}
		p := pair{m.String(), on(2), on(1)}
		pairs, t = append(pairs, p), append(t, []string{p.name, p.theirs.time(wall), p.mine.time(wall), speedUp(p.theirs, p.mine, wall)})
	}
	return figure{t, plotPairs("Wall time", []string{"two cores", "one core"}, wall, pairs)}
}

// duel is a case on which today's binary meets an older one.
type duel struct {
	model
	flags string
}

const exchangesAlone = "--method exchanges"

var duels = []duel{
	{own("commit", 32), exchangesAlone},
	{own("philosophers", 16), exchangesAlone},
	{example("german-direct", 6, symsync.Unsafe), exchangesAlone},
	{example("storage-rounds", 0, symsync.Safe), exchangesAlone},
	{own("ring", 12), exchangesAlone},
	{own("burst", 24), exchangesAlone},
	{own("three-phase-commit", 4), ""},
	{own("all-to-all-vote", 4), ""},
	{example("commit", 0, ""), "--engine bmc --depth 40"},
	{example("elevator", 0, symsync.Unsafe), "--engine bmc --depth 40"},
	{example("elevator-reopen", 0, symsync.Unsafe), "--engine bmc --depth 40"},
	{example("german-direct", 0, symsync.Unsafe), "--engine bmc --depth 40"},
	{example("osr", 0, symsync.Unsafe), "--engine bmc --depth 40"},
	{example("storage", 0, ""), "--engine bmc --depth 40"},
	{example("stray-release", 20, symsync.Unsafe), "--engine bmc --depth 5"},
}

func againstOlder(b *bench) figure {
	t := table{{"Case", "Flags", "Answer", "Older", "Its memory", "Today", "Its memory", "Times as fast"}}
	var pairs []pair
	for _, d := range duels {
		flags, name := strings.Fields(d.flags), strings.TrimSpace(fmt.Sprint(d.model, " ", d.flags))
		theirs := b.result(rivals, "older: "+name, func() result { return b.runOlder(d) })
		mine := b.result(ours, "symsync: "+name, func() result {
			return b.check(b.shortLimit(), d.model, slices.Concat([]string{b.symsync}, flags)...)
		})
		answer, shown := "", ""
		if mine.done() {
			if answer = mine.Answer; theirs.done() && theirs.Answer != answer && !strings.HasPrefix(answer, theirs.Answer) {
				b.problems = append(b.problems, fmt.Errorf("%s: the older binary says %q, and today's %q", name, theirs.Answer, answer))
			}
		}
		if d.flags != "" {
			shown = "`" + d.flags + "`"
		}
		t = append(t, []string{d.model.String(), shown, answer, theirs.time(cpu), theirs.memory(), mine.time(cpu), mine.memory(), speedUp(theirs, mine, cpu)})
		pairs = append(pairs, pair{name, mine, theirs})
	}
	return figure{t, plotPairs("CPU time", []string{"today", "older"}, cpu, pairs)}
}

func (b *bench) runOlder(d duel) result {
	if b.older == "" {
		return result{Note: "-older names no binary"}
	}
	command := []string{b.older}
	// The first release has no such flag, since exchanges are its only method.
	help := execute(b.ctx, b.scratch, limits{time.Minute, b.memory}, b.older, "--help")
	if d.flags != exchangesAlone || strings.Contains(help.stdout, "--method") {
		command = append(command, strings.Fields(d.flags)...)
	}
	return b.check(b.shortLimit(), d.model, command...)
}
