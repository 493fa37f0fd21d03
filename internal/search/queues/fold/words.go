package fold

import "slices"

// The rules here keep a word, or the part of it that comes for certain.

// exact keeps the word itself, up to a length.
type exact int

func (most exact) put(v form, x Letter) (form, bool) { return v.insert(len(v), x), len(v) < int(most) }
func (exact) quiet(v form, deferred Letters) bool    { return v.next(deferred) < 0 }

func (exact) take(v form, x Letter, deferred Letters) []form {
	if i := v.next(deferred); i >= 0 && v[i] == x {
		return []form{v.without(i)}
	}
	return nil
}

// bag keeps the word sorted, and lets any message come next. If it folds, one copy more than most
// stands for any number more. If not, most bounds the length.
type bag struct {
	most  int
	folds bool
}

func (b bag) put(v form, x Letter) (form, bool) {
	if b.folds && v.count(x) > b.most {
		return v, true
	}
	i, _ := slices.BinarySearch(v, x)
	return v.insert(i, x), b.folds || len(v) < b.most
}

func (b bag) take(v form, x Letter, _ Letters) []form {
	fewer := v.without(slices.Index(v, x))
	if b.folds && v.count(x) > b.most {
		return []form{fewer, v}
	}
	return []form{fewer}
}

func (bag) quiet(v form, deferred Letters) bool { return v.next(deferred) < 0 }

// ends keeps the first few copies of each message, and the last. The form starts with a mark, ^x,
// for each x that has hidden copies between those. None of them can be the oldest of its kind.
type ends int

func (c ends) put(v form, x Letter) (form, bool) {
	if v.count(x) > int(c) {
		v = v.without(v.last(x))
		marks := slices.IndexFunc(v, func(y Letter) bool { return y >= 0 })
		v = slices.Concat(v[:marks].with(^x), v[marks:])
	}
	return v.insert(len(v), x), true
}

func (c ends) take(v form, x Letter, deferred Letters) (left []form) {
	first := v.next(deferred)
	if v[first] != x {
		return nil
	}
	if !v.has(^x) {
		return []form{v.without(first)}
	}
	last := v.last(x)
	for at := v[:last].last(x) + 1; at <= last; at++ {
		shown := v.insert(at, x).without(first)
		left = append(left, shown, shown.without(slices.Index(shown, ^x)))
	}
	return left
}

func (ends) quiet(v form, deferred Letters) bool { return v.next(deferred) < 0 }

func (v form) last(x Letter) int {
	i := len(v) - 1
	for v[i] != x {
		i--
	}
	return i
}

// runs keeps each run of one message as the letter and its negated length. A length of 1 is exact,
// and any other stands for itself plus a multiple of the period.
type runs int

// A word whose messages alternate for ever has no place in this fold.
const mostRuns = 6

func (period runs) put(v form, x Letter) (form, bool) {
	n := len(v)
	if n == 0 || v[n-2] != x {
		return v.insert(n, x, -1), n < 2*mostRuns
	}
	return v.lasting(n-2, (-v[n-1]-1)%Letter(period)+2), true
}

func (period runs) take(v form, x Letter, deferred Letters) []form {
	i := v.next(deferred)
	switch length := -v[i+1]; {
	case v[i] != x:
		return nil
	case length == 1:
		return []form{slices.Concat(v[:i], v[i+2:])}
	case length == 2:
		return []form{v.lasting(i, 1), v.lasting(i, Letter(period)+1)}
	default:
		return []form{v.lasting(i, length-1)}
	}
}

func (runs) quiet(v form, deferred Letters) bool { return v.next(deferred) < 0 }

// lasting sets the length of the run at i.
func (v form) lasting(i int, length Letter) form {
	v = slices.Clone(v)
	v[i+1] = -length
	return v
}
