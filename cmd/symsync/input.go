package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/dustin/go-humanize"

	"symsync/internal/read/source"
)

// input is a file, standard input or an example. It is opened only to be read, since opening a
// named pipe may block.
type input struct {
	name string
	info fs.FileInfo
	open func() (fs.File, error)
}

func (s *settings) input() (*input, error) {
	in := &input{name: s.operand, open: func() (fs.File, error) { return os.Open(s.operand) }}
	var err error
	switch {
	case s.example != "":
		return exampleInput(s.example)
	case s.operand == "-":
		in.name, in.open = "<stdin>", func() (fs.File, error) { return os.Stdin, nil }
		in.info, err = os.Stdin.Stat()
	default:
		in.info, err = os.Stat(s.operand)
	}
	if err == nil && in.info.IsDir() {
		err = errors.New("it is a folder")
	}
	if err != nil {
		return nil, fmt.Errorf("%w%s", in.failure(err), exampleHint(s.operand))
	}
	return in, nil
}

// read reads none of an oversize file, and no more of a stream than the limit.
func (in *input) read(limit int64) ([]byte, error) {
	tooLarge := in.failure(errors.New("it is too large: the limit is " + humanize.IBytes(uint64(limit))))
	if in.info.Size() > limit {
		return nil, tooLarge
	}
	file, err := in.open()
	if err != nil {
		return nil, in.failure(err)
	}
	defer file.Close()
	data := bytes.NewBuffer(make([]byte, 0, in.info.Size()+bytes.MinRead))
	switch n, err := data.ReadFrom(io.LimitReader(file, limit+1)); {
	case err != nil:
		return nil, in.failure(err)
	case n > limit:
		return nil, tooLarge
	}
	return data.Bytes(), nil
}

func (in *input) failure(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot read %s: %w", in.name, err)
}

// pointsAtSource reports whether an error begins with a file and a position, for editors to follow.
func pointsAtSource(err error) bool { return errors.As(err, new(*source.Error)) }
