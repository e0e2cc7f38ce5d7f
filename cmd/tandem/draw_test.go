package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestPictureInTheManualIsWhatDrawWrites(t *testing.T) {
	const command = "tandem draw testdata/samples/workshop.xml testdata/samples/workshop.solution"
	words := strings.Fields(command)
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir = root
	got, err := cmd.Output()
	if err != nil || string(got) != projectFile(t, "docs/workshop.svg") {
		t.Errorf("docs/workshop.svg is not what %q prints (%v)", command, err)
	}
}
