package compare

import (
	"context"
	"slices"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
)

// follow shrinks a fault and saves it, unless it is one that is known.
func (r *FuzzReport) follow(ctx context.Context, w *witness, number uint64, o FuzzOptions) error {
	ctx, cancel := Options{Timeout: o.ShrinkTime}.limit(ctx)
	defer cancel()
	known := r.explaining(w.fault, parts(w.in))
	for known != nil && w.survivesWithout(ctx, known) {
		known = r.explaining(w.fault, parts(w.in))
	}
	if known == nil {
		w.shrink(ctx)
		known = r.explaining(w.fault, parts(w.in))
	}
	if known != nil {
		known.Cases++
		return nil
	}
	f, err := w.finding()
	if err != nil {
		return err
	}
	f.Case, f.Cases = number, 1
	if r.Findings = append(r.Findings, f); o.Dir == "" {
		return nil
	}
	return f.save(o.Dir)
}

// explaining returns a finding with the same symptom whose kinds of constraint
// are all present, or nil. How a program ends is told by its symptom alone.
func (r *FuzzReport) explaining(fault Fault, present []string) *Finding {
	for _, f := range r.Findings {
		absent := func(kind string) bool { return !slices.Contains(present, kind) }
		if symptom(f.Fault) == symptom(fault) && (!isWrongAnswer(f.Kind) || !slices.ContainsFunc(f.Constraints, absent)) {
			return f
		}
	}
	return nil
}

func isWrongAnswer(kind judge.Kind) bool {
	return !slices.Contains([]judge.Kind{judge.Crash, judge.Missing, judge.Flood, judge.Rubbish, judge.Strays}, kind)
}

// survivesWithout drops the kinds of constraint that a known wrong answer needs,
// if the fault stays and so has another cause.
func (w *witness) survivesWithout(ctx context.Context, known *Finding) bool {
	if w.in.Format() != "xcsp3" || !isWrongAnswer(known.Kind) || len(known.Constraints) == 0 {
		return false
	}
	rest := *w.in.Model
	rest.Constraints = slices.DeleteFunc(slices.Clone(rest.Constraints), func(c csp.Constraint) bool {
		return slices.Contains(known.Constraints, c.Kind())
	})
	if slices.Contains(known.Constraints, objectiveKind) {
		rest.Objective = nil
	}
	m := shrink.Compact(&rest)
	return len(m.Vars) > 0 && w.try(ctx, judge.OfModel(m))
}
