package recorded

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"symsync/internal/read/source"
)

// field is one of the members of a line that have a meaning. All others are passed over.
type field uint8

const (
	processField field = iota
	opField
	idField
	peerField
	labelField
)

var fieldNames = [...]string{"process", "op", "id", "peer", "label"}

const sampleLine = `{"process": "A", "op": "send", "id": 1, "peer": "B", "label": "Ping"}`

// line is one line of a file, with its fields. An absent field is empty.
type line struct {
	file    string
	number  int32
	text    string
	scratch []byte // passed on from line to line
	values  [len(fieldNames)]string
	offsets [len(fieldNames)]int
}

func (l *line) errorAt(offset int, format string, args ...any) error {
	column := utf8.RuneCountInString(l.text[:offset]) + 1
	return &source.Error{File: l.file, Pos: source.Pos{Line: l.number, Column: int32(column)}, Line: l.text, Message: fmt.Sprintf(format, args...)}
}

// split finds the fields. It leaves the syntax to encoding/json but not the decoding, which would
// take most of the time, give no positions, and mistake an extra member "ID" for "id".
func (l *line) split() error {
	at := len(l.text) - len(strings.TrimLeft(l.text, " \t"))
	if l.text[at] != '{' {
		return l.errorAt(at, "expected one JSON object on each line, such as %s", sampleLine)
	}
	if l.scratch = append(l.scratch[:0], l.text...); !json.Valid(l.scratch) {
		return l.syntaxError()
	}
	for at = skip(l.text, at+1); l.text[at] != '}'; at = skip(l.text, at) {
		keyEnd := valueEnd(l.text, at)
		key, start := unquote(l.text[at:keyEnd]), skip(l.text, keyEnd)
		at = valueEnd(l.text, start)
		for f, name := range fieldNames {
			if key == name {
				if err := l.set(field(f), start, at); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (l *line) set(f field, start, end int) error {
	if l.offsets[f] != 0 {
		return l.errorAt(start, "%q is given twice", fieldNames[f])
	}
	l.offsets[f] = start
	switch raw := l.text[start:end]; raw[0] {
	case '"':
		l.values[f] = unquote(raw)
	case '{', '[', 't', 'f':
		return l.errorAt(start, "%q must be a string or a number", fieldNames[f])
	case 'n':
	default:
		l.values[f] = raw
	}
	return nil
}

func (l *line) syntaxError() error {
	err := json.Unmarshal([]byte(l.text), new(json.RawMessage))
	at := len(l.text)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at = max(int(syntax.Offset)-1, 0)
	}
	r, _ := utf8.DecodeRuneInString(l.text[at:])
	switch {
	case strings.HasPrefix(err.Error(), "unexpected end"):
		return l.errorAt(len(l.text), "the line ends in the middle of an event; each event must be whole, on one line")
	case strings.ContainsRune("“”„‘’'", r):
		return l.errorAt(at, `JSON needs straight double quotes ("), not %c`, r)
	}
	return l.errorAt(at, "this is not JSON: %v", err)
}

// need fails if one of the fields is absent.
func (l *line) need(fields ...field) error {
	for _, f := range fields {
		name := fieldNames[f]
		switch {
		case l.values[f] != "":
		case l.offsets[f] != 0:
			return l.errorAt(l.offsets[f], "%q is empty", name)
		case strings.Contains(strings.ToLower(l.text), `"`+name+`"`):
			return l.errorAt(0, "%q is missing: it must be in lower case, and not nested", name)
		default:
			return l.errorAt(0, "%q is missing; an event looks like %s", name, sampleLine)
		}
	}
	return nil
}

func separates(c byte) bool { return c == ' ' || c == '\t' || c == ':' || c == ',' }

// skip passes over what lies between the keys and values of a valid object.
func skip(text string, at int) int {
	for separates(text[at]) {
		at++
	}
	return at
}

// valueEnd finds the end of the key or value that starts at an offset in a valid object.
func valueEnd(text string, at int) int {
	for depth := 0; ; at++ {
		switch text[at] {
		case '"':
			for at++; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		}
		if depth == 0 && (separates(text[at+1]) || text[at+1] == '}') {
			return at + 1
		}
	}
}

// unquote decodes a valid JSON string.
func unquote(quoted string) string {
	if !strings.Contains(quoted, `\`) {
		return quoted[1 : len(quoted)-1]
	}
	var s string
	json.Unmarshal([]byte(quoted), &s)
	return s
}
