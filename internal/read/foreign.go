package read

import (
	"iter"
	"regexp"
	"strings"
	"sync"

	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/internal/work"
)

// A foreign format is one that people may take for ours, with a line that gives it away.
type foreign struct {
	name   string
	line   *regexp.Regexp
	advice string
}

var foreignFormats = sync.OnceValue(func() []foreign {
	const rewrite = `write the model in its language (see "symsync examples")`
	starts := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)`) }
	return []foreign{
		{"Promela, the language of Spin", starts(`(active\s*(\[.*\])?\s*)?[dD]?_?proctype\s+\w+\s*\(|mtype\s*(:\s*\w+\s*)?=?\s*(\{|$)|chan\s+\w+.*=\s*\[|(init|never)\s*(\{|$)`), rewrite},
		{"the P language", starts(`(main\s+)?machine\s+\w+\s*(\{|$)|event\s+\w+\s*([;,:]|assert|assume)|spec\s+\w+\s+observes`), rewrite},
		{"TLA+", starts(`-{4,}\s*MODULE\s+\w+\s*-{4,}|EXTENDS\s+\w+|VARIABLES?\s+\w+\s*(,|$)`), rewrite},
		{"a Scribble protocol", starts(`((aux|explicit|nested|global|local)\s+)*protocol\s+\w+\s*([(<]|at\s)|((aux|explicit)\s+)*(global|local)\s+protocol\b`), `save each role with "nuscr --fsm ROLE@PROTOCOL FILE > ROLE.dot", and give it those files`},
		{"an mpstk context", starts(`\w+\s*\[\s*\w+\s*\]\s*:\s*($|μ|rec\b|end\b|\w+\s*(&|⊕|\(\+\)))`), `write each role as a session type, as in "A: B!ask; end"`},
		{"an undirected Graphviz drawing", starts(`(strict\s+)?graph\b[^{]*\{`), `a role's automaton is a "digraph"`},
		{"rich text (RTF)", starts(`\{\\rtf`), "save the model as plain text"},
	}
})

// foreignError names the format of a file that could not be read, if it is a well-known other one.
func foreignError(meter *work.Meter, file *source.File) error {
	if declared(meter, file) != empty {
		return nil
	}
	// The first screens of code are enough, and patterns are slow on megabytes.
	sample := 64 << 10
	for line := range code(meter, file) {
		text := line.Text[:min(len(line.Text), sample)]
		for _, format := range foreignFormats() {
			if format.line.MatchString(text) {
				return &source.Error{File: file.Name, Pos: line.Pos, Message: "this looks like " + format.name + ", which symsync does not read; " + format.advice}
			}
		}
		if sample -= len(text); sample == 0 {
			break
		}
	}
	return nil
}

// code yields each stretch of a line that lies outside comments, whichever format's marks they have.
func code(meter *work.Meter, file *source.File) iter.Seq[scan.Token] {
	return func(yield func(scan.Token) bool) {
		text, pos := file.Text, file.Start()
		for text != "" {
			n := commentLength(text)
			if c := text[0]; n == 0 && (c == ' ' || c == '\t' || c == '\n') {
				n = 1
			} else if n == 0 {
				for n = 1; n < len(text) && text[n] != '\n' && !startsBlock(text[n:]) && !strings.HasPrefix(text[n:], "//"); n++ {
				}
				if !yield(scan.Token{Text: strings.TrimRight(text[:n], " \t"), Pos: pos}) {
					return
				}
			}
			meter.Spend(work.Units(20 + 5*n))
			pos, text = source.After(pos, text[:n]), text[n:]
		}
	}
}

func startsBlock(text string) bool {
	return len(text) > 1 && text[1] == '*' && (text[0] == '/' || text[0] == '(')
}

// commentLength is that of the comment that starts the text, or 0.
func commentLength(text string) int {
	has := func(mark string) bool { return strings.HasPrefix(text, mark) }
	switch {
	case has("----") && strings.HasPrefix(strings.TrimLeft(text, "- "), "MODULE"):
		return 0
	case has("(*)"), has("//"), has("--"), has("#"), has(`\*`): // the first is Scribble's, and the last is TLA+'s
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	case has("/*"):
		if n := strings.Index(text[2:], "*/"); n >= 0 {
			return n + 4
		}
		return len(text)
	case has("(*"):
		for i, depth := 2, 1; i+1 < len(text); i++ {
			if pair := text[i : i+2]; pair == "(*" {
				depth++
			} else if pair == "*)" {
				if depth--; depth == 0 {
					return i + 2
				}
			}
		}
		return len(text)
	}
	return 0
}
