package diagram

import (
	"math"

	"symsync/internal/work"
)

// What an operation costs when the cache misses: mostly waiting for memory.
const (
	nodeCost work.Units = 180
	edgeCost work.Units = 14
)

func (f *forest) union(a, b node) node {
	if a > b {
		a, b = b, a
	}
	if a == empty || a == b {
		return b
	}
	if known, ok := f.unions.get(a, operand(b)); ok {
		return known
	}
	x, y, base := f.edges(a), f.edges(b), len(f.stack)
	f.meter.Spend(nodeCost + edgeCost*work.Units(len(x)+len(y)))
	isA, isB := true, true
	for len(x) > 0 && len(y) > 0 {
		e := x[0]
		switch {
		case e.value < y[0].value:
			x, isB = x[1:], false
		case e.value > y[0].value:
			e, y, isA = y[0], y[1:], false
		default:
			if e.to != y[0].to {
				e.to = f.union(e.to, y[0].to)
				isA, isB = isA && e.to == x[0].to, isB && e.to == y[0].to
			}
			x, y = x[1:], y[1:]
		}
		f.stack = append(f.stack, e)
	}
	result := a
	switch {
	case isA && len(y) == 0:
	case isB && len(x) == 0:
		result = b
	default:
		f.stack = append(append(f.stack, x...), y...)
		if result = f.pop(f.level(a), base); f.closure(a) == a && f.closure(b) == b {
			f.setClosure(result, result)
		}
	}
	f.stack = f.stack[:base]
	return f.unions.put(a, operand(b), result)
}

// A point is one configuration, by level.
type point []int32

func (f *forest) contains(n node, p point) bool {
	for n != empty && n != unit {
		f.meter.Spend(4 * edgeCost)
		n = f.child(n, p[f.level(n)])
	}
	return n == unit
}

// first picks the member with the lowest values. Those were met early, so its run tends to be short.
func (f *forest) first(n node) point {
	p := make(point, f.level(n)+1)
	for ; n != unit; n = f.edges(n)[0].to {
		p[f.level(n)] = f.edges(n)[0].value
	}
	return p
}

// logCount is the natural logarithm of the number of members, which may itself pass any float.
func (f *forest) logCount(root node) float64 {
	known := map[node]float64{unit: 0}
	var count func(n node) float64
	count = func(n node) float64 {
		sum, ok := known[n]
		if !ok {
			f.meter.Spend(nodeCost + 4*edgeCost*work.Units(len(f.edges(n))))
			most, scaled := 0.0, 0.0
			for _, e := range f.edges(n) {
				if c := count(e.to); c > most {
					most, scaled = c, scaled*math.Exp(most-c)+1
				} else {
					scaled += math.Exp(c - most)
				}
			}
			sum = most + math.Log(scaled)
			known[n] = sum
		}
		return sum
	}
	return count(root)
}

// project gives the values that a lower level has in a set, as a node whose edges lead to unit.
// Each level must come with an operand of its own.
func (f *forest) project(n node, onto level, as operand) node {
	if known, ok := f.images.get(n, as); ok {
		return known
	}
	edges, base, values := f.edges(n), len(f.stack), empty
	f.meter.Spend(nodeCost + edgeCost*work.Units(len(edges)))
	if f.level(n) == onto {
		for _, e := range edges {
			f.push(e.value, unit)
		}
		return f.images.put(n, as, f.pop(onto, base))
	}
	for _, e := range edges {
		values = f.union(values, f.project(e.to, onto, as))
	}
	return f.images.put(n, as, values)
}
