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
)

// driver uses the page as a reader would, and notes what it shows after each move.
const driver = `<pre id="seen"></pre><script>
const note = (line) => document.getElementById("seen").append(line + "\n");
const cells = () => [...document.querySelectorAll(".stepper td")].map((td) => td.innerText.replaceAll("\n", "/")).join("|");
const look = () => note([document.querySelector("output").innerText, cells(), document.querySelectorAll(".future").length].join("|"));
const press = (name) => { document.querySelector("button[name=" + name + "]").click(); look(); };
look();
press("first"); press("back"); press("next");
document.querySelector(".run").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" })); look();
document.querySelector('[data-step="2"]').dispatchEvent(new Event("click")); look();
note("foreign elements: " + document.querySelectorAll("img, [src], [href]").length);
note("charts: " + document.querySelectorAll("svg").length);
</script>`

func browse(t *testing.T, page string) []string {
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
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom",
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
	got := strings.ReplaceAll(strings.Join(browse(t, render(t, writeHTML, crossing("A", markup, "Ping"))), "\n"), markup, "B")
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
