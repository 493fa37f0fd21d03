package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"symsync"
	"symsync/internal/show/words"
)

// usageError is a command line that makes no sense.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// The flags that each command takes. An export format adds its own.
var (
	checkFlags  = []string{"example", "define", "engine", "queues", "k", "max-k", "depth", "solver", "bound", "timeout", "memory", "report", "json", "verbose", "progress"}
	traceFlags  = []string{"queues", "k", "report", "json", "verbose"}
	exportFlags = []string{"example", "define", "to"}
)

func parseArguments(args []string) (*settings, error) {
	s := &settings{defines: map[string]string{}}
	flags := s.flagSet()
	if err := flags.Parse(args); err != nil {
		if bad, ok := errors.AsType[*pflag.InvalidValueError](err); ok && bad.GetFlag().Value.Type() != "bool" {
			return nil, usagef("%s takes %v, not %q", spelling(bad.GetFlag()), bad.Unwrap(), bad.GetValue())
		}
		return nil, usageError(err.Error())
	}
	operands, word := flags.Args(), flags.Arg(0)
	if flags.ArgsLenAtDash() == 0 {
		word = "" // after --, even "trace" is a file
	}
	switch {
	case s.help || word == "help":
		s.command = showHelp
	case s.version:
		s.command = showVersion
	case word == "examples":
		s.command = showExamples
		return s, cmp.Or(only(flags, "symsync examples", nil), s.takeOperand(operands[1:], "name"))
	case word == "trace":
		s.command = checkRun
		if len(operands) == 1 {
			return nil, usagef("name the recorded run, or - for standard input")
		}
		return s, cmp.Or(only(flags, "symsync trace", traceFlags), s.takeOperand(operands[1:], "recorded run"))
	case word == "export":
		s.command = export
		if s.format == "" {
			return nil, usagef("export needs --to, with %s", words.List(exportNames(), "or"))
		}
		return s, cmp.Or(only(flags, "symsync export --to "+s.format, slices.Concat(exportFlags, exporterOf(s.format).flags)), s.takeModel(operands[1:]))
	default:
		s.command = checkModel
		return s, cmp.Or(only(flags, "a check", checkFlags), s.conflict(), s.takeModel(operands))
	}
	return s, nil
}

func spelling(flag *pflag.Flag) string {
	if flag.Name == "k" || flag.Name == "define" {
		return "-" + flag.Shorthand
	}
	return "--" + flag.Name
}

// only refuses the flags that a command would ignore.
func only(flags *pflag.FlagSet, command string, allowed []string) (err error) {
	flags.Visit(func(flag *pflag.Flag) {
		if err == nil && !slices.Contains(allowed, flag.Name) {
			err = usagef("%s does not apply to %s", spelling(flag), command)
		}
	})
	return err
}

func (s *settings) conflict() error {
	switch o := s.options; {
	case o.K > 0 && o.MaxK > 0:
		return usagef("-k checks one k and --max-k limits the search for the least; give only one of them")
	case o.Depth > 0 && o.Engine != symsync.BMC:
		return usagef("--depth needs --engine bmc")
	case o.Solver != "" && o.Engine != symsync.BMC:
		return usagef("--solver needs --engine bmc")
	}
	return nil
}

func (s *settings) takeModel(operands []string) error {
	switch {
	case s.example != "" && len(operands) > 0:
		return usagef("give either --example or a file, not both")
	case s.example == "" && len(operands) == 0:
		return usagef("name a model, or - for standard input; or try symsync --example elevator")
	}
	return s.takeOperand(operands, "model")
}

func (s *settings) takeOperand(operands []string, what string) error {
	if len(operands) > 1 {
		return usagef("expected one %s, but got %d: %q", what, len(operands), operands)
	}
	if len(operands) == 1 {
		s.operand = operands[0]
	}
	return nil
}
