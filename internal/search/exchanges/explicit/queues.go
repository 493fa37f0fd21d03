package explicit

import (
	"symsync/internal/process"
	"symsync/internal/search/exchanges/prime"
	"symsync/ir"
)

// enqueue updates B for an exchange, and reports whether real queues allow it.
func (s *search) enqueue(c config, shape *prime.Shape, held prime.Index) bool {
	for i, message := range shape.Messages {
		isHeld := prime.Index(i) == held
		if (message.Matched || isHeld) && s.isBlocked(c, message.Channel) {
			return false
		}
		if !message.Matched {
			c.add(s.blocked + place(message.Channel))
		}
		if isHeld {
			c.set(s.held, uint64(message.Channel)+1)
		}
		if len(s.rows) > 0 && !s.order(c, s.model.Channels[message.Channel].Channel, message.Matched, isHeld) {
			return false
		}
	}
	for i := range s.rows {
		c.merge(place(s.rows[i].front), place(s.rows[i].box), s.processes)
	}
	return true
}

// order records in each mailbox's row what must come after that mailbox's unmatched messages.
func (s *search) order(c config, message process.Channel, matched, held bool) bool {
	from, to, pinned := message.From, message.To, matched || held
	own := s.rowOf[to]
	if own != nil {
		if pinned && (c.has(own.front.of(from)) || c.has(own.box.of(to))) {
			return false
		}
		if !matched {
			c.add(own.front.of(from))
		}
	}
	for i := range s.rows {
		r := &s.rows[i]
		if r == own || !(c.has(r.front.of(from)) || c.has(r.box.of(to)) || !matched && s.cuts(c, r, to)) {
			continue
		}
		c.add(r.front.of(from))
		if matched {
			c.add(r.box.of(to))
		}
		if held {
			c.add(r.cutsHeld)
		}
		if pinned && own != nil {
			c.merge(place(r.front), place(own.front), 2*s.processes+1)
		}
		if s.cuts(c, r, r.owner) {
			return false
		}
	}
	return true
}

func (s *search) cuts(c config, r *row, mailbox ir.ProcessID) bool {
	if c.has(r.box.of(mailbox)) {
		return true
	}
	channel, _ := s.heldOn(c)
	return c.has(r.cutsHeld) && s.model.Channels[channel].To == mailbox
}
