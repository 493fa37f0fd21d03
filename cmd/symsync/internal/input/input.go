// Package input finds and reads what a command line names: files, standard input and the built-in models.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/dustin/go-humanize"

	"symsync"
	"symsync/internal/read/limits"
)

// Input is a file, standard input or an example. It is opened only to be read, since opening a
// named pipe may block.
type Input struct {
	Name string
	Info fs.FileInfo
	open func() (fs.File, error)
}

// Find looks for a file, where "-" is standard input.
func Find(path string) (*Input, error) {
	in := &Input{Name: path, open: func() (fs.File, error) { return os.Open(path) }}
	var err error
	if path == "-" {
		in.Name, in.open = "<stdin>", func() (fs.File, error) { return os.Stdin, nil }
		in.Info, err = os.Stdin.Stat()
	} else {
		in.Info, err = os.Stat(path)
	}
	if err == nil && in.Info.IsDir() {
		err = errors.New("it is a folder")
	}
	if err != nil {
		return nil, fmt.Errorf("%w%s", in.failure(err), exampleHint(path))
	}
	return in, nil
}

// ReadModel reads the files of one model, which share one limit on their size.
func ReadModel(inputs []*Input) ([]symsync.File, error) {
	files, total := make([]symsync.File, len(inputs)), 0
	for i, in := range inputs {
		stream, err := in.Open(limits.FileBytes)
		if err != nil {
			return nil, err
		}
		data := bytes.NewBuffer(make([]byte, 0, in.Info.Size()+bytes.MinRead))
		_, err = data.ReadFrom(stream)
		if stream.Close(); err != nil {
			return nil, err
		}
		if total += data.Len(); total > limits.FileBytes {
			return nil, in.failure(errors.New("the files are too large: the limit is " + humanize.IBytes(limits.FileBytes) + " in all"))
		}
		files[i] = symsync.File{Name: in.Name, Data: data.Bytes()}
	}
	return files, nil
}

// Open refuses an oversize file unread, and a stream once it passes the limit. Every error names the input.
func (in *Input) Open(limit int64) (io.ReadCloser, error) {
	s := &stream{in: in, left: limit, tooLarge: in.failure(errors.New("it is too large: the limit is " + humanize.IBytes(uint64(limit))))}
	if in.Info.Size() > limit {
		return nil, s.tooLarge
	}
	var err error
	if s.File, err = in.open(); err != nil {
		return nil, in.failure(err)
	}
	return s, nil
}

type stream struct {
	fs.File
	in       *Input
	left     int64
	tooLarge error
}

func (s *stream) Read(p []byte) (int, error) {
	n, err := s.File.Read(p)
	if s.left -= int64(n); s.left < 0 {
		return 0, s.tooLarge
	}
	if err != nil && err != io.EOF {
		err = s.in.failure(err)
	}
	return n, err
}

func (in *Input) failure(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot read %s: %w", in.Name, err)
}
