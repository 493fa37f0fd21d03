package diagram

import (
	"testing"

	"symsync/ir"
)

// Early in a search, the upper levels hold first states that no step has been tried from.
func TestValuesNotWorkedOnHaveTheirClass(t *testing.T) {
	atom := &ir.Formula{Op: ir.In, States: []bool{true, false}}
	c := classify([]*ir.Formula{atom}, 0)
	if len(c.of) != 2 || !meets(atom, c.samples[c.of[0]]) || meets(atom, c.samples[c.of[1]]) {
		t.Errorf("got %+v", c)
	}
}
