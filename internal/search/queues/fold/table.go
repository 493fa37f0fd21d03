package fold

import (
	"encoding/binary"
	"slices"

	"symsync/internal/work"
)

// Value numbers the forms of one queue as they turn up.
type Value int32

const (
	// Empty is the value that a queue starts with.
	Empty Value = 0
	// Full is the result of a Put for which the queue has no room.
	Full Value = -1
)

// A Table numbers the values of one queue, and remembers what each operation does to them.
type Table struct {
	Fold
	rule    rule
	meter   *work.Meter
	entries []entry
	numbers map[string]Value
	behind  map[deferring][]Taking
	key     []byte
	// Bytes is about how much memory the table holds.
	Bytes int
	// Copies is the most that a form has had of one message.
	Copies int
}

type entry struct {
	form    form
	puts    []Value // by letter; Empty until it is known, since no Put leads there
	takings []Taking
}

type deferring struct {
	value    Value
	deferred Letters
}

// Taking is a message that may be the next, with a value that taking it may leave.
type Taking struct {
	Letter Letter
	Left   Value
}

// NewTable starts a table that has only Empty.
func NewTable(f Fold, meter *work.Meter) *Table {
	return &Table{Fold: f, rule: f.rule(), meter: meter, entries: []entry{{}}, numbers: map[string]Value{"": Empty}}
}

// Len is how many values have numbers.
func (t *Table) Len() int { return len(t.entries) }

// Length is how many messages an exact value holds.
func (t *Table) Length(v Value) int { return len(t.entries[v].form) }

// Letters lists the messages that the queue may hold, sorted.
func (t *Table) Letters(v Value) []Letter {
	letters := slices.DeleteFunc(slices.Clone(t.entries[v].form), func(x Letter) bool { return x < 0 })
	slices.Sort(letters)
	return slices.Compact(letters)
}

func (t *Table) number(f form) Value {
	t.meter.Spend(work.Units(300 + 30*len(f)))
	t.key = t.key[:0]
	for _, x := range f {
		t.key = binary.AppendVarint(t.key, int64(x))
	}
	v, ok := t.numbers[string(t.key)]
	if !ok {
		v = Value(len(t.entries))
		t.numbers[string(t.key)], t.entries = v, append(t.entries, entry{form: f})
		t.Bytes += 220 + 6*len(f)
	}
	return v
}

// Put appends the messages, or returns Full.
func (t *Table) Put(v Value, word []Letter) Value {
	for _, x := range word {
		if puts := t.entries[v].puts; int(x) < len(puts) && puts[x] != Empty {
			v = puts[x]
		} else {
			v = t.put(v, x)
		}
		if v == Full {
			break
		}
	}
	return v
}

func (t *Table) put(v Value, x Letter) Value {
	to := Full
	if f, fits := t.rule.put(t.entries[v].form, x); fits {
		to, t.Copies = t.number(f), max(t.Copies, f.count(x))
	}
	e := &t.entries[v]
	grown := max(0, int(x)+1-len(e.puts))
	e.puts, t.Bytes = append(e.puts, make([]Value, grown)...), t.Bytes+6*grown
	e.puts[x] = to
	return to
}

// Takings lists, by rising letter, each way to take the oldest message that is not deferred.
func (t *Table) Takings(v Value, deferred Letters) []Taking {
	if known := t.entries[v].takings; deferred == "" && (known != nil || v == Empty) {
		return known
	}
	return t.findTakings(v, deferred)
}

func (t *Table) findTakings(v Value, deferred Letters) []Taking {
	takings, ok := t.behind[deferring{v, deferred}]
	if ok {
		return takings
	}
	for _, x := range t.Letters(v) {
		if deferred.Has(x) {
			continue
		}
		for _, left := range t.rule.take(t.entries[v].form, x, deferred) {
			if taking := (Taking{x, t.number(left)}); !slices.Contains(takings, taking) {
				takings = append(takings, taking)
			}
		}
	}
	t.Bytes += 12 * len(takings)
	switch {
	case deferred == "":
		t.entries[v].takings = takings
	case t.behind == nil:
		t.behind = map[deferring][]Taking{{v, deferred}: takings}
	default:
		t.behind[deferring{v, deferred}] = takings
	}
	return takings
}

// Quiet reports whether the queue may hold nothing but deferred messages.
func (t *Table) Quiet(v Value, deferred Letters) bool {
	return v == Empty || t.rule.quiet(t.entries[v].form, deferred)
}
