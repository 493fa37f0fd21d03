package main

import (
	"fmt"
	"strings"
	"testing"
)

// engineSays reads the answer of an engine on a deadlock, an invariant and a goal.
func engineSays(sync, deadlock, invariant, goal string) result {
	return readEngine(execution{stdout: fmt.Sprintf(`{"verdict": "any", "synchronizability": {%s}, "properties": [
		{"kind": "deadlock", "status": %q}, {"kind": "invariant", "name": "I", "status": %q}, {"kind": "reachable", "name": "G", "status": %q}]}`,
		sync, deadlock, invariant, goal)})
}

func TestOnlyContradictionsFailTheRun(t *testing.T) {
	const k2, k3 = `"status": "synchronizable", "k": 2, "at_least": 2`, `"status": "synchronizable", "k": 3, "at_least": 3`
	open := func(sync string) result { return engineSays(sync, "unknown", "unknown", "unknown") }
	safe, broken := engineSays(k2, "holds", "holds", "holds"), engineSays(k2, "holds", "violated", "holds")
	none := open(`"status": "never", "at_least": 1`)
	proof, refutation := readPDR(execution{stdout: pdrProof}), readPDR(execution{stdout: pdrRefutation})
	spinClean, spinFault := readSpin(pan("", 0)), readSpin(pan("pan:1: assertion violated 0", 1))
	for name, c := range map[string]struct {
		a, b result
		want string
	}{
		"the same":             {safe, safe, ""},
		"one property":         {broken, engineSays(k2, "violated", "violated", "holds"), "property 1, deadlock"},
		"a goal":               {safe, engineSays(k2, "holds", "holds", "violated"), "reachable G"},
		"two values of k":      {safe, open(k3), "the least k"},
		"a low bound on k":     {safe, open(`"at_least": 2`), ""},
		"a high bound on k":    {safe, open(`"at_least": 3`), "the least k"},
		"a k and none":         {safe, none, "the least k"},
		"no k, and a bound":    {none, open(`"at_least": 9`), ""},
		"pdr proves":           {safe, proof, ""},
		"pdr misses a fault":   {broken, proof, string(anyFault)},
		"pdr finds a fault":    {safe, refutation, string(anyFault)},
		"pdr knows no goals":   {engineSays(k2, "holds", "holds", "violated"), proof, ""},
		"Spin sees less":       {broken, spinClean, ""},
		"Spin finds a fault":   {safe, spinFault, string(anyFault)},
		"nothing was proved":   {engineSays(k2, "holds", "unknown", "holds"), spinFault, ""},
		"the peers themselves": {proof, spinFault, string(anyFault)},
		"a crash":              {safe, readEngine(execution{code: 4, stderr: "no replay"}), "failed: exit 4: no replay"},
	} {
		for _, results := range []map[tool]result{{bdd: c.a, spin: c.b}, {bdd: c.b, spin: c.a}} {
			err := problems([]row{{results: results}})
			if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v, want %q", name, err, c.want)
			}
		}
	}
}
