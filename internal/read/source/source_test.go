package source

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeAsEditorsSave(t *testing.T) {
	const clean = "-- café € ’\nprocess Tür\n"
	encode := func(e encoding.Encoding) string {
		saved, err := e.NewEncoder().String(strings.ReplaceAll(clean, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		return saved
	}
	for name, saved := range map[string]string{
		"clean":                  clean,
		"UTF-8 with a mark":      "\ufeff" + clean,
		"UTF-16LE":               encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":               encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE with no mark":  encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE with no mark":  encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32LE":               encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-32BE":               encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"Windows-1252":           encode(charmap.Windows1252),
		"Windows-1252 and UTF-8": "-- caf\xe9 \x80 \x92\nprocess Tür\n",
		"CR":                     strings.ReplaceAll(clean, "\n", "\r"),
		"no-break spaces":        strings.ReplaceAll(clean, " ", "\u00a0"),
		"ideographic spaces":     strings.ReplaceAll(clean, " ", "\u3000"),
		"invisible marks":        strings.ReplaceAll(clean, "process", "\ufeffpro\u00adcess\u200b"),
		"decomposed accents":     strings.ReplaceAll(clean, "ü", "u\u0308"),
		"no final newline":       strings.TrimSuffix(clean, "\n"),
		"Ctrl-Z":                 clean + "\x1a",
	} {
		if file, err := Decode("f", []byte(saved)); err != nil || file.Text != clean {
			t.Errorf("%s: got %#v, %v", name, file, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04\x14\x00\x00\x00": "not a text file",
		"\xff\xfea\x00b":             "middle of a character",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestCaret(t *testing.T) {
	x := strings.Repeat
	for _, c := range []struct {
		line   string
		column int32
		shown  string
		indent int
	}{
		{"a\tb", 3, "a b", 2},
		{"ab", 3, "ab", 2},
		{"状態 ?", 4, "状態 ?", 5},
		{"\x1b[2J ?", 6, "\ufffd[2J ?", 5},
		{"?" + x("b", 1e6), 1, "?" + x("b", 96) + "...", 0},
		{x("a", 1e6) + "?", 1e6 + 1, "..." + x("a", 96) + "?", 99},
		{x("a", 1e6) + "?" + x("b", 1e6), 1e6 + 1, "..." + x("a", 67) + "?" + x("b", 26) + "...", 70},
		{x("状", 1e4) + "?", 1e4 + 1, "..." + x("状", 48) + "?", 99},
	} {
		file := &File{Name: "f", Text: "first\n" + c.line + "\n"}
		_, got, _ := strings.Cut(file.Errorf(Pos{Line: 2, Column: c.column}, "bad").Error(), ": bad\n")
		if want := "  " + c.shown + "\n  " + x(" ", c.indent) + "^"; got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb\xe9", "\xff\xfea\x00\x00\xd8", "\x00a\x00\r", "e\u200b\u0301 状態"} {
		f.Add([]byte(seed), int32(2))
	}
	f.Fuzz(func(t *testing.T, data []byte, column int32) {
		file, err := Decode("f", data)
		if err != nil {
			return
		}
		if !utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00\ufeff\u00a0") {
			t.Fatalf("not plain: %+q", file.Text)
		}
		if shown := file.Errorf(Pos{Line: 1, Column: column}, "bad").Error(); !utf8.ValidString(shown) || strings.Count(shown, "\n") != 2 {
			t.Fatalf("shown as %+q", shown)
		}
	})
}
