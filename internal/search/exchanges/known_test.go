package exchanges_test

import (
	"strings"
	"testing"

	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func TestOwnCases(t *testing.T) { checkRows(t, cases.Own(t)) }
func TestKMCCases(t *testing.T) { checkRows(t, cases.KMC(t)) }

func checkRows(t *testing.T, rows []cases.Row) {
	for _, row := range rows {
		if row.Large {
			continue
		}
		t.Run(row.Name(), func(t *testing.T) {
			sys := row.Load(t)
			for _, s := range engines {
				// A trap shows all in a short run. Elsewhere bmc must only say nothing false.
				exact := s.depth == 0 || strings.HasPrefix(row.File, "traps/")
				if s.depth > 0 && exact {
					s.depth = 20
				} else if s.depth > 0 {
					s.depth, s.LastK = 4, 4
				}
				f := s.run(t, sys)
				if !row.Never && (f.Never || f.AtLeast > row.K) || exact && (f.Never != row.Never || f.AtLeast < row.K) {
					t.Errorf("%v: k is at least %d, never %v; want %d, %v", s, f.AtLeast, f.Never, row.K, row.Never)
				}
				for kind, real := range row.Faults {
					reached, impossible := f.Reached[kind] != nil, f.Impossible[kind]
					if !row.Never && (reached != real && (exact || reached) || impossible == real && (s.depth == 0 || real)) {
						t.Errorf("%v: %s: reached %v, impossible %v", s, ir.Kind(kind), reached, impossible)
					}
				}
			}
		})
	}
}
