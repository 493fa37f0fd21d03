package memory

import (
	"testing"
	"testing/fstest"
)

func TestTheDefaultLimitFollowsTheSmallerOfMachineAndContainer(t *testing.T) {
	const meminfo = "MemTotal:        8000 kB\nMemFree: 1 kB\n"
	for _, c := range []struct {
		meminfo, cgroup string
		want            uint64
	}{
		{"", "", 0},
		{meminfo, "", 6000 * 1024},
		{meminfo, "max\n", 6000 * 1024},
		{meminfo, "4000\n", 3000},
		{meminfo, "9999999999\n", 6000 * 1024},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte(c.meminfo)}, "sys/fs/cgroup/memory.max": {Data: []byte(c.cgroup)}}
		if got := machine(root).DefaultLimit(); got != c.want {
			t.Errorf("with %q and %q the limit is %d, want %d", c.meminfo, c.cgroup, got, c.want)
		}
	}
}

func TestTheDefaultLimitFollowsOuterGroupsAndUlimit(t *testing.T) {
	const status = "VmSize:\t    1000 kB\nVmData:\t     100 kB\n"
	for want, files := range map[uint64]map[string]string{
		3000: {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "8000\n", "sys/fs/cgroup/a/memory.max": "4000\n"},
		500:  {"proc/self/status": status, "proc/self/limits": "Max data size   unlimited   unlimited\nMax address space   1025000   unlimited\n"},
		300:  {"proc/self/status": status, "proc/self/limits": "Max data size   103000   unlimited\nMax address space   1025000   unlimited\n"},
		0:    {"proc/self/status": status, "proc/self/limits": "Max address space   unlimited   unlimited\n"},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := machine(root).DefaultLimit(); got != want {
			t.Errorf("with %q the limit is %d, want %d", files, got, want)
		}
	}
}
