package prime

import (
	"encoding/binary"
	"slices"

	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// draft is an exchange in the making. Each change to it has an undo, for backtracking.
type draft struct {
	model    *reduced.Model
	messages []drafted
	parts    []draftPart    // by process
	lanes    []lane         // by channel
	acting   []ir.ProcessID // those with an action so far

	stack   []Index // scratch space
	marked  []bool
	waitFor []int32
}

type drafted struct {
	channel  reduced.ChannelID
	ordinal  int32
	sent     int // its place among its sender's actions
	received int // the same for its receiver; -1 until then
	promised bool
}

type draftPart struct {
	word    *Word
	actions []Index
	sends   int
}

// lane is the traffic on one channel.
type lane struct {
	sent     []Index
	received int
	closed   bool // it matches nothing more
}

// act appends the last port of word to its process, and returns the word to restore on undo.
func (d *draft) act(word *Word) (before *Word) {
	part, c := &d.parts[word.Process], word.port.Channel()
	lane := &d.lanes[c]
	if len(part.actions) == 0 {
		d.acting = append(d.acting, word.Process)
	}
	if word.port.Receives() {
		i := lane.sent[lane.received]
		lane.received++
		d.messages[i].received = len(part.actions)
		part.actions = append(part.actions, i)
	} else {
		// Nothing leads to a process's first send but through its receive, so it must have one.
		i := Index(len(d.messages))
		d.messages = append(d.messages, drafted{c, int32(len(lane.sent)), part.sends, -1, part.sends == 0})
		lane.sent = append(lane.sent, i)
		part.actions = append(part.actions, i)
		part.sends++
	}
	before, part.word = part.word, word
	return before
}

func (d *draft) undo(before *Word) {
	part := &d.parts[before.Process]
	port := part.word.port
	lane, last := &d.lanes[port.Channel()], len(part.actions)-1
	if port.Receives() {
		lane.received--
		d.messages[part.actions[last]].received = -1
	} else {
		d.messages = d.messages[:len(d.messages)-1]
		lane.sent = lane.sent[:len(lane.sent)-1]
		part.sends--
	}
	part.word, part.actions = before, part.actions[:last]
	if last == 0 {
		d.acting = d.acting[:len(d.acting)-1]
	}
}

// open reports whether the message may yet be received.
func (d *draft) open(i Index) bool {
	return d.messages[i].received < 0 && !d.lanes[d.messages[i].channel].closed
}

func (d *draft) ends(i Index) (sender, receiver *draftPart) {
	channel := &d.model.Channels[d.messages[i].channel]
	return &d.parts[channel.From], &d.parts[channel.To]
}

// mayBePrime reports whether the first message can still come to lead to all others in the conflict
// graph. Actions are only appended, so a message gains a new way in only by being received.
func (d *draft) mayBePrime() bool {
	d.marked = append(d.marked[:0], make([]bool, len(d.messages))...)
	d.stack = d.stack[:0]
	mark := func(i Index) {
		if !d.marked[i] {
			d.marked[i] = true
			d.stack = append(d.stack, i)
		}
	}
	for i := range Index(len(d.messages)) {
		if i == 0 || d.open(i) {
			mark(i)
		}
	}
	for n := 0; n < len(d.stack); n++ {
		message := &d.messages[d.stack[n]]
		sender, receiver := d.ends(d.stack[n])
		if message.sent+1 < len(sender.actions) {
			mark(sender.actions[message.sent+1])
		}
		if message.received >= 0 && message.received+1 < len(receiver.actions) {
			mark(receiver.actions[message.received+1])
		}
	}
	return len(d.stack) == len(d.messages)
}

// queueOrder sorts the messages as mailboxes must get them: in each sender's order, in each
// receiver's, and a mailbox's unreceived ones last. It fails if these contradict each other.
// The result lasts until the next use of the scratch space.
func (d *draft) queueOrder() ([]Index, bool) {
	d.waitFor = append(d.waitFor[:0], make([]int32, len(d.messages))...)
	d.stack = d.stack[:0]
	for i := range Index(len(d.messages)) {
		d.eachQueuedAfter(i, func(next Index) { d.waitFor[next]++ })
	}
	for i, count := range d.waitFor {
		if count == 0 {
			d.stack = append(d.stack, Index(i))
		}
	}
	for n := 0; n < len(d.stack); n++ {
		d.eachQueuedAfter(d.stack[n], func(next Index) {
			if d.waitFor[next]--; d.waitFor[next] == 0 {
				d.stack = append(d.stack, next)
			}
		})
	}
	return d.stack, len(d.stack) == len(d.messages)
}

func (d *draft) eachQueuedAfter(i Index, visit func(Index)) {
	message := &d.messages[i]
	sender, receiver := d.ends(i)
	if message.sent+1 < sender.sends {
		visit(sender.actions[message.sent+1])
	}
	switch {
	case message.received < 0 || d.model.Queues == ir.Pairwise:
	case message.received+1 < len(receiver.actions):
		visit(receiver.actions[message.received+1])
	default:
		for _, c := range d.model.Processes[receiver.word.Process].In {
			if lane := &d.lanes[c]; lane.received < len(lane.sent) {
				visit(lane.sent[lane.received])
			}
		}
	}
}

// appendKey appends what identifies the shape: each process's ports. A given shape is always
// drafted in the same steps, so the processes come in the same order.
func (d *draft) appendKey(key []byte) []byte {
	for _, p := range d.acting {
		part := &d.parts[p]
		key = binary.AppendUvarint(key, uint64(part.sends))
		key = binary.AppendUvarint(key, uint64(len(part.actions)))
		for _, i := range part.actions {
			key = binary.AppendUvarint(key, uint64(d.messages[i].channel))
		}
	}
	return key
}

func (d *draft) shape() *Shape {
	order, _ := d.queueOrder()
	shape := &Shape{Messages: make([]Message, len(order))}
	place := make([]Index, len(order))
	for to, from := range order {
		m := &d.messages[from]
		place[from] = Index(to)
		shape.Messages[to] = Message{m.channel, m.ordinal, m.received >= 0, int(m.ordinal) == d.lanes[m.channel].received}
	}
	for _, p := range d.acting {
		part := &d.parts[p]
		actions := slices.Clone(part.actions)
		for n, i := range actions {
			actions[n] = place[i]
		}
		shape.Parts = append(shape.Parts, Part{p, actions[:part.sends:part.sends], actions[part.sends:]})
	}
	sortParts(shape.Parts)
	return shape
}
