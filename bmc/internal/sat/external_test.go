//go:build unix

package sat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"symsync/internal/testkit/cases"
)

func external(t *testing.T, command string) *External {
	solver, err := NewExternal(command)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func TestRealSolversAgainstAllAssignments(t *testing.T) {
	for _, command := range []string{"cadical", "cadical -q", "minisat", "picosat"} {
		t.Run(command, func(t *testing.T) {
			cases.Program(t, strings.Fields(command)[0])
			for seed := range uint64(3) {
				converse(t, external(t, command), seed)
			}
		})
	}
}

// askMock asks a script for a model of "1 or 2" in which 1 is false.
func askMock(t *testing.T, script string) (Model, error) {
	path, scratch := filepath.Join(t.TempDir(), "my solver"), t.TempDir()
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", scratch)
	solver := external(t, path)
	solver.Add(1, 2)
	model, err := solver.Solve(t.Context(), -1)
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("%s: %v is left behind", script, left)
	}
	return model, err
}

func TestAModelMayComeInAnyForm(t *testing.T) {
	for _, script := range []string{
		`printf 'c hello\nv 2\n\ns SATISFIABLE\nv -1\nv 0\n'; exit 10`,
		`printf 's SATISFIABLE\r\nv 2 0\r\n'; exit 10`,
		`[ -z "$2" ] || printf 'SAT\n-1 2 0\n' >"$2"; echo SATISFIABLE; exit 10`,
	} {
		if model, err := askMock(t, script); err != nil || model.Holds(1) || !model.Holds(2) {
			t.Errorf("%s: got %v, %v", script, model, err)
		}
	}
}

func TestAFaultySolverGivesNoAnswer(t *testing.T) {
	for _, c := range []struct{ script, want string }{
		{`echo 'out of memory' >&2; kill -KILL $$`, `gave no answer (signal: killed, where a DIMACS solver exits with 10 or 20): its output ends "out of memory"`},
		{`echo 'c UNKNOWN'`, "gave no answer (exit status 0,"},
		{`echo 's UNSATISFIABLE'`, "gave no answer (exit status 0,"},
		{`exit 20`, "exited with code 20, but its output does not say so"},
		{`echo rubbish; exit 20`, `exited with code 20, but its output does not say so: it ends "rubbish"`},
		{`echo 's SATISFIABLE'; echo 'v -1 2 0'; exit 20`, "exited with code 20, but"},
		{`echo 's UNSATISFIABLE'; exit 10`, "exited with code 10, but"},
		{`echo 's SATISFIABLE'; echo 's UNSATISFIABLE'; exit 20`, "exited with code 20, but"},
		{`echo SATISFIABLE; exit 10`, "exited with code 10, but"},
		{`echo 's SATISFIABLE'; exit 10`, "gave a model that breaks a clause"},
		{`echo 's SATISFIABLE'; echo 'v -1 -2 0'; exit 10`, "gave a model that breaks a clause"},
		{`echo 's SATISFIABLE'; echo 'v 1 2 0'; exit 10`, "gave a model that breaks a clause"},
		{`echo 's SATISFIABLE'; echo 'v -1 2 3 0'; exit 10`, `gave "3" as a literal`},
		{`echo 's SATISFIABLE'; echo 'v -2147483648 0'; exit 10`, `gave "-2147483648" as a literal`},
		{`echo 's SATISFIABLE'; echo 'v two 0'; exit 10`, `gave "two" as a literal`},
		{`exec yes 'c still going'`, "gave no answer"},
	} {
		if model, err := askMock(t, c.script); model != nil || err == nil || !strings.HasPrefix(err.Error(), "my solver "+c.want) {
			t.Errorf("%s: got %v, %v", c.script, model, err)
		}
	}
}

func TestAMissingSolverIsNamed(t *testing.T) {
	for _, command := range []string{"no-such-solver", "no-such-solver -q", t.TempDir()} {
		if _, err := NewExternal(command); err == nil || !strings.HasPrefix(err.Error(), `cannot run "`+command) || strings.Contains(err.Error(), "%!") {
			t.Errorf("%s: got %v", command, err)
		}
	}
}
