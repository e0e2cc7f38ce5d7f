package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// Slurm's commands all fail with status 1, so only their words tell the cause.
var (
	// unreached: the request never got to a controller, or one that is overloaded dropped it.
	unreached = []string{
		"Unable to contact slurm controller", "standby mode", "talking to the database",
		"Connection timed out establishing", "Rate limit exceeded",
	}
	// absent: the controller of another cluster is down, or there is no such cluster.
	absent = []string{"can't be reached now"}
	// unanswered: the controller may or may not have acted on the request.
	unanswered = []string{
		"Socket timed out", "Zero Bytes were transmitted", "Communication connection failure", "(send failure)", "(receive failure)",
		"Connection timed out writing", "Connection timed out reading",
	}
	// clusterFull: the cluster's MaxJobCount, in the words of newer and of older releases.
	clusterFull = []string{"MaxJobCount", "Resource temporarily unavailable"}
	// submitLimit: MaxSubmitJobs or its kin, or a full cluster.
	submitLimit = append([]string{"SubmitJob"}, clusterFull...)
	// sharedLimit: the jobs of other users count against that limit too.
	sharedLimit = append([]string{"Grp", "PerAccount"}, clusterFull...)
	// arrayLimit: MaxArraySize, or the scheduler's max_array_tasks.
	arrayLimit = []string{"Invalid job array specification"}
)

func says(err error, phrases []string) bool {
	return err != nil && slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(err.Error(), phrase) })
}

// ask runs squeue or scancel without the variables by which users set their
// default filters. With SQUEUE_PARTITION, say, our jobs would seem to be gone.
func ask(ctx context.Context, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, strings.ToUpper(program)+"_") || strings.HasPrefix(variable, "SLURM_CLUSTERS=")
	})
	return run(cmd)
}

func run(cmd *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", cmd.Args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), nil
}
