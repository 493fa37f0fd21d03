package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

const (
	columns                 = 4
	panelWidth, panelHeight = 240, 240
	// The axes of a panel, in its own coordinates.
	left, right, top, bottom = 52, 226, 28, 200
	legendHeight             = 40
	// The time axis, which all panels share.
	fastest, slowest = time.Millisecond, 100 * time.Second
)

// The colours stay apart for the colour-blind.
var colours = map[tool]string{bdd: "#0072b2", bmc: "#777777", explicit: "#009e73", pdr: "#e69f00", spin: "#cc79a7"}

type canvas struct{ strings.Builder }

// plot draws time against size in SVG, with a panel for each family and both axes logarithmic.
func plot(tools []tool, rows []row) string {
	var families [][]row
	for i, r := range rows {
		if r.family == "" {
			continue
		}
		if i == 0 || rows[i-1].family != r.family {
			families = append(families, nil)
		}
		families[len(families)-1] = append(families[len(families)-1], r)
	}
	c := &canvas{}
	width, height := columns*panelWidth, legendHeight+(len(families)+columns-1)/columns*panelHeight
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="11" fill="#333">
<title>Wall time against size</title>
<rect width="100%%" height="100%%" fill="white"/>
`, width, height)
	c.legend(tools)
	for i, family := range families {
		fmt.Fprintf(c, "<g transform=\"translate(%d %d)\">\n", i%columns*panelWidth, legendHeight+i/columns*panelHeight)
		c.panel(tools, family)
		c.WriteString("</g>\n")
	}
	return c.String() + "</svg>\n"
}

func (c *canvas) legend(tools []tool) {
	const y, step = legendHeight / 2, 90
	x := float64(left)
	for _, t := range tools {
		c.dot(point{x, y}, colours[t], true)
		c.text(point{x + 9, y + 4}, "start", string(t))
		x += step
	}
	c.dot(point{x, y}, "#333", false)
	c.text(point{x + 9, y + 4}, "start", "stopped at a limit: the true time is longer")
}

func (c *canvas) panel(tools []tool, family []row) {
	const inset, labelRoom, shift = 8, 12, 2.5
	fmt.Fprintf(c, "<text x=\"%d\" y=\"%d\" font-size=\"13\" font-weight=\"bold\">%s</text>\n", left, top-12, family[0].family)
	for d := fastest; d <= slowest; d *= 10 {
		c.line(point{left, heightOf(d)}, point{right, heightOf(d)}, "#ddd", `stroke-width="1"`)
		c.text(point{left - 5, heightOf(d) + 4}, "end", duration(d))
	}
	xOf := func(r row) float64 {
		return logScale(float64(r.size), float64(family[0].size), float64(family[len(family)-1].size), left+inset, right-inset)
	}
	for i, r := range family {
		if i == 0 || xOf(r)-xOf(family[i-1]) >= labelRoom {
			c.text(point{xOf(r), bottom + 15}, "middle", fmt.Sprint(r.size))
		}
	}
	c.text(point{(left + right) / 2, bottom + 30}, "middle", "N")
	for place, t := range slices.Backward(tools) { // so that bdd is on top
		// Tools that stop at the same limit would hide one another.
		aside := shift * (float64(place) - float64(len(tools)-1)/2)
		timed := slices.DeleteFunc(slices.Clone(family), func(r row) bool {
			res := r.results[t]
			return res.wall == 0 || res.outcome == failed || res.verdict == jammed
		})
		at := func(r row) point { return point{xOf(r) + aside, heightOf(r.results[t].wall)} }
		for i, r := range timed[min(1, len(timed)):] {
			if r.results[t].outcome == finished {
				c.line(at(timed[i]), at(r), colours[t], `stroke-width="2"`)
			} else if timed[i].results[t].outcome == finished {
				c.line(at(timed[i]), at(r), colours[t], `stroke-width="1.5" stroke-dasharray="3 3"`)
			}
		}
		for _, r := range timed {
			c.dot(at(r), colours[t], r.results[t].outcome == finished)
		}
	}
}

func heightOf(d time.Duration) float64 {
	// A time just off the axis still fits in the panel.
	return logScale(float64(min(max(d, fastest), 2*slowest)), float64(fastest), float64(slowest), bottom, top)
}

// logScale takes low to from, and high to to.
func logScale(x, low, high, from, to float64) float64 {
	if low == high {
		return (from + to) / 2
	}
	return from + (to-from)*math.Log(x/low)/math.Log(high/low)
}

type point struct{ x, y float64 }

func (c *canvas) line(a, b point, colour, style string) {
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
	fmt.Fprintf(c, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", p.x, p.y, anchor, text)
}
