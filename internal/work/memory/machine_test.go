package memory

import (
	"testing"
	"testing/fstest"
)

func TestTheDefaultLimitFollowsTheSmallerOfMachineAndContainer(t *testing.T) {
	const machine = "MemTotal:        8000 kB\nMemFree: 1 kB\n"
	for _, c := range []struct {
		meminfo, cgroup string
		want            uint64
	}{
		{"", "", 0},
		{machine, "", 6000 * 1024},
		{machine, "max\n", 6000 * 1024},
		{machine, "4000\n", 3000},
		{machine, "9999999999\n", 6000 * 1024},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte(c.meminfo)}, "sys/fs/cgroup/memory.max": {Data: []byte(c.cgroup)}}
		if got := defaultLimit(root); got != c.want {
			t.Errorf("with %q and %q the limit is %d, want %d", c.meminfo, c.cgroup, got, c.want)
		}
	}
}
