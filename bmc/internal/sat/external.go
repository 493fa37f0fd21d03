package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// The exit codes of the SAT competition. Any other is no answer.
const (
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
)

// External runs a DIMACS solver afresh for each question.
type External struct {
	Formula
	path string
	args []string
}

// NewExternal finds a program. Unless the whole command names one, its first word does, and the
// others are arguments.
func NewExternal(command string) (*External, error) {
	path, err := exec.LookPath(command)
	if words := strings.Fields(command); err != nil && len(words) > 1 {
		if path, err := exec.LookPath(words[0]); err == nil {
			return &External{path: path, args: words[1:]}, nil
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot run %q: %w", command, errors.Unwrap(err))
	}
	return &External{path: path}, nil
}

// Solve implements Solver.
func (e *External) Solve(ctx context.Context, assumptions ...Lit) (Model, error) {
	dir, err := os.MkdirTemp("", "symsync-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	model, err := e.solveIn(ctx, dir, assumptions)
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil:
		return nil, fmt.Errorf("%s %w", filepath.Base(e.path), err)
	}
	return model, nil
}

func (e *External) solveIn(ctx context.Context, dir string, assumptions []Lit) (Model, error) {
	question, answer := filepath.Join(dir, "question.cnf"), filepath.Join(dir, "answer")
	file, err := os.Create(question)
	if err == nil {
		err = errors.Join(e.Write(ctx, file, assumptions...), file.Close())
	}
	if err != nil {
		return nil, fmt.Errorf("could not be given its input: %w", err)
	}
	code, output, err := e.run(ctx, question)
	if err != nil {
		return nil, err
	}
	status, values := parseOutput(output)
	if status == "" && lastLine(output) == "SATISFIABLE" {
		// MiniSat and its heirs write a model only to a second file.
		if code, _, err = e.run(ctx, question, answer); err != nil {
			return nil, err
		}
		written, _ := os.ReadFile(answer)
		if rest, ok := strings.CutPrefix(string(written), "SAT"); ok {
			status, values = "SATISFIABLE", strings.Fields(rest)
		}
	}
	switch {
	case code == exitUnsatisfiable && (status == "UNSATISFIABLE" || status == "" && lastLine(output) == "UNSATISFIABLE"):
		return nil, nil
	case code != exitSatisfiable || status != "SATISFIABLE":
		return nil, fmt.Errorf("exited with code %d, but its output does not say so: it ends %q", code, lastLine(output))
	}
	model, err := e.parseModel(values)
	if err == nil && !e.satisfiedBy(model, assumptions) {
		err = errors.New("gave a model that breaks a clause")
	}
	return model, err
}

func (e *External) run(ctx context.Context, files ...string) (code int, output string, err error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, e.path, append(e.args[:len(e.args):len(e.args)], files...)...)
	// A model takes at most a dozen bytes for a variable. The rest is room for comments.
	cmd.Stdout, cmd.Stderr = &capped{&stdout, 12*int(e.vars) + 64<<20}, &capped{&stderr, 1 << 20}
	cmd.WaitDelay = 100 * time.Millisecond
	isolate(cmd)
	runtime.LockOSThread() // on Linux the solver dies with the thread that started it
	defer runtime.UnlockOSThread()
	if err = cmd.Run(); cmd.ProcessState == nil {
		return 0, "", fmt.Errorf("did not start: %w", err)
	}
	if code = cmd.ProcessState.ExitCode(); code != exitSatisfiable && code != exitUnsatisfiable {
		return 0, "", fmt.Errorf("gave no answer (%s, where a DIMACS solver exits with 10 or 20): its output ends %q",
			cmd.ProcessState, lastLine(stdout.String()+"\n"+stderr.String()))
	}
	return code, stdout.String(), nil
}

// capped refuses output without end, which closes the program's pipe.
type capped struct {
	buffer *bytes.Buffer
	limit  int
}

func (c *capped) Write(p []byte) (int, error) {
	if c.buffer.Len() > c.limit {
		return 0, errors.New("too much output")
	}
	return c.buffer.Write(p)
}

// parseOutput joins the "s" lines, so that two of them are no status, and collects the "v" lines.
func parseOutput(output string) (status string, values []string) {
	for line := range strings.Lines(output) {
		switch words := strings.Fields(line); {
		case len(words) == 0:
		case words[0] == "s":
			status += strings.Join(words[1:], " ")
		case words[0] == "v":
			values = append(values, words[1:]...)
		}
	}
	return status, values
}

func (e *External) parseModel(values []string) (Model, error) {
	model := make(Model, e.vars+1)
	for _, word := range values {
		n, err := strconv.ParseInt(word, 10, 32)
		if err != nil || max(n, -n) > int64(e.vars) {
			return nil, fmt.Errorf("gave %.20q as a literal of its model", word)
		}
		model[Lit(n).Var()] = n > 0
	}
	return model, nil
}

func lastLine(output string) string {
	output = strings.TrimSpace(output)
	line := output[strings.LastIndexByte(output, '\n')+1:]
	return line[:min(len(line), 80)]
}
