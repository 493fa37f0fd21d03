package programs

import (
	"iter"
	"regexp"
	"slices"
	"strings"
)

// Shrink cuts down a program for as long as it still fails. Many of the texts that it tries are
// not valid, and fails must answer false for those.
func Shrink(text string, fails func(text string) bool) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	join := func(lines []string) string { return strings.Join(lines, "\n") + "\n" }
	for shrunk := true; shrunk; {
		shrunk = false
		for _, cuts := range []func([]string, int) iter.Seq[[]string]{cutLines, cutWords} {
			for i := 0; i < len(lines); i++ {
				for smaller := range cuts(lines, i) {
					if len(join(smaller)) < len(join(lines)) && fails(join(smaller)) {
						lines, shrunk = smaller, true
						i--
						break
					}
				}
			}
		}
	}
	return join(lines)
}

// cutLines drops line i with the block that it opens, or only the braces of that block.
func cutLines(lines []string, i int) iter.Seq[[]string] {
	indent := func(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }
	end := i + 1
	var body []string
	for ; end < len(lines) && indent(lines[end]) > indent(lines[i]); end++ {
		body = append(body, lines[end][2:])
	}
	after := min(end+1, len(lines))
	if !strings.HasSuffix(lines[i], "{") || strings.Contains(lines[i], "} ") && lines[i][indent(lines[i])] == '}' {
		return slices.Values([][]string{slices.Concat(lines[:i], lines[end:])})
	}
	return slices.Values([][]string{
		slices.Concat(lines[:i], lines[after:]), slices.Concat(lines[:i+1], lines[end:]), slices.Concat(lines[:i], body, lines[after:]),
	})
}

var optional = regexp.MustCompile(` when .* | from \S+ |\b(end|lossy|unfair) | = .*|\(.*\) ?`)

// cutWords drops a clause of line i, or puts something simpler for a part in brackets.
func cutWords(lines []string, i int) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		line := lines[i]
		put := func(start, end int, text string) bool {
			return yield(slices.Concat(lines[:i], []string{line[:start] + text + line[end:]}, lines[i+1:]))
		}
		for _, at := range optional.FindAllStringIndex(line, -1) {
			if !put(at[0], at[1], " ") {
				return
			}
		}
		var open []int
		var groups []string
		for at, c := range line {
			if c == '(' {
				open = append(open, at)
			} else if c == ')' && len(open) > 0 {
				start := open[len(open)-1]
				open = open[:len(open)-1]
				for _, text := range append([]string{"true", "false", "0", "1", "2"}, groups...) {
					if !put(start, at+1, text) {
						return
					}
				}
				groups = append(groups, line[start:at+1])
			}
		}
	}
}
