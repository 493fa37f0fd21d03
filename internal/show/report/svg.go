package report

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"symsync"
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
		c.stack(drawChart(newChart(k.Witness, drawnRows)))
	}
	out.WriteString(c.svg(f.Word + ": " + f.Headline))
	return nil
}

const (
	rowHeight    = 26
	headerHeight = 28
	gutterWidth  = 30
)

// chartCanvas gives every step a height of its own, so that a message slopes from its send down
// to its receive, and messages that cross are seen to.
type chartCanvas struct {
	canvas
	laneWidth float64
	heights   map[int]float64 // by index in the witness
}

func (c *chartCanvas) x(lane int) float64 { return gutterWidth + c.laneWidth*(float64(lane)+0.5) }

func drawChart(chart *chart) *canvas {
	c := &chartCanvas{laneWidth: 120, heights: map[int]float64{}}
	if len(chart.rows) == 0 {
		return &c.canvas
	}
	for _, name := range chart.lanes {
		c.laneWidth = max(c.laneWidth, textWidth(name)+24)
	}
	var changes, lines float64
	for i, r := range chart.rows {
		if r.skipped == 0 {
			c.heights[r.index] = headerHeight + rowHeight*(float64(i)+0.7)
		}
		if r.Op == symsync.Send {
			c.laneWidth = max(c.laneWidth, (textWidth(r.message())+36)/max(math.Abs(float64(r.lane-r.peer)), 1))
		}
		changes, lines = max(changes, textWidth(annotation(r))), max(lines, textWidth(r.line()))
	}
	notes := gutterWidth + c.laneWidth*float64(len(chart.lanes)) + 8
	c.bands(chart.rows, notes+lines+changes+24)
	bottom := c.height
	for lane, name := range chart.lanes {
		x, w := c.x(lane), textWidth(name)
		c.line(point{x, headerHeight - 4}, point{x, bottom}, silver, ` stroke-width="2"`)
		c.box(point{x - w/2 - 8, 0}, point{w + 16, headerHeight - 4}, mist, ` rx="4" stroke="`+grey+`"`)
		c.text(point{x - w/2, 16}, black, strong, name)
	}
	for i, r := range chart.rows {
		if r.skipped > 0 {
			c.text(point{gutterWidth, headerHeight + rowHeight*(float64(i)+0.8)}, black, halo, r.gap())
			continue
		}
		c.printf(`<g data-step="%d">`, r.index)
		c.step(r)
		c.text(point{notes, c.heights[r.index] + 4}, grey, "", r.line())
		c.text(point{notes + lines + 12, c.heights[r.index] + 4}, black, "", annotation(r))
		c.printf(`</g>`)
	}
	return &c.canvas
}

func annotation(r row) string {
	if r.change == "" {
		return strings.TrimSpace(r.remark())
	}
	return strings.TrimSpace(fmt.Sprintf("%s %s: %s", r.remark(), r.Process, r.change))
}

// bands shades every other exchange, and numbers each.
func (c *chartCanvas) bands(rows []row, width float64) {
	exchange := 0
	for i, r := range rows {
		top, fill := headerHeight+rowHeight*(float64(i)+0.2), "none"
		starts := r.Exchange != 0 && r.Exchange != exchange
		if starts {
			exchange = r.Exchange
		}
		if exchange%2 == 1 {
			fill = mist
		}
		c.box(point{0, top}, point{width, rowHeight}, fill, ` shape-rendering="crispEdges"`)
		if starts {
			c.text(point{4, top + 17}, grey, "", strconv.Itoa(exchange))
		}
	}
}

func (c *chartCanvas) step(r row) {
	colour, looks := blue, ` stroke-width="1.5"`
	if r.focus {
		colour, looks = rust, ` stroke-width="2"`
	}
	from := point{c.x(r.lane), c.heights[r.index]}
	c.printf(`<circle cx="%.0f" cy="%.0f" r="3" fill="%s"/>`, from.x, from.y, colour)
	if r.Op != symsync.Send {
		return
	}
	y, arrives := c.heights[r.mate]
	to := point{c.x(r.peer), y}
	switch {
	case !arrives:
		to = point{to.x + math.Copysign(14, from.x-to.x), from.y + 6}
		c.line(from, to, colour, looks+dashed)
		if r.unreceived() {
			c.printf(`<path d="M%.0f %.0fl10 10m0 -10l-10 10" stroke="%s" stroke-width="2"/>`, to.x-5, to.y-5, colour)
		}
	case r.lane == r.peer:
		c.bow(from, to, 40, colour, looks)
	default:
		c.line(from, to, colour, looks+` class="message"`)
		c.arrowhead(from, to, colour)
	}
	label := point{from.x + 10, from.y - 4}
	if r.peer < r.lane {
		label.x = from.x - 10 - textWidth(r.message())
	}
	c.text(label, colour, halo, r.message())
}
