package interpreter

import (
	"encoding/binary"
	"slices"

	"symsync/ir"
)

// A configuration is never changed once it is made.
type configuration struct {
	locals []*local
	flying []message // queue after queue, each with its head first; a bag is sorted
	steps  []step
}

// A step is a send, a loss, a receive or an anytime step.
type step struct {
	move
	next, process int
	verb          verb
	message       message
}

type verb uint8

const (
	runs verb = iota
	sends
	loses
	takes
)

// A world is the configurations that have been met, nearest first.
type world struct {
	*program
	queues   ir.Queues
	all      []*configuration
	expanded int // the steps of the others are not known
	index    map[string]int
	key      []byte
}

func appendLocals(key []byte, locals []*local) []byte {
	for _, l := range locals {
		key = binary.AppendUvarint(key, uint64(l.number))
	}
	return key
}

func (w *world) meet(locals []*local, flying []message) int {
	w.key = appendLocals(w.key[:0], locals)
	for _, m := range flying {
		w.key = binary.AppendUvarint(w.key, uint64(m))
	}
	n, ok := w.index[string(w.key)]
	if !ok {
		n = len(w.all)
		w.index[string(w.key)], w.all = n, append(w.all, &configuration{locals: slices.Clone(locals), flying: flying})
	}
	return n
}

// explore meets configurations until there are none left, or more than budget. It gives how many
// of them are starts.
func (w *world) explore(budget int) (starts int) {
	var start func(locals []*local)
	start = func(locals []*local) {
		if len(locals) == len(w.processes) {
			w.meet(locals, nil)
			return
		}
		for _, l := range w.processes[len(locals)].starts() {
			start(append(locals, l))
		}
	}
	start(nil)
	for starts = len(w.all); w.expanded < len(w.all) && len(w.all) <= budget; w.expanded++ {
		w.expand(w.all[w.expanded])
	}
	return starts
}

func (w *world) expand(c *configuration) {
	locals := slices.Clone(c.locals)
	for p, l := range c.locals {
		add := func(m move, v verb, about message, flying []message) {
			locals[p] = m.to
			c.steps = append(c.steps, step{m, w.meet(locals, flying), p, v, about})
		}
		for _, m := range l.ownMoves() {
			if len(l.outbox) == 0 {
				add(m, runs, 0, c.flying)
				continue
			}
			sent := l.outbox[0]
			add(m, sends, sent, w.enqueue(c.flying, sent))
			if w.declaration(w.letters[sent].kind).Lossy {
				add(m, loses, sent, c.flying)
			}
		}
		for _, at := range w.heads(c, l) {
			for _, to := range l.react(c.flying[at]).next {
				add(move{to: to}, takes, c.flying[at], slices.Concat(c.flying[:at], c.flying[at+1:]))
			}
		}
		locals[p] = l
	}
}

// queue numbers the queue that carries a message.
func (w *world) queue(m message) int {
	l := w.letters[m]
	if w.queues == ir.Pairwise {
		return l.to*len(w.processes) + l.from
	}
	return l.to
}

// lane numbers the line in which a message stands. In a bag, each different message has its own.
func (w *world) lane(m message) int {
	if w.queues == ir.Unordered {
		return int(m)
	}
	return w.queue(m)
}

func (w *world) enqueue(flying []message, m message) []message {
	end := 0
	for end < len(flying) && w.lane(flying[end]) <= w.lane(m) {
		end++
	}
	return slices.Concat(flying[:end], []message{m}, flying[end:])
}

// heads gives the places of the messages that a process meets: in each of its lanes, the first
// that it does not defer in all of these locals.
func (w *world) heads(c *configuration, in ...*local) (places []int) {
	last := -1
	for at, m := range c.flying {
		if w.letters[m].to == in[0].id && w.lane(m) != last && slices.ContainsFunc(in, func(l *local) bool { return !l.react(m).defers }) {
			places, last = append(places, at), w.lane(m)
		}
	}
	return places
}
