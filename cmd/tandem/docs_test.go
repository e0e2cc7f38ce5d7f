package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

const root = "../.."

// TestDocs runs the commands in the console blocks of each page, in a scratch
// folder that has the project's testdata, and compares what they print.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands need a POSIX shell")
	}
	for _, page := range manualPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			if err := os.CopyFS(dir+"/testdata", os.DirFS(root+"/testdata")); err != nil {
				t.Fatal(err)
			}
			for _, block := range regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(string(text), -1) {
				for _, step := range strings.Split(block[1], "\n$ ")[1:] {
					runStep(t, dir, step)
				}
			}
		})
	}
}

func manualPages(t *testing.T) []string {
	var pages []string
	for _, pattern := range []string{"/*.md", "/docs/*.md", "/docs/*/*.md"} {
		matches, err := filepath.Glob(root + pattern)
		if err != nil || len(matches) == 0 {
			t.Fatalf("no page is at %s (%v)", pattern, err)
		}
		pages = append(pages, matches...)
	}
	return pages
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range manualPages(t) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)(?:#([\w-]+))?\)`).FindAllStringSubmatch(string(text), -1) {
			target, err := os.ReadFile(filepath.Join(filepath.Dir(page), link[1]))
			heading := regexp.MustCompile(`(?im)^#+ \W*` + strings.ReplaceAll(link[2], "-", `\W+`) + `\W*$`)
			if err != nil || link[2] != "" && !heading.Match(target) {
				t.Errorf("%s: the link %s leads nowhere", page, link[0])
			}
		}
	}
}

// runStep takes a command and its output, in which "..." stands for any lines
// or, within a line, for any text.
func runStep(t *testing.T, dir, step string) {
	command, want, _ := strings.Cut(strings.ReplaceAll(step, "\\\n", " "), "\n")
	var pattern strings.Builder
	for line := range strings.Lines(want) {
		if line = strings.TrimRight(line, " \n"); line == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`) + ` *\n`)
		}
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir = dir
	got, err := cmd.CombinedOutput()
	if status := cmd.ProcessState.ExitCode(); status != statusOf(command) {
		t.Errorf("$ %s\nended with status %d (%v), want %d", command, status, err, statusOf(command))
	}
	if !regexp.MustCompile(`^` + pattern.String() + `$`).Match(got) {
		t.Errorf("$ %s\ngot:\n%swant:\n%s", command, got, want)
	}
}

// statusOf returns the exit status that a command states, as in "# exits with 10", or 0.
func statusOf(command string) int {
	_, stated, _ := strings.Cut(command, "# exits with ")
	status, _ := strconv.Atoi(stated)
	return status
}
