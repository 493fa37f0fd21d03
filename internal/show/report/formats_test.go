package report

import (
	"encoding/xml"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// element is any node of an XML document.
type element struct {
	XMLName  xml.Name
	Class    string    `xml:"class,attr"`
	X1       float64   `xml:"x1,attr"`
	Y1       float64   `xml:"y1,attr"`
	X2       float64   `xml:"x2,attr"`
	Y2       float64   `xml:"y2,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

func elements(t *testing.T, document string) []element {
	t.Helper()
	all := make([]element, 1)
	if err := xml.Unmarshal([]byte(document), &all[0]); err != nil {
		t.Fatal(err, document)
	}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].Children...)
	}
	return all
}

func wantTexts(t *testing.T, svg string, texts ...string) {
	t.Helper()
	all := elements(t, svg)
	for _, text := range texts {
		if !slices.ContainsFunc(all, func(e element) bool { return e.XMLName.Local == "text" && strings.Contains(e.Text, printable(text)) }) {
			t.Errorf("no text %q in %s", text, svg)
		}
	}
}

func TestCrossingMessagesCrossInSVG(t *testing.T) {
	lines := slices.DeleteFunc(elements(t, render(t, writeSVG, crossing("A", "B", "Ping"))), func(e element) bool { return e.Class != "message" })
	if len(lines) != 2 {
		t.Fatalf("got %d messages", len(lines))
	}
	// Between the same two lanes, each starts above the end of the other.
	if a, b := lines[0], lines[1]; a.X1 != b.X2 || a.X2 != b.X1 || a.X1 == a.X2 || a.Y1 >= b.Y2 || b.Y1 >= a.Y2 {
		t.Errorf("%+v and %+v do not cross", a, b)
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	wantTexts(t, render(t, writeSVG, crossing(markup, syntax, "]]>")), markup, syntax, "]]>")
}

func TestNamesStayTextInGraphviz(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	dot := exec.Command("dot", "-Tsvg")
	dot.Stdin = strings.NewReader(render(t, writeDOT, crossing(markup, syntax, `\N`)))
	svg, err := dot.CombinedOutput()
	if err != nil {
		t.Fatal(err, string(svg))
	}
	wantTexts(t, string(svg), markup, syntax, `\N`)
}

func TestNamesStayTextInMermaid(t *testing.T) {
	diagram := render(t, writeMermaid, crossing(markup, syntax, syntax))
	statement := regexp.MustCompile(`^  (participant p\d as|Note over p\d(,p\d)?:|p\d(->>|--x)p\d:) ([^#;:<>&%$]|#\d+;|<br/>)+$`)
	for _, line := range strings.Split(strings.TrimSpace(diagram), "\n")[1:] {
		if !statement.MatchString(line) {
			t.Errorf("%q has syntax in its text", line)
		}
	}
	decoded := regexp.MustCompile(`#\d+;`).ReplaceAllStringFunc(diagram, func(entity string) string {
		code, _ := strconv.Atoi(strings.Trim(entity, "#;"))
		return string(rune(code))
	})
	if !strings.Contains(decoded, "p1 as "+printable(syntax)+"\n") {
		t.Error(decoded)
	}
}

func TestEveryPictureShowsLossDeferralAndALoop(t *testing.T) {
	for suffix, loop := range map[string]string{".html": "loop starts", ".svg": "loop starts", ".mmd": "loop for ever\n", ".dot": "in the loop"} {
		picture := render(t, formats[suffix], resending())
		for _, want := range []string{"(lost)", "(deferred)", "B never gets Ping.", loop} {
			if !strings.Contains(picture, want) {
				t.Errorf("no %q in %s", want, suffix)
			}
		}
	}
	lines := strings.Split(render(t, writeRun, resending()), "\n")
	if !strings.HasSuffix(lines[2], `"passed":["m1"]}`) || !strings.HasSuffix(lines[3], `"lost":true,"loop":true}`) {
		t.Error(lines)
	}
}

func TestEveryFormatTakesARunTooLongToDraw(t *testing.T) {
	f := crossing("A", "B", "Ping")
	w := f.Cases[0].Witness
	w.Steps = slices.Insert(w.Steps, 2, relay(drawnRows, "P").Cases[0].Witness.Steps[8:]...)
	for _, write := range []format{writeSVG, writeMermaid, writeHTML} {
		if !strings.Contains(render(t, write, f), "steps left out") {
			t.Error("the gap is not marked")
		}
	}
}
