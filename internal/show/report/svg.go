package report

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"symsync/ir"
)

// writeSVG draws the verdict, and below it each case's words and chart.
func writeSVG(out *bytes.Buffer, f *Findings) error {
	c := &canvas{}
	c.paragraph(black, strong, f.Word+": "+f.Headline)
	c.paragraph(grey, "", f.Subject)
	for _, note := range f.Notes {
		c.paragraph(grey, "", note)
	}
	for _, k := range f.Cases {
		c.height += lineHeight
		c.paragraph(black, strong, k.Title)
		c.paragraph(black, "", k.Witness.Summary)
		for _, detail := range k.Witness.Details {
			c.paragraph(black, "", detail)
		}
		c.height += lineHeight / 2
		if chart := newChart(k, drawnRows); len(chart.rows) > 0 {
			d := drawChart(chart, 60)
			c.place(0, c.height, &d.header)
			top := c.height
			c.place(0, top, &d.lanes)
			c.place(d.lanes.width, top, &d.notes)
		}
	}
	out.WriteString(c.svg(f.Word+": "+f.Headline, padding))
	return nil
}

const (
	rowHeight    = 26
	noteHeight   = 15 // of each further line of a note
	headerHeight = 26
	gutterWidth  = 24
	leastLane    = 84
	roomyLanes   = 720 // lanes widen for their labels until together they are this wide
)

// drawing is a chart in three pieces, so that a page can keep the header and the notes in view while
// the lanes scroll. Every step has a height of its own, so that a message slopes from its send down
// to its receive, and messages that cross are seen to.
type drawing struct {
	header, lanes, notes canvas
	laneWidth, width     float64
	heights              map[int]float64 // by index in the witness
}

func (d *drawing) x(lane int) float64 { return gutterWidth + d.laneWidth*(float64(lane)+0.5) }

// drawChart wraps the notes on each step to so many columns.
func drawChart(c *chart, columns int) *drawing {
	d := &drawing{heights: map[int]float64{}}
	d.measure(c)
	tops, notes := make([]float64, len(c.rows)+1), make([][]string, len(c.rows))
	var lineWidth, noteWidth float64
	for i, r := range c.rows {
		if notes[i] = []string{""}; r.banner == noBanner {
			notes[i], d.heights[r.index] = note(r, columns), tops[i]+rowHeight*0.65
		}
		tops[i+1] = tops[i] + rowHeight + noteHeight*float64(len(notes[i])-1)
		lineWidth = max(lineWidth, textWidth(Line(r.Pos)))
		for _, line := range notes[i] {
			noteWidth = max(noteWidth, textWidth(line))
		}
	}
	d.bands(c.rows, tops, lineWidth+noteWidth+28)
	for lane, name := range c.lanes {
		x, w := d.x(lane), textWidth(name)
		d.lanes.line(point{x, 0}, point{x, tops[len(c.rows)]}, silver, ` stroke-width="2"`)
		d.header.box(point{x - w/2 - 6, 1}, point{w + 12, headerHeight - 2}, mist, ` rx="4" stroke="`+grey+`"`)
		d.header.text(point{x - w/2, 17}, black, strong, name)
	}
	d.header.cover(point{d.width, headerHeight})
	for i, r := range c.rows {
		if r.banner != noBanner {
			d.banner(r, tops[i]+rowHeight/2)
			continue
		}
		y := d.heights[r.index] + 4
		d.lanes.printf(`<g data-step="%d">`, r.index)
		d.step(r)
		d.lanes.printf(`</g>`)
		d.notes.printf(`<g data-step="%d">`, r.index)
		d.notes.box(point{0, tops[i]}, point{d.notes.width, tops[i+1] - tops[i]}, "none", "")
		d.notes.text(point{8, y}, grey, "", Line(r.Pos))
		for n, line := range notes[i] {
			d.notes.text(point{lineWidth + 20, y + noteHeight*float64(n)}, black, "", line)
		}
		d.notes.printf(`</g>`)
	}
	return d
}

// measure sets the widths. A label has a row to itself, so it may reach across other lanes.
func (d *drawing) measure(c *chart) {
	lanes := float64(len(c.lanes))
	d.laneWidth = leastLane
	for _, name := range c.lanes {
		d.laneWidth = max(d.laneWidth, textWidth(name)+18)
	}
	for _, r := range c.rows {
		if r.banner != noBanner {
			d.width = max(d.width, gutterWidth+textWidth(r.caption())+16)
		} else if r.op() == ir.Send {
			label := textWidth(r.message())
			d.width = max(d.width, gutterWidth+label+16)
			d.laneWidth = max(d.laneWidth, min((label+36)/max(math.Abs(float64(r.lane-r.peer)), 1), roomyLanes/lanes))
		}
	}
	d.width = math.Ceil(max(d.width, gutterWidth+d.laneWidth*lanes))
}

