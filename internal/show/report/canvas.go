package report

import (
	"bytes"
	"fmt"
	"html"
	"math"
)

// The pictures use a monospaced font, so that text can be measured without a renderer.
const (
	glyphWidth = 7.3
	lineHeight = 18
	padding    = 16
)

const (
	black  = "#1f2328"
	grey   = "#59636e"
	silver = "#c5ccd3"
	mist   = "#f1f4f7"
	cream  = "#fde7c8"
	blue   = "#0b5cad"
	lilac  = "#f4effc"
	purple = "#6639ba"
	rust   = "#c4241c"
)

// canvas is a piece of SVG, and the size that it needs. Looks are attributes and not style
// sheets, which some viewers drop.
type canvas struct {
	body          bytes.Buffer
	width, height float64
}

type point struct{ x, y float64 }

func textWidth(s string) float64 { return math.Ceil(glyphWidth * float64(width(printable(s)))) }

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.body, format+"\n", args...) }

func (c *canvas) cover(p point) { c.width, c.height = max(c.width, p.x), max(c.height, p.y) }

// text writes a line from a point on its baseline. Looks holds further attributes.
func (c *canvas) text(at point, colour, looks, s string) {
	if s != "" {
		c.printf(`<text x="%.0f" y="%.0f" fill="%s"%s>%s</text>`, at.x, at.y, colour, looks, html.EscapeString(printable(s)))
		c.cover(point{at.x + textWidth(s), at.y + 4})
	}
}

const (
	strong = ` font-weight="bold"`
	dashed = ` stroke-dasharray="5 4"`
	halo   = ` stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`
)

func (c *canvas) box(corner, size point, fill, looks string) {
	c.printf(`<rect x="%.0f" y="%.0f" width="%.0f" height="%.0f" fill="%s"%s/>`, corner.x, corner.y, size.x, size.y, fill, looks)
	c.cover(point{corner.x + size.x, corner.y + size.y})
}

func (c *canvas) line(from, to point, colour, looks string) {
	c.printf(`<line x1="%.0f" y1="%.0f" x2="%.0f" y2="%.0f" stroke="%s"%s/>`, from.x, from.y, to.x, to.y, colour, looks)
}

// bow draws an arrow that swings out sideways by so much.
func (c *canvas) bow(from, to point, swing float64, colour, looks string) {
	c.printf(`<path d="M%.0f %.0fC%.0f %.0f %.0f %.0f %.0f %.0f" fill="none" stroke="%s"%s/>`,
		from.x, from.y, from.x+swing, from.y, to.x+swing, to.y, to.x, to.y, colour, looks)
	c.arrowhead(point{to.x + swing, to.y}, to, colour)
	c.cover(point{from.x + swing, to.y})
}

func (c *canvas) arrowhead(from, to point, colour string) {
	degrees := math.Atan2(to.y-from.y, to.x-from.x) * 180 / math.Pi
	c.printf(`<path d="M0 0l-10 -4v8z" fill="%s" transform="translate(%.0f %.0f) rotate(%.0f)"/>`, colour, to.x, to.y, degrees)
}

// paragraph adds wrapped text at the bottom.
func (c *canvas) paragraph(colour, looks, s string) {
	for _, line := range wrap(s, 96) {
		c.text(point{0, c.height + lineHeight - 4}, colour, looks, line)
	}
}

// place adds another canvas, with its corner at a point.
func (c *canvas) place(x, y float64, other *canvas) {
	c.printf(`<g transform="translate(%.0f %.0f)">`+"\n%s</g>", x, y, other.body.Bytes())
	c.cover(point{x + other.width, y + other.height})
}

func (c *canvas) svg(title string, margin int) string {
	w, h := c.width+float64(2*margin), c.height+float64(2*margin)
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%.0f" height="%.0f" viewBox="%d %[3]d %.0[1]f %.0[2]f" `+
		`font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="12">`+"\n"+
		`<title>%[4]s</title>`+"\n"+`<rect x="%[3]d" y="%[3]d" width="%.0[1]f" height="%.0[2]f" fill="#fff"/>`+"\n%[5]s</svg>\n",
		w, h, -margin, html.EscapeString(printable(title)), c.body.Bytes())
}
