package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/flatzinc"
	"github.com/tandem-csp/tandem/solve/internal/formats"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
	"github.com/tandem-csp/tandem/xcsp"
)

// FlatZinc returns the file that the problem was read from, or nil if it is in another format.
func (p *Problem) FlatZinc() *flatzinc.File {
	language, _ := p.language().(formats.FlatZinc)
	return language.File
}

func (p *Problem) assumed() error {
	if f := p.FlatZinc(); f != nil {
		return f.Assumed()
	}
	return nil
}

// Bounded returns nil if the model has all of the problem's solutions. It lacks some if
// a range was assumed for an unbounded variable. The error then wraps
// [errors.ErrUnsupported], and is that of whatever would speak of all solutions.
func (p *Problem) Bounded() error {
	assumed, ok := errors.AsType[*csp.Error](p.assumed())
	if !ok {
		return nil
	}
	assumed.Err = fmt.Errorf("%w: a claim about all solutions, where %w", errors.ErrUnsupported, assumed.Err)
	return assumed
}

// steered adds what a FlatZinc file asks of the search.
func (p *Problem) steered(o Options) Options {
	f := p.FlatZinc()
	if f == nil {
		return o
	}
	if o.Hint == nil && o.Proof == nil {
		for v, value := range f.WarmStart {
			o.Hint = append(o.Hint, Assignment{v.Index, value})
		}
		slices.SortFunc(o.Hint, func(a, b Assignment) int { return cmp.Compare(a.Var, b.Var) })
	}
	if f.Assumed() != nil {
		o.Gap = 0
	}
	return o
}

// projected lets a FlatZinc file's outputs tell its solutions apart.
func (p *Problem) projected(o Options) Options {
	if f := p.FlatZinc(); f != nil && o.Project == nil {
		o.Project = f.Shown()
	}
	return o
}

// countingOutputs is projected for a count, which numbers the variables from 1.
func (p *Problem) countingOutputs() (dimacs.Counting, error) {
	shown := p.FlatZinc().Shown()
	for i := range shown {
		shown[i]++
	}
	return dimacs.Counting{Shown: shown}, p.Bounded()
}

// withoutAssumedProofs takes back what holds only within an assumed range.
func (p *Problem) withoutAssumedProofs(r Result) Result {
	if f := p.FlatZinc(); f == nil || f.Covers(r.Cost) {
		return r
	}
	switch r.Bound, r.Provers = nil, nil; r.Status {
	case csp.Unsatisfiable:
		r.Status, r.Stopped = csp.Unknown, fmt.Errorf("there is no solution in the assumed range: %w", p.assumed())
	case csp.Optimal:
		r.Status, r.Stopped = csp.Satisfiable, fmt.Errorf("there is no better solution in the assumed range: %w", p.assumed())
	}
	return r
}

const (
	// completionTime bounds the search for the variables that an answer does not show.
	// That is nearly always propagation, but a model may hide all that is hard.
	completionTime = 30 * time.Second
	// completedAtEachEnd is how many of the first and of the last solutions get such a
	// search. A solver lists them far faster than each can be set up.
	completedAtEachEnd = 20
)

// completeHidden gives the solutions of a FlatZinc solver the best values for the
// variables that do not follow from the outputs. Where none fit, they keep values that
// violate a constraint. It drops those that it does not get to.
func (p *Problem) completeHidden(name string, answer *xcsp.Answer) error {
	ctx, cancel := context.WithTimeout(context.Background(), completionTime)
	defer cancel()
	outputs := p.FlatZinc().Outputs
	var kept []xcsp.Solution
	for i, s := range answer.Solutions {
		hidden := s.Missing
		s.Missing = slices.DeleteFunc(slices.Clone(hidden), func(v *csp.Var) bool { return v.Index >= outputs })
		inTheMiddle := i >= completedAtEachEnd && i < len(answer.Solutions)-completedAtEachEnd
		if inTheMiddle && len(hidden) > len(s.Missing) {
			continue
		}
		if kept = append(kept, s); len(s.Missing) > 0 {
			continue
		}
		refuted, err := p.fill(ctx, s.Values, hidden)
		if refuted && p.assumed() != nil {
			err = p.assumed()
		}
		if err != nil {
			return fmt.Errorf("%s: %w: solution %d cannot be checked: %w", name, errors.ErrUnsupported, i+1, err)
		}
	}
	answer.Solutions = kept
	return nil
}

// fill reports whether the other values lie outside the domains, or leave none for the open variables.
func (p *Problem) fill(ctx context.Context, values []int64, open []*csp.Var) (refuted bool, err error) {
	var given []Assignment
	for i, v := range p.Model.Vars {
		if len(open) > 0 && open[0] == v {
			open = open[1:]
		} else if given = append(given, Assignment{i, values[i]}); !v.Domain.Contains(values[i]) {
			return true, nil
		}
	}
	if len(given) == len(values) {
		return false, nil
	}
	options, err := Options{Threads: 1}.resolved()
	if err != nil {
		return false, err
	}
	result, err := solveModel(ctx, restrict.Assuming(p.Model, restrictions(given)), options)
	if err == nil && result.Status == csp.Unknown {
		err = fmt.Errorf("no values for the variables that it does not show were found in %v", completionTime)
	}
	copy(values, result.Values)
	return result.Status == csp.Unsatisfiable, err
}
