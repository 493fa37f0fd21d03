package report

import (
	"context"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"symsync/internal/read/source"
	"symsync/internal/show/words"
)

// driver uses the page as a reader would, and notes what it shows after each move.
const driver = `<pre id="seen"></pre><script>
const note = (line) => document.getElementById("seen").append(line + "\n");
const cells = () => [...document.querySelectorAll(".states td")].map((td) => td.innerText.replaceAll("\n", "/")).join("|");
const look = () => note([document.querySelector("output").innerText, cells(), document.querySelectorAll(".lanes .future").length].join("|"));
const press = (name) => { document.querySelector("button[name=" + name + "]").click(); look(); };
look();
press("first"); press("back"); press("next");
document.querySelector(".run").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" })); look();
document.querySelector('[data-step="2"]').dispatchEvent(new Event("click")); look();
note("foreign elements: " + document.querySelectorAll("img, [src], [href]").length);
note("charts: " + document.querySelectorAll(".lanes svg, .picture svg").length);
</script>`

func browse(t *testing.T, page, driver string) []string {
	t.Helper()
	names := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(names, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if found < 0 {
		t.Skip("Chromium is not installed")
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "report.html")
	if err := os.WriteFile(path, []byte(page+driver), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(dir, "profile"), "--window-size=1200,1000", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, names[found], append(args, "file://"+path)...).Output()
	seen := regexp.MustCompile(`(?s)<pre id="seen">(.*?)\n</pre>`).FindSubmatch(dom)
	if err != nil || seen == nil {
		t.Fatalf("%v\n%s", err, dom)
	}
	return strings.Split(html.UnescapeString(string(seen[1])), "\n")
}

func TestThePageStepsThroughARunAndKeepsNamesText(t *testing.T) {
	got := strings.ReplaceAll(strings.Join(browse(t, render(t, writeHTML, crossing("A", markup, "Ping")), driver), "\n"), markup, "B")
	const want = `Step 5 of 5: B sends Late to A (line 1234)|A|Done/n = 1|Late from B|B|Done||0
Step 0 of 5: the start|A|Start/n = 0||B|Start||5
Step 0 of 5: the start|A|Start/n = 0||B|Start||5
Step 1 of 5: A sends Ping to B|A|Sent/n = 0||B|Start|Ping from A|4
Step 2 of 5: B sends Pong to A|A|Sent/n = 0|Pong from B|B|Ping|Ping from A|3
Step 3 of 5: A receives Pong from B|A|Done/n = 1||B|Ping|Ping from A|2
foreign elements: 0
charts: 2`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestThePageMarksTheSourceLineAndGoesRoundALoop(t *testing.T) {
	const driver = `<pre id="seen"></pre><script>
const text = (selector) => document.querySelector(selector)?.textContent ?? "-";
document.querySelector("button[name=first]").click();
for (let i = 0; i < 7; i++) {
  document.querySelector("button[name=next]").click();
  seen.append([text("output"), text("figcaption"), text(".source .acting")].join("|") + "\n");
}
seen.append("foreign elements: " + document.querySelectorAll("img").length + "\n");
</script>`
	const want = `Step 1 of 6: A sends Write to B (line 1 of a.txt)|a.txt|one
Step 2 of 6: A sends Open to B (line 2 of a.txt)|a.txt|two
Step 3 of 6: B receives Open from A (line 2 of b.txt)|b.txt|` + markup + `
Step 4 of 6, in the loop: A sends Ping to B, and it is lost (line 1 of a.txt)|a.txt|one
Step 5 of 6, in the loop: B sends Tick to A|a.txt|-
Step 6 of 6, in the loop: B moves by itself|a.txt|-
Step 4 of 6, in the loop: A sends Ping to B, and it is lost (line 1 of a.txt)|a.txt|one
foreign elements: 0`
	if got := strings.Join(browse(t, render(t, writeHTML, resending()), driver), "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTheNotesStayInViewBesideWideLanes(t *testing.T) {
	const driver = `<pre id="seen"></pre><script>
const chart = document.querySelector(".chart");
chart.scrollLeft = 0;
const edge = Math.min(chart.getBoundingClientRect().right, innerWidth);
const notes = [...document.querySelectorAll(".notes text")];
seen.append([chart.scrollWidth > chart.clientWidth, notes.length > 0, notes.filter((n) => n.getBoundingClientRect().right > edge).length] + "\n");
</script>`
	f := relay(20, "Participant")
	f.Cases[0].Witness.Steps[1].Changed = []words.Variable{{Name: "log", Value: strings.Repeat("Entry(term: 1), ", 20)}}
	if got := browse(t, render(t, writeHTML, f), driver)[0]; got != "true,true,0" {
		t.Errorf("scrolls, has notes, notes cut off: %s", got)
	}
}

func TestTheLastStepOfALongRunIsInTheFirstWindow(t *testing.T) {
	const driver = `<pre id="seen"></pre><script>
const chart = document.querySelector(".chart"), last = document.querySelector(".current circle").getBoundingClientRect();
seen.append([chart.scrollHeight > chart.clientHeight, last.bottom < innerHeight] + "\n");
</script>`
	if got := browse(t, render(t, writeHTML, relay(60, "P")), driver)[0]; got != "true,true" {
		t.Errorf("scrolls, last step in view: %s", got)
	}
}

func TestALongFileIsListedAroundTheRunsLines(t *testing.T) {
	f := crossing("A", "B", "Ping")
	f.Files = []*source.File{{Text: strings.Repeat("line\n", wholeFile+1)}}
	lines := listings(f)[0].Lines
	if len(lines) > 4*linesAround || !slices.Contains(lines, listedLine{1234, "line"}) {
		t.Error(lines)
	}
}
