package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func streamed(stream io.Reader) (string, error) {
	var text strings.Builder
	err := EachLine("f", stream, func(line string) error {
		text.WriteString(line + "\n")
		return nil
	})
	return text.String(), err
}

func TestAStreamDecodesAsAFileDoes(t *testing.T) {
	// Each kind of break, and an accent that is to be composed, falls on each side of a block's end.
	const awkward = "e\u0301\r\n\r\ra\u00a0b\n\xe9\r\nend"
	files := [][]byte{nil, []byte("\x1a"), []byte("\r"), []byte("\xff\xfea"), []byte("abcdefghijklmnopq\n\x00")}
	for shift := range len(awkward) {
		files = append(files, []byte("first\n"+strings.Repeat("x", blockBytes-len("first\n")-shift)+awkward))
	}
	long := []byte(strings.Repeat("é𝄞 line\r\n", blockBytes/8) + strings.Repeat("y", 3*blockBytes))
	utf16LE, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(long)
	utf16BE, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().Bytes(long)
	utf32LE, _ := utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().Bytes(long)
	for i, data := range append(files, long, utf16LE, utf16BE, utf32LE, utf16LE[:len(utf16LE)-1]) {
		want, wantErr := Decode("f", data)
		got, err := streamed(iotest.HalfReader(bytes.NewReader(data)))
		if fmt.Sprint(err) != fmt.Sprint(wantErr) || err == nil && got != want.Text {
			t.Errorf("file %d: got %d bytes and %v, want the error %v", i, len(got), err, wantErr)
		}
	}
}

func TestAStreamThatFailsYieldsNoHalfLine(t *testing.T) {
	broken := errors.New("broken")
	got, err := streamed(io.MultiReader(strings.NewReader("whole\nhal"), iotest.ErrReader(broken)))
	if err != broken || strings.Contains(got, "hal") {
		t.Errorf("got %q, %v", got, err)
	}
}
