package bdd

import (
	"fmt"
	"runtime"

	"github.com/dalzilio/rudd"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/work"
)

// This file is the only one that calls rudd, which is safe under these rules:
//
//   - Its collector frees live nodes: a node's count stops rising at 1,023 handles, but their
//     finalizers still lower it. So each result's finalizer is cleared at once. Results then live
//     as long as the manager, and a node's number serves as its handle.
//   - Makeset, and And and Or of many operands, make hidden handles. They are not used.
//   - OPdiff is wrong, and Exist over no variables sets the error. Neither is used.
//   - After an error, operations go wrong in silence. So every result is checked.
//   - With the default fixed caches, and its cap on growth, large jobs do not end.

// node is a BDD.
type node int32

const (
	zero node = iota
	one
)

// vertex is a copy of what rudd knows of a node. Asking rudd costs a microsecond each time.
type vertex struct {
	level     circuit.Var
	low, high node // equal while the node is not copied
}

// manager holds BDDs. It serves one goroutine.
type manager struct {
	lib      *rudd.BDD
	vars     circuit.Var
	vertices []vertex
	operands [3]int
	cache    cache

	meter  *work.Meter
	share  engine.Share
	beside int // the bytes of the shapes
	work   int // in steps of recursion
}

func newManager(vars circuit.Var, meter *work.Meter) *manager {
	lib, err := rudd.New(int(vars), rudd.Nodesize(2*int(vars)+2000), rudd.Cachesize(500), rudd.Cacheratio(25), rudd.Maxnodeincrease(0))
	if err != nil {
		work.Halt(fmt.Errorf("the system needs %d BDD variables, which is too many", vars))
	}
	return &manager{lib: lib, vars: vars, vertices: []vertex{{vars, zero, one}, {vars, zero, one}}, cache: newCache(), meter: meter, share: engine.Share{Meter: meter}}
}

func (m *manager) size() uint64 { return uint64(len(m.vertices)) }

// handle lends a node to rudd as its n-th operand.
func (m *manager) handle(n int, of node) rudd.Node {
	m.operands[n] = int(of)
	return &m.operands[n]
}

// adopt takes over a result of rudd's.
func (m *manager) adopt(result rudd.Node) node {
	if result == nil || m.lib.Errored() {
		panic("rudd: " + m.lib.Error())
	}
	n := node(*result)
	if n > one {
		runtime.SetFinalizer((*int)(result), nil)
	}
	if n >= mostNodes {
		work.Halt(fmt.Errorf("the check needs more than %d BDD nodes", mostNodes))
	}
	if missing := int(n) + 1 - len(m.vertices); missing > 0 {
		m.vertices = append(m.vertices, make([]vertex, missing)...)
	}
	m.spend(20)
	return n
}

// spend counts work, and now and then shows the manager's size.
func (m *manager) spend(steps int) {
	const interval = 1 << 14
	if m.work += steps; m.work%interval < steps {
		m.meter.Nodes.Store(m.size())
		m.share.Set(150*len(m.vertices) + 16*len(m.cache.lines) + m.beside)
	}
	m.meter.Spend(work.Units(70 * steps))
}

// draft is a BDD that only rudd can look into. Building relations from drafts spares us a
// handle for each node on the way.
type draft node

func (m *manager) draftVar(v circuit.Var) draft { return draft(m.adopt(m.lib.Ithvar(int(v)))) }

func (m *manager) draftLevel(d draft) circuit.Var {
	if node(d) <= one {
		return m.vars
	}
	return circuit.Var(m.lib.Label(m.handle(0, node(d))))
}

func (m *manager) draftNot(d draft) draft { return draft(m.adopt(m.lib.Not(m.handle(0, node(d))))) }

func (m *manager) draftIte(condition, then, otherwise draft) draft {
	return draft(m.adopt(m.lib.Ite(m.handle(0, node(condition)), m.handle(1, node(then)), m.handle(2, node(otherwise)))))
}

func (m *manager) draftAnd(a, b draft) draft {
	return draft(m.adopt(m.lib.Apply(m.handle(0, node(a)), m.handle(1, node(b)), rudd.OPand)))
}

func (m *manager) draftOr(a, b draft) draft {
	return draft(m.adopt(m.lib.Apply(m.handle(0, node(a)), m.handle(1, node(b)), rudd.OPor)))
}

// draftAndExist conjoins, and quantifies the variables of a cube.
func (m *manager) draftAndExist(a, b draft, cube node) draft {
	if cube == one {
		return m.draftAnd(a, b)
	}
	return draft(m.adopt(m.lib.AppEx(m.handle(0, node(a)), m.handle(1, node(b)), rudd.OPand, m.handle(2, cube))))
}

// translator gives the BDDs of a circuit's literals.
func (m *manager) translator(c *circuit.Circuit) func(circuit.Lit) draft {
	return circuit.Translate(c, circuit.Algebra[draft]{False: draft(zero), Var: m.draftVar, Not: m.draftNot, Ite: m.draftIte})
}

// finish copies a draft's vertices, so that it can be walked.
func (m *manager) finish(d draft) node {
	n := node(d)
	if v := m.vertices[n]; v.low == v.high {
		level := m.draftLevel(d)
		low := m.finish(draft(m.adopt(m.lib.Low(m.handle(0, n)))))
		high := m.finish(draft(m.adopt(m.lib.High(m.handle(0, n)))))
		m.vertices[n] = vertex{level, low, high}
	}
	return n
}

// branch returns "level ? high : low", for a level above both.
func (m *manager) branch(level circuit.Var, low, high node) node {
	if low == high {
		return low
	}
	key := key{low, high, tag(opBranch, node(level))}
	n, ok := m.cache.get(key)
	if !ok {
		n = m.adopt(m.lib.Ite(m.lib.Ithvar(int(level)), m.handle(1, high), m.handle(2, low)))
		m.vertices[n] = vertex{level, low, high}
		m.cache.put(key, n)
	}
	return n
}
