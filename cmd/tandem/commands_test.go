package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// runners are the scripts that run those commands of the manual that need a
// checkout, or that install something.
var runners = []string{".ci/run", "scripts/test-install"}

var (
	documentedCall = regexp.MustCompile(`(?m)^[^#\n]*\bdocumented (\S+\.md) '([^']+)'`)
	codeSpan       = regexp.MustCompile("`([^`\n]+)`")
	// invocation is one of the manual's programs with arguments. "go build" alone is a name.
	invocation = regexp.MustCompile(`^(\$|go [a-z]+|(tandem|pip3?|python3?|pytest|java|cadical|git|sbatch|scripts/\S+)) +\S`)
	// placeholder is a word such as FILE, which makes a command a synopsis.
	placeholder = regexp.MustCompile(`[ \[][A-Z]{3,}\b`)
)

// commandsOutsideConsoles returns the commands of a page that TestDocs does not run.
func (p page) commandsOutsideConsoles() (found []string) {
	add := func(text string, inShell bool) {
		text = strings.TrimSpace(text)
		if inShell && text != "" || invocation.MatchString(text) && !placeholder.MatchString(text) {
			found = append(found, text)
		}
	}
	for _, b := range p.blocks {
		if b.language == "console" {
			continue
		}
		for line := range strings.Lines(b.text) {
			add(line, !slices.Contains([]string{"", "text", "go", "python", "xml", "json"}, b.language))
		}
	}
	for line := range strings.Lines(p.prose) {
		if strings.HasPrefix(line, "    ") || strings.HasPrefix(line, "\t") {
			add(line, false)
		}
	}
	for _, span := range codeSpan.FindAllStringSubmatch(p.prose, -1) {
		// A sentence that names one of our commands is held to TestNamedCommandsExist.
		if !strings.HasPrefix(span[1], "tandem ") {
			add(span[1], false)
		}
	}
	return found
}

func TestCommandsAreFoundInEveryForm(t *testing.T) {
	p := parsePage("page.md", strings.Join([]string{
		"```console", "$ tandem version", "```",
		"```sh", "make FILE", "```",
		"```", "csp -> flat", "tandem solve x.xml", "```",
		"    p cnf 3 2", "    pip install x",
		"Run `go test ./csp` or `go test PACKAGE`, as `go build` and `tandem tunables` do.",
	}, "\n"))
	want := []string{"make FILE", "tandem solve x.xml", "pip install x", "go test ./csp"}
	if got := p.commandsOutsideConsoles(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryCommandIsRun(t *testing.T) {
	starts := map[string][]string{}
	for _, script := range runners {
		for _, call := range documentedCall.FindAllStringSubmatch(projectFile(t, script), -1) {
			starts[call[1]] = append(starts[call[1]], call[2])
		}
	}
	for _, p := range manualPages(t) {
		if p.path == "docs/commands.md" {
			p.blocks = nil // They are the program's own help.
		}
		commands := p.commandsOutsideConsoles()
		for _, start := range starts[p.path] {
			before := len(commands)
			commands = slices.DeleteFunc(commands, func(command string) bool { return strings.HasPrefix(command, start) })
			if len(commands) == before {
				t.Errorf("%s: a script runs %q, which the page lacks", p.path, start)
			}
		}
		for _, command := range commands {
			t.Errorf("%s: nothing runs %q: put it in a console block, or in one of %v with documented", p.path, command, runners)
		}
	}
}

// TestNamedCommandsExist looks up the commands and flags that a sentence of the
// manual or an example of the help names.
func TestNamedCommandsExist(t *testing.T) {
	program := rootCommand()
	program.InitDefaultHelpCmd()
	named := strings.Split(program.Example, "\n")
	for _, cmd := range program.Commands() {
		named = append(named, strings.Split(cmd.Example, "\n")...)
	}
	for _, p := range manualPages(t) {
		for _, span := range codeSpan.FindAllStringSubmatch(p.prose, -1) {
			named = append(named, span[1])
		}
	}
	quotedOrPiped := regexp.MustCompile(`'[^']*'| \| .*`)
	for _, text := range named {
		words := strings.Fields(quotedOrPiped.ReplaceAllString(text, ""))
		if len(words) < 2 || words[0] != "tandem" {
			continue
		}
		cmd, args, err := program.Find(words[1:])
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		cmd.InitDefaultVersionFlag()
		for _, arg := range args {
			flag, isFlag := strings.CutPrefix(arg, "--")
			name, _, _ := strings.Cut(flag, "=")
			if isFlag && cmd.Flag(name) == nil {
				t.Errorf("%s: there is no --%s", text, name)
			}
		}
	}
}
