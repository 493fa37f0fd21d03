package differential_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"symsync"
	"symsync/internal/testkit/programs"
	"symsync/ir"
)

// having gives the first program that has the word, among a thousand that belong to the seed.
func having(word string, seed uint64, forms programs.Forms) (text string) {
	for i := 1000 * seed; !strings.Contains(text, word); i++ {
		text = programs.Random(i, forms)
	}
	return text
}

// Exchanges see defer as a list in the local state, and the interpreter leaves the message in its queue.
func TestDeferIsAStash(t *testing.T) {
	var all tally
	sample(t, 60, func(seed uint64) error {
		text, queues := having("defer", seed, programs.Defer|programs.Always), []ir.Queues{ir.Mailbox, ir.Pairwise}[seed%2]
		if seed%4 < 2 {
			text = strings.Replace(text, "ignore", "defer", 2)
		}
		options := symsync.Options{Method: symsync.ByExchanges, Queues: queueNames[queues], MaxK: 4}
		pairs, err := compareProgram(t.Context(), text, queues, options)
		if all.add(pairs, "queues "+queues.String()); err != nil {
			return shrink(t.Context(), text, queues, options, err)
		}
		return nil
	})
	all.demand(t, symsync.Deadlock, symsync.Orphan, symsync.Reception)
}

var sendOfNote = regexp.MustCompile(`send Note.*`)

func TestLossyIsAChoiceNotToSend(t *testing.T) {
	var all tally
	sample(t, 20, func(seed uint64) error {
		lossy := having("lossy message Note", seed, programs.All&^programs.Live)
		chosen := sendOfNote.ReplaceAllString(strings.Replace(lossy, "lossy ", "", 1), "choose { $0 } or {}")
		var results []*symsync.Result
		for _, text := range []string{lossy, chosen} {
			system, err := symsync.Parse(t.Context(), "random.sym", []byte(text), nil)
			if err != nil {
				return err
			}
			result, err := check(t.Context(), system, symsync.Options{Method: symsync.ByQueues, Queues: queueNames[kindsOfQueue[seed%3]]}, false)
			if err != nil {
				return err
			}
			results = append(results, result)
		}
		var pairs []pair
		for _, p := range results[0].Properties {
			i := slices.IndexFunc(results[1].Properties, func(q symsync.Property) bool { return q.Kind == p.Kind && q.Name == p.Name })
			if i >= 0 {
				pairs = append(pairs, pair{p.Kind, p.Name, reached(p), reached(results[1].Properties[i])})
			}
		}
		if all.add(pairs); difference(pairs) != nil {
			return fmt.Errorf("%w\n%s", difference(pairs), lossy)
		}
		return nil
	})
	all.demand(t, symsync.Deadlock, symsync.Invariant)
}
