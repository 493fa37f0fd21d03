package explain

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
	if len(items) > longestList {
		items = append(items[:longestList-1:longestList-1], fmt.Sprint(len(items)-longestList+1, " more"))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// sentences writes one for each item, up to mostDetails.
func sentences[T any](items []T, sentence func(T) string) []string {
	var all []string
	for i, item := range items {
		if i == mostDetails-1 && len(items) > mostDetails {
			return append(all, fmt.Sprintf("And %d more.", len(items)-i))
		}
		all = append(all, sentence(item))
	}
	return all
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
