// Package read reads a model in any format, which it tells by the content and never by the name.
package read

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/dustin/go-humanize"

	"symsync/internal/process"
	"symsync/internal/read/assemble"
	"symsync/internal/read/dot"
	"symsync/internal/read/fsa"
	"symsync/internal/read/lang"
	"symsync/internal/read/limits"
	"symsync/internal/read/scm"
	"symsync/internal/read/sessiontypes"
	"symsync/internal/read/source"
	"symsync/internal/work"
	"symsync/ir"
)

// Input is a file as it was saved. Its name is for messages.
type Input struct {
	Name string
	Data []byte
}

// System reads a model from one file. Defines override the model's constants.
func System(ctx context.Context, name string, data []byte, defines map[string]string) (*process.Model, error) {
	return Files(ctx, []Input{{name, data}}, defines)
}

// Files reads one model from one or more files. Its error is the context's cause, or has a *source.Error.
func Files(ctx context.Context, inputs []Input, defines map[string]string) (*process.Model, error) {
	var files []*source.File
	var format format
	meter := work.Until(ctx, work.Unlimited)
	if err := work.Run(func() { files, format = open(meter, inputs) }); err != nil {
		return nil, err
	}
	model, err := parse(ctx, format, files, defines)
	switch {
	case err != nil:
		return nil, betterError(ctx, files, err)
	case format != language && len(defines) > 0:
		return nil, files[0].Errorf(source.Pos{}, "cannot set %s: only models in symsync's language have constants", slices.Min(slices.Collect(maps.Keys(defines))))
	}
	model.File, model.Files = files[0], files[0].Among
	return model, nil
}

// open decodes the files, and finds their one format. It passes its errors to work.Halt.
func open(meter *work.Meter, inputs []Input) (files []*source.File, common format) {
	refuse := func(in Input, why string) { work.Halt(&source.Error{File: in.Name, Message: why}) }
	if len(inputs) == 0 {
		work.Halt(errors.New("there is no file to read"))
	}
	size, given := 0, map[string]bool{}
	for i, in := range inputs {
		if size += len(in.Data); in.Name == "" && len(inputs) > 1 {
			in.Name = fmt.Sprint("file ", i+1) // positions tell files apart by name
		}
		switch {
		case len(in.Data) > limits.FileBytes:
			refuse(in, "the file is too large: the limit is "+humanize.IBytes(limits.FileBytes))
		case size > limits.FileBytes:
			refuse(in, "the files are too large: the limit is "+humanize.IBytes(limits.FileBytes)+" for all together")
		case given[filepath.Clean(in.Name)]:
			refuse(in, "this file is given twice")
		}
		given[filepath.Clean(in.Name)] = true
		file, err := source.DecodeMetered(meter, in.Name, in.Data)
		if err != nil {
			work.Halt(err)
		}
		files = append(files, file)
		format := formatOf(meter, file)
		misfit := len(inputs) > 1 && (format == language || format == channels || i > 0 && format != common)
		if format == empty || misfit {
			if err := foreignError(meter, file); err != nil {
				work.Halt(err)
			}
		}
		switch {
		case format == empty:
			refuse(in, "there is no model here: the file is empty, or has only comments")
		case misfit && (format == language || format == channels):
			refuse(in, "this is read as "+format.String()+", which is whole in one file; only automata, session types and role automata may be spread over several")
		case misfit:
			refuse(in, "this file has "+format.String()+", but "+files[0].Name+" has "+common.String()+"; the files of one system must share a format")
		}
		common = format
	}
	if len(files) > 1 {
		for _, file := range files {
			file.Among = files
		}
	}
	return files, common
}

func parse(ctx context.Context, format format, files []*source.File, defines map[string]string) (*process.Model, error) {
	var result *assemble.Result
	var err error
	switch format {
	case automata:
		result, err = fsa.Read(ctx, files...)
	case sessionTypes:
		result, err = sessiontypes.Read(ctx, files...)
	case graphs:
		result, err = dot.Read(ctx, files...)
	case channels:
		result, err = scm.Read(ctx, files[0])
	default:
		return lang.Compile(ctx, files[0], defines)
	}
	if err != nil {
		return nil, err
	}
	model := process.FromTables(&result.System)
	model.Warnings = result.Warnings
	// An SCM file that lists its bad states claims nothing else.
	if format == channels && len(result.Claims) > 0 {
		for _, kind := range []ir.Kind{ir.Deadlock, ir.Orphan, ir.Reception} {
			model.Properties[kind].Advisory = true
		}
	}
	return model, nil
}

// betterError names another tool's format in place of a reader's error, if a file has one.
func betterError(ctx context.Context, files []*source.File, err error) error {
	meter := work.Until(ctx, work.Unlimited)
	return cmp.Or(work.Run(func() {
		for _, file := range files {
			if foreign := foreignError(meter, file); foreign != nil {
				work.Halt(foreign)
			}
		}
	}), err)
}
