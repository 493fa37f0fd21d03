// Symsync checks message-passing protocols for safety and liveness, with queues of any length.
// Run it with --help for its commands and flags.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"symsync"
	"symsync/internal/read/source"
	"symsync/internal/show/report"
)

type exitCode int

const (
	exitSafe exitCode = iota
	exitUnsafe
	exitRefused // bad usage, a bad model, or output that cannot be written
	exitUnknown // also an export or a trace that was stopped
	exitBug
)

var exitCodes = map[report.Tone]exitCode{report.Good: exitSafe, report.Bad: exitUnsafe, report.Doubtful: exitUnknown}

func main() {
	// A closed pipe must not kill us: the report and the exit code are still owed.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	code, err := run(os.Args[1:])
	if err != nil {
		code = complain(err)
	}
	os.Exit(int(code))
}

func run(args []string) (code exitCode, err error) {
	defer catch(&err)
	s, err := parseArguments(args)
	if err != nil {
		return exitRefused, err
	}
	return s.command(s)
}

// catch turns a panic into our own error. Left alone it would exit with 2, and blame the model.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v\n%s", symsync.ErrInternal, cause, debug.Stack())
	}
}

func complain(err error) exitCode {
	switch {
	case errors.Is(err, symsync.ErrInternal):
		fmt.Fprintf(os.Stderr, "symsync: %v\nThis is a bug in symsync, not in your model. Please report it, with the model.\n", err)
		return exitBug
	case errors.As(err, new(stopError)):
		fmt.Fprintf(os.Stderr, "symsync: %v\n", err)
		return exitUnknown
	case errors.As(err, new(*symsync.ParseError)), errors.As(err, new(*source.Error)): // it starts with a position, for editors to follow
		fmt.Fprintln(os.Stderr, err)
	case errors.As(err, new(usageError)):
		fmt.Fprintf(os.Stderr, "symsync: %v\nRun symsync --help for the commands and flags.\n", err)
	default:
		fmt.Fprintf(os.Stderr, "symsync: %v\n", err)
	}
	return exitRefused
}
