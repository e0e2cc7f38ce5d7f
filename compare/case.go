package compare

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// Among the kinds of constraint, these stand for a formula and for an objective.
const (
	cnfKind       = "cnf"
	objectiveKind = "objective"
)

// formulaKinds are those that stand for a format other than XCSP3.
var formulaKinds = append([]string{cnfKind}, dialects...)

// One case in so many is of each sort.
const (
	formulaEvery     = 8
	shapedEvery      = 8
	largeEvery       = 25
	metamorphicEvery = 8
	otherEngineEvery = 5
	variedEvery      = 3
	racedEvery       = 2
)

const (
	// largeTimeout ends our engines' search on the few large cases that are hard.
	largeTimeout = time.Second
	// countedSolutions is the most that every engine counts. A case with more is
	// counted by none, unless it is one in countManyEvery.
	countedSolutions = 100
	countManyEvery   = 10
	localStallLimit  = "500000"
)

// draw makes a case, and chooses who runs it and how. All depends on the seed
// and the case's number alone.
func (o FuzzOptions) draw(number uint64) *witness {
	random := rand.New(rand.NewPCG(o.Seed, number))
	w := &witness{in: o.drawInstance(random), options: o.Options}
	own := len(o.Solvers) == 0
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
	w.options.Count = w.options.Count && small
	if !o.Metamorphic && len(w.sides) > 0 && (own || random.IntN(metamorphicEvery) == 0) {
		w.sides = append(w.sides, varied(w.sides[random.IntN(len(w.sides))]))
	}
	if own {
		w.options.Set = o.drawTunables(random)
	}
	return w
}

func (o FuzzOptions) drawInstance(random *rand.Rand) *judge.Instance {
	seed, large := random.Uint64(), random.IntN(largeEvery) == 0
	own := len(o.Solvers) == 0
	var kinds, formulas []string
	for _, kind := range o.Constraints {
		if slices.Contains(formulaKinds, kind) {
			formulas = append(formulas, kind)
		} else {
			kinds = append(kinds, kind)
		}
	}
	if own && len(o.Constraints) == 0 {
		// Plain CNF gets half of the formulas.
		formulas = slices.Concat(slices.Repeat([]string{cnfKind}, len(dialects)), dialects)
	}
	if len(formulas) > 0 && (random.IntN(formulaEvery) == 0 || len(formulas) == len(o.Constraints)) {
		return drawFormula(formulas[random.IntN(len(formulas))], seed, large || random.IntN(4) == 0)
	}
	options := generate.Options{Kinds: kinds, Large: large, Corners: o.Corners || own && random.IntN(2) == 0}
	if len(o.Constraints) == 0 && random.IntN(shapedEvery) == 0 {
		// Other solvers rarely compute with 64 bits.
		shapes := slices.DeleteFunc(generate.Shapes(), func(s generate.Shape) bool { return !own && s == generate.HugeLinear })
		options.Shape = shapes[random.IntN(len(shapes))]
	}
	m := generate.Model(seed, options)
	if !own {
		m = forPrograms(m, o.Corners)
	}
	return judge.OfModel(m)
}

func drawFormula(kind string, seed uint64, large bool) *judge.Instance {
	if kind == cnfKind {
		return judge.OfCNF(generate.CNF(seed, large))
	}
	text := drawDialect(kind, seed)
	if kind == flatZincKind {
		text = drawFlatZinc(seed, large)
	}
	in, err := judge.OfText(text)
	if err != nil {
		panic(fmt.Sprintf("the %s case of seed %d cannot be read: %v", kind, seed, err))
	}
	return in
}

// drawTunables mostly leaves the techniques as users get them.
func (o FuzzOptions) drawTunables(random *rand.Rand) map[string]string {
	settings := map[string]string{}
	if random.IntN(variedEvery) == 0 {
		settings = drawSettings(random)
	}
	// Otherwise auto would hand nearly every tiny case to the engine tree.
	if random.IntN(racedEvery) == 0 {
		settings[params.Elimination.Name] = "off"
	}
	// Local search cannot tell when it is done, and would take most of the time.
	settings[params.LocalStallLimit.Name] = localStallLimit
	maps.Copy(settings, o.Set)
	return settings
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
		m.Objective.Aggregate, m.Objective.Reversed = csp.SumOf, nil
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
