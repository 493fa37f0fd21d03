package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const (
	pagePath, plotPath     = "docs/benchmarks.md", "docs/benchmarks.svg"
	beginMarker, endMarker = "<!-- begin figures -->\n", "<!-- end figures -->"
)

// updatedPage is the page on benchmarks, with the figures between its markers.
func updatedPage(root, figures string) (string, error) {
	page, err := os.ReadFile(filepath.Join(root, pagePath))
	if err != nil {
		return "", err
	}
	before, rest, _ := strings.Cut(string(page), beginMarker)
	_, after, found := strings.Cut(rest, endMarker)
	if !found {
		return "", fmt.Errorf("%s needs a line %s, and then %s", pagePath, strings.TrimSpace(beginMarker), endMarker)
	}
	return before + beginMarker + "\n" + figures + "\n" + endMarker + after, nil
}

func updateDocs(root, figures, picture string) error {
	page, err := updatedPage(root, fmt.Sprintf("![Wall time against size](%s)\n\n%s", filepath.Base(plotPath), figures))
	if err != nil {
		return err
	}
	return errors.Join(writeFile(filepath.Join(root, pagePath), page), writeFile(filepath.Join(root, plotPath), picture))
}

func writeFile(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o644)
}
