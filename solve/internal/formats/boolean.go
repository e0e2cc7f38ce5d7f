package formats

import (
	"io"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/xcsp"
)

// booleanCompetition is what the SAT, MaxSAT and pseudo-Boolean competitions share.
type booleanCompetition struct{}

func (booleanCompetition) ExitStatus(status csp.Status) int {
	return map[csp.Status]int{csp.Satisfiable: 10, csp.Unsatisfiable: 20, csp.Optimal: 30}[status]
}

// readAnswer reads the "s" and "o" lines, which all competitions have alike. It leaves
// the "v" lines to a function, which gives [csp.Star] for a missing value.
func readAnswer(name string, r io.Reader, m *csp.Model, solutionsIn func(output string) ([][]int64, error)) (*xcsp.Answer, error) {
	var output strings.Builder
	answer, err := xcsp.ReadAnswer(name, io.TeeReader(r, &output), m)
	if err != nil {
		return nil, err
	}
	solutions, err := solutionsIn(output.String())
	if err != nil {
		return nil, err
	}
	for _, values := range solutions {
		s := xcsp.Solution{Values: values}
		for i, v := range m.Vars {
			if values[i] == csp.Star {
				values[i], s.Missing = v.Domain.Min(), append(s.Missing, v)
			}
		}
		answer.Solutions = append(answer.Solutions, s)
	}
	return answer, nil
}
