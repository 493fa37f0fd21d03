package words

import (
	"bytes"
	"encoding/json"
)

type position struct {
	Line   int32  `json:"line"`
	Column int32  `json:"column"`
	File   string `json:"file,omitempty"`
}

// MarshalJSON spells the step as the root package's Step does.
func (s Step) MarshalJSON() ([]byte, error) {
	var at *position
	if s.Pos.Line > 0 {
		at = &position{Line: s.Pos.Line, Column: s.Pos.Column, File: s.Pos.File}
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false) // that is for the caller's encoder to choose
	err := encoder.Encode(struct {
		Process  string     `json:"process"`
		Op       string     `json:"op"`
		ID       string     `json:"id,omitempty"`
		Peer     string     `json:"peer,omitempty"`
		Label    string     `json:"label,omitempty"`
		Exchange int        `json:"exchange,omitempty"`
		Position *position  `json:"position,omitempty"`
		State    string     `json:"state,omitempty"`
		Changed  []Variable `json:"changed,omitempty"`
		Lost     bool       `json:"lost,omitempty"`
		Passed   []string   `json:"passed,omitempty"`
	}{s.Process, s.Op.String(), s.ID, s.Peer, s.Label, s.Exchange, at, s.State, s.Changed, s.Lost, s.Passed})
	return bytes.TrimSpace(out.Bytes()), err
}
