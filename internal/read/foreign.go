package read

import (
	"regexp"
	"strings"
	"sync"

	"symsync/internal/read/source"
)

// A foreign format is one that people may take for ours, with a line that gives it away.
type foreign struct {
	name string
	line *regexp.Regexp
}

var foreignFormats = sync.OnceValue(func() []foreign {
	starts := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)`) }
	return []foreign{
		{"Promela, the language of Spin", starts(`(active\s*(\[.*\])?\s*)?proctype\s+\w+\s*\(|mtype\s*(:\s*\w+\s*)?=?\s*\{|chan\s+\w+.*=\s*\[|init\s*\{`)},
		{"the P language", starts(`(main\s+)?machine\s+\w+\s*(\{|$)|event\s+\w+\s*([;,:]|assert|assume)|spec\s+\w+\s+observes`)},
		{"SCM, the format of McScM", starts(`(scm|automaton)\s+\w+\s*:`)},
		{"a Graphviz drawing", starts(`(strict\s+)?digraph\b.*\{`)},
		{"rich text (RTF)", starts(`\{\\rtf`)},
	}
})

// foreignError names the format of a file that could not be read, if it is a well-known other one.
func foreignError(file *source.File) error {
	if declares(file, "process") || declares(file, ".outputs") {
		return nil
	}
	// The first screens are enough, and patterns are slow on megabytes.
	const sample = 64 << 10
	var pos source.Pos
	for line := range strings.Lines(file.Text[:min(len(file.Text), sample)]) {
		text := strings.TrimLeft(line, " \t")
		pos = source.Pos{Line: pos.Line + 1, Column: int32(len(line)-len(text)) + 1}
		for _, format := range foreignFormats() {
			if format.line.MatchString(strings.TrimSpace(text)) {
				return file.Errorf(pos, "this looks like %s, which symsync does not read; it reads its own language (see \"symsync examples\"), communicating automata and session types, as plain text", format.name)
			}
		}
	}
	return nil
}
