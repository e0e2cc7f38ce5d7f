package presolve

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// propagation is the state of narrowing domains, which the first pass does for good
// and probing on trial.
type propagation struct {
	// readers lists the constraints on each open variable. It is nil when out of date.
	readers *lists
	queue   []int32
	queued  []bool
	// trail holds the domains that have been replaced since it was last emptied.
	trail                 []change
	narrowedSinceSimplify bool

	supports map[supportKey][]csp.Domain
	// assignment is scratch space for flat.Holds.
	assignment []int64
}

type change struct {
	v      flat.Var
	domain csp.Domain
}

// narrowDomains propagates all constraints to a fixed point, so that engines
// allocate and encode less. Slow convergence is left to them.
func (p *presolver) narrowDomains() {
	p.trail = p.trail[:0]
	for _, c := range p.constraints {
		if p.stopped() {
			break
		}
		p.narrowBy(c)
	}
	if len(p.trail) > 0 && !p.stopped() {
		p.propagate()
	}
	p.trail = p.trail[:0]
}

// propagate runs the readers of the variables on the trail, which grows meanwhile.
func (p *presolver) propagate() {
	p.listReaders()
	woken := 0
	for !p.stopped() {
		for ; woken < len(p.trail); woken++ {
			p.wake(p.trail[woken].v)
		}
		if len(p.queue) == 0 {
			return
		}
		i := p.queue[0]
		p.queue, p.queued[i] = p.queue[1:], false
		p.charge(workPerVisit)
		p.narrowBy(p.model.Constraints[i])
	}
	for _, i := range p.queue {
		p.queued[i] = false
	}
	p.queue = nil
}

func (p *presolver) wake(v flat.Var) {
	readers := p.readers.of(int32(v))
	p.charge(2 * len(readers))
	for _, i := range readers {
		if !p.queued[i] && p.model.Constraints[i] != nil {
			p.queue, p.queued[i] = append(p.queue, i), true
		}
	}
}

func (p *presolver) listReaders() {
	if p.readers != nil {
		return
	}
	p.queued = make([]bool, len(p.model.Constraints))
	p.readers = newLists(len(p.Domains), func(put func(v, constraint int32)) {
		for i, c := range p.constraints {
			for _, v := range p.scope(c) {
				put(int32(v), int32(i))
			}
		}
	})
}

// narrow keeps the allowed values of v. If there is none, it refutes the model and
// leaves the domain.
func (p *presolver) narrow(v flat.Var, allowed csp.Domain) {
	d := p.Domains[v]
	if len(allowed) == 1 && allowed.Min() <= d.Min() && d.Max() <= allowed.Max() {
		return
	}
	p.charge(workPerRewrite + workPerOccurrence*(len(d)+len(allowed)))
	switch narrowed := d.Intersect(allowed); {
	case len(narrowed) == 0:
		p.refute()
	case !slices.Equal(narrowed, d):
		p.Domains[v] = narrowed
		p.trail = append(p.trail, change{v, d})
		p.narrowedSinceSimplify = true
		p.earned++
	}
}

func (p *presolver) between(v flat.Var, lo, hi int64) {
	if lo > p.Min(v) || hi < p.Max(v) {
		p.narrow(v, csp.Range(lo, hi))
	}
}

func (p *presolver) atLeast(v flat.Var, lo int64) { p.between(v, lo, math.MaxInt64) }

func (p *presolver) atMost(v flat.Var, hi int64) { p.between(v, math.MinInt64, hi) }

func (p *presolver) assume(l flat.Lit) {
	if p.Decide(l) != flat.True {
		p.narrow(l.Var, l.Allowed())
	}
}

// simplify drops the constraints that the domains have decided, takes fixed
// variables out of the others, and gives each the plainest type that states it.
func (p *presolver) simplify() {
	p.narrowedSinceSimplify = false
	for i, c := range p.constraints {
		p.replace(i, p.simplified(c))
	}
	p.setCost(p.costTerms(), 0)
}
