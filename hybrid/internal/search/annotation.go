package search

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
)

const annotationStrategy = "annotation"

const (
	// comparedVariables is how many open variables a decision compares. With all of a very
	// long list, a single descent would take quadratic time.
	comparedVariables = 2000
	// listedValues is the widest range whose values a decision looks at one by one.
	listedValues = 1024
)

// addAnnotation enters the modeller's own search, if there is one.
func (p *portfolio) addAnnotation() {
	if len(p.Flat.Search) == 0 {
		return
	}
	prior := p.tuned(params.AnnotationShare, p.heuristicPrior(greedyAfterSolution))
	if params.FollowAnnotation.In(p.params) {
		prior = func() effort.Prior { return prover }
	}
	p.add(strategy{name: annotationStrategy, prior: prior, run: p.searching(lcg.Plan{Brancher: newAnnotation(p.search), Phases: lcg.BestSolution})})
}

// annotation branches as a search annotation of MiniZinc says. The solver chooses for the
// variables that the annotation leaves out.
type annotation struct {
	*search
	// list holds the variables of all stages, one stage after another.
	list []searched
	// degrees counts the constraints on each variable, once a stage has asked for that.
	degrees []int32
	// aim is a value that has no literal of its own, and so takes two decisions.
	aim struct {
		v     flat.Var
		value int64
		// level and conflicts tell whether the first of those was the last thing that happened.
		level     int
		conflicts int64
	}
	values []int64
}

type searched struct {
	flat.View
	*stage
}

type stage struct {
	// rank is least for the variable to branch on. It is nil for the first open one.
	rank  func(flat.View) float64
	value string
}

func newAnnotation(s *search) *annotation {
	a := &annotation{search: s}
	for _, b := range s.Flat.Search {
		st := &stage{rank: a.ranking(b.Variable), value: b.Value}
		for _, view := range b.Views {
			a.list = append(a.list, searched{view, st})
		}
	}
	return a
}

func (a *annotation) ranking(choice string) func(flat.View) float64 {
	size := func(x flat.View) float64 { return float64(a.Choices(x.Var)) }
	switch choice {
	case "first_fail":
		return size
	case "anti_first_fail":
		return func(x flat.View) float64 { return -size(x) }
	case "smallest":
		return func(x flat.View) float64 { return float64(x.Scale*a.end(x, false) + x.Offset) }
	case "largest":
		return func(x flat.View) float64 { return -float64(x.Scale*a.end(x, true) + x.Offset) }
	case "occurrence":
		return func(x flat.View) float64 { return -a.degree(x.Var) }
	case "most_constrained":
		return func(x flat.View) float64 { return size(x) + 1/(a.degree(x.Var)+2) }
	case "max_regret":
		return func(x flat.View) float64 { return -a.regret(x) }
	case "dom_w_deg":
		return func(x flat.View) float64 { return size(x) / (leastWeight + a.Weight(x.Var)) }
	}
	return nil
}

func (a *annotation) degree(v flat.Var) float64 {
	if a.degrees == nil {
		a.degrees = make([]int32, len(a.Flat.Domains))
		var scope []flat.Var
		for _, c := range a.Flat.Constraints {
			scope = flat.AppendScope(scope[:0], c)
			a.Solver.Charge(30 + 5*len(scope))
			for _, v := range scope {
				a.degrees[v]++
			}
		}
	}
	return float64(a.degrees[v])
}

// regret returns the distance between the two least values of a view.
func (a *annotation) regret(x flat.View) float64 {
	gap := int64(1)
	if values := a.valuesOf(x); len(values) > 1 {
		gap = values[1] - values[0]
	}
	return math.Abs(float64(x.Scale) * float64(gap))
}

func (a *annotation) Branch() (lcg.Atom, bool) {
	s := a.Solver
	if a.aim.v != flat.Zero && a.aim.level == s.Level() && a.aim.conflicts == s.Conflicts() {
		if atom, open := a.towards(a.aim.v, a.aim.value); open {
			return atom, true
		}
	}
	a.aim.v = flat.Zero
	for ; s.Cursor() < len(a.list); s.SetCursor(s.Cursor() + 1) {
		s.Charge(5)
		if rest := a.list[s.Cursor():]; !a.Fixed(rest[0].Var) {
			return a.decide(a.choose(rest), rest[0].value), true
		}
	}
	return lcg.Atom{}, false
}

// choose takes a list that starts with an open variable, and picks one of that stage.
func (a *annotation) choose(list []searched) flat.View {
	chosen, rank := list[0].View, list[0].rank
	if rank == nil {
		return chosen
	}
	least, compared := rank(chosen), 1
	for _, x := range list[1:] {
		if x.stage != list[0].stage || compared == comparedVariables {
			break
		}
		if a.Solver.Charge(5); a.Fixed(x.Var) {
			continue
		}
		compared++
		if r := rank(x.View); r < least {
			chosen, least = x.View, r
		}
	}
	a.Solver.Charge(10 * compared)
	return chosen
}
