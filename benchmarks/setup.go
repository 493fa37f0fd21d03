package main

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// describe lists the hardware, the versions and the limits, in Markdown.
func (b *bench) describe(ctx context.Context) string {
	version := func(pattern string, command ...string) string {
		e := execute(ctx, b.scratch, limits{time.Minute, b.limits.memory}, command...)
		if e.code != 0 {
			return string(missing)
		}
		return firstGroup(pattern, e.stdout)
	}
	kibibytes, _ := strconv.ParseUint(inFile("/proc/meminfo", `MemTotal:\s*(\d+)`), 10, 64)
	return fmt.Sprintf(`- Hardware: %s, %d cores, %s; %s, %s.
- Versions: symsync %s, %s, ABC %s, Spin %s, gcc %s.
- Limits of a run: %s, or up to %s where a target needs it, and %s.
`,
		inFile("/proc/cpuinfo", `model name\s*:(.*)`), runtime.NumCPU(), humanize.IBytes(kibibytes<<10),
		inFile("/etc/os-release", `PRETTY_NAME="(.*)"`), runtime.GOARCH,
		version(`symsync (.*)`, b.symsync, "--version"), runtime.Version(), version(`ABC (\S+)`, findABC(), "-s", "-q", "version"),
		version(`Version (\S+)`, "spin", "-V"), version(`(\S+)`, "gcc", "-dumpfullversion"),
		duration(b.limits.time), duration(max(b.longest, b.limits.time)), humanize.Bytes(b.limits.memory))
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
