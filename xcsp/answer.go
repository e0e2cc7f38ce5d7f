package xcsp

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// Answer is what a solver printed, or a file of instantiations.
type Answer struct {
	// Status is that of the last "s" line. Without one it is Satisfiable if
	// there is a solution, and otherwise Unknown.
	Status csp.Status
	// Unsupported says that the status line was "s UNSUPPORTED".
	Unsupported bool
	// Solutions are in the order printed.
	Solutions []Solution
	// Costs holds the cost on each "o" line.
	Costs [][]int64
	// Count is the number on the "d FOUND SOLUTIONS" line, or nil.
	Count *big.Int
}

// ReadAnswer reads an instantiation, or a solver's whole output, for a model.
// It passes over colour codes and lines of log. An error is a *[csp.Error].
func ReadAnswer(name string, in io.Reader, m *csp.Model) (_ *Answer, err error) {
	defer catch(&err)
	r := readerFor(name, m)
	raw, err := io.ReadAll(in)
	if err != nil {
		r.fail("%w", err)
	}
	a := &Answer{}
	text := strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n").Replace(string(raw))
	lines := strings.Split(stripColours(text), "\n")
	stated := false
	for _, line := range lines {
		stated = a.readLine(line, m) || stated
	}
	a.Solutions = r.solutions(solutionText(lines))
	if !stated && len(a.Solutions) > 0 {
		a.Status = csp.Satisfiable
	}
	return a, nil
}

func stripColours(text string) string {
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, "\x1b[")
		if plain.WriteString(before); !found {
			return plain.String()
		}
		if text = strings.TrimLeft(after, "0123456789;?"); text != "" && isLetter(text[0]) {
			text = text[1:]
		}
	}
}

// tagged splits a line of the competition's format into its letter and the rest.
func tagged(line string) (tag byte, rest string) {
	line = strings.TrimSpace(line)
	if len(line) == 1 || len(line) > 1 && isSpace(line[1]) {
		return line[0], line[1:]
	}
	return 0, line
}

// readLine takes in an "s", "o" or "d" line, and reports whether it is a status.
func (a *Answer) readLine(line string, m *csp.Model) bool {
	tag, rest := tagged(line)
	if tag != 's' && tag != 'o' && tag != 'd' {
		return false
	}
	words := strings.Fields(rest)
	switch {
	case tag == 's':
		return a.readStatus(strings.Join(words, " "))
	case tag == 'o' && m.Objective != nil:
		width := 1
		if m.Objective.Aggregate == csp.LexOf {
			width = len(m.Objective.List)
		}
		if cost, ok := parseCost(words[:min(width, len(words))]); ok {
			a.Costs = append(a.Costs, cost)
		}
	case tag == 'd' && len(words) >= 3 && words[0] == "FOUND" && words[1] == "SOLUTIONS":
		a.Count, _ = new(big.Int).SetString(words[2], 10)
	}
	return false
}

func (a *Answer) readStatus(text string) bool {
	for _, status := range []csp.Status{csp.Unknown, csp.Satisfiable, csp.Unsatisfiable, csp.Optimal} {
		if text == status.String() || text == "UNSUPPORTED" {
			a.Status, a.Unsupported = status, text == "UNSUPPORTED"
			return true
		}
	}
	return false
}

func parseCost(words []string) (cost []int64, ok bool) {
	for _, word := range words {
		n, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return nil, false
		}
		cost = append(cost, n)
	}
	return cost, cost != nil
}

// solutionText keeps the "v" lines if they hold an instantiation, and otherwise
// all but comments about one. Every line keeps its number.
func solutionText(lines []string) string {
	competition := slices.ContainsFunc(lines, func(line string) bool {
		tag, rest := tagged(line)
		return tag == 'v' && strings.Contains(rest, "<instantiation")
	})
	var text strings.Builder
	for _, line := range lines {
		switch tag, rest := tagged(line); {
		case competition && tag == 'v':
			text.WriteString(rest)
		case !competition && (tag != 'c' || !strings.Contains(rest, "<instantiation")):
			text.WriteString(line)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// Check returns what is wrong with the answer's solutions and with the costs
// claimed for them. It cannot verify optimality or unsatisfiability.
func (a *Answer) Check(m *csp.Model) []csp.Violation {
	var faults []csp.Violation
	for _, s := range a.Solutions {
		faults = append(faults, s.Check(m)...)
	}
	switch {
	case len(a.Solutions) == 0 && (a.Status == csp.Satisfiable || a.Status == csp.Optimal):
		return violationf("the status is %v, but no solution is given", a.Status)
	case len(a.Solutions) > 0 && a.Status == csp.Unsatisfiable:
		return append(faults, violationf("the status is %v, but a solution is given", a.Status)...)
	case faults == nil && len(a.Solutions) > 0 && len(a.Costs) > 0:
		return wrongCost(m, a.Solutions[len(a.Solutions)-1].Values, a.Costs[len(a.Costs)-1], `the last "o" line`)
	}
	return faults
}

func violationf(format string, args ...any) []csp.Violation {
	return []csp.Violation{{Message: fmt.Sprintf(format, args...)}}
}

func wrongCost(m *csp.Model, values, claimed []int64, claimant string) []csp.Violation {
	if m.Objective == nil {
		return violationf("%s claims a cost, but the instance has no objective", claimant)
	}
	if cost := m.Objective.Cost(values); !slices.Equal(cost, claimed) {
		return violationf("%s claims a cost of %s, but it is %s", claimant, formatCost(claimed), formatCost(cost))
	}
	return nil
}

func formatCost(cost []int64) string { return strings.Trim(fmt.Sprint(cost), "[]") }
