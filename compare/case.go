package compare

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/generate"
	"github.com/tandem-csp/tandem/internal/oracle"
)

// Among the kinds of constraint, these stand for a formula and for an objective.
const (
	cnfKind       = "cnf"
	objectiveKind = "objective"
)

// One case in so many is of each sort.
const (
	formulaEvery     = 16
	largeEvery       = 25
	metamorphicEvery = 8
	otherEngineEvery = 5
)

const (
	// largeTimeout ends our engines' search on the few large cases that are hard.
	largeTimeout = time.Second
	// countedSolutions is the most that every engine counts. A case with more is
	// counted by none, unless it is one in countManyEvery.
	countedSolutions = 100
	countManyEvery   = 10
)

// draw makes a case, and chooses who runs it and how. All depends on the seed
// and the case's number alone.
func (o FuzzOptions) draw(number uint64) *witness {
	random := rand.New(rand.NewPCG(o.Seed, number))
	seed, large := random.Uint64(), random.IntN(largeEvery) == 0
	w := &witness{options: o.Options}
	own := len(o.Solvers) == 0
	kinds := slices.DeleteFunc(slices.Clone(o.Constraints), func(kind string) bool { return kind == cnfKind })
	wantsFormulas := len(kinds) < len(o.Constraints) || len(o.Constraints) == 0 && own
	if wantsFormulas && (random.IntN(formulaEvery) == 0 || len(o.Constraints) > 0 && len(kinds) == 0) {
		w.in = judge.OfCNF(generate.CNF(seed, large || random.IntN(4) == 0))
	} else {
		m := generate.Model(seed, generate.Options{Kinds: kinds, Large: large, Corners: o.Corners || own && random.IntN(2) == 0})
		if !own {
			m = forPrograms(m, o.Corners)
		}
		w.in = judge.OfModel(m)
	}
	small := enumerable(w.in)
	w.options.easy = small
	switch {
	case !own && small:
		w.sides = o.sides(nil)
	case !own:
		w.sides = o.sides([]string{"native", "sat"})
	case small:
		w.sides = o.sides(drawEngines(random))
		w.options.Count = o.Count || random.IntN(countManyEvery) == 0 || hasFewSolutions(w.in)
	default:
		w.sides = o.sides(slices.Concat(usualEngines, []string{"proof"}))
		w.options.Timeout = largeTimeout
	}
	w.sides = slices.DeleteFunc(w.sides, func(s side) bool { return !small && slices.Contains(exhaustiveEngines, baseName(s.name)) })
	if w.options.Count = w.options.Count && small; !o.Metamorphic && len(w.sides) > 0 && (own || random.IntN(metamorphicEvery) == 0) {
		w.sides = append(w.sides, onVariant(w.sides[random.IntN(len(w.sides))]))
	}
	return w
}

// drawEngines returns the three main engines and a few of the other
// configurations. They differ little, so a new case finds more than one more run.
func drawEngines(random *rand.Rand) []string {
	return slices.DeleteFunc(Engines(), func(name string) bool {
		return name != "native" && name != "sat" && name != "hybrid" && random.IntN(otherEngineEvery) != 0
	})
}

// forPrograms leaves out what solvers treat in different ways: unused variables,
// and lex objectives, for whose costs the competitions have no notation.
func forPrograms(m *csp.Model, corners bool) *csp.Model {
	if corners {
		return m
	}
	if m.Objective != nil && m.Objective.Aggregate == csp.LexOf {
		m.Objective.Aggregate = csp.SumOf
	}
	if compact := shrink.Compact(m); len(compact.Vars) > 0 {
		return compact
	}
	return m
}

func hasFewSolutions(in *judge.Instance) bool {
	if !isModel(in) {
		return true
	}
	n := 0
	for range oracle.Solutions(in.Model) {
		if n++; n > countedSolutions {
			return false
		}
	}
	return true
}

func (w *witness) run(ctx context.Context) {
	defer w.in.Close()
	w.report = examine(ctx, w.in, w.sides, w.options)
}
