package symsync

import (
	"context"

	"symsync/internal/process"
	"symsync/internal/read"
)

// System is a model that is ready to be checked. Several checks may use it at once.
type System struct{ model *process.Model }

// File is the content of a file. Its name appears in messages and results.
type File struct {
	Name string
	Data []byte
}

// Parse reads a model, and tells its format by the content: symsync's language, communicating
// automata, session types, role automata or SCM. The name appears in messages and results. Defines
// override the model's constants, and may be nil. A fault in the model is a [*ParseError].
func Parse(ctx context.Context, name string, data []byte, defines map[string]string) (*System, error) {
	return ParseFiles(ctx, []File{{name, data}}, defines)
}

// ParseFiles is [Parse] for a system whose roles are in several files, which must share a format:
// communicating automata, session types or role automata. Processes are numbered in the order of
// the files. If there is more than one, each [Position] names its file.
func ParseFiles(ctx context.Context, files []File, defines map[string]string) (*System, error) {
	inputs := make([]read.Input, len(files))
	for i, file := range files {
		inputs[i] = read.Input(file)
	}
	model, err := read.Files(ctx, inputs, defines)
	if err != nil {
		return nil, parseError(err)
	}
	return &System{model}, nil
}
