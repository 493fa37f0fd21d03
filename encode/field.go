package encode

import (
	"math/bits"
	"sort"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
)

// phase says when a field is needed.
type phase uint8

const (
	always phase = iota
	base
	tail
)

// field holds a number below its size, with the highest bit first.
type field struct {
	first symbolic.Bit
	size  int
	phase phase
}

func widthOf(size int) int { return bits.Len(uint(size - 1)) }

func (f *field) bits() []symbolic.Bit {
	if f == nil {
		return nil
	}
	all := make([]symbolic.Bit, widthOf(f.size))
	for i := range all {
		all[i] = f.first + symbolic.Bit(i)
	}
	return all
}

func (f *field) read(value func(symbolic.Bit) bool) (n int) {
	for _, b := range f.bits() {
		if n *= 2; value(b) {
			n++
		}
	}
	return n
}

// number is the symbolic value of a field.
type number []circuit.Lit

func (e *encoding) variables(f *field, side func(symbolic.Bit) circuit.Var) number {
	var n number
	for _, b := range f.bits() {
		n = append(n, e.Circuit.Var(side(b)))
	}
	return n
}

func (e *encoding) now(f *field) number  { return e.variables(f, symbolic.Bit.Now) }
func (e *encoding) next(f *field) number { return e.variables(f, symbolic.Bit.Next) }

// flag is the current value of a one-bit field.
func (e *encoding) flag(f *field) circuit.Lit { return e.Circuit.Var(f.first.Now()) }

func constant(value, width int) number {
	n := make(number, width)
	for i := range n {
		n[i] = circuit.Const(value>>(width-1-i)&1 == 1)
	}
	return n
}

// entry is a line of a table.
type entry struct {
	value  int
	result circuit.Lit
}

// table looks n up in entries that are sorted by value. A missing value gives False.
func (e *encoding) table(n number, entries []entry) circuit.Lit {
	switch {
	case len(entries) == 0:
		return circuit.False
	case len(n) == 0:
		return entries[0].result
	}
	split := sort.Search(len(entries), func(i int) bool { return entries[i].value>>(len(n)-1)&1 == 1 })
	return e.Circuit.Ite(n[0], e.table(n[1:], entries[split:]), e.table(n[1:], entries[:split]))
}

// tabulate is a table with a line for each value below size.
func (e *encoding) tabulate(n number, size int, result func(value int) circuit.Lit) circuit.Lit {
	var entries []entry
	for value := range size {
		if r := result(value); r != circuit.False {
			entries = append(entries, entry{value, r})
		}
	}
	return e.table(n, entries)
}

func (e *encoding) is(n number, value int) circuit.Lit {
	return e.table(n, []entry{{value, circuit.True}})
}

func (e *encoding) equal(a, b number) circuit.Lit {
	same := make([]circuit.Lit, len(a))
	for i := range a {
		same[i] = e.Circuit.Equal(a[i], b[i])
	}
	return e.Circuit.And(same...)
}

func (e *encoding) atMost(a, b number) circuit.Lit {
	if len(a) == 0 {
		return circuit.True
	}
	rest := e.atMost(a[1:], b[1:])
	return e.Circuit.Ite(a[0], e.Circuit.And(b[0], rest), e.Circuit.Or(b[0], rest))
}

func (e *encoding) either(condition circuit.Lit, then, otherwise number) number {
	n := make(number, len(then))
	for i := range n {
		n[i] = e.Circuit.Ite(condition, then[i], otherwise[i])
	}
	return n
}

// sum has one bit more than its operands.
func (e *encoding) sum(a, b number) number {
	n, carry := make(number, len(a)+1), circuit.False
	for i := len(a) - 1; i >= 0; i-- {
		same := e.Circuit.Equal(a[i], b[i])
		n[i+1], carry = e.Circuit.Equal(same, carry), e.Circuit.Ite(same, a[i], carry)
	}
	n[0] = carry
	return n
}
