package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const root = "../.."

// page is a file of the manual.
type page struct {
	// path starts at the project's root.
	path   string
	text   string
	blocks []block
	// prose is the text outside the blocks.
	prose string
}

// block is fenced code. One that opens with "```console needs=ace,slurm" has the
// language console, and two needs.
type block struct {
	language string
	needs    []string
	text     string
}

var fenced = regexp.MustCompile("(?ms)^ *```(\\w*)([^\n]*)\n(.*?)^ *```")

func manualPages(t *testing.T) []page {
	var pages []page
	for _, pattern := range []string{"/*.md", "/docs/*.md", "/docs/*/*.md"} {
		files, err := filepath.Glob(root + pattern)
		if err != nil || len(files) == 0 {
			t.Fatalf("no page is at %s (%v)", pattern, err)
		}
		for _, file := range files {
			path := strings.TrimPrefix(filepath.ToSlash(file), root+"/")
			pages = append(pages, parsePage(path, projectFile(t, path)))
		}
	}
	return pages
}

func projectFile(t *testing.T, path string) string {
	text, err := os.ReadFile(filepath.Join(root, path))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

func parsePage(path, text string) page {
	p := page{path: path, text: text, prose: fenced.ReplaceAllString(text, "")}
	for _, match := range fenced.FindAllStringSubmatch(text, -1) {
		b := block{language: match[1], text: match[3]}
		if _, needs, stated := strings.Cut(match[2], "needs="); stated {
			b.needs = strings.Split(needs, ",")
		}
		p.blocks = append(p.blocks, b)
	}
	return p
}

func TestLinksLeadSomewhere(t *testing.T) {
	links := regexp.MustCompile(`\]\(([\w./-]+)(?:#([\w-]+))?\)`)
	for _, p := range manualPages(t) {
		for _, link := range links.FindAllStringSubmatch(p.text, -1) {
			target, err := os.ReadFile(filepath.Join(root, filepath.Dir(p.path), link[1]))
			heading := regexp.MustCompile(`(?im)^#+ \W*` + strings.ReplaceAll(link[2], "-", `\W+`) + `\W*$`)
			if err != nil || link[2] != "" && !heading.Match(target) {
				t.Errorf("%s: the link %s leads nowhere", p.path, link[0])
			}
		}
	}
}
