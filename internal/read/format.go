package read

import (
	"strings"

	"symsync/internal/read/kmc"
	"symsync/internal/read/source"
)

type format uint8

const (
	empty format = iota
	language
	automata
	sessionTypes
)

// formatOf goes by the first token. Where that is wrong in any format, it picks the reader
// whose error will help most.
func formatOf(file *source.File) format {
	s := kmc.Scan(file)
	for strings.HasPrefix(s.Rest(), "//") || strings.HasPrefix(s.Rest(), "#") || strings.HasPrefix(s.Rest(), "–") || strings.HasPrefix(s.Rest(), "—") {
		line, _, _ := strings.Cut(s.Rest(), "\n")
		s.Take(len(line))
	}
	switch {
	case s.Rest() == "":
		return empty
	case s.Accept("."):
		return automata
	}
	first := s.Name()
	switch {
	case first.Text != "" && s.Accept(":"):
		return sessionTypes
	case declares(file, "process"):
		return language
	case declares(file, ".outputs"), declares(file, ".marking"):
		return automata
	case first.Text != "" && s.Name().Text != "" && (s.Accept("!") || s.Accept("?")):
		return sessionTypes // without its colon
	}
	return language
}

// declares reports whether some line starts with the word.
func declares(file *source.File, word string) bool {
	for line := range strings.Lines(file.Text) {
		if rest, ok := strings.CutPrefix(strings.TrimLeft(line, " \t"), word); ok && kmc.NameLength(rest) == 0 {
			return true
		}
	}
	return false
}
