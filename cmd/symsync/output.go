package main

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"runtime"

	"golang.org/x/term"

	"symsync/cmd/symsync/internal/input"
	"symsync/cmd/symsync/internal/output"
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

// inputsAndReports finds what is wrong with any path, before the work starts.
func (s *settings) inputsAndReports() (inputs []*input.Input, reports []*report.File, err error) {
	find, names := input.Find, s.operands
	if s.example != "" {
		find, names = input.Example, []string{s.example}
	}
	var infos []fs.FileInfo
	for _, name := range names {
		in, err := find(name)
		if err != nil {
			return nil, nil, err
		}
		inputs, infos = append(inputs, in), append(infos, in.Info)
	}
	for _, name := range s.reports {
		file, err := report.NewFile(name, infos...)
		if err != nil {
			return nil, nil, err
		}
		reports = append(reports, file)
	}
	return inputs, reports, nil
}

// printer hands a command's findings to its user.
type printer struct {
	*guard
	json     bool
	reports  []*report.File
	text     *report.Stream
	draft    output.Draft // what text has written since the last print
	failures []error
}

func (s *settings) printer(g *guard, reports []*report.File) *printer {
	p := &printer{guard: g, json: s.json, reports: reports}
	p.text = s.terminal().Stream(&p.draft)
	return p
}

// settled prints the verdict while the check goes on.
func (p *printer) settled(findings *report.Findings) {
	p.ticker.Clear()
	p.print(p.text.Settled(findings))
}

// print prints the draft. After a failure it prints no more, since the text would have a hole.
func (p *printer) print(drafting error) {
	if p.failures == nil {
		if err := errors.Join(drafting, emit(p.interrupted, &p.draft)); err != nil {
			p.failures = append(p.failures, err)
		}
	}
}

// deliver writes the reports, and prints the findings or the result behind them. No failure holds up
// the rest. A timeout ends the work and not its answer, so only a signal cuts this short.
func (p *printer) deliver(result any, findings *report.Findings) (exitCode, error) {
	var failures []error
	for _, file := range p.reports {
		failures = append(failures, file.Write(findings))
	}
	if p.json {
		failures = append(failures, emitJSON(p.interrupted, result))
	} else {
		p.print(p.text.Finish(findings))
	}
	return exitCodes[findings.Tone], errors.Join(append(failures, p.failures...)...)
}

func emitJSON(ctx context.Context, result any) error {
	var draft output.Draft
	encoder := json.NewEncoder(&draft)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(result); err != nil {
		return err
	}
	return emit(ctx, &draft)
}

func emit(ctx context.Context, draft *output.Draft) error {
	err := draft.Print(ctx, os.Stdout)
	if errors.Is(err, output.ErrCutShort) {
		return stopError{context.Cause(ctx), "printing, so " + err.Error()}
	}
	return err
}

// say prints the whole of a command that does no work.
func say(text []byte, err error) (exitCode, error) {
	if err != nil {
		return exitRefused, err
	}
	var draft output.Draft
	draft.Write(text)
	return exitSafe, emit(context.Background(), &draft)
}
