// Package check resolves the names of a model, checks its types, and lowers it to a program.
package check

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
	"symsync/ir"
)

// Values, types, messages, functions and processes have a namespace each, as do the states of one process.
// So an enum member and a state can both be called Committed.
type checker struct {
	syntax.Errors
	model   *syntax.Model
	out     *program.Program
	machine program.Machine // computes constants
	copies  int             // instructions written out for always handlers and calls
	meter   *program.Meter
	defines map[string]string
	last    source.Pos // of the last expression met, in case the work runs out

	globals   namespace[*global]
	types     namespace[*namedType]
	messages  namespace[*program.Message]
	families  namespace[*family]
	functions namespace[*function]
	depth     int // of the expressions and types being resolved, through the declarations that they name
	scope
}

// Model checks a parsed file. The defines replace the values of its constants.
func Model(meter *program.Meter, file *source.File, model *syntax.Model, defines map[string]string) (*program.Program, error) {
	c := &checker{
		Errors: syntax.Errors{File: file}, out: &program.Program{File: file}, meter: meter, defines: defines,
		model: model, machine: program.Machine{Meter: meter}, functions: namespace[*function]{},
		globals: namespace[*global]{}, types: namespace[*namedType]{}, messages: namespace[*program.Message]{}, families: namespace[*family]{},
	}
	err := program.Run(func() {
		c.declareGlobals(model)
		c.declareMessages(model.Messages)
		families := c.declareFamilies(model.Processes)
		for _, decl := range model.Functions {
			c.callee(decl.Name)
		}
		for _, f := range families {
			c.lower(f)
		}
		c.claims(model.Claims)
	})
	if excess, ok := errors.AsType[program.Excess](err); ok {
		c.Add(c.last, "the model %s", excess)
	} else if err != nil {
		return nil, err
	}
	if len(model.Processes) == 0 {
		c.Add(source.Pos{}, "the model has no process; declare one with `process Name { state Start { } }`")
	}
	return c.out, c.Err()
}

// namespace holds the declarations of one kind.
type namespace[T any] map[string]declared[T]

type declared[T any] struct {
	pos   source.Pos
	value T
}

func (n namespace[T]) declare(c *checker, name *syntax.Name, value T) {
	if old, ok := n[name.Text]; ok {
		c.clash(name, old.pos)
		return
	}
	n[name.Text] = declared[T]{name.Pos, value}
}

// find looks a name up, or reports that there is no such thing.
func (n namespace[T]) find(c *checker, what string, name *syntax.Name) (T, bool) {
	found, ok := n[name.Text]
	if !ok && !c.Full() {
		c.unknown(what, name, n.list())
	}
	return found.value, ok
}

func (n namespace[T]) has(name string) bool {
	_, ok := n[name]
	return ok
}

func (n namespace[T]) list() []string { return slices.Sorted(maps.Keys(n)) }

func (c *checker) clash(name *syntax.Name, old source.Pos) {
	first, second := old, name.Pos
	if syntax.ComparePos(first, second) > 0 && c.family == nil && !c.inClaim {
		first, second = second, first
	}
	c.Add(second, "`%s` is already declared on line %d; choose another name", name.Text, first.Line)
}

func (c *checker) unknown(what string, name *syntax.Name, candidates []string) {
	c.meter.Spend(len(candidates))
	hint := syntax.Suggest(name.Text, candidates)
	if other := c.otherMeaning(name.Text); other != "" {
		hint = fmt.Sprintf(": `%s` is %s%s", name.Text, other, hint)
	} else if what == "process" && impliesAProcess(name.Text, candidates) {
		c.Add(name.Pos, "`%s` is no process; name one, as in `Client[c]`, where `on Request from Client[c]` makes c the sender's index", name.Text)
		return
	}
	c.Add(name.Pos, "there is no %s named `%s`%s", what, name.Text, hint)
}

// impliesAProcess recognizes a word of other languages, unless it is a process's name in another case.
func impliesAProcess(word string, processes []string) bool {
	return (word == "sender" || word == "this") && !slices.ContainsFunc(processes, func(name string) bool { return strings.EqualFold(name, word) })
}

func (c *checker) otherMeaning(name string) string {
	switch {
	case c.locals.has(name) && c.family != nil && c.locals[name].value == c.family.Self:
		return fmt.Sprintf("this process's index, and the process is `%s[%s]`", c.family.Name, name)
	case c.locals.has(name) || c.globals.has(name):
		return "a value"
	case c.types.has(name):
		return "a type"
	case c.families.has(name):
		return "a process"
	case c.messages.has(name):
		return "a message"
	case c.functions.has(name) || c.family != nil && c.family.functions.has(name):
		return "a function"
	case c.family != nil && c.family.states.has(name):
		return "a state"
	}
	return ""
}

func (c *checker) text(n syntax.Node) string { return syntax.Excerpt(c.File, n.Where()) }

func (c *checker) part(kind ir.PartKind, name string, pos source.Pos) ir.PartID {
	c.meter.Spend(len(name))
	c.out.Parts = append(c.out.Parts, ir.Part{Kind: kind, Name: name, Pos: pos})
	return ir.PartID(len(c.out.Parts) - 1)
}
