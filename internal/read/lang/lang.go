// Package lang compiles the modelling language of docs/language.md to communicating automata.
//
// The work has three stages: syntax parses the text, check lowers it to a typed program, and
// expand runs that program to find each process's local states, as a search asks for them.
package lang

import (
	"context"

	"symsync/internal/process"
	"symsync/internal/read/lang/check"
	"symsync/internal/read/lang/expand"
	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/source"
)

// Compile turns a text into a model. The defines replace the values of top-level constants.
// Its error is the context's cause, or one or more *source.Error joined.
func Compile(ctx context.Context, file *source.File, defines map[string]string) (*process.Model, error) {
	model, err := syntax.Parse(ctx, file)
	if err != nil {
		return nil, err
	}
	meter := program.NewMeter(ctx)
	checked, err := check.Model(meter, file, model, defines)
	if err != nil {
		return nil, err
	}
	return expand.Model(meter, checked)
}
