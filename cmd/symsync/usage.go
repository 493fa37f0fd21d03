package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"symsync"
	"symsync/internal/show/export"
)

// usageError is a command line that makes no sense.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// The flags that each command takes. An export format adds its own.
var (
	limitFlags  = []string{"timeout", "memory", "progress"}
	modelFlags  = []string{"example", "define"}
	answerFlags = []string{"queues", "k", "report", "json", "verbose"}
	searchFlags = []string{"engine", "method", "quick", "full", "live", "max-k", "depth", "solver", "bound"}

	formats     = []export.Format{export.FSA, export.DOT, export.Promela, export.AIGER, export.DIMACS}
	formatFlags = map[export.Format][]string{
		export.Promela: {"queues", "bound"},
		export.AIGER:   {"queues", "k"},
		export.DIMACS:  {"queues", "k", "depth"},
	}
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
		return s, cmp.Or(only(flags, "symsync examples"), s.takeOne(operands[1:], "name"))
	case word == "trace":
		s.command = checkRun
		if len(operands) == 1 {
			return nil, usagef("name the recorded run, or - for standard input")
		}
		if s.options.Queues == symsync.Unordered {
			return nil, usagef("symsync trace holds a run against mailbox or pairwise queues, since unordered ones demand no order")
		}
		return s, cmp.Or(only(flags, "symsync trace", limitFlags, answerFlags), s.takeOne(operands[1:], "recorded run"))
	case word == "export":
		s.command = exportModel
		if s.format == "" {
			return nil, usagef("export needs --to, with %s", either(formats))
		}
		return s, cmp.Or(only(flags, "symsync export --to "+string(s.format), []string{"to"}, limitFlags, modelFlags, formatFlags[s.format]), s.takeModel(operands[1:]))
	default:
		s.command, s.options.Effort = checkModel, s.effort()
		return s, cmp.Or(only(flags, "a check", limitFlags, modelFlags, answerFlags, searchFlags), s.conflict(), s.takeModel(operands))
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
func only(flags *pflag.FlagSet, command string, allowed ...[]string) (err error) {
	flags.Visit(func(flag *pflag.Flag) {
		if err == nil && !slices.Contains(slices.Concat(allowed...), flag.Name) {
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
	case s.quick && s.full:
		return usagef("--quick stops at the verdict and --full goes on to every answer; give only one of them")
	case o.Method == symsync.ByQueues && o.K+o.MaxK != 0:
		return usagef("-k and --max-k are about exchanges, which --method queues leaves out")
	case o.Method == symsync.ByQueues && o.Engine == symsync.BMC:
		return usagef("--engine bmc unrolls exchanges, which --method queues leaves out")
	case o.Method == symsync.ByExchanges && o.Bound > 0:
		return usagef("--bound is about the search of the queues, which --method exchanges leaves out")
	}
	return nil
}

// effort is brief for a person, who waits for the verdict, and full for a program, which may rely on getting k.
func (s *settings) effort() symsync.Effort {
	switch {
	case s.quick:
		return symsync.Quick
	case s.full || s.json:
		return symsync.Full
	}
	return symsync.Brief
}

func (s *settings) takeModel(operands []string) error {
	s.operands = operands
	switch dash := slices.Index(operands, "-"); {
	case s.example != "" && len(operands) > 0:
		return usagef("give either --example or a file, not both")
	case s.example == "" && len(operands) == 0:
		return usagef("name a model, or - for standard input; or try symsync --example elevator")
	case dash >= 0 && slices.Contains(operands[dash+1:], "-"):
		return usagef("standard input can be read only once")
	}
	return nil
}

func (s *settings) takeOne(operands []string, what string) error {
	if s.operands = operands; len(operands) > 1 {
		return usagef("expected one %s, but got %d: %q", what, len(operands), operands)
	}
	return nil
}
