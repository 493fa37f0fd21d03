package report

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"symsync/internal/run/recorded"
)

type format func(*bytes.Buffer, *Findings) error

var formats = map[string]format{".html": writeHTML, ".svg": writeSVG, ".mmd": writeMermaid, ".dot": writeDOT, ".jsonl": writeRun}

// writeRun writes the first fault, or else the run that explains k, as a recorded run. With neither it writes nothing.
func writeRun(out *bytes.Buffer, f *Findings) error {
	for _, c := range f.Cases {
		if (c.Leads() || c.AboutK) && len(c.Witness.Steps) > 0 {
			return recorded.Write(out, c.Witness)
		}
	}
	return nil
}

// File is a place for a report.
type File struct {
	name   string // as the user gave it
	path   string // with links followed, so that a link stays one
	format format
}

// NewFile checks that a report could be written, so that no long check is wasted, and that it
// would not replace an input. It changes nothing.
func NewFile(name string, inputs ...fs.FileInfo) (*File, error) {
	f := &File{name, name, formats[strings.ToLower(filepath.Ext(name))]}
	if f.format == nil {
		return nil, f.failure(errors.New("its name must end in .html, .svg, .mmd, .dot or .jsonl"))
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		f.path = target
	}
	return f, f.failure(f.probe(inputs...))
}

func (f *File) probe(inputs ...fs.FileInfo) error {
	switch old, err := os.Stat(f.path); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case slices.ContainsFunc(inputs, func(input fs.FileInfo) bool { return os.SameFile(old, input) }):
		return errors.New("it is the file being checked")
	case !old.Mode().IsRegular():
		return errors.New("it is not a regular file")
	default:
		writable, err := os.OpenFile(f.path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		writable.Close()
	}
	draft, err := f.draft()
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// draft creates a file beside the report. Unlike os.CreateTemp it leaves the mode to the umask.
func (f *File) draft() (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(f.path), ".symsync-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// Write replaces the file at one stroke, so that a failure leaves an earlier report whole.
func (f *File) Write(findings *Findings) error {
	var content bytes.Buffer
	if err := f.format(&content, findings); err != nil {
		return f.failure(err)
	}
	draft, err := f.draft()
	if err != nil {
		return f.failure(err)
	}
	defer os.Remove(draft.Name())
	if old, err := os.Stat(f.path); err == nil {
		draft.Chmod(old.Mode().Perm()) // some file systems have no modes, which is no reason to fail
	}
	_, err = draft.Write(content.Bytes())
	if err = errors.Join(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), f.path)
	}
	return f.failure(err)
}

// failure names the report, and not the draft, as the file at fault.
func (f *File) failure(err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write the report %s: %w", f.name, err)
}
