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

// Parse reads a model in symsync's language, as communicating automata or as session types,
// and tells which by the content. The name appears in messages and results. Defines override
// the model's constants, and may be nil. A fault in the model is a [*ParseError].
func Parse(ctx context.Context, name string, data []byte, defines map[string]string) (*System, error) {
	sys, err := read.System(ctx, name, data, defines)
	if err != nil {
		return nil, parseError(err)
	}
	return &System{sys}, nil
}
