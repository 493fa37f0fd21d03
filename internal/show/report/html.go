package report

import (
	"bytes"
	_ "embed"
	"html/template"
	"strings"

	"symsync"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS template.CSS
	//go:embed page.js
	pageJS template.JS
)

// writeHTML writes one page that needs no other file. Without scripts it shows all but the stepping.
func writeHTML(out *bytes.Buffer, f *Findings) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"css": func() template.CSS { return pageCSS },
		"js":  func() template.JS { return pageJS },
		// Advice has code between backticks.
		"pieces": func(s string) []string { return strings.Split(s, "`") },
		"isCode": func(i int) bool { return i%2 == 1 },
		// The canvas escapes all text that it is given.
		"chart": func(w *symsync.Witness) template.HTML {
			return template.HTML(drawChart(newChart(w, drawnRows)).svg("Message sequence chart"))
		},
		"graph": func(w *symsync.Witness) template.HTML {
			return template.HTML(drawGraph(newGraph(w)).svg("Conflict graph"))
		},
	}).Parse(pageHTML)
	if err != nil {
		return err
	}
	return page.Execute(out, f)
}
