package differential_test

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"symsync"
	"symsync/internal/testkit/interpreter"
	"symsync/internal/testkit/programs"
	"symsync/ir"
)

var kindsOfQueue = []ir.Queues{ir.Mailbox, ir.Pairwise, ir.Unordered}

// Each program is checked with the first of these, and with one of the others.
var routes = []symsync.Options{
	{Live: true},
	{},
	{Live: true, Method: symsync.ByQueues},
	{Live: true, Method: symsync.ByQueues, Engine: symsync.Explicit},
	{Live: true, Engine: symsync.Explicit},
	{Method: symsync.ByExchanges},
	{Method: symsync.ByExchanges, Engine: symsync.Explicit},
	{Engine: symsync.BMC, Depth: 4},
}

func TestPrograms(t *testing.T) {
	var all, usual tally
	sample(t, 120, func(seed uint64) error {
		text, queues := programs.Random(seed, programs.All), kindsOfQueue[seed%3]
		want, err := interpreter.Decide(t.Context(), text, queues, *budget)
		if err != nil {
			return err
		}
		for i, options := range []symsync.Options{routes[0], routes[1+seed%uint64(len(routes)-1)]} {
			options.Queues, options.MaxK = queueNames[queues], 4
			pairs, err := compareAnswers(t.Context(), text, want, options)
			if all.add(pairs, "queues "+queues.String(), routeName(options)); i == 0 {
				usual.add(pairs)
			}
			if err != nil {
				return shrink(t.Context(), text, queues, options, err)
			}
		}
		return nil
	})
	t.Log("with every engine and method:\n", &all)
	usual.demand(t, symsync.Deadlock, symsync.Orphan, symsync.Reception, symsync.Assertion, symsync.Invariant, symsync.Reachable,
		symsync.Eventually, symsync.Stuck, symsync.Unread)
}

func routeName(o symsync.Options) string {
	return fmt.Sprintf("with %s, %s", cmp.Or(o.Engine, symsync.BDD), cmp.Or(o.Method, "any method"))
}

func shrink(ctx context.Context, text string, queues ir.Queues, options symsync.Options, failure error) error {
	sort := func(err error) string { return strings.Fields(err.Error())[0] }
	small := programs.Shrink(text, func(text string) bool {
		_, err := compareProgram(ctx, text, queues, options)
		if err == nil || sort(err) != sort(failure) || sort(err) == "invalid:" {
			return false
		}
		failure = err
		return true
	})
	return fmt.Errorf("%s queues, %s: %w\n%s", queues, routeName(options), failure, small)
}

// compareProgram gives the pairs of answers, and an error if any differ.
func compareProgram(ctx context.Context, text string, queues ir.Queues, options symsync.Options) ([]pair, error) {
	if _, err := symsync.Parse(ctx, "random.sym", []byte(text), nil); err != nil {
		return nil, fmt.Errorf("invalid: %w", err)
	}
	want, err := interpreter.Decide(ctx, text, queues, *budget)
	if err != nil {
		return nil, fmt.Errorf("invalid: %w", err)
	}
	return compareAnswers(ctx, text, want, options)
}

func compareAnswers(ctx context.Context, text string, want interpreter.Answer, options symsync.Options) ([]pair, error) {
	system, err := symsync.Parse(ctx, "random.sym", []byte(text), nil)
	if err != nil {
		return nil, fmt.Errorf("invalid: %w", err)
	}
	result, err := check(ctx, system, options, want.Closed)
	if err != nil {
		return nil, fmt.Errorf("error: %w", err)
	}
	pairs := slices.Concat(assertions(result, want), warned(result, want.Stuck, want.Unread))
	wanted := map[symsync.Kind]interpreter.Truth{symsync.Deadlock: want.Deadlock, symsync.Orphan: want.Orphan, symsync.Reception: want.Reception}
	if options.Live {
		wanted[symsync.Stuck], wanted[symsync.Unread] = want.Stuck, want.Unread
	}
	answered := 0
	for _, p := range result.Properties {
		truth, ok := wanted[p.Kind]
		if !ok {
			truth, ok = want.Claims[p.Name]
		}
		if ok && p.Kind != symsync.Assertion {
			pairs, answered = append(pairs, pair{p.Kind, p.Name, reached(p), truth}), answered+1
		}
	}
	if answered < 3+len(want.Claims) {
		return pairs, fmt.Errorf("missing: only %d properties are listed", answered)
	}
	return pairs, difference(pairs)
}

// assertions pairs the answers line by line. A check that symsync does not list counts as proved,
// unless it has left some assertion or fault open.
func assertions(result *symsync.Result, want interpreter.Answer) (pairs []pair) {
	got, lines, unlisted := map[int]interpreter.Truth{}, slices.Clone(want.Failures), no
	for _, p := range result.Properties {
		if p.Status == symsync.Undecided && p.Kind != symsync.Eventually && p.Kind != symsync.Stuck && p.Kind != symsync.Unread {
			unlisted = maybe
		}
		if p.Kind != symsync.Assertion {
			continue
		}
		line := p.Position.Line
		if strings.Contains(p.Name, "loop") {
			line = interpreter.Endless
		}
		if old, ok := got[line]; !ok || reached(p) > old {
			got[line], lines = reached(p), append(lines, line)
		}
	}
	slices.Sort(lines)
	for _, line := range slices.Compact(lines) {
		p := pair{symsync.Assertion, fmt.Sprint("on line ", line), unlisted, sure(slices.Contains(want.Failures, line))}
		if truth, ok := got[line]; ok {
			p.got = truth
		}
		if !want.Closed {
			p.want = max(p.want, maybe)
		}
		pairs = append(pairs, p)
	}
	return pairs
}
