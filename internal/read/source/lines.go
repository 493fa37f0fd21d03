package source

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"strings"
)

const blockBytes = 1 << 18

// EachLine decodes a stream as Decode does a file, and visits each line, without its break, until the
// first error. It holds only a block of lines at a time, so the visitor should copy what it keeps.
func EachLine(name string, stream io.Reader, visit func(line string) error) error {
	raw := &counter{stream: stream}
	buffered := bufio.NewReader(raw)
	start, _ := buffered.Peek(sampleBytes) // raw keeps any error
	var narrow io.Reader = buffered
	wide, unit := wideEncoding(start)
	if wide != nil {
		narrow = &counter{stream: wide.NewDecoder().Reader(buffered)}
	}
	blocks := bufio.NewScanner(narrow)
	blocks.Buffer(make([]byte, blockBytes), math.MaxInt)
	blocks.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		switch {
		case atEnd && raw.err != io.EOF:
			return 0, nil, raw.err // and the line that it cut short is no line
		case atEnd && wide != nil && raw.bytes%unit != 0:
			return 0, nil, cutShort(name)
		case bytes.IndexByte(data[max(0, len(data)-blockBytes):], 0) >= 0:
			return 0, nil, notText(name) // at once, since such a file may have no line break at all
		}
		end := len(data)
		if !atEnd {
			// A "\r" at the very end may be the first half of a break.
			end = max(bytes.LastIndexByte(data, '\n'), bytes.LastIndexByte(data[:end-1], '\r')) + 1
		}
		if end == 0 {
			return 0, nil, nil
		}
		return end, data[:end], nil
	})
	for blocks.Scan() {
		file, err := decodeNarrow(nil, name, blocks.Bytes())
		if err != nil {
			return err
		}
		for line := range strings.Lines(file.Text) {
			if err := visit(strings.TrimSuffix(line, "\n")); err != nil {
				return err
			}
		}
	}
	return blocks.Err()
}

// counter counts a stream's bytes, and repeats its first error. It fills each buffer, so that a long
// line from a pipe is not searched again after every few bytes.
type counter struct {
	stream io.Reader
	bytes  int
	err    error
}

func (c *counter) Read(p []byte) (n int, _ error) {
	for n < len(p) && c.err == nil {
		var more int
		more, c.err = c.stream.Read(p[n:])
		n += more
	}
	c.bytes += n
	return n, c.err
}
