package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"syscall"

	"golang.org/x/term"

	"symsync/internal/show/report"
)

// Text is laid out for this many columns, and on a terminal for its own within these bounds.
const (
	usualWidth = 80
	leastWidth = 60
	mostWidth  = 120
)

// terminalWidth is 0 unless the file is a terminal that can do more than print lines.
func terminalWidth(file *os.File) int {
	if !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return usualWidth
}

func (s *settings) terminal() report.Terminal {
	t := report.Terminal{Width: usualWidth, Verbose: s.verbose}
	if width := terminalWidth(os.Stdout); width > 0 {
		// The old Windows console prints colour codes as text; its successors set one of these.
		knowsColour := runtime.GOOS != "windows" || os.Getenv("WT_SESSION")+os.Getenv("TERM")+os.Getenv("TERM_PROGRAM") != ""
		t.Width, t.Colour = min(max(width, leastWidth), mostWidth), knowsColour && os.Getenv("NO_COLOR") == ""
	}
	return t
}

// inputAndReports finds what is wrong with any path, before the work starts.
func (s *settings) inputAndReports() (*input, []*report.File, error) {
	in, err := s.input()
	if err != nil {
		return nil, nil, err
	}
	var files []*report.File
	for _, name := range s.reports {
		file, err := report.NewFile(name, in.info)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, file)
	}
	return in, files, nil
}

// deliver writes the reports, and prints the findings or the result behind them. No failure holds up the rest.
func (s *settings) deliver(result any, findings *report.Findings, files []*report.File) (exitCode, error) {
	var failures []error
	for _, file := range files {
		failures = append(failures, file.Write(findings))
	}
	var out bytes.Buffer
	if s.json {
		encoder := json.NewEncoder(&out)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		failures = append(failures, encoder.Encode(result))
	} else {
		failures = append(failures, s.terminal().Write(&out, findings))
	}
	return exitCodes[findings.Verdict], errors.Join(append(failures, emit(out.Bytes()))...)
}

// emit prints to standard output. A reader that has had enough, such as head, is no error.
func emit(output []byte) error {
	const windowsPipeClosed = syscall.Errno(232)
	_, err := os.Stdout.Write(output)
	if err == nil || errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && errors.Is(err, windowsPipeClosed) {
		return nil
	}
	return fmt.Errorf("cannot write the output: %w", errors.Unwrap(err))
}
