package read

import (
	"strings"

	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/internal/work"
)

type format uint8

const (
	empty format = iota
	language
	automata
	sessionTypes
	channels // SCM
	graphs   // Graphviz
)

func (f format) String() string {
	return [...]string{"nothing", "a model in symsync's language", "communicating automata", "session types", "an SCM system", "a role automaton"}[f]
}

// Whichever marks start a file's comments, it goes to its own reader, which knows the right ones.
var (
	lineMarks = []string{"--", "//", "#", "–", "—"}
	nesting   = &scan.Comments{Line: lineMarks, Nest: true}
	flat      = &scan.Comments{Line: lineMarks}
)

// formatOf goes by the first tokens. Where those are wrong in any format, it picks the reader
// whose error will help most.
func formatOf(meter *work.Meter, file *source.File) format {
	s, other := scan.Start(meter, file, nesting), scan.Start(meter, file, flat)
	switch {
	case s.Rest() == "":
		return empty
	case s.At("."):
		return automata
	}
	isSCM := startsSCM(other)
	first := s.Name()
	switch {
	case first.Text != "" && s.At(":") && !(isSCM && strings.EqualFold(first.Text, "parameters")):
		return sessionTypes
	case isSCM:
		return channels
	case startsGraph(other):
		return graphs
	}
	switch guess := declared(meter, file); {
	case guess != empty:
		return guess
	case first.Text != "" && s.Name().Text != "" && (s.At("!") || s.At("?")):
		return sessionTypes // without its colon
	}
	return language
}

func startsSCM(s scan.Scanner) bool {
	switch strings.ToLower(s.Name().Text) {
	case "scm", "automaton", "nb_channels":
		return true
	case "parameters": // which could also be a role
		next := ""
		if s.Accept(":") {
			next = s.Name().Text
		}
		return (next == "real" || next == "int" || next == "automaton") && s.PeekName() != ""
	}
	return false
}

func startsGraph(s scan.Scanner) bool {
	first := s.Name().Text
	if strings.EqualFold(first, "strict") {
		first = s.Name().Text
	}
	return strings.EqualFold(first, "digraph")
}

// declared goes by the words that start the lines outside comments, and gives empty if none tells.
func declared(meter *work.Meter, file *source.File) format {
	found := empty
	for line := range code(meter, file) {
		word := line.Text[:1+scan.NameLength(line.Text[1:])]
		switch {
		case word == "process":
			return language
		case word == ".outputs", word == ".marking":
			found = automata
		case word == "nb_channels", word == "automaton" && found == empty:
			found = channels
		case word == "digraph" && found == empty:
			found = graphs
		}
	}
	return found
}
