package main

import (
	_ "embed"
	"runtime/debug"

	"symsync/cmd/symsync/internal/input"
)

//go:embed help.txt
var helpText string

// version is set by release builds, with -ldflags "-X main.version=...".
var version string

func showHelp(*settings) (exitCode, error) { return say([]byte(helpText), nil) }

func showVersion(*settings) (exitCode, error) {
	v := version
	if info, ok := debug.ReadBuildInfo(); ok && v == "" {
		v = info.Main.Version
	}
	return say([]byte("symsync "+v+"\n"), nil)
}

func showExamples(s *settings) (exitCode, error) {
	if len(s.operands) > 0 {
		return say(input.ExampleText(s.operands[0]))
	}
	return say(input.Catalogue())
}
