package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"html/template"
	"strings"

	"symsync/internal/read/source"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS template.CSS
	//go:embed page.js
	pageJS template.JS
)

// noteColumns keeps the notes on a step narrow enough to stay in view beside the lanes.
const noteColumns = 28

// pictures are the pieces of a chart. The canvas escapes all text that it is given.
type pictures struct{ Header, Lanes, Notes template.HTML }

// writeHTML writes one page that needs no other file. Without scripts it lacks the stepping and the source.
func writeHTML(out *bytes.Buffer, f *Findings) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"css": func() template.CSS { return pageCSS },
		"js":  func() template.JS { return pageJS },
		// Prose has code between backticks.
		"pieces":   func(s string) []string { return strings.Split(s, "`") },
		"isCode":   func(i int) bool { return i%2 == 1 },
		"listings": listings,
		"chart": func(c Case) pictures {
			d := drawChart(newChart(c, drawnRows), noteColumns)
			picture := func(c *canvas, title string) template.HTML { return template.HTML(c.svg(title, 0)) }
			return pictures{picture(&d.header, "Processes"), picture(&d.lanes, "Message sequence chart"), picture(&d.notes, "Notes on each step")}
		},
		"graph": func(c Case) template.HTML {
			return template.HTML(drawGraph(newGraph(c)).svg("Conflict graph", padding))
		},
	}).Parse(pageHTML)
	if err != nil {
		return err
	}
	return page.Execute(out, f)
}

// A file of more lines than wholeFile is shown only around the lines that the page points at.
const (
	wholeFile   = 2000
	linesAround = 8
	longestLine = 400
)

// listing is a file of the model, as the page's script reads it.
type listing struct {
	Name  string       `json:"name"`
	Lines []listedLine `json:"lines"`
}

type listedLine struct {
	Number int32  `json:"number"`
	Text   string `json:"text"`
}

func listings(f *Findings) []listing {
	type place struct {
		file string
		line int32
	}
	all, near := []listing{}, map[place]bool{}
	if len(f.Files) == 0 {
		return all
	}
	want := func(p source.Pos) {
		for n := p.Line - linesAround; n <= p.Line+linesAround; n++ {
			near[place{cmp.Or(p.File, f.Files[0].Name), n}] = true
		}
	}
	for _, c := range f.Cases {
		want(c.At)
		for _, step := range c.Witness.Steps {
			want(step.Pos)
		}
	}
	for _, file := range f.Files {
		l, n := listing{file.Name, []listedLine{}}, int32(0)
		whole := strings.Count(file.Text, "\n") <= wholeFile
		for line := range strings.Lines(file.Text) {
			if n++; whole || near[place{file.Name, n}] {
				line = strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", "    ")
				l.Lines = append(l.Lines, listedLine{n, printable(cells.Truncate(line, longestLine, "..."))})
			}
		}
		all = append(all, l)
	}
	return all
}
