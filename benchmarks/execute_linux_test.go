package main

import (
	"testing"
	"time"
)

func TestARunIsCutAtItsLimits(t *testing.T) {
	for _, c := range []struct {
		limits
		script string
		cut    outcome
	}{
		{limits{time.Minute, 1 << 30}, "true", ""},
		{limits{50 * time.Millisecond, 1 << 30}, "exec sleep 600", outOfTime},
		{limits{time.Minute, 100 << 20}, "exec dd if=/dev/zero of=/dev/null bs=200M", outOfMemory},
	} {
		if e := execute(t.Context(), t.TempDir(), c.limits, "sh", "-c", c.script); e.cut != c.cut || e.Peak == 0 {
			t.Errorf("%s: got %+v, want %q", c.script, e, c.cut)
		}
	}
}
