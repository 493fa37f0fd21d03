package source

import (
	"bytes"
	"cmp"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"symsync/internal/work"
)

// Decode turns a file, as an editor may have saved it, into plain text. It takes UTF-8, UTF-16
// and UTF-32, and reads bytes that are none of these as Windows-1252. Line breaks become "\n",
// unusual blanks become spaces, invisible marks go, and accents are composed, so that names
// that look the same are the same.
func Decode(name string, data []byte) (*File, error) { return DecodeMetered(nil, name, data) }

// piece is how many bytes are decoded between two chances to stop.
const piece = 1 << 16

// DecodeMetered is Decode that spends on the meter, and so may halt.
func DecodeMetered(meter *work.Meter, name string, data []byte) (*File, error) {
	if wide, unit := wideEncoding(data); wide != nil {
		narrow, decoder := bytes.NewBuffer(make([]byte, 0, len(data)/2+piece)), wide.NewDecoder().Reader(bytes.NewReader(data))
		var err error
		for err == nil {
			meter.Spend(20 * piece)
			_, err = io.CopyN(narrow, decoder, piece)
		}
		if err != io.EOF || len(data)%unit != 0 {
			return nil, cutShort(name)
		}
		data = narrow.Bytes()
	}
	return decodeNarrow(meter, name, data)
}

func cutShort(name string) error {
	return &Error{File: name, Message: "the file looks like UTF-16 or UTF-32, but ends in the middle of a character; save it again as UTF-8"}
}

func notText(name string) error {
	return &Error{File: name, Message: "this is not a text file: it has zero bytes; save it as plain text in UTF-8"}
}

func decodeNarrow(meter *work.Meter, name string, data []byte) (*File, error) {
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, notText(name)
	}
	// DOS tools end a file with Ctrl-Z.
	return &File{Name: name, Text: compose(meter, plain(meter, bytes.TrimSuffix(data, []byte{0x1a})))}, nil
}

// compose joins letters and their accents. Most text needs no change, and is then not copied.
func compose(meter *work.Meter, text string) string {
	var changed strings.Builder
	for rest := text; rest != ""; {
		meter.Spend(20 * piece)
		n := min(len(rest), piece)
		for n < len(rest) && !utf8.RuneStart(rest[n]) {
			n++
		}
		n += max(0, norm.NFC.FirstBoundaryInString(rest[n:]))
		if composed := norm.NFC.String(rest[:n]); changed.Len() > 0 {
			changed.WriteString(composed)
		} else if composed != rest[:n] {
			changed.Grow(len(text))
			changed.WriteString(text[:len(text)-len(rest)])
			changed.WriteString(composed)
		}
		rest = rest[n:]
	}
	return cmp.Or(changed.String(), text)
}

// sampleBytes is how much of a file tells its encoding.
const sampleBytes = 1024

// wideEncoding recognizes UTF-16 and UTF-32, and gives the size of their units in bytes.
func wideEncoding(data []byte) (encoding.Encoding, int) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a mark, UTF-16 gives itself away by the zero half of each ASCII character.
	var zeros [2]int
	sample := data[:min(len(data), sampleBytes)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostlyZero := func(half int) bool { return zeros[half] > len(sample)/8 && zeros[half] > 8*zeros[1-half] }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe"), !starts("\xfe\xff") && mostlyZero(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM), 2
	case starts("\xfe\xff"), mostlyZero(0):
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM), 2
	}
	return nil, 0
}

// invisible lists the byte-order mark, the soft hyphen, the zero-width space, the marks of
// writing direction and the word joiner.
const invisible = "\ufeff\u00ad\u200b\u200e\u200f\u2060"

func plain(meter *work.Meter, data []byte) string {
	var text strings.Builder
	text.Grow(len(data) + 1)
	for i := 0; i < len(data); {
		start := i
		for i < len(data) && (data[i]-' ' < utf8.RuneSelf-' ' || data[i] == '\n' || data[i] == '\t') {
			i++
		}
		text.Write(data[start:i])
		meter.Spend(work.Units(50 + i - start))
		if i == len(data) {
			break
		}
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 {
			// Byte by byte, so that one pasted comment does not garble the names of a UTF-8 file.
			r = charmap.Windows1252.DecodeByte(data[i])
		}
		i += size
		switch {
		case r == '\r':
			if i == len(data) || data[i] != '\n' {
				text.WriteByte('\n')
			}
		case unicode.IsSpace(r):
			text.WriteByte(' ')
		case !strings.ContainsRune(invisible, r):
			text.WriteRune(r)
		}
	}
	if text.Len() > 0 && !strings.HasSuffix(text.String(), "\n") {
		text.WriteByte('\n')
	}
	return text.String()
}
