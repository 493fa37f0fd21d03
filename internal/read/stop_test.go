package read_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"runtime/metrics"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"symsync/internal/read"
)

// chains gives, in each format, a process of n states with a message of its own for each.
func chains(n int) map[string][]byte {
	automata, types := []byte(".outputs A .state graph\n"), []byte("A: ")
	graph, channels := []byte("digraph A {\n"), []byte("automaton A: initial: 0\n")
	for i := range n {
		op := "!?"[i%2]
		automata = fmt.Appendf(automata, "s%d 0 %c m%d s%d -- step\n", i, op, i, i+1)
		types = fmt.Appendf(types, "rec x%d . A%cm%d; ", i, op, i)
		graph = fmt.Appendf(graph, "%d -> %d [label=\"A%cm%d()\"];\n", i, i+1, op, i)
		channels = fmt.Appendf(channels, "state %d: to %d: when true, 0%cm%d;\n", i, (i+1)%n, op, i)
	}
	return map[string][]byte{
		"automata": append(automata, ".marking s0 .end"...), "session": append(types, "x0"...),
		"graph": append(graph, '}'), "channels": channels,
	}
}

// A watcher is a context that counts how often it is asked whether to stop, and how many objects
// are made in between. That measures work without a clock.
type watcher struct {
	context.Context
	stopAt, asked int
	made, most    uint64
}

var errStop = errors.New("stop")

func (w *watcher) Err() error {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:objects"}}
	metrics.Read(sample)
	if w.asked++; w.asked > 1 {
		w.most = max(w.most, sample[0].Value.Uint64()-w.made)
	}
	if w.made = sample[0].Value.Uint64(); w.asked >= w.stopAt {
		return errStop
	}
	return nil
}

func watch(data []byte, stopAt int) (*watcher, error) {
	w := &watcher{Context: context.Background(), stopAt: stopAt}
	_, err := read.Files(w, []read.Input{{Name: "f", Data: data}}, nil)
	_ = w.Err() // count what came after the last question
	return w, err
}

const never = 1 << 30

func TestNoReaderGoesLongWithoutAChanceToStop(t *testing.T) {
	const states = 60_000 // each phase of a reader makes at least this many objects
	for format, data := range chains(states) {
		if w, err := watch(data, never); err != nil || w.most > states/3 {
			t.Errorf("%s: %d objects between two chances, %v", format, w.most, err)
		}
	}
}

func TestAStopAtAnyPointEndsTheReading(t *testing.T) {
	texts := chains(3_000)
	texts["automata with a glued comment"] = append(bytes.Clone(texts["automata"]), " .outputs a--b .state graph .marking s .end"...)
	texts["error"] = append(bytes.Clone(texts["session"]), " ;"...)
	for format, data := range texts {
		whole, _ := watch(data, never)
		if whole.asked < 5 {
			t.Errorf("%s: only %d chances to stop", format, whole.asked)
		}
		for stopAt := 1; stopAt < whole.asked; stopAt++ {
			if w, err := watch(data, stopAt); !errors.Is(err, errStop) || w.asked > stopAt+4 {
				t.Errorf("%s: stopped at %d of %d, went on to %d, and gave %v", format, stopAt, whole.asked, w.asked, err)
			}
		}
	}
}

func TestTextThatMakesNoStatesCanBeStoppedToo(t *testing.T) {
	const size = 2 << 20
	fill := func(text string) []byte { return bytes.Repeat([]byte(text), size/len(text)) }
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(fill("-- note\n"))
	if err != nil {
		t.Fatal(err)
	}
	for name, data := range map[string][]byte{"blanks": fill(" "), "accents": fill("--e\u0301\n"), "UTF-16": wide} {
		if w, _ := watch(data, never); w.asked < size>>16 {
			t.Errorf("%s: only %d chances to stop", name, w.asked)
		}
	}
}
