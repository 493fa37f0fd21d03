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
	for _, page := range []string{"tutorial.md", "language.md", "examples.md", "../README.md"} {
		dir, files, text := t.TempDir(), map[string]string{}, doc(t, page)
		fresh := fenced.ReplaceAllStringFunc(text, func(block string) string {
			match := fenced.FindStringSubmatch(block)
			kind, name, body := match[1], match[2], match[3]
			switch kind {
			case "console":
				return "```console\n" + transcript(dir, body) + "```"
			case "diff":
				body = patch(t, files[name], body)
			}
			files[name] = body
			if err := os.WriteFile(filepath.Join(dir, name), []byte(body), 0o666); err != nil {
				t.Fatal(err)
			}
			return block
		})
		if *update {
			if err := os.WriteFile(filepath.Join(docs, page), []byte(fresh), 0o666); err != nil {
				t.Fatal(err)
			}
		} else if withoutProof(fresh) != withoutProof(text) || !strings.Contains(text, "SAFE: all") {
			t.Errorf("docs/%s does not show the real output: run go test ./cmd/symsync -update, and read the change", page)
		}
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
			limits.Tokens, limits.Nesting, limits.Processes, limits.Values, limits.Dimensions, limits.MessageKinds,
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
