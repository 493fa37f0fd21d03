package input

import (
	"bytes"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"symsync/examples"
)

const exampleSuffix = ".sym"

func exampleNames() []string {
	names, _ := fs.Glob(examples.FS, "*"+exampleSuffix) // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, exampleSuffix)
	}
	slices.Sort(names)
	return names
}

// Example finds a built-in model.
func Example(name string) (*Input, error) {
	name = strings.TrimSuffix(name, exampleSuffix)
	if !slices.Contains(exampleNames(), name) {
		return nil, fmt.Errorf("there is no example %q; choose from %s", name, strings.Join(exampleNames(), ", "))
	}
	name += exampleSuffix
	info, err := fs.Stat(examples.FS, name)
	return &Input{name, info, func() (fs.File, error) { return examples.FS.Open(name) }}, err
}

// exampleHint is for a user who gave an example's name as a file.
func exampleHint(path string) string {
	if name := strings.TrimSuffix(path, exampleSuffix); slices.Contains(exampleNames(), name) {
		return "; for the built-in model, use --example " + name
	}
	return ""
}

// ExampleText is the source of a built-in model.
func ExampleText(name string) ([]byte, error) {
	in, err := Example(name)
	if err != nil {
		return nil, err
	}
	return examples.FS.ReadFile(in.Name)
}

// Catalogue lists the built-in models, each with its first line.
func Catalogue() ([]byte, error) {
	names := exampleNames()
	longest := 0
	for _, name := range names {
		longest = max(longest, len(name))
	}
	var out bytes.Buffer
	for _, name := range names {
		text, err := ExampleText(name)
		if err != nil {
			return nil, err
		}
		summary, _, _ := bytes.Cut(text, []byte("\n"))
		fmt.Fprintf(&out, "%-*s  %s\n", longest, name, bytes.Trim(summary, "/ \r"))
	}
	out.WriteString("\nCheck one with `symsync --example NAME`, or print it with `symsync examples NAME`.\n")
	return out.Bytes(), nil
}
