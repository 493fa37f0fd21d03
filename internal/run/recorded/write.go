package recorded

import (
	"encoding/json"
	"io"

	"symsync"
)

// Write writes a witness as a recorded run. A step already has the fields of an event.
func Write(out io.Writer, w *symsync.Witness) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for _, step := range w.Steps {
		if err := encoder.Encode(step); err != nil {
			return err
		}
	}
	return nil
}
