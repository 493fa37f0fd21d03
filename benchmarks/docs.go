package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const pagePath = "docs/benchmarks.md"

func plotPath(section string) string { return "benchmarks/" + section + ".svg" }

// replaced puts text between the page's markers for a section.
func replaced(page, section, text string) (string, error) {
	begin, end := "<!-- begin "+section+" -->\n", "<!-- end "+section+" -->"
	before, rest, _ := strings.Cut(page, begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return "", fmt.Errorf("%s needs a line %s, and then %s", pagePath, strings.TrimSpace(begin), end)
	}
	return before + begin + "\n" + text + "\n" + end + after, nil
}

// updateDocs rewrites one section of the page, and its plot.
func updateDocs(root, section string, f figure, setup string) error {
	old, err := os.ReadFile(filepath.Join(root, pagePath))
	if err != nil {
		return err
	}
	page, err := replaced(string(old), section, fmt.Sprintf("%s\n![A plot of these runs](%s)\n\n%s", f.table, plotPath(section), setup))
	if err != nil {
		return err
	}
	return errors.Join(writeFile(filepath.Join(root, pagePath), page), writeFile(filepath.Join(root, "docs", plotPath(section)), f.plot))
}

// writeFile never leaves half a file, so an interrupt loses no results.
func writeFile(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if err := os.WriteFile(path+".new", []byte(text), 0o644); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}
