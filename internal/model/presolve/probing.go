package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// maxProbedValues is the largest domain that is probed.
	maxProbedValues = 4
	// Probing gives up after this much work since its last finding, or in all.
	maxFruitlessProbing, maxProbing = 15_000_000, 60_000_000
)

// probe propagates each value of a small domain on trial (Savelsbergh, 1994). A value
// that fails goes, what follows from every value holds, and a two-valued variable that
// follows another both ways is equivalent to it.
func (p *presolver) probe() {
	p.listReaders()
	p.deadline = min(p.deadline, p.meter.Total()+maxProbing)
	var equivalent [][2]flat.Lit
	lastFinding := p.meter.Total()
	for v := flat.Zero; int(v) < len(p.Domains) && !p.stopped() && p.meter.Total() < lastFinding+maxFruitlessProbing; v++ {
		if p.Fixed(v) || p.Domains[v].Size() > maxProbedValues || len(p.readers.of(int32(v))) == 0 {
			continue
		}
		before := p.earned
		equivalent = p.probeVariable(v, equivalent)
		if p.earned > before {
			lastFinding = p.meter.Total()
		}
	}
	origins := make([]int, len(equivalent))
	for i, pair := range equivalent {
		origins[i] = int(p.readers.of(int32(pair[0].Var))[0])
	}
	for i, pair := range equivalent {
		p.addClause(origins[i], pair[0].Not(), pair[1])
		p.addClause(origins[i], pair[0], pair[1].Not())
	}
}

func (p *presolver) probeVariable(v flat.Var, equivalent [][2]flat.Lit) [][2]flat.Lit {
	var possible []int64
	var outcomes [][]change
	for value := range p.Domains[v].All() {
		if outcome, ok := p.try(v.Eq(value)); ok {
			possible, outcomes = append(possible, value), append(outcomes, outcome)
		}
	}
	p.trail = p.trail[:0]
	p.narrow(v, csp.Values(possible...))
	if len(outcomes) < 2 {
		p.propagate()
		return equivalent
	}
	for _, c := range outcomes[0] {
		common, everywhere := unionOver(outcomes, c.v)
		if !everywhere || c.v == v {
			continue
		}
		p.narrow(c.v, common)
		// Where both domains have two values, the other one's has split in two.
		if c.v > v && len(outcomes) == 2 && p.TwoValued(c.v) && splits(outcomes, c.v) {
			equivalent = append(equivalent, [2]flat.Lit{v.Eq(possible[0]), c.v.Eq(c.domain.Min())})
			p.earned++
		}
	}
	p.propagate()
	return equivalent
}

// try returns the domains that an assumption narrows, by variable, and undoes them.
func (p *presolver) try(l flat.Lit) (outcome []change, possible bool) {
	earned, narrowed := p.earned, p.narrowedSinceSimplify
	p.trail = p.trail[:0]
	p.assume(l)
	p.propagate()
	possible = !p.refuted
	for _, c := range p.trail {
		outcome = append(outcome, change{c.v, p.Domains[c.v]})
	}
	for _, c := range slices.Backward(p.trail) {
		p.Domains[c.v] = c.domain
	}
	p.refuted, p.earned, p.narrowedSinceSimplify = false, earned, narrowed
	p.charge(workPerLookup * len(outcome))
	slices.SortFunc(outcome, func(a, b change) int { return int(a.v - b.v) })
	return slices.CompactFunc(outcome, func(a, b change) bool { return a.v == b.v }), possible
}

func domainIn(outcome []change, v flat.Var) csp.Domain {
	i, found := slices.BinarySearchFunc(outcome, v, func(c change, v flat.Var) int { return int(c.v - v) })
	if !found {
		return nil
	}
	return outcome[i].domain
}

// unionOver returns the values that v keeps in any outcome, if all of them narrow it.
func unionOver(outcomes [][]change, v flat.Var) (csp.Domain, bool) {
	var intervals []csp.Interval
	for _, outcome := range slices.Backward(outcomes) {
		d := domainIn(outcome, v)
		if d == nil {
			return nil, false
		}
		intervals = append(intervals, d...)
	}
	return csp.Union(intervals...), true
}

// splits reports whether each outcome fixes v.
func splits(outcomes [][]change, v flat.Var) bool {
	return !slices.ContainsFunc(outcomes, func(outcome []change) bool { return domainIn(outcome, v).Size() > 1 })
}
