package report

import (
	"fmt"
	"strconv"
	"strings"

	"symsync"
)

// A row is a gutter, the lanes, the step in words, and its source line. The lanes give way first:
// they narrow down to narrowestLane, and with more processes than then fit, the words stand alone.
const (
	narrowestLane = 2
	widestLane    = 14
	leastWords    = 28
	roomyWords    = 44
)

type textLayout struct {
	gutter, lane, lanes, words, position int // widths; lane is 0 if none is drawn
}

func layOut(c *chart, columns int) textLayout {
	var l textLayout
	for _, r := range c.rows {
		l.gutter = max(l.gutter, len(strconv.Itoa(r.Exchange)))
		l.position = max(l.position, len(r.line())+1)
	}
	const mark, margin = 3, 3
	room, gaps := columns-l.gutter-mark-l.position, max(len(c.lanes)-1, 1)
	longest := 0
	for _, name := range c.lanes[:gaps] {
		longest = max(longest, width(printable(name)))
	}
	l.lane = max(min(max(longest+2, 8), widestLane, (room-roomyWords-margin)/gaps), narrowestLane)
	if l.lanes = l.lane*(len(c.lanes)-1) + margin; room-l.lanes < leastWords {
		l.lane, l.lanes = 0, 0
	}
	l.words = room - l.lanes
	return l
}

func (p *page) chart(c *chart) {
	l := layOut(c, p.Width)
	indent := spaces(l.gutter + 3)
	if l.lane > 0 {
		for _, line := range l.header(c.lanes, p.Width-len(indent)) {
			p.println(indent + p.paint(bold, line))
		}
	}
	exchange := 0
	for _, r := range c.rows {
		if r.skipped > 0 {
			p.println(indent + r.gap() + " (see --verbose)")
			continue
		}
		number, mark, colour := "", " ", plain
		if r.Exchange != 0 && r.Exchange != exchange {
			number, exchange = strconv.Itoa(r.Exchange), r.Exchange
		}
		if r.focus {
			mark, colour = "!", yellow
		}
		lead, position := fmt.Sprintf(" %*s%s ", l.gutter, number, mark)+p.paint(colour, l.arrow(r)), r.line()
		for _, line := range l.wrapped(r) {
			p.println(lead + p.paint(colour, line) + spaces(l.words+l.position-width(line)-len(position)) + p.paint(faint, position))
			lead, position = indent+string(l.lifelines()), ""
		}
	}
	if !p.hasChart {
		p.hasChart = true
		p.println("")
		p.paragraph(faint, l.legend())
	}
}

func (l textLayout) legend() string {
	const common = "! is a message named above, => a new state or value. Numbers count exchanges: groups of messages that cross."
	if l.lane == 0 {
		return "Key: " + common
	}
	return "Key: o sends, * receives, x is never received, " + common
}

// header puts the names on one line if they fit between the lanes, and else on a line each.
func (l textLayout) header(lanes []string, columns int) []string {
	var stairs []string
	flat, fits := "", true
	for i, name := range lanes {
		name = cells.Truncate(printable(name), columns-i*l.lane, "...")
		fits = fits && (i == 0 || width(flat) < i*l.lane)
		flat += spaces(i*l.lane-width(flat)) + name
		stairs = append(stairs, string(l.lifelines()[:i*l.lane])+name)
	}
	if fits {
		return []string{flat}
	}
	return stairs
}

func (l textLayout) lifelines() []byte {
	line := []byte(spaces(l.lanes))
	for x := 0; x < l.lanes-2; x += l.lane {
		line[x] = '|'
	}
	return line
}

// arrow draws a send from its lane to the receiver's. A receive is dotted back to its sender
// unless that send is the row above.
func (l textLayout) arrow(r row) string {
	if l.lane == 0 {
		return ""
	}
	line := l.lifelines()
	draw := func(from, to int, shaft byte) (tip int) {
		from, to = from*l.lane, to*l.lane
		for x := min(from, to) + 1; x < max(from, to); x++ {
			line[x] = shaft
		}
		switch {
		case from < to:
			line[to-1] = '>'
			return to - 1
		case from > to:
			line[to+1] = '<'
		default:
			line[to+1] = ')'
		}
		return to + 1
	}
	switch r.Op {
	case symsync.Send:
		if tip := draw(r.lane, r.peer, '-'); r.unreceived() {
			line[tip] = 'x'
		}
		line[r.lane*l.lane] = 'o'
	case symsync.Receive:
		if r.mate != r.index-1 {
			draw(r.peer, r.lane, '.')
		}
		line[r.lane*l.lane] = '*'
	default:
		line[r.lane*l.lane] = '+'
	}
	return string(line)
}

// wrapped is the step in words. It names the peer only where no arrow shows it plainly.
func (l textLayout) wrapped(r row) []string {
	words := r.Process
	if r.Op != symsync.Silent {
		words += fmt.Sprintf(" %ss %s", r.Op, r.message())
		switch {
		case r.Op == symsync.Send && r.lane == r.peer:
			words += " to itself"
		case r.Op == symsync.Send && l.lane <= narrowestLane:
			words += " to " + r.Peer
		case l.lane == 0:
			words += " from " + r.Peer
		}
	}
	// What does not fit goes to the next line whole.
	lines := wrap(words, l.words)
	parts := []string{r.remark()}
	if r.change != "" {
		parts = append(parts, " => "+r.change)
	}
	for _, part := range parts {
		if last := &lines[len(lines)-1]; width(*last+printable(part)) <= l.words {
			*last += printable(part)
			continue
		}
		for _, line := range wrap(strings.TrimPrefix(part, " "), l.words-2) {
			lines = append(lines, "  "+line)
		}
	}
	return lines
}
