// Benchmarks makes every figure of docs/benchmarks.md, which also gives the method. Start it with
// scripts/bench.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/dustin/go-humanize"
)

type settings struct {
	root, symsync, older string
	results              string
	sections             []section
	sides                []side // those to measure
	limit                time.Duration
	memory               uint64
	repeats              int
	optimise             string // gcc's flag
	buildLimit           time.Duration
	update               bool
}

// shortLimit is for all runs but those that seek a rival's largest size.
func (s *settings) shortLimit() time.Duration { return s.limit / 4 }

func main() {
	s, err := parseArguments(os.Args[1:])
	if errors.Is(err, flag.ErrHelp) {
		return
	}
	if err == nil {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		err = run(ctx, s, os.Stdout, os.Stderr)
		stop()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseArguments(args []string) (*settings, error) {
	s := &settings{optimise: "-O2"}
	var all []string
	for _, section := range sections {
		all = append(all, section.name)
	}
	flags := flag.NewFlagSet("scripts/bench", flag.ContinueOnError)
	flags.StringVar(&s.root, "root", ".", "the repository's `folder`")
	flags.StringVar(&s.symsync, "symsync", "symsync", "the `binary` to measure")
	flags.StringVar(&s.older, "older", "", "an older symsync `binary`, the rival in the section exchanges")
	only := flags.String("only", strings.Join(all, ","), "this `list` of sections")
	measure := flags.String("measure", "both", "whose runs to make: rivals, ours, both or none; the rest come from -results")
	flags.StringVar(&s.results, "results", "", "the `file` that keeps the results (default dist/benchmarks.json)")
	flags.DurationVar(&s.limit, "limit", time.Minute, "the time within which Spin and explicit must finish a size; all other runs get a quarter")
	flags.DurationVar(&s.buildLimit, "build", 20*time.Second, "the time limit of each step that makes Spin's verifier")
	memory := flags.String("memory", "8GB", "the memory limit of a run, as a `size`")
	flags.IntVar(&s.repeats, "repeats", 5, "how often to run what is quick")
	flags.BoolVar(&s.update, "update", false, "rewrite those sections of docs/benchmarks.md, and their plots")
	err := flags.Parse(args)
	if err != nil {
		return nil, err
	}
	if flags.NArg() > 0 {
		return nil, fmt.Errorf("%q is no flag; choose sections with -only", flags.Arg(0))
	}
	if s.memory, err = humanize.ParseBytes(*memory); err != nil {
		return nil, fmt.Errorf("-memory: %w", err)
	}
	if s.limit <= 0 || s.buildLimit <= 0 || s.memory == 0 || s.repeats < 1 {
		return nil, errors.New("-limit, -build, -memory and -repeats must be above 0")
	}
	for name := range strings.SplitSeq(*only, ",") {
		if !slices.Contains(all, name) {
			return nil, fmt.Errorf("-only: %q is none of %v", name, all)
		}
		s.sections = append(s.sections, sections[slices.Index(all, name)])
	}
	var known bool
	if s.sides, known = map[string][]side{"rivals": {rivals}, "ours": {ours}, "both": {rivals, ours}, "none": nil}[*measure]; !known {
		return nil, fmt.Errorf("-measure: %q is none of rivals, ours, both and none", *measure)
	}
	if s.results == "" {
		s.results = filepath.Join(s.root, "dist", "benchmarks.json")
	}
	return s, s.locate()
}

// locate makes the paths absolute, since runs start in a scratch folder.
func (s *settings) locate() (err error) {
	for _, binary := range []*string{&s.symsync, &s.older} {
		if *binary != "" && err == nil {
			if *binary, err = exec.LookPath(*binary); err == nil {
				*binary, err = filepath.Abs(*binary)
			}
		}
	}
	if err == nil {
		s.root, err = filepath.Abs(s.root)
	}
	return err
}

func run(ctx context.Context, s *settings, out, progress io.Writer) error {
	record, err := loadRecord(s.results)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "symsync-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	var problems []error
	for _, section := range s.sections {
		b := &bench{settings: s, ctx: ctx, scratch: scratch, progress: progress, record: record}
		f := b.fill(section)
		fmt.Fprintf(out, "## %s\n\n%s\n%s\n", section.name, f.table, b.setup())
		err := b.err()
		if err == nil && s.update {
			err = updateDocs(s.root, section.name, f, b.setup())
		}
		if problems = append(problems, err); ctx.Err() != nil {
			break
		}
	}
	return errors.Join(problems...)
}
