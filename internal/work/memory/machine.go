package memory

import (
	"fmt"
	"io/fs"
	"os"
)

// DefaultLimit is three quarters of the machine's or the container's memory, so that a check ends
// with what it knows before the kernel kills it. It is 0 where Linux's files do not tell.
func DefaultLimit() uint64 { return defaultLimit(os.DirFS("/")) }

func defaultLimit(root fs.FS) (limit uint64) {
	for _, source := range []struct {
		path, format string
		unit         uint64
	}{
		{"proc/meminfo", "MemTotal: %d kB", 1024},
		{"sys/fs/cgroup/memory.max", "%d", 1},
		{"sys/fs/cgroup/memory/memory.limit_in_bytes", "%d", 1},
	} {
		var n uint64
		text, _ := fs.ReadFile(root, source.path)
		if _, err := fmt.Sscanf(string(text), source.format, &n); err == nil && (limit == 0 || n*source.unit < limit) {
			limit = n * source.unit
		}
	}
	return limit / 4 * 3
}
