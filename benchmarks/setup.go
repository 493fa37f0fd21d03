package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// describe names the hardware, the versions and the limits of the current section.
func (b *bench) describe() string {
	version := func(pattern string, command ...string) string {
		return firstGroup(pattern, execute(b.ctx, b.scratch, limits{time.Minute, b.memory}, command...).stdout)
	}
	tools := runtime.Version()
	if b.section == "spin" {
		tools += fmt.Sprintf(", Spin %s, gcc %s", version(`Version (\S+)`, "spin", "-V"), version(`(\S+)`, "gcc", "-dumpfullversion"))
	}
	kibibytes, _ := strconv.ParseUint(inFile("/proc/meminfo", `MemTotal:\s*(\d+)`), 10, 64)
	return fmt.Sprintf("%s, %d cores, %s; %s, %s; `-limit %gs -memory %s`",
		inFile("/proc/cpuinfo", `model name\s*:(.*)`), runtime.NumCPU(), humanize.IBytes(kibibytes<<10),
		inFile("/etc/os-release", `PRETTY_NAME="(.*)"`), tools, b.limit.Seconds(), strings.NewReplacer(".0 ", "", " ", "").Replace(humanize.Bytes(b.memory)))
}

// setup says where the current section's results come from. The two sides may differ in that.
func (b *bench) setup() string {
	var setups []string
	for _, s := range []side{ours, rivals} {
		if page := b.record[sheetName(b.section, s)]; page != nil {
			setups = append(setups, page.Setup)
		}
	}
	if len(setups) == 0 {
		return "Nothing has been measured.\n"
	}
	return "Measured on " + strings.Join(slices.Compact(setups), ". The rival was measured on ") + ".\n"
}

func inFile(path, pattern string) string {
	text, _ := os.ReadFile(path)
	return firstGroup(pattern, string(text))
}

func firstGroup(pattern, text string) string {
	if match := regexp.MustCompile(pattern).FindStringSubmatch(text); match != nil {
		return strings.TrimSpace(match[1])
	}
	return "unknown"
}
