package load_test

import (
	"testing"

	"symsync/internal/cases"
)

func TestEveryKnownCaseLoads(t *testing.T) {
	rows := cases.All(t)
	if len(rows) == 0 {
		t.Fatal("no cases")
	}
	for _, row := range rows {
		if sys := row.Load(t); len(sys.Processes) == 0 || len(sys.Labels) == 0 {
			t.Errorf("%s: read as an empty system", row.File)
		}
	}
}
