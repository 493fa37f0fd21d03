package main

import (
	_ "embed"
	"runtime/debug"
)

//go:embed help.txt
var helpText string

// version is set by release builds, with -ldflags "-X main.version=...".
var version string

func showHelp(*settings) (exitCode, error) { return exitSafe, emit([]byte(helpText)) }

func showVersion(*settings) (exitCode, error) {
	v := version
	if info, ok := debug.ReadBuildInfo(); ok && v == "" {
		v = info.Main.Version
	}
	return exitSafe, emit([]byte("symsync " + v + "\n"))
}
