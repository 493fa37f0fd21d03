// Package released holds today's code against the promises of each release: a program written for it
// keeps working, and a model or recorded run that it read keeps its meaning.
//
// testdata has a folder for each release, which scripts/promise makes once and nothing rewrites.
// Its commands are those of testdata/commands.txt, run in a copy of testdata/files.
package released

import (
	"flag"
	"fmt"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const root = "../../.."

var (
	record = flag.String("record", "", "store the promises of a new release under this name")
	from   = flag.String("from", root, "the checkout of the release to record")
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// eachRelease runs a test on the stored file of this name of every release.
func eachRelease(t *testing.T, name string, test func(t *testing.T, stored []byte)) {
	paths := must(filepath.Glob(filepath.Join("testdata", "*", name)))
	if len(paths) == 0 {
		t.Fatalf("no release has a stored %s", name)
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) { test(t, must(os.ReadFile(path))) })
	}
}

// dependOnSources looks at each source file. The go command cannot see what a subprocess reads,
// and would otherwise repeat a cached pass after a change.
func dependOnSources(t *testing.T) {
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && path != root && (entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")) {
			return fs.SkipDir
		}
		_, err = os.Lstat(path)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestRecord(t *testing.T) {
	if *record == "" {
		t.Skip("scripts/promise runs this")
	}
	folder := filepath.Join("testdata", *record)
	if _, err := os.Stat(folder); err == nil {
		t.Fatalf("%s is recorded already, and a promise is never made anew", *record)
	}
	names, answers := describe(t, *from), recordAnswers(t, *from)
	// What cannot be read back must not be stored.
	if reached := slices.DeleteFunc(loadNames(t, names).Scope().Names(), token.IsExported); len(reached) > 0 {
		fmt.Println("Exported names lead to these internal types, so their fields and methods are promised too:", reached)
	}
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string][]byte{namesFile: names, answersFile: answers, sumsFile: sums()} {
		if err := os.WriteFile(filepath.Join(folder, name), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
