package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// findProgram returns the first of the names that is installed, or "".
func findProgram(names ...string) string {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

// Each step of a build may take this long, since its time is not held against the peer.
const buildLimit = 20 * time.Second

// builder prepares a peer's input. After a step that goes wrong it does nothing more.
type builder struct {
	*bench
	spent   time.Duration
	stopped *result
}

func (b *builder) step(ctx context.Context, name string, command ...string) execution {
	if b.stopped != nil {
		return execution{}
	}
	e := execute(ctx, b.scratch, limits{max(buildLimit, b.limits.time), b.limits.memory}, command...)
	b.spent += e.wall
	if e.cut != "" {
		b.stopped = &result{outcome: notBuilt, note: fmt.Sprintf("%s ran %s", name, e.cut), build: b.spent}
	} else if e.code != 0 {
		b.stopped = new(e.failure())
	}
	return e
}

// export writes the case into the scratch folder, and returns the file's first lines.
func (b *builder) export(ctx context.Context, c benchCase, file string, flags ...string) string {
	const refusal, headBytes = 2, 1024
	// The text must not pass through this process: Linux counts our peak memory into each child's.
	path := filepath.Join(b.scratch, file)
	e := b.step(ctx, "the export", slices.Concat([]string{"/bin/sh", "-c", `exec "$@" >"$0"`, path, b.symsync, "export"}, flags, c.input())...)
	if e.code == refusal {
		b.stopped = &result{outcome: notBuilt, note: strings.Join(strings.Fields(e.stderr), " ")}
	}
	f, err := os.Open(path)
	if err != nil {
		return "" // the step has failed too
	}
	defer f.Close()
	head := make([]byte, headBytes)
	n, _ := f.Read(head)
	return string(head[:n])
}
