package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/dustin/go-humanize"

	"symsync/internal/source"
)

// input is an open file, standard input or example.
type input struct {
	name string
	file fs.File
	info fs.FileInfo
}

func (s *settings) open() (*input, error) {
	in := &input{name: s.operand}
	var err error
	switch {
	case s.example != "":
		return openExample(s.example)
	case s.operand == "-":
		in.name, in.file = "<stdin>", os.Stdin
	default:
		if in.file, err = os.Open(s.operand); err != nil {
			return nil, fmt.Errorf("%w%s", in.failure(err), exampleHint(s.operand))
		}
	}
	if in.info, err = in.file.Stat(); err != nil {
		return nil, in.failure(err)
	}
	if in.info.IsDir() {
		return nil, in.failure(errors.New("it is a folder"))
	}
	return in, nil
}

// read reads and closes the input. It reads none of an oversize file, and no more of a stream than the limit.
func (in *input) read(limit int64) ([]byte, error) {
	defer in.file.Close()
	tooLarge := in.failure(errors.New("it is too large: the limit is " + humanize.IBytes(uint64(limit))))
	if in.info.Size() > limit {
		return nil, tooLarge
	}
	data := bytes.NewBuffer(make([]byte, 0, in.info.Size()+bytes.MinRead))
	switch n, err := data.ReadFrom(io.LimitReader(in.file, limit+1)); {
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
