package programs_test

import (
	"strings"
	"testing"

	"symsync"
	"symsync/internal/testkit/programs"
)

func valid(t *testing.T, text string) error {
	_, err := symsync.Parse(t.Context(), "random.sym", []byte(text), nil)
	return err
}

func TestProgramsAreValid(t *testing.T) {
	for seed := range uint64(100) {
		text := programs.Random(seed, programs.Plain)
		if err := valid(t, text); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if programs.Random(seed, programs.Plain) != text {
			t.Fatalf("seed %d gives two programs", seed)
		}
	}
}

func TestShrink(t *testing.T) {
	fails := func(text string) bool { return strings.Contains(text, "send") && valid(t, text) == nil }
	text := programs.Random(1, programs.Plain)
	if got := programs.Shrink(text, fails); !fails(got) || 8*len(got) > len(text) {
		t.Errorf("from\n%s\nto\n%s", text, got)
	}
}