// note puts a step's remark and its change on one line if they fit, and else apart.
func note(r row, columns int) []string {
	if r.change == "" {
		return wrap(r.remark(), columns)
	}
	change := r.Process + ": " + r.change
	if lines := wrap(strings.TrimSpace(r.remark()+" "+change), columns); len(lines) == 1 || r.remark() == "" {
		return lines
	}
	return wrapAll(columns, r.remark(), change)
}

// bands shades the loop, and every other exchange, which it numbers.
func (d *drawing) bands(rows []row, tops []float64, notesWidth float64) {
	exchange := 0
	for i, r := range rows {
		starts := r.Exchange != 0 && r.Exchange != exchange
		if starts {
			exchange = r.Exchange
		}
		fill := mist
		if r.inLoop {
			fill = lilac
		}
		if r.inLoop || exchange%2 == 1 {
			const crisp = ` shape-rendering="crispEdges"`
			d.lanes.box(point{0, tops[i]}, point{d.width, tops[i+1] - tops[i]}, fill, crisp)
			d.notes.box(point{0, tops[i]}, point{notesWidth, tops[i+1] - tops[i]}, fill, crisp)
		}
		if starts {
			d.lanes.text(point{4, tops[i] + 17}, grey, "", strconv.Itoa(exchange))
		}
	}
	d.lanes.cover(point{d.width, tops[len(rows)]})
	d.notes.cover(point{notesWidth, tops[len(rows)]})
}

func (d *drawing) banner(r row, y float64) {
	colour := purple
	if r.banner == gap {
		colour = grey
	}
	d.lanes.line(point{0, y}, point{d.width, y}, colour, dashed)
	d.lanes.box(point{gutterWidth - 4, y - 9}, point{textWidth(r.caption()) + 8, 18}, "#fff", ` rx="4" stroke="`+colour+`"`)
	d.lanes.text(point{gutterWidth, y + 4}, colour, "", r.caption())
}

func (d *drawing) step(r row) {
	c := &d.lanes
	colour, looks := blue, ` stroke-width="1.5"`
	if r.focus {
		colour, looks = rust, ` stroke-width="2"`
	}
	from := point{d.x(r.lane), d.heights[r.index]}
	c.printf(`<circle cx="%.0f" cy="%.0f" r="3" fill="%s"/>`, from.x, from.y, colour)
	if r.op() != ir.Send {
		return
	}
	y, arrives := d.heights[r.mate]
	to := point{d.x(r.peer), y}
	switch {
	case !arrives:
		to = point{to.x + math.Copysign(14, from.x-to.x), from.y + 3}
		if r.Lost {
			to.x = (from.x + to.x) / 2
		}
		c.line(from, to, colour, looks+dashed)
		d.end(r.fate, to, colour)
	case r.lane == r.peer:
		c.bow(from, to, 40, colour, looks)
	default:
		c.line(from, to, colour, looks+` class="message"`)
		c.arrowhead(from, to, colour)
	}
	w := textWidth(r.message())
	x := from.x + 10
	if r.peer < r.lane {
		x = from.x - 10 - w
	}
	c.text(point{max(min(x, d.width-w), gutterWidth), from.y - 5}, colour, halo, r.message())
}

// end marks where a message stops: a blot if it is lost, a cross if it is not received, and a
// ring if it may yet be.
func (d *drawing) end(f fate, at point, colour string) {
	switch f {
	case lost:
		d.lanes.printf(`<path d="M%.0f %.0fl6 6l-6 6l-6 -6z" fill="%s"/>`, at.x, at.y-6, colour)
	case unreceived:
		d.lanes.printf(`<path d="M%.0f %.0fl10 10m0 -10l-10 10" stroke="%s" stroke-width="2"/>`, at.x-5, at.y-5, colour)
	case deferred, queued:
		d.lanes.printf(`<ellipse cx="%.0f" cy="%.0f" rx="5" ry="5" fill="#fff" stroke="%s" stroke-width="2"/>`, at.x, at.y, colour)
	}
}
