package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve"
)

// competitionWarnings returns the comments that the Model Counting Competition wants about a
// file's weights, or the error that it wants.
func competitionWarnings(p *solve.Problem) (string, error) {
	asked, err := countingOf(p)
	if err != nil {
		return "", err
	}
	var lines strings.Builder
	for _, l := range asked.Inferred {
		if asked.Weights[-l].Sign() == 0 {
			return "", fmt.Errorf("%s: literal %d weighs 0, so the competition's format needs a weight for %d too", p.Name, -l, l)
		}
		fmt.Fprintf(&lines, "c o WARNING literal %d has no weight, and gets %s\n", l, exactly(asked.Weights[l]))
	}
	one := big.NewRat(1, 1)
	for _, l := range slices.Sorted(maps.Keys(asked.Weights)) {
		weight, opposite := asked.Weights[l], asked.Weights[-l]
		if weight.Sign() == 0 {
			fmt.Fprintf(&lines, "c o WARNING literal %d weighs 0\n", l)
		}
		unweighted := weight.Cmp(one) == 0 && opposite.Cmp(one) == 0
		probabilities := weight.Sign() >= 0 && opposite.Sign() >= 0 && new(big.Rat).Add(weight, opposite).Cmp(one) == 0
		if l > 0 && !unweighted && !probabilities {
			fmt.Fprintf(&lines, "c o WARNING the weights of variable %d are no probabilities that add up to 1\n", l)
		}
	}
	return lines.String(), nil
}

// competitionCount spells a count in the lines of the Model Counting Competition.
func competitionCount(ctx context.Context, p *solve.Problem, options solve.Options, n *big.Rat) (string, error) {
	asked, err := countingOf(p)
	if err != nil {
		return "", err
	}
	status := csp.Satisfiable
	if n.Sign() == 0 && asked.Weights == nil {
		status = csp.Unsatisfiable
	} else if n.Sign() == 0 {
		// Weights can cancel, or be 0, in a formula that has models.
		result, err := solve.Solve(ctx, p, solve.Options{Threads: options.Threads, Memory: options.Memory, Assume: options.Assume})
		if err = cmp.Or(err, result.Stopped); err != nil {
			return "", err
		}
		status = result.Status
	}
	task, estimate, notation := taskOf(asked, options), "log10-estimate", "int"
	if n.Sign() < 0 {
		estimate = "neglog10-estimate"
	}
	if !n.IsInt() {
		notation = "frac"
	}
	return fmt.Sprintf("s %v\nc s type %s\nc s %s %s\nc s exact arb %s %s", status, task, estimate, log10(n), notation, n.RatString()), nil
}

func countingOf(p *solve.Problem) (dimacs.Counting, error) {
	switch {
	case p.CNF != nil:
		return p.CNF.Counting()
	case p.Extended != nil:
		return p.Extended.File.Counting()
	}
	return dimacs.Counting{}, nil
}

// taskOf repeats the file's task, or else names what was counted.
func taskOf(asked dimacs.Counting, options solve.Options) string {
	if asked.Task != "" && options.Project == nil {
		// Some files say wpmc, which is no name of the competition's.
		return strings.Replace(asked.Task, "wp", "pw", 1)
	}
	task := "mc"
	if asked.Weights != nil {
		task = "w" + task
	}
	if asked.Shown != nil || options.Project != nil {
		task = "p" + task
	}
	return task
}

// log10 spells the logarithm of a number's magnitude, which may be beyond a float64.
func log10(n *big.Rat) string {
	if n.Sign() == 0 {
		return "-inf"
	}
	var mantissa big.Float
	exponent := new(big.Float).SetRat(n).MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return fmt.Sprintf("%.15g", (math.Log2(math.Abs(fraction))+float64(exponent))*math.Log10(2))
}
