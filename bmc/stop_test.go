package bmc_test

import (
	"context"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"symsync/bdd"
	"symsync/bmc"
	"symsync/encode"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

// entries are the exported functions of the three packages.
var entries = map[string]func(context.Context, *ir.System, int) error{
	"bdd.Check": func(ctx context.Context, sys *ir.System, k int) error {
		_, err := bdd.Check(ctx, sys, k)
		return err
	},
	"bmc.Check": func(ctx context.Context, sys *ir.System, k int) error {
		_, err := bmc.Check(ctx, sys, k, math.MaxInt32)
		return err
	},
	"WriteDIMACS": func(ctx context.Context, sys *ir.System, k int) error {
		return bmc.WriteDIMACS(ctx, io.Discard, sys, k, math.MaxInt32)
	},
	"WriteAIGER": func(ctx context.Context, sys *ir.System, k int) error {
		return encode.WriteAIGER(ctx, io.Discard, sys, k)
	},
}

// impatient is a context that ends once it has been asked so many times whether it has.
type impatient struct {
	context.Context
	cancel context.CancelFunc
	left   int
}

func (c *impatient) Err() error {
	if c.left--; c.left == 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestAnExportThatWouldNeverEndStopsWithItsContext(t *testing.T) {
	// At k = 1 the depth has no end, and at k = 256 the shapes have none.
	sys := cases.Parse(t, "flood", "A: rec x . {B!a; x, C!a; x, B?a; x} B: rec x . {A!a; x, A?a; x, C?a; x} C: rec x . {B!a; x, A?a; x}")
	for name, k := range map[string]int{"WriteDIMACS": 1, "WriteAIGER": 256} {
		ctx, cancel := context.WithCancel(t.Context())
		if err := entries[name](&impatient{ctx, cancel, 100}, sys, k); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestWhatExchangesCannotSearchIsRefused(t *testing.T) {
	unordered := forgetful()
	unordered.Queues = ir.Unordered
	for name, entry := range entries {
		for _, c := range []struct {
			sys  *ir.System
			k    int
			want string
		}{{nil, 1, "no system"}, {forgetful(), 0, "k is 0"}, {unordered, 1, "only for mailbox and pairwise"}} {
			if err := entry(t.Context(), c.sys, c.k); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v, want %q", name, err, c.want)
			}
		}
	}
}
