package fold

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func text(word form) string {
	var b strings.Builder
	for _, x := range word {
		b.WriteRune('a' + rune(x))
	}
	return b.String()
}

func sorted(word form) form { return slices.Sorted(slices.Values(word)) }

// standsFor says from each kind's definition, and not by its rule, whether a form has a word.
func standsFor(f Fold, v, word form) bool {
	matches := func(pattern string) bool { return regexp.MustCompile("^" + pattern + "$").MatchString(text(word)) }
	star := func(s form) string { return "[-" + text(s) + "]*" }
	if len(v) == 0 {
		return len(word) == 0
	}
	pattern := ""
	switch f.Kind {
	case Exact:
		return slices.Equal(v, word)
	case Bag:
		return slices.Equal(v, sorted(word))
	case Counts:
		return !slices.ContainsFunc(slices.Concat(v, word), func(x Letter) bool { return v.count(x) != min(word.count(x), f.N+1) })
	case Set:
		pattern = star(v)
	case Stars:
		for _, s := range v.sets() {
			pattern += star(s)
		}
	case Firsts:
		at := slices.Index(v, divider)
		seen := slices.Clone(v[:at])
		pattern = star(seen)
		for _, x := range v[at+1:] {
			seen = append(seen, x)
			pattern += text(form{x}) + star(seen)
		}
	case Runs:
		for i := 0; i < len(v); i += 2 {
			x := text(v[i : i+1])
			if pattern += strings.Repeat(x, int(-v[i+1])); v[i+1] != -1 {
				pattern += "(" + x + "{" + strconv.Itoa(f.N) + "})*"
			}
		}
	case Pairs:
		for i := 1; i < len(word); i++ {
			if !slices.Contains(v.pairs(), pair{word[i-1], word[i]}) {
				return false
			}
		}
		return len(word) > 0 && word[0] == v[0] && word[len(word)-1] == v[1] && (len(word) == 1) == (len(v) == 2)
	case Ends:
		var marks, shown form
		for i, x := range word {
			if word[:i].count(x) < f.N || !word[i+1:].has(x) {
				shown = append(shown, x)
			} else {
				marks = marks.with(^x)
			}
		}
		return slices.Equal(v, slices.Concat(marks, shown))
	}
	return matches(pattern)
}

var folds = []Fold{{Exact, 100}, {Bag, 100}, {Set, 0}, {Firsts, 0}, {Stars, 0}, {Pairs, 0},
	{Ends, 1}, {Ends, 2}, {Runs, 1}, {Runs, 3}, {Counts, 1}, {Counts, 2}}

// After any appends and takes, with any messages deferred, every value that has the real word
// leads to one that has the new real word.
func TestValuesFollowTheRealWord(t *testing.T) {
	for _, f := range folds {
		t.Run(f.String(), func(t *testing.T) {
			random, table, takes := rand.New(rand.NewPCG(1, 1)), NewTable(f, nil), 0
			for range 400 {
				var word form
				v, letters, eager := Empty, 1+random.IntN(4), 2+random.IntN(3)
				for step := 0; step < 25 && v != Full; step++ {
					var deferred Letters
					for random.IntN(3) == 0 {
						deferred = deferred.With(Letter(random.IntN(letters)))
					}
					at := word.next(deferred)
					if at < 0 && !table.Quiet(v, deferred) {
						t.Fatalf("%v has %q, but is not quiet", table.entries[v].form, text(word))
					}
					before, was := table.entries[v].form, text(word)
					var next []Value
					if at < 0 || random.IntN(eager) > 0 {
						x := Letter(random.IntN(letters))
						word, next = append(word, x), []Value{table.Put(v, []Letter{x})}
					} else {
						if i := random.IntN(len(word)); (f.Kind == Bag || f.Kind == Counts) && !deferred.Has(word[i]) {
							at = i
						}
						for _, taking := range table.Takings(v, deferred) {
							if taking.Letter == word[at] {
								next = append(next, taking.Left)
							}
						}
						word, takes = word.without(at), takes+1
					}
					next = slices.DeleteFunc(next, func(v Value) bool { return v != Full && !standsFor(f, table.entries[v].form, word) })
					if len(next) == 0 {
						t.Fatalf("%v has %q, but nothing that it leads to has %q", before, was, text(word))
					}
					v = next[random.IntN(len(next))]
				}
			}
			if takes < 1000 {
				t.Errorf("only %d takes were tried", takes)
			}
		})
	}
}

func TestFoldsHaveFinitelyManyValues(t *testing.T) {
	for _, f := range folds[2:] {
		table := NewTable(f, nil)
		for v := Empty; int(v) < table.Len(); v++ {
			if v > 100_000 {
				t.Fatalf("%v does not close", f)
			}
			table.Put(v, []Letter{0})
			table.Put(v, []Letter{1})
			table.Takings(v, "")
		}
	}
}

// Each fold rules out something, or it could prove nothing.
func TestWhatMayComeNext(t *testing.T) {
	for _, c := range []struct {
		fold         Fold
		put, taken   string
		next         string
		mayBeEmptied bool
	}{
		{Fold{Set, 0}, "aab", "b", "ab", true},
		{Fold{Stars, 0}, "aabc", "b", "bc", true},
		{Fold{Firsts, 0}, "abac", "a", "ab", false},
		{Fold{Pairs, 0}, "abcabc", "a", "b", false},
		{Fold{Ends, 1}, "aaaab", "a", "a", false},
		{Fold{Runs, 3}, "aaaaaab", "aaaa", "a", false},
		{Fold{Counts, 1}, "abbb", "a", "b", false},
	} {
		table, values := NewTable(c.fold, nil), []Value{Empty}
		for _, r := range c.put {
			values[0] = table.Put(values[0], []Letter{letter(r)})
		}
		var next form
		empty := false
		for _, r := range c.taken + "." {
			var left []Value
			next, empty = nil, false
			for _, v := range values {
				empty = empty || table.Quiet(v, "")
				for _, taking := range table.Takings(v, "") {
					if next = next.with(taking.Letter); taking.Letter == letter(r) {
						left = append(left, taking.Left)
					}
				}
			}
			values = left
		}
		if text(next) != c.next || empty != c.mayBeEmptied {
			t.Errorf("%v of %q less %q: next %q, empty %v; want %q, %v", c.fold, c.put, c.taken, text(next), empty, c.next, c.mayBeEmptied)
		}
	}
}

func letter(r rune) Letter { return Letter(r - 'a') }
