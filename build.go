package symsync

import (
	"fmt"

	"symsync/internal/process"
	"symsync/internal/read/built"
	"symsync/ir"
)

// FromIR takes a system that a program has built with package ir. It keeps a copy, so the program
// may go on changing its own. An error names the first field that is at fault, such as
// Processes[1].States[0].Out[2].To.
func FromIR(system *ir.System) (*System, error) {
	sys, err := built.Admit(system)
	if err != nil {
		return nil, fmt.Errorf("invalid system: %w", err)
	}
	return &System{process.FromTables(sys)}, nil
}
