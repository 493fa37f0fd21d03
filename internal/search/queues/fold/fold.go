// Package fold gives the contents of a queue a small number, its value. An exact value is one word
// of messages. A folded one stands for infinitely many, so that a queue which grows for ever has
// finitely many values. After any appends and takes the real word is among those of some value
// that the same operations lead to, so a fold only adds runs.
package fold

import (
	"fmt"
	"slices"
)

// Letter numbers the messages of one queue from 0.
type Letter int32

// Kind is a way to keep a queue.
type Kind uint8

// The kinds. Exact and Bag stand for one content each, and the others are folds.
const (
	Exact  Kind = iota // the word, of at most N messages
	Bag                // the messages without their order, at most N
	Set                // the messages ever sent
	Firsts             // the first copy of each message, in order; later ones may come at any time after
	Stars              // a list of sets, whose members may each come any number of times
	Pairs              // the first message, the last, and which are neighbours
	Ends               // the first N copies of each message, and the last
	Runs               // the word, with the length of each run of one message known modulo N
	Counts             // a bag that counts each message up to N, and then "many"
)

func (k Kind) String() string {
	return [...]string{"exact", "bag", "set", "firsts", "stars", "pairs", "ends", "runs", "counts"}[k]
}

// Fold is a kind with its parameter.
type Fold struct {
	Kind Kind
	N    int
}

func (f Fold) String() string {
	if f.Kind >= Ends {
		return fmt.Sprintf("%s(%d)", f.Kind, f.N)
	}
	return f.Kind.String()
}

// IsExact reports whether each value stands for one content.
func (f Fold) IsExact() bool { return f.Kind <= Bag }

// Forgets reports whether a value stands for every word that losing messages makes of one of its own.
func (f Fold) Forgets() bool { return f.Kind == Set || f.Kind == Stars }

// A form spells a value out. The empty form is the empty queue. Its negative entries are marks.
type form []Letter

// A rule is the definition of one kind. Its methods never change the form that they are given.
type rule interface {
	// put appends a message, and fails if the form has no room for it.
	put(v form, x Letter) (form, bool)
	// take lists what may be left once x is taken, as the oldest message that is not deferred.
	take(v form, x Letter, deferred Letters) []form
	// quiet reports whether the queue may hold nothing but deferred messages.
	quiet(v form, deferred Letters) bool
}

func (f Fold) rule() rule {
	return [...]rule{exact(f.N), bag{f.N, false}, set{}, firsts{}, stars{}, pairs{}, ends(f.N), runs(f.N), bag{f.N, true}}[f.Kind]
}

// Letters is a set of letters, as a string of bits so that sets can be compared and serve as keys.
type Letters string

// Has reports whether the letter is in the set.
func (s Letters) Has(x Letter) bool { return int(x/8) < len(s) && s[x/8]>>(x%8)&1 == 1 }

// With adds a letter.
func (s Letters) With(x Letter) Letters {
	bits := append([]byte(s), make([]byte, max(0, int(x/8)+1-len(s)))...)
	bits[x/8] |= 1 << (x % 8)
	return Letters(bits)
}

// next finds the first letter that is not deferred, or gives -1.
func (v form) next(deferred Letters) int {
	return slices.IndexFunc(v, func(x Letter) bool { return x >= 0 && !deferred.Has(x) })
}

func (v form) has(x Letter) bool  { return slices.Contains(v, x) }
func (v form) without(i int) form { return slices.Concat(v[:i], v[i+1:]) }

func (v form) insert(i int, x ...Letter) form { return slices.Concat(v[:i], x, v[i:]) }

// with adds a letter to a sorted form that lacks it.
func (v form) with(x Letter) form {
	if i, found := slices.BinarySearch(v, x); !found {
		return v.insert(i, x)
	}
	return v
}

func (v form) count(x Letter) (n int) {
	for _, y := range v {
		if y == x {
			n++
		}
	}
	return n
}
