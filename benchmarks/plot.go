package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

const (
	panelWidth, panelHeight = 200, 230
	// The axes of a panel, in its own coordinates.
	left, right, upper, lower = 52, 190, 28, 190
	legendHeight              = 40
)

// Ours, and the rival's. They stay apart for the colour-blind.
var colours = []string{"#0072b2", "#e69f00"}

// axis is a logarithmic scale, with a line at each power of ten.
type axis struct {
	low, high float64
	label     func(float64) string
}

var (
	timeAxis   = axis{float64(time.Millisecond), float64(100 * time.Second), func(x float64) string { return duration(time.Duration(x)) }}
	memoryAxis = axis{1e6, 1e10, func(x float64) string { return humanize.Bytes(uint64(x)) }}
)

// place takes low to from, and high to to.
func (a axis) place(x, from, to float64) float64 {
	if a.low == a.high {
		return (from + to) / 2
	}
	return from + (to-from)*math.Log(min(max(x, a.low), a.high)/a.low)/math.Log(a.high/a.low)
}

// panel is one figure of one family against its size.
type panel struct {
	title   string
	axis    axis
	value   func(result) float64
	ladders [][]rung
}

func timePanel(m model, ladders ...[]rung) panel {
	return panel{m.String(), timeAxis, func(r result) float64 { return float64(r.Wall) }, ladders}
}

func memoryPanel(m model, ladders ...[]rung) panel {
	return panel{m.String(), memoryAxis, func(r result) float64 { return float64(r.Peak) }, ladders}
}

func plotPanels(title string, names []string, columns int, panels []panel) string {
	c := newCanvas(title, names, columns*panelWidth, (len(panels)+columns-1)/columns*panelHeight)
	for i, p := range panels {
		fmt.Fprintf(c, "<g transform=\"translate(%d %d)\">\n", i%columns*panelWidth, legendHeight+i/columns*panelHeight)
		c.panel(p)
		c.WriteString("</g>\n")
	}
	return c.String() + "</svg>\n"
}

func (c *canvas) panel(p panel) {
	const inset, labelRoom = 8, 18
	fmt.Fprintf(c, "<text x=\"%d\" y=\"%d\" font-weight=\"bold\">%s</text>\n", left, upper-12, html.EscapeString(p.title))
	for v := p.axis.low; v <= p.axis.high; v *= 10 {
		y := p.axis.place(v, lower, upper)
		c.line(point{left, y}, point{right, y}, "#ddd", thin)
		c.text(point{left - 5, y + 4}, "end", p.axis.label(v))
	}
	longest := slices.MaxFunc(p.ladders, func(a, b []rung) int { return len(a) - len(b) })
	sizes := axis{low: float64(longest[0].n), high: float64(longest[len(longest)-1].n)}
	at := func(r rung) point {
		return point{sizes.place(float64(r.n), left+inset, right-inset), p.axis.place(p.value(r.result), lower, upper)}
	}
	labelled := 0.0
	for _, r := range longest {
		if x := at(r).x; x-labelled >= labelRoom {
			labelled = x
			c.text(point{x, lower + 15}, "middle", fmt.Sprint(r.n))
		}
	}
	c.text(point{(left + right) / 2, lower + 30}, "middle", "N")
	for place, ladder := range slices.Backward(p.ladders) { // so that ours is on top
		ladder = slices.DeleteFunc(slices.Clone(ladder), func(r rung) bool { return !r.done() && !r.ranOut() })
		for i, r := range ladder[min(1, len(ladder)):] {
			style := bold
			if !r.done() {
				style = dashed
			}
			c.line(at(ladder[i]), at(r), colours[place], style)
		}
		for _, r := range ladder {
			c.dot(at(r), colours[place], r.done())
		}
	}
}

// plotPairs draws a row for each case, with its two times on one scale.
func plotPairs(title string, names []string, by clock, pairs []pair) string {
	const rowHeight, from, to = 20, 290, 760
	bottom := float64(legendHeight + len(pairs)*rowHeight)
	c := newCanvas(title, names, to+40, (len(pairs)+2)*rowHeight)
	for v := timeAxis.low; v <= timeAxis.high; v *= 10 {
		x := timeAxis.place(v, from, to)
		c.line(point{x, legendHeight}, point{x, bottom}, "#ddd", thin)
		c.text(point{x, bottom + 15}, "middle", timeAxis.label(v))
	}
	for i, p := range pairs {
		y := legendHeight + (float64(i)+0.5)*rowHeight
		c.text(point{from - 10, y + 4}, "end", p.name)
		c.line(point{from, y}, point{to, y}, "#eee", thin)
		for place, r := range slices.Backward([]result{p.mine, p.theirs}) {
			if r.done() || r.ranOut() {
				c.dot(point{timeAxis.place(float64(by(r)), from, to), y}, colours[place], r.done())
			}
		}
	}
	return c.String() + "</svg>\n"
}

type canvas struct{ strings.Builder }

// newCanvas starts a picture, with a legend above the given height.
func newCanvas(title string, names []string, width, height int) *canvas {
	const y, step = legendHeight / 2, 110
	c := &canvas{}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="11" fill="#333">
<title>%s</title>
<rect width="100%%" height="100%%" fill="white"/>
`, width, legendHeight+height, title)
	x := float64(left)
	for i, name := range names {
		c.dot(point{x, y}, colours[i], true)
		c.text(point{x + 9, y + 4}, "start", name)
		x += step
	}
	c.dot(point{x, y}, "#333", false)
	c.text(point{x + 9, y + 4}, "start", "stopped at a limit: the true figure is higher")
	return c
}

type point struct{ x, y float64 }

type stroke string

const (
	thin   stroke = `stroke-width="1"`
	bold   stroke = `stroke-width="2"`
	dashed stroke = `stroke-width="1.5" stroke-dasharray="3 3"`
)

func (c *canvas) line(a, b point, colour string, style stroke) {
	fmt.Fprintf(c, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" %s/>\n", a.x, a.y, b.x, b.y, colour, style)
}

func (c *canvas) dot(p point, colour string, filled bool) {
	fill := "white"
	if filled {
		fill = colour
	}
	fmt.Fprintf(c, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\" stroke=\"%s\" stroke-width=\"1.5\"/>\n", p.x, p.y, fill, colour)
}

func (c *canvas) text(p point, anchor, text string) {
	fmt.Fprintf(c, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", p.x, p.y, anchor, html.EscapeString(text))
}
