// Benchmarks runs symsync's engines, ABC and Spin on the same models, and holds their answers
// against one another. Start it with scripts/bench; docs/benchmarks.md gives the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/dustin/go-humanize"
)

type settings struct {
	root, symsync string
	cases         []benchCase
	tools         []tool
	limits        limits
	longest       time.Duration
	repeats       int
	plot          string
	update        bool
}

func main() {
	s, err := parseArguments(os.Args[1:])
	if errors.Is(err, flag.ErrHelp) {
		return
	}
	if err == nil {
		err = run(s)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseArguments(args []string) (*settings, error) {
	s := &settings{}
	flags := flag.NewFlagSet("scripts/bench [flags] [MODEL...]", flag.ContinueOnError)
	flags.StringVar(&s.root, "root", ".", "the repository's `folder`")
	flags.StringVar(&s.symsync, "symsync", "symsync", "the `binary` to measure")
	pattern := flags.String("cases", "", "run the cases whose names, such as commit/8 or paper/osr, match this `regexp`")
	names := flags.String("tools", "bdd,bmc,explicit,pdr,spin", "run this `list` of tools")
	flags.DurationVar(&s.limits.time, "limit", 10*time.Second, "the time limit of a run")
	flags.DurationVar(&s.longest, "longest", 2*time.Minute, "the most time that a target may ask for in place of -limit")
	memory := flags.String("memory", "4GB", "the memory limit of a run, as a `size`")
	flags.IntVar(&s.repeats, "repeats", 5, "how often to run what is quick")
	flags.StringVar(&s.plot, "plot", "", "write the plot to this SVG `file` (default dist/benchmarks.svg)")
	flags.BoolVar(&s.update, "update", false, "rewrite the figures in docs/benchmarks.md and docs/benchmarks.svg")
	err := flags.Parse(args)
	if err != nil {
		return nil, err
	}
	if s.limits.memory, err = humanize.ParseBytes(*memory); err != nil {
		return nil, fmt.Errorf("-memory: %w", err)
	}
	if s.limits.time <= 0 || s.limits.memory == 0 || s.repeats < 1 {
		return nil, errors.New("-limit, -memory and -repeats must be above 0")
	}
	if s.plot == "" {
		s.plot = filepath.Join(s.root, "dist", "benchmarks.svg")
	}
	if s.tools, err = selectTools(strings.Split(*names, ",")); err != nil {
		return nil, err
	}
	s.cases, err = selectCases(s.root, *pattern, flags.Args())
	return s, err
}

func selectTools(names []string) ([]tool, error) {
	for _, name := range names {
		if !slices.Contains(allTools, tool(name)) {
			return nil, fmt.Errorf("-tools: %q is none of %v", name, allTools)
		}
	}
	if slices.Contains(names, string(pdr)) && !slices.Contains(names, string(bdd)) {
		return nil, errors.New("-tools: pdr needs bdd, which finds its k")
	}
	return slices.DeleteFunc(slices.Clone(allTools), func(t tool) bool { return !slices.Contains(names, string(t)) }), nil
}

// selectCases leaves out the built-in cases if there are files and no pattern.
func selectCases(root, pattern string, files []string) (cases []benchCase, err error) {
	if pattern != "" || len(files) == 0 {
		wanted, err := regexp.Compile(pattern)
		if err != nil {
			return nil, fmt.Errorf("-cases: %w", err)
		}
		cases = slices.DeleteFunc(builtInCases(root), func(c benchCase) bool { return !wanted.MatchString(c.name) })
		if len(cases) == 0 {
			return nil, fmt.Errorf("-cases: no name matches %q", pattern)
		}
	}
	for _, file := range files {
		if _, err := os.Stat(file); err != nil {
			return nil, err
		}
		cases = append(cases, benchCase{name: filepath.Base(file), file: file})
	}
	return cases, nil
}

func run(s *settings) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if s.update {
		// Bad markers should not cost a quarter of an hour.
		if _, err := updatedPage(s.root, ""); err != nil {
			return err
		}
	}
	scratch, err := os.MkdirTemp("", "symsync-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := &bench{settings: s, scratch: scratch}
	setup := b.describe(ctx)
	rows := b.runAll(ctx, os.Stderr, b.measure)
	figures, picture := setup+tables(s.tools, rows), plot(s.tools, rows)
	fmt.Print(figures)
	if err := errors.Join(writeFile(s.plot, picture), context.Cause(ctx), problems(rows)); err != nil || !s.update {
		return err
	}
	return updateDocs(s.root, figures, picture)
}
