package compare

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/solve"
)

// side is one way to get an answer.
type side struct {
	name    string
	program bool
	// slow says that the side may rightly run out of time on a tiny instance.
	slow bool
	// only, if not nil, picks the instances that the side is for.
	only func(*judge.Instance) bool
	run  func(ctx context.Context, in *judge.Instance, o Options) Answer
}

func (s side) takes(in *judge.Instance) bool { return s.only == nil || s.only(in) }

// counts reports whether the side is asked for a count. Programs only enumerate,
// and only where there is no objective.
func (s side) counts(in *judge.Instance) bool {
	return !s.program || in.Objective() == nil && !isWeighted(in.Problem)
}

func (s side) answer(ctx context.Context, in *judge.Instance, o Options) Answer {
	start := time.Now()
	a := s.run(ctx, in, o)
	if a.Solver = s.name; a.Seconds == 0 {
		a.Seconds = time.Since(start).Seconds()
	}
	for i := range a.Faults {
		a.Faults[i].Solver = s.name
	}
	if !o.Count || !s.counts(in) {
		a.Count = ""
	}
	if !a.Decided() {
		a.Reasoning = nil
	}
	return a
}

func program(s Solver) side {
	return side{name: s.Name, program: true,
		run: func(ctx context.Context, in *judge.Instance, o Options) Answer {
			return judge.Run(ctx, s, in, judge.Limits{Time: o.Timeout, Memory: o.Memory})
		}}
}

// sides returns the programs, and the chosen engines or else the usual ones.
func (o Options) sides(usual []string) []side {
	if len(o.Engines) > 0 {
		usual = o.Engines
	}
	sides := slices.DeleteFunc(ownSides(), func(s side) bool { return !slices.Contains(usual, s.name) })
	for _, s := range o.Solvers {
		sides = append(sides, program(s))
	}
	if o.Metamorphic {
		for _, s := range sides {
			sides = append(sides, varied(s))
		}
	}
	return sides
}

// varied is onVariant for the instances that have variants.
func varied(s side) side {
	variant := onVariant(s)
	variant.only = func(in *judge.Instance) bool { return dialect(in) == "" && s.takes(in) }
	return variant
}

// Validate reports an unknown engine, tunable or kind of fault, or a solver whose
// name is taken.
func (o Options) Validate() error {
	if err := (solve.Options{Threads: o.Threads, Set: o.Set}).Validate(); err != nil {
		return err
	}
	for _, name := range o.Engines {
		if err := suggest.OneOf("engine", name, Engines()); err != nil {
			return err
		}
	}
	for _, kind := range o.Ignore {
		if err := suggest.OneOf("kind of fault", kind, judge.Kinds()); err != nil {
			return err
		}
	}
	taken := append(Engines(), judge.Enumeration)
	for _, s := range o.Solvers {
		if slices.Contains(taken, s.Name) {
			return fmt.Errorf("the solver name %s is taken; choose another", s.Name)
		}
		taken = append(taken, s.Name)
	}
	return nil
}
