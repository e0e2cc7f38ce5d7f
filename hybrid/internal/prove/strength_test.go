package prove

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
)

func sum(terms []csp.Expr, op csp.Op, total int64) *csp.Sum {
	return &csp.Sum{List: terms, Condition: csp.Condition{Op: op, Operand: csp.Int(total)}}
}

// seating puts each row of a 0/1 matrix in one column, and at most one in each.
func seating(rows, columns int) *csp.Model {
	m := &csp.Model{}
	cells, seats := csp.Terms(m.NewArray("x", csp.Range(0, 1), rows, columns)...), make([][]csp.Expr, columns)
	for row := range slices.Chunk(cells, columns) {
		m.Add(sum(row, csp.Ge, 1))
		for j, x := range row {
			seats[j] = append(seats[j], x)
		}
	}
	for _, column := range seats {
		m.Add(sum(column, csp.Le, 1))
	}
	return m
}

// triangles covers the edges of disjoint triangles, which takes two corners of each.
func triangles(n int) (m *csp.Model, best []int64) {
	m = &csp.Model{}
	corners := csp.Terms(m.NewArray("x", csp.Range(0, 1), n, 3)...)
	for x := range slices.Chunk(corners, 3) {
		for i := range x {
			m.Add(sum([]csp.Expr{x[i], x[(i+1)%3]}, csp.Ge, 1))
		}
		best = append(best, 1, 1, 0)
	}
	m.Objective = &csp.Objective{List: corners}
	return m, best
}

// crowded has tasks of length 3 on one machine, with one unit too little time.
func crowded(n int) *csp.Model {
	m, c := &csp.Model{}, &csp.NoOverlap{}
	for _, start := range m.NewArray("s", csp.Range(0, int64(3*n-4)), n) {
		c.Origins, c.Lengths = append(c.Origins, csp.Terms(start)), append(c.Lengths, csp.Ints(3))
	}
	m.Add(c)
	return m
}

// lights makes the sum around each cell of a torus odd. With a side of 11, that takes all ones.
func lights(n int) (m *csp.Model, cells []csp.Expr) {
	m = &csp.Model{}
	cells = csp.Terms(m.NewArray("x", csp.Range(0, 1), n, n)...)
	for i := range cells {
		at := func(down, right int) csp.Expr { return cells[(i/n+down)%n*n+(i+right)%n] }
		around := []csp.Expr{at(0, 0), at(0, 1), at(1, 0), at(0, n-1), at(n-1, 0)}
		m.Add(&csp.Sum{List: around, Condition: csp.Condition{Op: csp.In, Set: csp.Values(1, 3, 5)}})
	}
	return m, cells
}

func TestParitiesAgreeWithEnumeration(t *testing.T) {
	for seed := range *seeds / 4 {
		random, m := rand.New(rand.NewPCG(seed, 0)), &csp.Model{}
		x := csp.Terms(m.NewArray("x", csp.Range(0, 1), 6)...)
		for range 4 + random.IntN(4) {
			c := &csp.Sum{List: x, Condition: csp.Condition{Op: csp.In + csp.Op(random.IntN(2)), Set: csp.Values(-11, -9, -7, -5, -3, -1, 1, 3, 5, 7, 9, 11)}}
			for range x {
				c.Coeffs = append(c.Coeffs, csp.Int(random.IntN(5)-2))
			}
			m.Add(c)
		}
		m.Objective = &csp.Objective{List: x}
		if claim, err := settle(m, params.Values{}, 1<<32); err != nil || !slices.Equal(claim.Cost, oracle.Solve(m).Optimum) {
			t.Errorf("seed %d: %v, %+v", seed, err, claim)
		}
	}
}

func cycle() *csp.Model {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(0, 1<<40), 3)
	for i := range x {
		m.Require(csp.Lt.Of(x[i], x[(i+1)%3]))
	}
	return m
}

// Each case is out of reach of resolution alone. Where its technique has a switch, it must fail without.
func TestEachTechniqueCertifiesItsCase(t *testing.T) {
	const budget = 80_000_000
	var defaults params.Values
	off := func(v params.Values, tunable *params.Tunable) params.Values { return v.With(tunable, 0) }
	covering, best := triangles(60)
	dark, cells := lights(11)
	dark.Add(sum(cells, csp.Lt, int64(len(cells))))
	for name, c := range map[string]struct {
		job   Job
		needs *params.Tunable
		step  string
	}{
		"rows":   {Job{Model: seating(16, 15)}, params.Relaxation.Tunable, "combine"},
		"cuts":   {Job{Model: covering, Best: best, Params: off(defaults, params.CoreShare.Tunable)}, params.GomoryCuts.Tunable, "combine"},
		"cores":  {Job{Model: covering, Best: best, Params: off(defaults, params.Relaxation.Tunable)}, params.CoreShare.Tunable, "combine"},
		"parity": {Job{Model: dark}, params.PresolveParity.Tunable, "combine"},
		"energy": {Job{Model: crowded(20)}, nil, "cumulative"},
		"cycle":  {Job{Model: cycle(), Memory: 1 << 28}, nil, "combine"},
	} {
		if _, claim, text, err := attempt(c.job, budget); err != nil || claim.Status < csp.Unsatisfiable || !strings.Contains(text, c.step) {
			t.Errorf("%s: %v, %v", name, err, claim.Status)
		}
		if c.needs != nil {
			c.job.Params = off(c.job.Params, c.needs)
			if _, _, _, err := attempt(c.job, budget); err == nil {
				t.Errorf("%s: the case does not need it", name)
			}
		}
	}
}

func TestUnneededStepsAreLeftOut(t *testing.T) {
	outcome, _, text, err := attempt(Job{Model: seating(16, 15)}, 1<<32)
	if steps := int64(strings.Count(text, "\nresolve")); err != nil || steps >= outcome.Conflicts/2 {
		t.Errorf("%v, %d resolutions of %d conflicts", err, steps, outcome.Conflicts)
	}
}

func TestABoundGivesWayWhenTimeIsShort(t *testing.T) {
	m, _ := triangles(10)
	outcome, claim, _, err := attempt(Job{Model: m, Bound: new(int64(20)), Enough: func() bool { return true }}, 1<<32)
	if err != nil || claim.Bound != outcome.Bound || claim.Bound >= 20 {
		t.Errorf("%v, the bounds %d and %d", err, claim.Bound, outcome.Bound)
	}
}
