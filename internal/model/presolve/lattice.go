package presolve

import (
	"math"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/presolve/lattice"
	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	// Reducing a basis takes about the fourth power of the variables, and adds their square
	// in terms, so a system has at most maxLatticeVars.
	maxLatticeVars = 24
	// maxLatticeWork is for all systems together: a model with many has them for other
	// reasons than to be hard.
	maxLatticeWork = 20_000_000
)

// system is equations that are connected by open variables.
type system struct {
	equations []int
	vars      []flat.Var
}

// reduceLattices solves small systems of equations in integers, which refutes those that
// fail modulo any number. It then writes the solutions in a reduced basis (Aardal, Hurkens
// and Lenstra, "Solving a system of linear Diophantine equations with lower and upper
// bounds on the variables", 2000). With large coefficients the solutions lie in a few thin
// layers that no variable follows, and the coordinates of that basis count those layers.
func (p *presolver) reduceLattices() {
	p.deadline = min(p.deadline, p.meter.Total()+maxLatticeWork)
	gain := params.PresolveLatticeGain.In(p.options.Params)
	for _, s := range p.smallSystems() {
		// Search is quick on less than twice the bits that a new basis must save.
		if bits := p.freeBits(s); bits >= 2*gain && !p.stopped() {
			p.reduceLattice(s, bits-gain)
		}
	}
}

// smallSystems returns those that have a scaled equation.
func (p *presolver) smallSystems() (systems []system) {
	var equations, scaled []int
	for i, c := range p.constraints {
		if c, ok := asEquation(c); ok && len(c.Terms) <= maxLatticeVars {
			equations = append(equations, i)
			if p.isScaled(c) {
				scaled = append(scaled, i)
			}
		}
	}
	if scaled == nil {
		return nil
	}
	equationsOf := newLists(len(p.Domains), func(put func(v, equation int32)) {
		for _, i := range equations {
			for _, v := range p.scope(p.model.Constraints[i]) {
				put(int32(v), int32(i))
			}
		}
	})
	taken, reached := make([]bool, len(p.model.Constraints)), make([]bool, len(p.Domains))
	for _, first := range scaled {
		var s system
		take := func(i int) {
			if !taken[i] {
				taken[i], s.equations = true, append(s.equations, i)
			}
		}
		take(first)
		for k := 0; k < len(s.equations); k++ {
			for _, v := range p.scope(p.model.Constraints[s.equations[k]]) {
				if reached[v] || p.Fixed(v) {
					continue
				}
				reached[v], s.vars = true, append(s.vars, v)
				for _, i := range equationsOf.of(int32(v)) {
					take(int(i))
				}
			}
		}
		if len(s.vars) > 0 && max(len(s.vars), len(s.equations)) <= maxLatticeVars {
			systems = append(systems, s)
		}
	}
	return systems
}

// freeBits is the logarithm of the assignments that search may have to try, if each
// equation determines one of the widest variables. It counts at least the narrowest.
func (p *presolver) freeBits(s system) (total float64) {
	var bits []float64
	for _, v := range s.vars {
		bits = append(bits, math.Log2(float64(p.Domains[v].Size())))
	}
	slices.Sort(bits)
	for _, b := range bits[:max(len(bits)-len(s.equations), 1)] {
		total += b
	}
	return total
}

// reduceLattice adds the coordinates if they have at most so many bits.
func (p *presolver) reduceLattice(s system, maxBits float64) {
	lows, highs := make([]int64, len(s.vars)), make([]int64, len(s.vars))
	for k, v := range s.vars {
		lows[k], highs[k] = p.Min(v), p.Max(v)
	}
	l := lattice.New(lows, highs, p.meter)
	for _, i := range s.equations {
		if !l.Require(p.denseRow(i, s.vars)) {
			p.refute()
		}
		if l.Reduce(p.stopped); p.stopped() {
			return
		}
	}
	ranges, bits := make([]csp.Domain, len(l.Basis)), 0.0
	// The last coordinates have the fewest values.
	for j := len(ranges) - 1; j >= 0; j-- {
		lo, hi := l.Range(j)
		if lo.Cmp(hi) > 0 {
			p.refute()
		}
		if p.stopped() || !isSmall(lo) || !isSmall(hi) {
			return
		}
		ranges[j] = csp.Range(lo.Int64(), hi.Int64())
		if bits += math.Log2(float64(ranges[j].Size())); bits > maxBits {
			return
		}
	}
	p.addCoordinates(s, l, ranges)
}

// denseRow returns equation i on the given variables, which include its open ones.
func (p *presolver) denseRow(i int, vars []flat.Var) (coeffs []int64, total int64) {
	c := p.equation(i)
	coeffs, total = make([]int64, len(vars)), c.RHS
	for _, t := range c.Terms {
		if k := slices.Index(vars, t.Var); k >= 0 {
			coeffs[k] = t.Coeff
		} else {
			total -= t.Coeff * p.Min(t.Var)
		}
	}
	return coeffs, total
}

func isSmall(n *big.Int) bool { return n.CmpAbs(big.NewInt(maxWithHeadroom)) <= 0 }

// addCoordinates states each variable through new ones, unless a sum could overflow. The
// old variables determine the new, so every solution stays one.
func (p *presolver) addCoordinates(s system, l *lattice.Lattice, ranges []csp.Domain) {
	rows := make([]*flat.Linear, len(s.vars))
	for k, v := range s.vars {
		// The row is v - sum(t[j] * Basis[j]) = Origin.
		magnitude := new(big.Int).Abs(l.Origin[k])
		magnitude.Add(magnitude, big.NewInt(p.Magnitude(v)))
		rows[k] = &flat.Linear{Terms: []flat.Term{v.Times(1)}, Rel: flat.Eq, RHS: l.Origin[k].Int64()}
		for j, b := range l.Basis {
			term := big.NewInt(max(-ranges[j].Min(), ranges[j].Max(), 1))
			magnitude.Add(magnitude, term.Abs(term.Mul(term, b[k])))
			if b[k].Sign() != 0 {
				rows[k].Terms = append(rows[k].Terms, flat.Var(len(p.Domains)+j).Times(-b[k].Int64()))
			}
		}
		if magnitude.Cmp(big.NewInt(csp.MaxValue)) > 0 {
			return
		}
	}
	for _, d := range ranges {
		p.newVar(d)
	}
	for _, row := range rows {
		p.add(row, s.equations[0])
	}
	p.earned++
}
