package lp

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/internal/search/work"
)

var seeds = flag.Uint64("seeds", 600, "how many random problems to try")

func TestAnswersComeWithCertificates(t *testing.T) {
	counts := map[Status]uint64{}
	for seed := range *seeds {
		p := randomProblem(seed, []int{4, 20, 60, 250}[seed%4])
		s := p.load(&work.Meter{})
		status := s.Solve(unlimited)
		counts[status]++
		if err := p.certify(s, status); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if min(counts[Optimal], counts[Infeasible]) < *seeds/10 {
		t.Errorf("the statuses are lopsided: %v", counts)
	}
}

func TestWarmStartsFollowEveryChange(t *testing.T) {
	for seed := range *seeds / 3 {
		random := rand.New(rand.NewPCG(seed, 1))
		whole := randomProblem(seed, 40)
		p, waiting := problem{Columns: slices.Clone(whole.Columns)}, whole.Rows
		s := New(whole.Columns, slices.Values(whole.Rows), &work.Meter{})
		for step := range 60 {
			j := random.IntN(len(p.Columns))
			switch c, widest := &p.Columns[j], whole.Columns[j]; random.IntN(8) {
			case 0, 1, 2:
				if len(waiting) > 0 {
					s.AddRow(waiting[0])
					p.Rows, waiting = append(p.Rows, waiting[0]), waiting[1:]
				}
			case 3:
				marked := make([]bool, s.Rows())
				var kept []Row
				for i, r := range p.Rows {
					marked[i] = s.Loose(i) && random.IntN(4) == 0
					if !marked[i] {
						kept = append(kept, r)
					}
				}
				s.RemoveRows(marked)
				p.Rows = kept
			case 4:
				c.Min = c.Max
			case 5:
				c.Max = (c.Min + c.Max) / 2
			default:
				*c = widest
			}
			s.SetBounds(j, p.Columns[j].Min, p.Columns[j].Max)
			if random.IntN(3) == 0 {
				continue
			}
			if err := p.certify(s, s.Solve(unlimited)); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
		}
	}
}

// assignment is highly degenerate, and its rows depend on each other.
func assignment(n, costs int) problem {
	random := rand.New(rand.NewPCG(1, 2))
	p := problem{Rows: slices.Repeat([]Row{{Min: 1, Max: 1}}, 2*n)}
	for j := range n * n {
		p.Columns = append(p.Columns, Column{Cost: float64(1 + random.IntN(costs)), Max: 1})
		for _, r := range []*Row{&p.Rows[j/n], &p.Rows[n+j%n]} {
			r.Columns, r.Coeffs = append(r.Columns, int32(j)), append(r.Coeffs, 1)
		}
	}
	return p
}

func TestTiesDoNotStall(t *testing.T) {
	const n = 60
	p := assignment(n, 1)
	s := p.load(&work.Meter{})
	if err := p.certify(s, s.Solve(unlimited)); err != nil || s.Iterations > 10*n {
		t.Errorf("%d iterations, %v", s.Iterations, err)
	}
}

func TestAWarmStartSavesIterations(t *testing.T) {
	p := assignment(60, 1000)
	s := p.load(&work.Meter{})
	s.Solve(unlimited)
	cold, j := s.Iterations, 0
	for s.Value(j) < 0.5 {
		j++
	}
	p.Columns[j].Max = 0
	s.SetBounds(j, 0, 0)
	if err := p.certify(s, s.Solve(unlimited)); err != nil || s.Iterations-cold > cold/3 {
		t.Errorf("%d iterations after %d, %v", s.Iterations-cold, cold, err)
	}
}

func TestFlipsSolveAKnapsackInOneIteration(t *testing.T) {
	p := problem{Rows: []Row{{Min: math.Inf(-1), Max: 2000.5}}}
	for j := range 1000 {
		p.Columns = append(p.Columns, Column{Cost: -float64(j), Max: 1})
		p.Rows[0].Columns, p.Rows[0].Coeffs = append(p.Rows[0].Columns, int32(j)), append(p.Rows[0].Coeffs, float64(1+j%17))
	}
	s := p.load(&work.Meter{})
	if err := p.certify(s, s.Solve(unlimited)); err != nil || s.Iterations != 1 {
		t.Errorf("%d iterations, %v", s.Iterations, err)
	}
}

func TestLimitsLeaveAValidBound(t *testing.T) {
	p := assignment(40, 1000)
	whole := p.load(&work.Meter{})
	whole.Solve(unlimited)
	optimum := whole.Bound()

	s := p.load(&work.Meter{})
	status := s.Solve(Limits{Work: unlimited.Work, Cutoff: optimum / 2})
	if proved := p.dualBound(s.Multipliers(), 1); status != CutOff || proved <= optimum/2 || s.Iterations >= whole.Iterations {
		t.Errorf("status %d and bound %g after %d iterations, with cutoff %g", status, proved, s.Iterations, optimum/2)
	}
	pauses := 0
	for status = Paused; status == Paused; pauses++ {
		status = s.Solve(Limits{Work: 20_000, Cutoff: math.Inf(1)})
		if !near(s.Bound(), p.dualBound(s.Multipliers(), 1)) {
			t.Fatalf("Bound is %g, but the multipliers prove %g", s.Bound(), p.dualBound(s.Multipliers(), 1))
		}
	}
	if err := p.certify(s, status); err != nil || pauses < 3 {
		t.Errorf("%d pauses, %v", pauses, err)
	}
}

func TestAStoppedMeterPauses(t *testing.T) {
	meter := &work.Meter{}
	s := assignment(40, 1000).load(meter)
	meter.Stop(errors.New("stop"))
	if status := s.Solve(unlimited); status != Paused || s.Iterations > 0 {
		t.Errorf("status %d after %d iterations", status, s.Iterations)
	}
}

func TestASingularBasisIsRepaired(t *testing.T) {
	p := assignment(2, 9)
	s := p.load(&work.Meter{})
	// The four columns form a cycle, so that they depend on each other.
	for j := range s.basic {
		s.position[s.basic[j]] = nonbasic
		s.basic[j], s.position[j] = int32(j), int32(j)
	}
	if replaced := s.rebuild(); replaced != 1 {
		t.Errorf("%d columns were replaced, want 1", replaced)
	}
	if err := p.certify(s, s.Solve(unlimited)); err != nil {
		t.Error(err)
	}
}

func TestTableauIsolatesABasicColumn(t *testing.T) {
	checked := 0
	for seed := range uint64(30) {
		p := randomProblem(seed, 30)
		s := p.load(&work.Meter{})
		s.Solve(unlimited)
		for j := range p.Columns {
			if !s.Basic(j) {
				continue
			}
			sum := make([]float64, len(p.Columns))
			for _, m := range s.Tableau(j, nil) {
				for k, column := range p.Rows[m.Row].Columns {
					sum[column] += m.Value * p.Rows[m.Row].Coeffs[k]
				}
			}
			sum[j]--
			for other, coeff := range sum {
				if s.Basic(other) && !near(coeff, 0) {
					t.Fatalf("seed %d: column %d is off by %g in the row of %d", seed, other, coeff, j)
				}
			}
			checked++
		}
	}
	if checked == 0 {
		t.Error("no column was basic")
	}
}

// Such problems may well be beyond floating point, but a solve must end by itself.
func TestExtremeNumbersEndASolve(t *testing.T) {
	for seed := range *seeds {
		random := rand.New(rand.NewPCG(seed, 3))
		huge := func(x float64) float64 { return math.Ldexp(x, random.IntN(2)*random.IntN(58)) }
		p := randomProblem(3*seed, 15)
		for j, c := range p.Columns {
			p.Columns[j] = Column{huge(c.Cost), c.Min - huge(1), c.Max + huge(1)}
		}
		for _, r := range p.Rows {
			for k, coeff := range r.Coeffs {
				r.Coeffs[k] = huge(coeff)
			}
		}
		meter := &work.Meter{}
		const budget = 2_000_000
		p.load(meter).Solve(Limits{Work: budget, Cutoff: math.Inf(1)})
		if meter.Total() > 2*budget {
			t.Fatalf("seed %d: work %d", seed, meter.Total())
		}
	}
}

func BenchmarkAssignment(b *testing.B) {
	p := assignment(200, 1000)
	for b.Loop() {
		p.load(&work.Meter{}).Solve(unlimited)
	}
}
