// Package read reads a model in any format, which it tells by the content and never by the name.
package read

import (
	"context"
	"maps"
	"slices"

	"github.com/dustin/go-humanize"

	"symsync/internal/process"
	"symsync/internal/read/fsa"
	"symsync/internal/read/lang"
	"symsync/internal/read/limits"
	"symsync/internal/read/session"
	"symsync/internal/read/source"
	"symsync/ir"
)

// System reads a model. The name is for messages, and defines override the model's constants.
func System(ctx context.Context, name string, data []byte, defines map[string]string) (*process.Model, error) {
	if len(data) > limits.FileBytes {
		return nil, &source.Error{File: name, Message: "the file is too large: the limit is " + humanize.IBytes(limits.FileBytes)}
	}
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	var model *process.Model
	format := formatOf(file)
	switch format {
	case empty:
		return nil, file.Errorf(source.Pos{}, "there is no model here: the file is empty, or has only comments")
	case automata:
		model, err = tabled(fsa.Read(file))
	case sessionTypes:
		model, err = tabled(session.Read(file))
	default:
		model, err = lang.Compile(ctx, file, defines)
	}
	if err != nil {
		if foreign := foreignError(file); foreign != nil {
			return nil, foreign
		}
		return nil, err
	}
	if format != language && len(defines) > 0 {
		return nil, file.Errorf(source.Pos{}, "cannot set %s: automata and session types have no constants", slices.Min(slices.Collect(maps.Keys(defines))))
	}
	return model, nil
}

func tabled(sys *ir.System, err error) (*process.Model, error) {
	if err != nil {
		return nil, err
	}
	return process.FromTables(sys), nil
}
