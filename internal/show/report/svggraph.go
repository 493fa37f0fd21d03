package report

import "math"

// drawGraph puts the messages in a column, in the order of their sends. Edges that lead down swing
// out to the right, and those that lead back up, and so close cycles, to the left.
func drawGraph(g *graph) *canvas {
	const pitch, height = 64, 38
	var width, left float64
	for _, r := range g.nodes {
		message, route := r.asNode()
		width = max(width, textWidth(message)+16, textWidth(route)+16)
	}
	swing := func(e edge) float64 { return 20 + 24*math.Sqrt(math.Abs(float64(e.to-e.from))) }
	// Labels stand in a column on each side, clear of every edge, and level with the edge's start.
	var back, forth float64
	for _, e := range g.edges {
		if e.to < e.from {
			back, left = max(back, swing(e)), max(left, textWidth(e.label))
		} else {
			forth = max(forth, swing(e))
		}
	}
	left += back
	c := &canvas{}
	for n, r := range g.nodes {
		top, fill := float64(n)*pitch, mist
		if r.focus {
			fill = cream
		}
		message, route := r.asNode()
		c.box(point{left, top}, point{width, height}, fill, ` rx="4" stroke="`+grey+`"`)
		c.text(point{left + 8, top + 15}, black, strong, message)
		c.text(point{left + 8, top + 31}, grey, "", route)
	}
	type side struct {
		node int
		back bool
	}
	leaving := map[side]float64{}
	for _, e := range g.edges {
		colour, looks := grey, ""
		if e.inCycle {
			colour = rust
		}
		if e.turns {
			looks = ` stroke-width="3"`
		}
		at := side{e.from, e.to < e.from}
		from, to := float64(e.from)*pitch+height/2+leaving[at], float64(e.to)*pitch
		leaving[at] += 14
		if at.back {
			c.bow(point{left, from - 8}, point{left, to + height - 6}, -swing(e), colour, looks)
			c.text(point{left - back - textWidth(e.label), from - 4}, colour, "", e.label)
		} else {
			c.bow(point{left + width, from}, point{left + width, to + 6}, swing(e), colour, looks)
			c.text(point{left + width + forth, from + 4}, colour, "", e.label)
		}
	}
	return c
}
