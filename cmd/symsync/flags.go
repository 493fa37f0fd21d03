package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"symsync"
	"symsync/internal/show/export"
)

// settings is a command line, understood.
type settings struct {
	command  func(*settings) (exitCode, error)
	operands []string // files, or for `examples` a name
	options  symsync.Options
	defines  map[string]string
	example  string
	format   export.Format
	reports  []string
	timeout  time.Duration
	quick    bool
	full     bool
	json     bool
	verbose  bool
	progress bool
	help     bool
	version  bool
}

// flagSet declares the flags. They have no usage texts, since help.txt describes them.
func (s *settings) flagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("symsync", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Func("engine", "", oneOf(&s.options.Engine, symsync.BDD, symsync.BMC, symsync.Explicit))
	flags.Func("queues", "", oneOf(&s.options.Queues, symsync.Mailbox, symsync.Pairwise, symsync.Unordered))
	flags.Func("method", "", oneOf(&s.options.Method, symsync.ByExchanges, symsync.ByQueues))
	flags.Func("to", "", oneOf(&s.format, formats...))
	flags.FuncP("k", "k", "", positive(&s.options.K))
	flags.Func("max-k", "", positive(&s.options.MaxK))
	flags.Func("depth", "", positive(&s.options.Depth))
	flags.Func("bound", "", positive(&s.options.Bound))
	flags.Func("solver", "", name(&s.options.Solver))
	flags.Func("example", "", name(&s.example))
	flags.FuncP("define", "D", "", s.define)
	flags.Func("timeout", "", s.setTimeout)
	flags.Func("memory", "", s.setMemory)
	flags.StringArrayVar(&s.reports, "report", nil, "")
	flags.BoolVar(&s.quick, "quick", false, "")
	flags.BoolVar(&s.full, "full", false, "")
	flags.BoolVar(&s.options.Live, "live", false, "")
	flags.BoolVar(&s.json, "json", false, "")
	flags.BoolVar(&s.progress, "progress", false, "")
	flags.BoolVar(&s.version, "version", false, "")
	flags.BoolVarP(&s.verbose, "verbose", "v", false, "")
	flags.BoolVarP(&s.help, "help", "h", false, "")
	return flags
}

func oneOf[T ~string](target *T, choices ...T) func(string) error {
	return func(text string) error {
		if *target = T(text); slices.Contains(choices, *target) {
			return nil
		}
		return errors.New(either(choices))
	}
}

// either reads "a, b or c".
func either[T ~string](choices []T) string {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

func positive(target *int) func(string) error {
	return func(text string) error {
		n, err := strconv.ParseInt(text, 10, 32)
		if *target = int(n); err != nil || n < 1 {
			return errors.New("a whole number from 1 to 2147483647")
		}
		return nil
	}
}

func name(target *string) func(string) error {
	return func(text string) error {
		if *target = text; text == "" {
			return errors.New("a name")
		}
		return nil
	}
}

func (s *settings) define(text string) error {
	constant, value, _ := strings.Cut(text, "=")
	constant, value = strings.TrimSpace(constant), strings.TrimSpace(value)
	if constant == "" || value == "" {
		return errors.New("NAME=VALUE")
	}
	if old, set := s.defines[constant]; set && old != value {
		return fmt.Errorf("one value for %s, which is already %s", constant, old)
	}
	s.defines[constant] = value
	return nil
}

func (s *settings) setTimeout(text string) (err error) {
	if s.timeout, err = time.ParseDuration(text); err != nil || s.timeout <= 0 {
		return errors.New("a time with its unit, such as 30s or 5m")
	}
	return nil
}

func (s *settings) setMemory(text string) (err error) {
	// Less than a megabyte is a number whose unit was forgotten.
	if s.options.Memory, err = humanize.ParseBytes(text); err != nil || s.options.Memory < humanize.MByte {
		return errors.New("a size of 1MB or more with its unit, such as 500MB or 4GiB")
	}
	return nil
}
