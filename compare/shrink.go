package compare

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
)

// ErrNoFault is what [Shrink] returns for an instance on which no solver fails.
var ErrNoFault = errors.New("no solver shows a fault")

// Shrink finds a fault on a file, and returns a small instance that has the
// same fault. When ctx ends, it returns the smallest so far.
func Shrink(ctx context.Context, path string, o Options) (*Finding, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	in, err := judge.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	sides := o.sides(usualEngines)
	report := examine(ctx, in, sides, o)
	if len(report.Faults) == 0 {
		return nil, fmt.Errorf("%s: %w", in.Name, errors.Join(ErrNoFault, context.Cause(ctx)))
	}
	if err := in.Write(io.Discard); err != nil {
		return nil, fmt.Errorf("%s: it cannot be shrunk, since Tandem cannot write it: %w", in.Name, err)
	}
	w := &witness{in: in, report: report, fault: report.Faults[0], sides: sides, options: o}
	if !w.try(ctx, in.Copy()) {
		return nil, fmt.Errorf("%s: this fault does not come again once the instance is rewritten, so it cannot be shrunk: %v", in.Name, w.fault)
	}
	w.shrink(ctx)
	return w.finding()
}

// witness is an instance that shows a fault, and how it was run.
type witness struct {
	in      *judge.Instance
	report  *Report
	fault   Fault
	sides   []side
	options Options
}

func (w *witness) shrink(ctx context.Context) {
	switch {
	case w.fault.Kind == judge.Missing:
		return
	case dialect(w.in) != "":
		w.shrinkText(ctx)
	case isModel(w.in):
		shrink.Model(ctx, w.in.Model, func(m *csp.Model) bool { return w.try(ctx, judge.OfModel(m)) })
	default:
		shrink.CNF(ctx, w.in.CNF.CNF, func(f *dimacs.CNF) bool { return w.try(ctx, judge.OfCNF(f)) })
	}
	w.dropSettings(ctx)
}

// try adopts an instance if it shows the same fault.
func (w *witness) try(ctx context.Context, in *judge.Instance) bool {
	defer in.Close()
	o := w.options
	o.Count = o.Count && (w.counts() || !w.guilty().program)
	report := examine(ctx, in, w.neededSides(in), o)
	i := slices.IndexFunc(report.Faults, func(f Fault) bool { return symptom(f) == symptom(w.fault) })
	if i < 0 || ctx.Err() != nil {
		return false
	}
	w.in, w.report, w.fault = in, report, report.Faults[i]
	return true
}

func (w *witness) counts() bool {
	return w.fault.Kind == judge.WrongCount || w.fault.Kind == judge.Disagreement
}

func (w *witness) guilty() side {
	if i := slices.IndexFunc(w.sides, func(s side) bool { return s.name == w.fault.Solver }); i >= 0 {
		return w.sides[i]
	}
	return prover()
}

// neededSides returns the guilty side and, unless enumeration or the checker can
// convict it, two that had the better answer.
func (w *witness) neededSides(in *judge.Instance) []side {
	needed := []side{w.guilty()}
	if enumerable(in) || !w.counts() && w.fault.Kind != judge.FalseUnsat && w.fault.Kind != judge.FalseOptimum {
		return needed
	}
	for _, s := range w.sides {
		right := slices.ContainsFunc(w.report.Answers, func(a Answer) bool { return a.Solver == s.name && (a.Solved || a.Count != "") })
		accused := slices.ContainsFunc(w.report.Faults, func(f Fault) bool { return f.Solver == s.name })
		if right && !accused && len(needed) < 3 {
			needed = append(needed, s)
		}
	}
	return needed
}

// symptom is what two faults share if they may have one cause. It keeps the
// start of a crash's message, without numbers, so that one crash does not pass
// for another.
func symptom(f Fault) string {
	const telling = 72
	text := baseName(f.Solver) + " " + string(f.Kind)
	if f.Kind != judge.Crash && f.Kind != judge.Rubbish {
		return text
	}
	letters := strings.Join(strings.FieldsFunc(f.Evidence, func(r rune) bool { return !unicode.IsLetter(r) }), "")
	return text + " " + letters[:min(len(letters), telling)]
}
