package compare

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/process"
)

// Solver is a program that prints the lines of the solver competitions. It has
// a Name and a Command. The command is split into words, and no shell sees it.
// In it, {file} stands for the instance as stored and {plain} for a
// decompressed copy, which is added as the last word if neither occurs.
type Solver = judge.Solver

// ParseSolver reads NAME=COMMAND.
func ParseSolver(text string) (Solver, error) {
	name, command, found := strings.Cut(text, "=")
	if !found || name == "" || strings.ContainsFunc(name, unicode.IsSpace) {
		return Solver{}, fmt.Errorf("give a solver as NAME=COMMAND, such as 'mine=./solver {plain}', not %q", text)
	}
	if _, err := process.Split(command); err != nil {
		return Solver{}, fmt.Errorf("solver %s: %w", name, err)
	}
	return Solver{Name: name, Command: command}, nil
}
