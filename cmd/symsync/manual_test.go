//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dustin/go-humanize"

	"symsync/internal/read/limits"
)

var fenced = regexp.MustCompile("(?s)```(sym|diff|console) ?(\\S*)\n(.*?)```")

// A reader's session is replayed: a sym block is saved under its name, a diff block edits that
// file, and a console block must show what its commands print.
func TestTheLanguagePagesShowRealOutput(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(docs, "*.md"))
	replayed := 0
	for _, page := range append(pages, filepath.Join(docs, "../README.md")) {
		if text, err := os.ReadFile(page); err != nil {
			t.Fatal(err)
		} else if strings.Contains(string(text), "```console\n$ ") {
			replayed++
			t.Run(filepath.Base(page), func(t *testing.T) { replay(t, page, string(text)) })
		}
	}
	if replayed < 2 {
		t.Error("the pages with sessions were not found")
	}
}

func replay(t *testing.T, page, text string) {
	dir, files := t.TempDir(), map[string]string{}
	fresh := fenced.ReplaceAllStringFunc(text, func(block string) string {
		match := fenced.FindStringSubmatch(block)
		kind, name, body := match[1], match[2], match[3]
		switch {
		case kind == "console":
			return "```console\n" + transcript(dir, body) + "```"
		case name == "":
			return block
		case kind == "diff":
			body = patch(t, files[name], body)
		}
		files[name] = body
		if err := os.WriteFile(filepath.Join(dir, name), []byte(body), 0o666); err != nil {
			t.Fatal(err)
		}
		return block
	})
	if *update {
		if err := os.WriteFile(page, []byte(fresh), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if withoutProof(fresh) != withoutProof(text) {
		t.Errorf("%s does not show the real output: run this test with -update, and read the change", page)
	}
}

func transcript(dir, block string) (text string) {
	for line := range strings.Lines(block) {
		if script, ok := strings.CutPrefix(line, "$ "); ok {
			shell := exec.Command("sh", "-c", script)
			shell.Dir = dir
			out, _ := shell.CombinedOutput() // the page shows failures too
			text += line + string(out)
		}
	}
	return text
}

func patch(t *testing.T, text, diff string) string {
	var before, after string
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	if strings.Count(text, before) != 1 {
		t.Fatalf("this does not apply:\n%s", diff)
	}
	return strings.Replace(text, before, after, 1)
}

func TestThePagesStateTheLimits(t *testing.T) {
	for page, stated := range map[string][]int64{
		"language.md": {
			limits.Tokens, limits.Nesting, limits.Processes, limits.Values, limits.Dimensions,
			limits.Cases, limits.CallDepth, limits.Copies, limits.MessageKinds,
			limits.CompiledStates, limits.SystemStates, limits.Transitions, limits.FormulaNodes, limits.CompileSteps,
		},
		"limits.md": {
			limits.FileBytes, limits.Nesting, limits.Processes, limits.MessageKinds,
			limits.LocalStates, limits.SystemStates, limits.Transitions,
		},
	} {
		_, table, _ := strings.Cut(doc(t, page), "| Limit | Value |\n|---|---|\n")
		rows := strings.Split(table, "\n")
		for i, limit := range stated {
			if !strings.HasSuffix(rows[i], "| "+humanize.Comma(limit)+" |") {
				t.Errorf("in %s the row %q should give %d", page, rows[i], limit)
			}
		}
	}
}
