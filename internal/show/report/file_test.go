package report

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func oldReport(t *testing.T) (path string, file *File) {
	path = filepath.Join(t.TempDir(), "a report.SVG")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := NewFile(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	return path, file
}

func wantAlone(t *testing.T, path, prefix string) {
	t.Helper()
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); !strings.HasPrefix(string(content), prefix) || len(entries) != 1 {
		t.Errorf("the folder holds %v, and the report %.20q", entries, content)
	}
}

func TestAFailedWriteLeavesTheOldReport(t *testing.T) {
	path, file := oldReport(t)
	file.format = func(out *bytes.Buffer, _ *Findings) error {
		out.WriteString("half")
		return errors.New("broken")
	}
	if err := file.Write(relay(2, "P")); err == nil {
		t.Error("no error")
	}
	wantAlone(t, path, "old")
}

func TestAReportKeepsItsLinkAndMode(t *testing.T) {
	path, _ := oldReport(t)
	before, _ := os.Stat(path)
	link := filepath.Join(t.TempDir(), "link.svg")
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	if _, err := NewFile(link, before); err == nil {
		t.Error("a link to the input is accepted")
	}
	file, err := NewFile(link, nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := file.Write(relay(2, "P")); err != nil {
		t.Fatal(err)
	}
	wantAlone(t, path, "<svg")
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Errorf("the mode is now %v", after.Mode())
	}
}
