package machine

import (
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// cgroupLimit returns the least memory limit of the process's control group and of
// those above it. Slurm puts the limit on the job, and the process in a group below.
func cgroupLimit(read func(path string) string) int64 {
	least := int64(math.MaxInt64)
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		// A line reads "0::/a/b" in version 2, and "4:memory:/a/b" in version 1.
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		controllers, group := fields[1], fields[2]
		switch {
		case controllers == "":
			least = min(least, leastOnPath(read, "/sys/fs/cgroup", group, "memory.max", "memory.high"))
		case slices.Contains(strings.Split(controllers, ","), "memory"):
			least = min(least, leastOnPath(read, "/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"))
		}
	}
	return least
}

// leastOnPath goes on past groups that do not exist: a container sees its own group
// at the top of the mount, whatever it is called outside.
func leastOnPath(read func(path string) string, mount, group string, files ...string) int64 {
	least := int64(math.MaxInt64)
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		for _, file := range files {
			text := read(path.Join(mount, group, file))
			limit, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
			if err == nil && limit > 0 {
				least = min(least, limit)
			}
		}
		if group == "/" {
			return least
		}
	}
}
