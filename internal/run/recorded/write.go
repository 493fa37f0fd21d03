package recorded

import (
	"bytes"
	"io"

	"symsync/internal/show/words"
)

// Write writes a witness as a recorded run. A step already has the fields of an event, and one
// that repeats for ever gains "loop".
func Write(out io.Writer, w *words.Witness) error {
	for i, step := range w.Steps {
		line, err := step.MarshalJSON()
		if err != nil {
			return err
		}
		if w.Loop != nil && i >= *w.Loop {
			line = append(bytes.TrimSuffix(line, []byte("}")), `,"loop":true}`...)
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return nil
}
