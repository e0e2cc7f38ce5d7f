package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write docs/commands.md anew")

func commandReference() string {
	var page strings.Builder
	page.WriteString("# Command reference\n\n")
	page.WriteString("This is what `tandem help COMMAND` prints. `go test ./cmd/tandem -run Reference -update` writes this page.\n")
	for _, cmd := range rootCommand().Commands() {
		fmt.Fprintf(&page, "\n## %s\n\n%s.\n\n```text\n%s\n", cmd.Name(), cmd.Short, cmd.UseLine())
		for _, part := range []string{cmd.Long, cmd.Flags().FlagUsages()} {
			if part != "" {
				fmt.Fprintf(&page, "\n%s\n", strings.TrimRight(part, "\n"))
			}
		}
		page.WriteString("```\n")
	}
	return page.String()
}

func TestReferenceIsCurrent(t *testing.T) {
	const path = root + "/docs/commands.md"
	if *update {
		if err := os.WriteFile(path, []byte(commandReference()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if page, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(page), "\r", "") != commandReference() {
		t.Errorf("docs/commands.md is outdated (%v): run this test with -update", err)
	}
}

func TestGoPageQuotesItsExample(t *testing.T) {
	page, err := os.ReadFile(root + "/docs/go.md")
	if err != nil {
		t.Fatal(err)
	}
	_, quoted, _ := strings.Cut(string(page), "```go")
	quoted, _, closed := strings.Cut(quoted, "```")
	example, err := os.ReadFile(root + "/csp/build/example_test.go")
	if err != nil || !closed || !strings.Contains(string(example), quoted) {
		t.Errorf("docs/go.md differs from the example (%v)", err)
	}
}
