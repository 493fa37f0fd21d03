package report

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"symsync/ir"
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
		if r.Exchange > 0 {
			l.gutter = max(l.gutter, len(strconv.Itoa(r.Exchange)))
		}
		l.position = max(l.position, width(printable(Line(r.Pos)))+1)
	}
	l.position = min(l.position, columns/4)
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

func (p *Stream) chart(c *chart) {
	l := layOut(c, p.Width)
	indent := spaces(l.gutter + 3)
	if l.lane > 0 {
		for _, line := range l.header(c.lanes, p.Width-len(indent)) {
			p.println(indent + p.paint(bold, line))
		}
	}
	exchange := 0
	for _, r := range c.rows {
		if r.banner == gap {
			p.println(indent + "... " + r.caption() + " ... (see --verbose)")
			continue
		}
		if r.banner != noBanner {
			p.println(p.paint(bold, cells.Truncate(indent+"=== "+r.caption()+" "+strings.Repeat("=", p.Width), p.Width, "")))
			continue
		}
		number, mark, colour := "", " ", plain
		if r.Exchange != 0 && r.Exchange != exchange {
			number, exchange = strconv.Itoa(r.Exchange), r.Exchange
		}
		if r.focus {
			mark, colour = "!", yellow
		}
		lead, position := fmt.Sprintf(" %*s%s ", l.gutter, number, mark)+p.paint(colour, l.arrow(r)), l.place(r)
		for _, line := range l.wrapped(r) {
			p.println(lead + p.paint(colour, line) + spaces(l.words+l.position-width(line)-width(position)) + p.paint(faint, position))
			lead, position = indent+string(l.lifelines()), ""
		}
	}
	if key := p.key(c, l.lane > 0); key != "" {
		p.println("")
		p.paragraph(faint, key)
	}
}

// place cuts the start of a long file name, and keeps the line's number.
func (l textLayout) place(r row) string {
	text := printable(Line(r.Pos))
	if extra := width(text) - l.position + 1; extra > 0 {
		return cells.TruncateLeft(text, extra+2, "..")
	}
	return text
}

var forgotten = regexp.MustCompile(`[ \[]_[,)\]]`)

// key explains those of a chart's marks that no earlier key has.
func (p *Stream) key(c *chart, lanes bool) string {
	var parts []string
	explain := func(text string, applies func(row) bool) {
		if !p.explained[text] && slices.ContainsFunc(c.rows, func(r row) bool { return r.banner == noBanner && applies(r) }) {
			p.explained[text], parts = true, append(parts, text)
		}
	}
	explain("o sends", func(r row) bool { return lanes && r.op() == ir.Send })
	explain("* receives", func(r row) bool { return lanes && r.Op == ir.Receive })
	explain("+ is a step without a message", func(r row) bool { return lanes && r.op() == ir.Silent })
	explain("x is not received", func(r row) bool { return lanes && r.fate == unreceived })
	explain("~ is lost", func(r row) bool { return lanes && r.Lost })
	explain("! is a message named above", func(r row) bool { return r.focus })
	explain("=> gives a new state or value", func(r row) bool { return r.change != "" })
	explain("_ is a value that nothing reads any more", func(r row) bool { return forgotten.MatchString(r.change) })
	explain("numbers count exchanges (groups of messages that cross)", func(r row) bool { return r.Exchange > 0 })
	if parts == nil {
		return ""
	}
	return "Key: " + strings.Join(parts, ", ") + "."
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

var tips = map[fate]byte{lost: '~', unreceived: 'x'}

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
	switch r.op() {
	case ir.Send:
		if tip := draw(r.lane, r.peer, '-'); tips[r.fate] != 0 {
			line[tip] = tips[r.fate]
		}
		line[r.lane*l.lane] = 'o'
	case ir.Receive:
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
	if r.op() != ir.Silent {
		words += fmt.Sprintf(" %ss %s", r.op(), r.message())
		switch {
		case r.op() == ir.Send && r.lane == r.peer:
			words += " to itself"
		case r.op() == ir.Send && l.lane <= narrowestLane:
			words += " to " + r.Peer
		case l.lane == 0:
			words += " from " + r.Peer
		}
	}
	// What does not fit goes to the next line whole.
	lines := wrap(words, l.words)
	var parts []string
	if remark := r.remark(); remark != "" {
		parts = append(parts, " "+remark)
	}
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
