package scm

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"symsync/internal/process"
	"symsync/internal/read/assemble"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/internal/work"
	"symsync/ir"
)

// A channel belongs to nobody in the file. Here it becomes a queue of the one automaton that reads it.
type channel struct {
	number  ir.Lane
	pos     source.Pos // of its first mention
	lossy   bool
	reader  ir.ProcessID // or nobody
	senders []ir.ProcessID
	sendsOf map[string][]ir.ProcessID // those that send each message
}

const nobody ir.ProcessID = -1

func (r *reader) channel(number int, pos source.Pos) *channel {
	c := r.channels[ir.Lane(number)]
	if c == nil {
		c = &channel{number: ir.Lane(number), pos: pos, reader: nobody, sendsOf: map[string][]ir.ProcessID{}}
		r.channels[c.number], r.order = c, append(r.order, c)
	}
	return c
}

// use notes that the current automaton sends or receives on a channel.
func (r *reader) use(number int, pos source.Pos, op ir.Op, message string) *channel {
	c, p := r.channel(number, pos), ir.ProcessID(len(r.automata)-1)
	if c.reader == nobody && c.senders == nil {
		c.pos = pos // better than a comment's
	}
	with := func(list []ir.ProcessID) []ir.ProcessID {
		if len(list) > 0 && list[len(list)-1] == p {
			return list
		}
		return append(list, p)
	}
	switch {
	case op == ir.Send:
		c.senders, c.sendsOf[message] = with(c.senders), with(c.sendsOf[message])
	case c.reader == nobody:
		c.reader = p
	case c.reader != p:
		r.fail(pos, "both %s and %s receive from channel %d, and symsync needs one receiver for each channel", r.automata[c.reader].name, r.automata[p].name, number)
	}
	return c
}

var (
	lossyList    = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^[\s#*]*lossy\s*:([\d\s,]*)[\s;*]*$`) })
	lossyMention = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)\blossy\s*([:=]|\d)`) })
)

// comment looks for "/* lossy : 0, 1 */".
func (r *reader) comment(comment scan.Token) {
	const longest = 1 << 20 // patterns are slow on megabytes, and this holds every channel's number
	body := comment.Text[2:min(len(comment.Text), longest)]
	r.builder.Meter.Spend(work.Units(100 * len(body)))
	if !lossyMention().MatchString(body) {
		return
	}
	if comment.Text[1] == '*' {
		body = strings.TrimSuffix(body, "*/")
	}
	list := lossyList().FindStringSubmatch(body)
	if list == nil || len(comment.Text) > longest {
		r.builder.Warn(process.IgnoredText, comment.Pos, `this comment makes no channel lossy; one that does holds nothing else, as in "/* lossy : 0, 1 */"`)
		return
	}
	for digits := range strings.FieldsFuncSeq(list[1], func(c rune) bool { return c < '0' }) {
		r.channel(r.channelNumber(scan.Token{Text: digits, Pos: comment.Pos}), comment.Pos).lossy = true
	}
}

// queues finds the simplest kind of queue that the channels are. Only the first two have a k.
func (r *reader) queues() ir.Queues {
	pairwise, mailbox := true, true
	pairs, readers := map[process.Channel]bool{}, map[ir.ProcessID]bool{}
	for _, c := range r.order {
		if r.count >= 0 && int(c.number) >= r.count {
			r.fail(c.pos, "there is no channel %d: channels are numbered from 0, and nb_channels is %d", c.number, r.count)
		}
		switch {
		case c.reader == nobody && c.senders == nil:
			continue
		case c.reader == nobody:
			r.builder.Warn(process.OneEndedChannel, c.pos, "no automaton receives from channel %d; its messages are shown as sent to their own sender, and stay queued for ever", c.number)
			pairwise, mailbox = false, false
		case c.senders == nil:
			r.builder.Warn(process.OneEndedChannel, c.pos, "no automaton sends on channel %d, so a receive from it never happens", c.number)
			pairwise, mailbox = false, false
		default:
			pair := process.Channel{From: c.senders[0], To: c.reader}
			pairwise, mailbox = pairwise && len(c.senders) == 1 && !pairs[pair], mailbox && !readers[c.reader]
			pairs[pair], readers[c.reader] = true, true
		}
	}
	switch {
	case pairwise:
		return ir.Pairwise
	case mailbox:
		return ir.Mailbox
	}
	return ir.Channels
}

// peers lists those with whom a step of p may communicate. A receive takes anyone's message.
func (s *step) peers(p ir.ProcessID) []ir.ProcessID {
	switch c := s.channel; {
	case s.op == ir.Send && c.reader != nobody:
		return []ir.ProcessID{c.reader}
	case s.op == ir.Send, c.senders == nil:
		return []ir.ProcessID{p}
	case c.sendsOf[s.message.Text] != nil:
		return c.sendsOf[s.message.Text]
	default:
		return c.senders[:1] // it never happens, but the state still listens to the channel
	}
}

// build hands the automata to the builder.
func (r *reader) build() error {
	b := r.builder
	b.Queues = r.queues()
	roles := make([]scan.Token, len(r.automata))
	for p, a := range r.automata {
		roles[p] = a.name
		b.AddProcess(a.name.Pos)
		for _, name := range a.states {
			b.AddState(name)
		}
		b.Current().Initial = a.ids[a.initial[0].Text]
		for _, s := range a.steps {
			r.addStep(ir.ProcessID(p), s, a.ids[s.to.Text])
		}
		a.states, a.steps, a.ids = nil, nil, nil
	}
	return b.FinishRoles(roles)
}

func (r *reader) addStep(p ir.ProcessID, s step, to ir.StateID) {
	b := r.builder
	t := ir.Transition{Action: ir.Action{Op: ir.Silent}, To: to, Pos: s.pos}
	if s.op == ir.Silent {
		b.AddTransition(s.from, t)
		return
	}
	label := s.message
	if b.Queues == ir.Channels {
		label.Text += "@" + strconv.Itoa(int(s.channel.number)) // a label has one lane
	}
	for _, peer := range s.peers(p) {
		b.Meter.Spend(work.Units(len(label.Text) + len(r.automata[peer].name.Text)))
		t.Action = b.Action(s.op, r.automata[peer].name, label)
		if b.Queues == ir.Channels && int(t.Label) == len(b.Lanes) {
			b.Lanes = assemble.Append(b.Meter, b.Lanes, s.channel.number)
		}
		b.AddTransition(s.from, t)
	}
	// Nobody can see a message before it is received, so one that is lost later may as well be lost at once.
	if s.op == ir.Send && s.channel.lossy {
		t.Op, t.Lost = ir.Silent, true
		b.AddTransition(s.from, t)
	}
}
