package machine

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCgroupLimit(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"version 2 under Slurm": {map[string]string{
			"/proc/self/cgroup":                                              "0::/slurmstepd.scope/job_7/step_0/task_0\n",
			"/sys/fs/cgroup/slurmstepd.scope/memory.max":                     "9000\n",
			"/sys/fs/cgroup/slurmstepd.scope/job_7/memory.max":               "500\n",
			"/sys/fs/cgroup/slurmstepd.scope/job_7/step_0/task_0/memory.max": "max\n",
			"/sys/fs/cgroup/slurmstepd.scope/job_8/memory.max":               "100\n",
		}, 500},
		"version 1 under Slurm": {map[string]string{
			"/proc/self/cgroup":                                       "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n0::/\n",
			"/sys/fs/cgroup/memory/memory.limit_in_bytes":             "9223372036854771712\n",
			"/sys/fs/cgroup/memory/other/memory.limit_in_bytes":       "100\n",
			"/sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes": "600\n",
		}, 600},
		"container": {map[string]string{
			"/proc/self/cgroup":                           "4:memory:/docker/abc\n",
			"/sys/fs/cgroup/memory/memory.limit_in_bytes": "700\n",
		}, 700},
		"none": {nil, math.MaxInt64},
	} {
		read := func(path string) string { return c.files[path] }
		if got := cgroupLimit(read); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestKernelFileIsReadWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cgroup")
	if got := kernelFile(path); got != "" {
		t.Errorf("a missing file holds %q", got)
	}
	want := strings.Repeat("4:memory:/slurm/job_7\n", 100)
	if err := os.WriteFile(path, []byte(want), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := kernelFile(path); got != want {
		t.Errorf("read %d of %d bytes", len(got), len(want))
	}
}
