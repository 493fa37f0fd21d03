// Package names makes names distinct, and finds the one that a misspelling meant.
package names

import (
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"symsync/internal/read/source"
)

// Unique returns the names with a number added to each one that repeats an earlier one.
func Unique(names []string) []string {
	taken := make(map[string]bool, len(names))
	for _, name := range names {
		taken[name] = true
	}
	uses := make(map[string]int, len(names))
	unique := make([]string, len(names))
	for i, name := range names {
		unique[i] = name
		for uses[name]++; uses[name] > 1; uses[name]++ {
			if unique[i] = name + "_" + strconv.Itoa(uses[name]); !taken[unique[i]] {
				taken[unique[i]] = true
				break
			}
		}
	}
	return unique
}

// Suggest ends a message with the known name that is nearest to a misspelt one, if any is near.
func Suggest(word string, known []string) string {
	const longest = 100 // the distance takes quadratic time
	best, least := "", len(word)/3+1
	for _, name := range known {
		if name == "" || max(len(name), len(word)) > longest {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(name)); d < least {
			best, least = name, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + source.Quote(best) + "?"
}
