package fold

import "slices"

// The rules here let a message come any number of times.

// divider ends a set within a form.
const divider Letter = -1

// set keeps the messages ever sent, sorted.
type set struct{}

func (set) put(v form, x Letter) (form, bool)       { return v.with(x), true }
func (set) take(v form, _ Letter, _ Letters) []form { return []form{v} }
func (set) quiet(form, Letters) bool                { return true }

// firsts keeps the set of messages that have been taken before, a divider, and the others in the
// order of their first copies. A first copy is never lost or passed. A later one may come at any time after it.
type firsts struct{}

func (firsts) put(v form, x Letter) (form, bool) {
	switch {
	case len(v) == 0:
		return form{divider, x}, true
	case v.has(x):
		return v, true
	}
	return v.insert(len(v), x), true
}

func (firsts) take(v form, x Letter, deferred Letters) []form {
	at := slices.Index(v, divider)
	old, fresh := v[:at], v[at:]
	if old.has(x) {
		return []form{v}
	}
	if i := fresh.next(deferred); fresh[i] == x {
		return []form{slices.Concat(old.with(x), fresh.without(i))}
	}
	return nil
}

func (firsts) quiet(v form, deferred Letters) bool {
	return len(v) == 0 || v[slices.Index(v, divider):].next(deferred) < 0
}

// stars keeps sorted sets S1 ... Sn, each with a divider after it, for the words of S1* ... Sn*.
type stars struct{}

func (stars) put(v form, x Letter) (form, bool) {
	sets := v.sets()
	first := slices.IndexFunc(sets, func(s form) bool { return s.has(x) })
	if first < 0 {
		first, sets = len(sets), append(sets, nil)
	}
	for i := first; i < len(sets); i++ {
		sets[i] = sets[i].with(x)
	}
	return join(sets), true
}

func (stars) take(v form, x Letter, deferred Letters) []form {
	sets := v.sets()
	for i := 0; !sets[i].has(x); i++ {
		sets[i] = slices.DeleteFunc(slices.Clone(sets[i]), func(y Letter) bool { return !deferred.Has(y) })
	}
	return []form{join(sets)}
}

func (stars) quiet(form, Letters) bool { return true }

func (v form) sets() (sets []form) {
	for len(v) > 0 {
		end := slices.Index(v, divider)
		sets, v = append(sets, v[:end]), v[end+1:]
	}
	return sets
}

// join spells sets out, without those that lie inside a neighbour, since they add no word.
func join(sets []form) (v form) {
	inside := func(a, b form) bool { return !slices.ContainsFunc(a, func(x Letter) bool { return !b.has(x) }) }
	var kept []form
	for _, s := range sets {
		for len(kept) > 0 && inside(kept[len(kept)-1], s) {
			kept = kept[:len(kept)-1]
		}
		if len(s) > 0 && (len(kept) == 0 || !inside(s, kept[len(kept)-1])) {
			kept = append(kept, s)
		}
	}
	for _, s := range kept {
		v = append(append(v, s...), divider)
	}
	return v
}
