package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
)

// side says whose runs these are. The rivals take most of the time and seldom change, so each side
// can be measured without the other.
type side string

const (
	rivals side = "rivals"
	ours   side = "ours"
)

// record is all that has been measured, by section and side.
type record map[string]*sheet

// sheet is one side's runs for one section.
type sheet struct {
	Setup   string
	Results map[string]result
}

func sheetName(section string, s side) string { return section + "/" + string(s) }

// loadRecord returns an empty record if there is no file.
func loadRecord(path string) (record, error) {
	r := record{}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return r, nil
	}
	if err == nil {
		err = json.Unmarshal(data, &r)
	}
	if err == nil && (r == nil || slices.Contains(slices.Collect(maps.Values(r)), nil)) {
		err = errors.New("it has a null")
	}
	if err != nil {
		return nil, fmt.Errorf("%s is no record of results: %w", path, err)
	}
	return r, nil
}

func (r record) save(path string) error {
	data, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return err
	}
	return writeFile(path, string(data)+"\n")
}
