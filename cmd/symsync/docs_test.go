//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"symsync"
)

const docs = "../../docs"

func doc(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join(docs, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheChartInTheDocsIsCurrent(t *testing.T) {
	path := filepath.Join(t.TempDir(), "chart.svg")
	if *update {
		path, _ = filepath.Abs(filepath.Join(docs, "chart.svg"))
	}
	cmd := command(t, "chart.sym", "--method", "exchanges", "--report", path)
	cmd.Dir = docs
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	if fresh, _ := os.ReadFile(path); string(fresh) != doc(t, "chart.svg") {
		t.Error("docs/chart.svg is stale: run go test ./cmd/symsync -update")
	}
}

func TestTheCommandsInTheDocsAndTheHelpRun(t *testing.T) {
	_, examples, _ := strings.Cut(helpText, "Examples:\n")
	examples, _, _ = strings.Cut(examples, "Exit:")
	scripts := []string{examples}
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(doc(t, "cli.md")+doc(t, "traces.md"), -1) {
		scripts = append(scripts, block[1])
	}
	for _, script := range scripts {
		// Any verdict will do, since only a refusal or a bug writes to standard error.
		var complaints bytes.Buffer
		shell := exec.Command("sh", "-c", script)
		shell.Dir, shell.Stderr = t.TempDir(), &complaints
		if out, _ := shell.Output(); len(out) == 0 || complaints.Len() > 0 {
			t.Errorf("%s\n%s", script, &complaints)
		}
	}
}

func TestTheHelpAndTheDocsNameEveryFlag(t *testing.T) {
	new(settings).flagSet().VisitAll(func(flag *pflag.Flag) {
		if name := spelling(flag); !strings.Contains(doc(t, "cli.md"), name) || !strings.Contains(helpText, name) && name != "--help" {
			t.Errorf("%s is not described", name)
		}
	})
}

func TestTheDocsNameEveryJSONField(t *testing.T) {
	seen := map[reflect.Type]bool{}
	var visit func(of reflect.Type)
	visit = func(of reflect.Type) {
		for of.Kind() == reflect.Pointer || of.Kind() == reflect.Slice {
			of = of.Elem()
		}
		if of.Kind() != reflect.Struct || seen[of] {
			return
		}
		seen[of] = true
		for field := range of.Fields() {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if !regexp.MustCompile("[`.]" + name + "[`.]").MatchString(doc(t, "cli.md")) {
				t.Errorf("%s.%s is not described as %q", of.Name(), field.Name, name)
			}
			visit(field.Type)
		}
	}
	visit(reflect.TypeFor[symsync.Result]())
}

func TestTheHelpFitsOneScreen(t *testing.T) {
	if strings.Count(helpText, "\n") > 23 || regexp.MustCompile(".{81}").MatchString(helpText) {
		t.Error("the help does not fit in 24 lines of 80 columns, with a prompt below it")
	}
}
