package fold

import (
	"cmp"
	"slices"
)

// pairs keeps the first message, the last, and then each pair that may be neighbours, sorted.
// Without a pair it stands for one message. With some it stands for the words of two or more.
type pairs struct{}

type pair [2]Letter

func (v form) pairs() (all []pair) {
	for i := 2; i < len(v); i += 2 {
		all = append(all, pair{v[i], v[i+1]})
	}
	return all
}

func spell(first, last Letter, all []pair) form {
	slices.SortFunc(all, func(a, b pair) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	v := form{first, last}
	for _, p := range slices.Compact(all) {
		v = append(v, p[:]...)
	}
	return v
}

// reach lists the letters that may follow the start, or be it, by way of those that pass the test.
func reach(all []pair, start Letter, passes func(Letter) bool) (found form) {
	if passes(start) {
		found = form{start}
	}
	for i := 0; i < len(found); i++ {
		for _, p := range all {
			if p[0] == found[i] && passes(p[1]) && !found.has(p[1]) {
				found = append(found, p[1])
			}
		}
	}
	return found
}

func (pairs) put(v form, x Letter) (form, bool) {
	if len(v) == 0 {
		return form{x, x}, true
	}
	return spell(v[0], x, append(v.pairs(), pair{v[1], x})), true
}

func (pairs) take(v form, x Letter, deferred Letters) (left []form) {
	first, last, all := v[0], v[1], v.pairs()
	switch {
	case first != x:
		return takeWithin(v, x, deferred)
	case len(all) == 0:
		return []form{nil}
	}
	for _, p := range all {
		if p[0] != x {
			continue
		}
		later := reach(all, p[1], func(Letter) bool { return true })
		kept := slices.DeleteFunc(slices.Clone(all), func(q pair) bool { return !later.has(q[0]) })
		if len(kept) > 0 && later.has(last) {
			left = append(left, spell(p[1], last, kept))
		}
		if p[1] == last {
			left = append(left, form{last, last})
		}
	}
	return left
}

// takeWithin takes x from behind deferred messages. Its two neighbours become a pair.
func takeWithin(v form, x Letter, deferred Letters) (left []form) {
	first, last, all := v[0], v[1], v.pairs()
	for _, before := range reach(all, first, deferred.Has) {
		if !slices.Contains(all, pair{before, x}) {
			continue
		}
		for _, p := range all {
			if p[0] == x {
				left = append(left, spell(first, last, append(slices.Clone(all), pair{before, p[1]})))
			}
		}
		if x == last {
			left = append(left, spell(first, before, all))
		}
		if x == last && before == first {
			left = append(left, form{first, first})
		}
	}
	return left
}

func (pairs) quiet(v form, deferred Letters) bool {
	return len(v) == 0 || reach(v.pairs(), v[0], deferred.Has).has(v[1])
}
