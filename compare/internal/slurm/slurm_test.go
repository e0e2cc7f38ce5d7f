package slurm

import (
	"slices"
	"testing"
	"time"
)

func TestArraySize(t *testing.T) {
	for config, want := range map[string]int{
		"":                               1001,
		"MaxArraySize            = 40\n": 40,
		"MaxArraySize = 40\nSchedulerParameters     = defer,max_array_tasks=7,bf_window=9\n": 7,
		"MaxArraySize = 0\nSchedulerParameters = (null)\n":                                   0,
	} {
		if got := arraySize(config); got != want {
			t.Errorf("%q: got %d, want %d", config, got, want)
		}
	}
}

func TestArguments(t *testing.T) {
	b := Batch{Name: "n", Dir: "/a %j", Command: []string{"x", "$(y)"}, Time: 61 * time.Second, Memory: 1<<20 + 1, Options: []string{"--time=9"}}
	want := []string{
		"--job-name=n", "--array=0-1", "--chdir=/a %j", "--ntasks=1", "--output=/a %%j/slurm-%A_%a.log", "--time=2", "--mem=2M",
		"--time=9", "/dev/stdin", "6", "x", "$(y)",
	}
	if got := b.arguments(6, 2); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
