package words

import (
	"fmt"
	"strings"
)

// A list or a set of sentences longer than these is cut, since nobody reads on.
const (
	longestList = 6
	mostDetails = 12
)

// List joins items as prose does: "a, b and c", or "a, b and 7 more".
func List(items []string, conjunction string) string {
	return listOf(items, func(s string) string { return s }, conjunction)
}

// listOf names only the items that it shows.
func listOf[T any](all []T, name func(T) string, conjunction string) string {
	items := firstOf(all, longestList, name, "%d more")
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// sentences writes one for each item, up to mostDetails.
func sentences[T any](items []T, sentence func(T) string) []string {
	return firstOf(items, mostDetails, sentence, "And %d more.")
}

// firstOf words at most limit items, the last of which may count the rest.
func firstOf[T any](items []T, limit int, word func(T) string, rest string) []string {
	var words []string
	for i, item := range items {
		if i == limit-1 && len(items) > limit {
			return append(words, fmt.Sprintf(rest, len(items)-i))
		}
		words = append(words, word(item))
	}
	return words
}

// distinct names the items, each name once, in order.
func distinct[T any](items []T, name func(T) string) []string {
	var names []string
	seen := map[string]bool{}
	for _, item := range items {
		if n := name(item); !seen[n] {
			seen[n] = true
			names = append(names, n)
		}
	}
	return names
}
