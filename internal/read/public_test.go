package read_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"symsync/internal/read"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/oracle"
)

// The oracle cannot finish on queues that flood, so there it only fails to find a fault.
func TestOtherToolsOwnFilesHaveTheirKnownFaults(t *testing.T) {
	dir := cases.Outside(t)
	table, err := os.ReadFile(filepath.Join(dir, "public.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	// The sender's "c" can cross the receiver's "d", and then meets a receiver that waits for "o".
	const crossing = "kmc/scm.txt\t\treception"
	for _, row := range append(strings.Split(strings.TrimSpace(string(table)), "\n")[1:], crossing) {
		fields := strings.Split(row, "\t")
		paths, _ := filepath.Glob(filepath.Join(dir, fields[0]))
		var inputs []read.Input
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			inputs = append(inputs, read.Input{Name: path, Data: data})
		}
		m, err := read.Files(t.Context(), inputs, nil)
		if err != nil || len(m.Warnings) > 0 {
			t.Fatalf("%s: %v, %v", fields[0], err, m)
		}
		got := "-"
		for id, reached := range oracle.Survey(cases.List(t, m), 5000).Reached {
			if p := m.Properties[id]; reached && !p.Advisory {
				got = p.Kind.String()
			}
		}
		if got != fields[2] {
			t.Errorf("%s: got %s, want %s", fields[0], got, fields[2])
		}
	}
}
