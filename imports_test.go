package symsync_test

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers follow the way that a model travels. A package belongs to the longest folder that holds it,
// and may import its own layer and those above it in this list.
var layers = [][]string{
	{"internal/graph", "internal/work", "internal/read/limits", "examples", "ir"},
	{"internal/read/source"},
	{"internal/process"},
	{"internal/read"},
	{"internal/run"},
	{"internal/search"},
	{"encode"},
	{"bdd", "bmc"},
	{"internal/show/words"},
	{"internal/run/recorded"},
	{"internal/show"},
	{"internal/testkit"},
	{"."},
	{"cmd", "benchmarks", "scripts"},
}

func within(path, folder string) bool { return strings.HasPrefix(path+"/", folder+"/") }

func layerOf(t *testing.T, path string) (layer int) {
	longest := ""
	for i, folders := range layers {
		for _, folder := range folders {
			if within(path, folder) && len(folder) > len(longest) {
				layer, longest = i, folder
			}
		}
	}
	if longest == "" {
		t.Errorf("%s is in no layer", path)
	}
	return layer
}

func TestImportsRunOneWay(t *testing.T) {
	edges := 0
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if path != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		pkg, _ := build.ImportDir(path, 0) // a folder without Go files has no imports
		path = filepath.ToSlash(path)
		if within(path, "internal") && slices.Contains(pkg.TestImports, "symsync") {
			t.Errorf("a test of %s imports the root package, so it should be in package %s_test", path, pkg.Name)
		}
		for _, imported := range pkg.Imports {
			if !within(imported, "symsync") {
				continue
			}
			edges++
			imported, _ = filepath.Rel("symsync", imported)
			switch imported = filepath.ToSlash(imported); {
			case layerOf(t, imported) > layerOf(t, path):
				t.Errorf("%s imports %q, which comes after it", path, imported)
			case within(imported, "internal/testkit") && !within(path, "internal/testkit"):
				t.Errorf("%s imports %s, which is only for tests", path, imported)
			}
		}
		return nil
	})
	if err != nil || edges == 0 {
		t.Errorf("saw %d imports: %v", edges, err)
	}
}
