// Package cases gives tests the systems whose answers are known.
package cases

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"symsync/internal/process"
	"symsync/internal/read"
	"symsync/ir"
)

// Row is one system, with one kind of queue, and its answer.
type Row struct {
	File   string // as the table names it: "traps/triangle.fsa"
	Path   string
	Queues ir.Queues
	K      int // the least k; 0 if Never
	Never  bool
	// Faults says, by ir.Kind, whether there is a deadlock, an orphan and a reception fault.
	// The table does not give them if Never.
	Faults [ir.Reception + 1]bool
	Large  bool // too slow for a quick test
}

// Name suits a subtest.
func (r Row) Name() string { return r.File + "/" + r.Queues.String() }

// Load reads the row's system, with the row's queues.
func (r Row) Load(t testing.TB) *ir.System {
	t.Helper()
	data, err := os.ReadFile(r.Path)
	if err != nil {
		t.Fatal(err)
	}
	sys := Parse(t, r.File, string(data))
	sys.Queues = r.Queues
	return sys
}

// Model reads a model in any format, which must be free of errors.
func Model(t testing.TB, name, text string) *process.Model {
	t.Helper()
	model, err := read.System(t.Context(), name, []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// List lists all of a model's local states.
func List(t testing.TB, model *process.Model) *ir.System {
	t.Helper()
	listing, err := process.ListFully(model, nil)
	if err != nil {
		t.Fatal(err)
	}
	return listing.System
}

// Parse reads a model, and lists it.
func Parse(t testing.TB, name, text string) *ir.System {
	t.Helper()
	return List(t, Model(t, name, text))
}

// Load reads one of the project's own cases, such as "traps/triangle.fsa".
func Load(t testing.TB, file string, queues ir.Queues) *ir.System {
	t.Helper()
	return Row{File: file, Path: filepath.Join(root(), "testdata", "cases", file), Queues: queues}.Load(t)
}

// Own lists the rows under testdata/cases: protocols, traps and random systems.
func Own(t testing.TB) []Row {
	t.Helper()
	return table(t, filepath.Join(root(), "testdata", "cases"), "")
}

// KMC lists the rows for the KMC tool's test files, which are kept outside the repository.
// It skips the test if they are absent.
func KMC(t testing.TB) []Row {
	t.Helper()
	if _, err := os.Stat(outside()); err != nil {
		t.Skip("the KMC test files are not here")
	}
	return table(t, outside(), "kmc/")
}

// All lists the project's own rows, and KMC's too if they are here.
func All(t testing.TB) []Row {
	t.Helper()
	if _, err := os.Stat(outside()); err != nil {
		return Own(t)
	}
	return append(Own(t), KMC(t)...)
}

func outside() string { return filepath.Join(root(), "..", "shared", "cases") }

// root is the nearest folder above the test's that holds go.mod.
func root() string {
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}

func table(t testing.TB, dir, prefix string) []Row {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var rows []Row
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		if !strings.HasPrefix(line, prefix) {
			continue
		}
		row, ok := parseRow(dir, strings.Fields(line))
		if !ok {
			t.Fatalf("%s: cannot read the row %q", dir, line)
		}
		rows = append(rows, row)
	}
	return rows
}

func parseRow(dir string, words []string) (Row, bool) {
	row := Row{File: words[0], Path: filepath.Join(dir, words[0])}
	for _, word := range words[1:] {
		switch word {
		case "mailbox", "small":
		case "pairwise":
			row.Queues = ir.Pairwise
		case "large":
			row.Large = true
		case "never":
			row.Never = true
		case "deadlock":
			row.Faults[ir.Deadlock] = true
		case "orphan":
			row.Faults[ir.Orphan] = true
		case "reception":
			row.Faults[ir.Reception] = true
		default:
			var err error
			if row.K, err = strconv.Atoi(strings.TrimPrefix(word, "k=")); err != nil {
				return row, false
			}
		}
	}
	return row, row.Never == (row.K == 0)
}
