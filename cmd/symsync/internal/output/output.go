// Package output prints a command's answer, so that a part of it is not taken for the whole.
package output

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"syscall"
	"time"
)

const (
	pieceBytes = 1 << 20
	// patience is how long printing may go on after a stop.
	patience = 500 * time.Millisecond
)

// Draft collects output. It is held in pieces, since one growing buffer needs three times the memory.
type Draft struct{ pieces [][]byte }

func (d *Draft) Write(p []byte) (int, error) {
	if len(d.pieces) == 0 || len(d.pieces[len(d.pieces)-1]) >= pieceBytes {
		d.pieces = append(d.pieces, nil)
	}
	last := &d.pieces[len(d.pieces)-1]
	*last = append(*last, p...)
	return len(p), nil
}

// ErrCutShort is output that a stop did not let finish.
var ErrCutShort = errors.New("the output is incomplete")

// Print empties the draft into a file. A reader that has had enough, such as head, is no error.
// If writing fails or is stopped, what it added to a regular file is taken back.
func (d *Draft) Print(ctx context.Context, file *os.File) error {
	pieces, late := d.pieces, make(chan struct{})
	d.pieces = nil
	defer context.AfterFunc(ctx, func() { time.AfterFunc(patience, func() { close(late) }) })()
	before, err := file.Stat()
	regular := err == nil && before.Mode().IsRegular()

	done := make(chan error, 1)
	go func() {
		written, err := write(file, pieces, late)
		// A size that does not add up means that the file has other writers, whose bytes must stay.
		if now, statErr := file.Stat(); err != nil && regular && statErr == nil && now.Size() == before.Size()+written {
			file.Truncate(before.Size())
			file.Seek(before.Size(), io.SeekStart)
		}
		done <- err
	}()
	if regular {
		return <-done
	}
	select {
	case err := <-done:
		return err
	case <-late: // a write to a pipe may block for ever
		return ErrCutShort
	}
}

func write(file *os.File, pieces [][]byte, late <-chan struct{}) (written int64, err error) {
	const windowsPipeClosed = syscall.Errno(232)
	for _, piece := range pieces {
		select {
		case <-late:
			return written, ErrCutShort
		default:
		}
		n, err := file.Write(piece)
		written += int64(n)
		if errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && errors.Is(err, windowsPipeClosed) {
			break
		} else if err != nil {
			return written, fmt.Errorf("cannot write the output: %w", errors.Unwrap(err))
		}
	}
	return written, nil
}
