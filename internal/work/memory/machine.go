package memory

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strconv"
)

// Machine is the memory that the program can have. A field is 0 if there is no bound, or if Linux's
// files do not tell.
type Machine struct {
	Bytes     uint64 // the machine's, or the container's: past it the kernel kills the program
	Addresses uint64 // what ulimit -v or -d leaves for the heap: past it Go crashes
}

// ThisMachine should be called at the start, while the heap is small.
func ThisMachine() Machine { return machine(os.DirFS("/")) }

// DefaultLimit leaves enough over for the work to end with what it knows. It is 0 for no limit.
func (m Machine) DefaultLimit() uint64 { return least(m.Bytes/4*3, m.Addresses/2) }

// Cramped reports whether the addresses may run out at the next large allocation. Go never gives any
// back, so an array that grows step by step uses up several times its size.
func (m Machine) Cramped() bool {
	mapped, held := measure()
	return m.Addresses > 0 && mapped+held > m.Addresses
}

func machine(root fs.FS) (m Machine) {
	find := func(file, pattern string) string {
		text, _ := fs.ReadFile(root, file)
		if match := regexp.MustCompile("(?m)^" + pattern).FindSubmatch(text); match != nil {
			return string(match[1])
		}
		return ""
	}
	number := func(file, label string) uint64 {
		n, _ := strconv.ParseUint(find(file, label+`[ \t]*(\d+)`), 10, 64)
		return n
	}
	m.Bytes = least(1024*number("proc/meminfo", "MemTotal:"), number("sys/fs/cgroup/memory/memory.limit_in_bytes", ""))
	// Each group around ours may have a limit, as under systemd or a batch system.
	for group := path.Clean("/" + find("proc/self/cgroup", "0::(.*)")); ; group = path.Dir(group) {
		if m.Bytes = least(m.Bytes, number(path.Join("sys/fs/cgroup", group, "memory.max"), "")); group == "/" {
			break
		}
	}
	for _, c := range []struct{ cap, use string }{{"Max address space", "VmSize:"}, {"Max data size", "VmData:"}} {
		if most := number("proc/self/limits", c.cap); most > 0 {
			m.Addresses = least(m.Addresses, most-min(1024*number("proc/self/status", c.use), most-2))
		}
	}
	return m
}

// least takes 0 for no bound.
func least(a, b uint64) uint64 {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}
