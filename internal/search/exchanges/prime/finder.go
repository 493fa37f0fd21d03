package prime

import (
	"fmt"

	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// Shapes with this many messages in all take some gigabytes once they are encoded.
const maxMessages = 20_000_000

// Looking past k may take a few times the work of the search up to k, and a little more.
const firstSpare, sparePerSend = 2000, 4

// ErrTooMany is returned when the shapes found pass maxMessages.
var ErrTooMany = fmt.Errorf("the prime exchanges are too many to list: over %d messages in all", maxMessages)

// Finder lists the prime shapes of two to k messages. It starts from the first send of the
// lowest sender, and adds only what leads to a message already there: every message of a prime
// exchange leads to every other, so this reaches each shape, and reaches it once.
type Finder struct {
	// Viable, if set, says whether some configuration of interest lets the processes pass these
	// words and leaves these channels free to match. Drafts that fail it are dropped.
	Viable func(words []*Word, matched []reduced.ChannelID) bool
	// NoneLarger, if set before the first Find, has it look past k too. It stays set only while no
	// prime exchange of more than k messages can start.
	NoneLarger bool

	draft
	k      int
	spare  int // how many more sends it may try past k
	lowest ir.ProcessID
	known  map[string]*Shape
	size   int // of the known shapes, in messages
	key    []byte

	meter *work.Meter
	err   error
	found func(shape *Shape, fresh bool)
}

// NewFinder returns a finder for shapes of at most k messages.
func NewFinder(m *reduced.Model, k int, meter *work.Meter) *Finder {
	return &Finder{
		draft: draft{model: m, parts: make([]draftPart, len(m.Processes)), lanes: make([]lane, len(m.Channels))},
		k:     k,
		spare: firstSpare,
		meter: meter,
		known: map[string]*Shape{},
	}
}

// Count is the number of different shapes found so far.
func (f *Finder) Count() int { return len(f.known) }

// Bytes is about the memory that they take.
func (f *Finder) Bytes() int { return 250*len(f.known) + 50*f.size }

// Find reports each shape that the processes can pass from their empty words. A shape that an
// earlier call found is reported as the same pointer, and not as fresh.
func (f *Finder) Find(empty []*Word, found func(shape *Shape, fresh bool)) error {
	if f.k < 2 {
		return nil
	}
	f.err, f.found = nil, found
	for p, word := range empty {
		f.parts[p].word = word
	}
	for _, word := range empty {
		f.lowest = word.Process
		for _, first := range word.longer() {
			if !first.port.Receives() {
				before := f.act(first)
				f.settle()
				f.undo(before)
			}
		}
	}
	return f.err
}

// settle decides the fate of every open message in turn.
func (f *Finder) settle() {
	if f.stopped() || !f.mayBePrime() {
		return
	}
	if _, ok := f.queueOrder(); !ok || !f.viable() {
		return
	}
	// The latest promise comes first: following one chain of causes to its end shows soonest
	// that it does not come back.
	undecided := None
	for i := Index(len(f.messages)) - 1; i >= 0; i-- {
		if !f.open(i) {
			continue
		}
		if f.messages[i].promised {
			f.receive(f.model.Channels[f.messages[i].channel].To)
			return
		}
		undecided = i
	}
	if undecided == None {
		f.report()
		return
	}
	f.messages[undecided].promised = true
	f.receive(f.model.Channels[f.messages[undecided].channel].To)
	f.messages[undecided].promised = false

	lane := &f.lanes[f.messages[undecided].channel]
	lane.closed = true
	f.settle()
	lane.closed = false
}

// receive runs p up to its next receive, in every way.
func (f *Finder) receive(p ir.ProcessID) {
	for _, next := range f.parts[p].word.longer() {
		c := next.port.Channel()
		lane, sender := &f.lanes[c], f.model.Channels[c].From
		take := func() {
			before := f.act(next)
			f.settle()
			f.undo(before)
		}
		switch {
		case !next.port.Receives():
			f.send(next, func() { f.receive(p) })
		case lane.closed:
		case lane.received < len(lane.sent):
			take()
		case sender != p:
			f.supply(sender, c, take)
		}
	}
}

// supply runs p up to its next send on c, in every way.
func (f *Finder) supply(p ir.ProcessID, c reduced.ChannelID, then func()) {
	for _, next := range f.parts[p].word.longer() {
		switch {
		case next.port == c.SendPort():
			f.send(next, then)
		case !next.port.Receives():
			f.send(next, func() { f.supply(p, c, then) })
		}
	}
}

func (f *Finder) send(word *Word, then func()) {
	if word.Process >= f.lowest && f.hasRoom() && !f.stopped() {
		before := f.act(word)
		then()
		f.undo(before)
	}
}

// hasRoom reports whether the draft may get one more message. Past k, it gives up on NoneLarger
// where the drafts go on for too long.
func (f *Finder) hasRoom() bool {
	if len(f.messages) < f.k {
		f.spare += sparePerSend
		return true
	}
	f.spare--
	f.NoneLarger = f.NoneLarger && f.spare > 0 && len(f.messages) < 2*f.k+len(f.parts)
	return f.NoneLarger
}

func (f *Finder) stopped() bool {
	if f.err == nil {
		f.err = f.meter.Charge(work.Units(40 + (15+4*len(f.messages))*len(f.messages)))
	}
	return f.err != nil
}

func (f *Finder) viable() bool {
	if f.Viable == nil {
		return true
	}
	words := make([]*Word, len(f.acting))
	for i, p := range f.acting {
		words[i] = f.parts[p].word
	}
	var matched []reduced.ChannelID
	for _, m := range f.messages {
		if m.ordinal == 0 && (m.promised || m.received >= 0) {
			matched = append(matched, m.channel)
		}
	}
	return f.Viable(words, matched)
}

func (f *Finder) report() {
	if len(f.messages) > f.k {
		f.NoneLarger = false
	}
	if len(f.messages) < 2 || len(f.messages) > f.k {
		return
	}
	f.key = f.appendKey(f.key[:0])
	shape, old := f.known[string(f.key)]
	if !old {
		if f.size += len(f.messages); f.size > maxMessages {
			f.err = ErrTooMany
			return
		}
		f.err = f.meter.Charge(work.Units(20 * len(f.messages) * len(f.messages)))
		shape = f.shape()
		f.known[string(f.key)] = shape
	}
	f.found(shape, !old)
}
