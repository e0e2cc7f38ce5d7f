package workload

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	// unreached is the distance of a variable from which no path is known.
	unreached = math.MinInt64
	// maxTerms is the longest sum that is read as a precedence: a start, a later one, and
	// the lengths of a few dozen alternatives.
	maxTerms = 64
	// visitsPerArc ends the search for longest paths on a graph with cycles. Any distance
	// so far is that of a real path, and so is right.
	visitsPerArc = 50
)

// arc says that from + gap <= to.
type arc struct {
	from, to flat.Var
	gap      int64
	// rest holds the terms of the sum, as in a "<=". Those other than from and to went into
	// gap at their least.
	rest []flat.Term
}

// precedences is the graph of the sums and maxima that put one variable before another.
type precedences struct {
	domains flat.Domains
	meter   *work.Meter
	// By variable.
	leaving, entering [][]*arc
	// distance is a gap that is sure to lie between a variable and the end.
	distance []int64
	arcs     int
	// implied holds what follows if a variable is positive.
	implied map[flat.Var][]flat.Lit
}

func newPrecedences(domains flat.Domains, constraints []flat.Constraint, meter *work.Meter) *precedences {
	n := len(domains)
	g := &precedences{
		domains: domains, meter: meter, implied: map[flat.Var][]flat.Lit{},
		leaving: make([][]*arc, n), entering: make([][]*arc, n), distance: make([]int64, n),
	}
	for _, c := range constraints {
		meter.Charge(20)
		if c, ok := c.(*flat.Linear); ok && c.If == flat.True && c.Rel != flat.Ne && len(c.Terms) <= maxTerms {
			g.readSum(c.Terms, c.RHS)
			if c.Rel == flat.Eq {
				g.readSum(negated(c.Terms), -c.RHS)
			}
		}
		if c, ok := c.(*flat.Extremum); ok {
			g.readExtremum(c)
		}
		if c, ok := c.(*flat.Clause); ok && len(c.Lits) == 2 {
			g.readImplication(c.Lits[0], c.Lits[1])
			g.readImplication(c.Lits[1], c.Lits[0])
		}
	}
	return g
}

func negated(terms []flat.Term) []flat.Term {
	out := make([]flat.Term, len(terms))
	for i, t := range terms {
		out[i] = t.Var.Times(-t.Coeff)
	}
	return out
}

func (g *precedences) add(a arc) {
	g.meter.Charge(100)
	if max(a.gap, -a.gap, g.domains.Magnitude(a.from), g.domains.Magnitude(a.to)) <= maxTime {
		g.leaving[a.from], g.entering[a.to] = append(g.leaving[a.from], &a), append(g.entering[a.to], &a)
		g.arcs++
	}
}

// readSum takes sum(terms) <= limit. Its arcs lead to the widest variable of coefficient
// -1 or, without one, to Zero.
func (g *precedences) readSum(terms []flat.Term, limit int64) {
	d, to, least := g.domains, flat.Zero, int64(0)
	for _, t := range terms {
		least += min(t.Coeff*d.Min(t.Var), t.Coeff*d.Max(t.Var))
		if t.Coeff == -1 && d.Max(t.Var)-d.Min(t.Var) > d.Max(to)-d.Min(to) {
			to = t.Var
		}
	}
	for _, t := range terms {
		// A variable of two values is a choice, and no time.
		if t.Coeff == 1 && d[t.Var].Size() > 2 {
			g.add(arc{t.Var, to, least - d.Min(t.Var) + d.Max(to) - limit, terms})
		}
	}
}

func (g *precedences) readExtremum(c *flat.Extremum) {
	for _, v := range c.Vars {
		if c.Largest {
			g.add(arc{from: v, to: c.Result})
		} else {
			g.add(arc{from: c.Result, to: v})
		}
	}
}

// readImplication takes the clause "unless, or then".
func (g *precedences) readImplication(unless, then flat.Lit) {
	if d := g.domains[unless.Var]; d.Min() == 0 && d.Size() == 2 && !unless.Rel.Holds(d.Max(), unless.Value) {
		g.implied[unless.Var] = append(g.implied[unless.Var], then)
	}
}

// measureTo sets each distance to the longest path to a variable (Bellman and Ford).
func (g *precedences) measureTo(end flat.Var) {
	g.meter.Charge(5 * int64(len(g.distance)))
	for v := range g.distance {
		g.distance[v] = unreached
		if end == flat.Zero && g.domains.Magnitude(flat.Var(v)) <= maxTime {
			g.distance[v] = -g.domains.Max(flat.Var(v))
		}
	}
	g.distance[end] = 0
	queue, queued := []flat.Var{end}, make([]bool, len(g.distance))
	for visits := visitsPerArc * g.arcs; len(queue) > 0 && visits > 0; queue = queue[1:] {
		to := queue[0]
		queued[to], visits = false, visits-len(g.entering[to])
		g.meter.Charge(10 * int64(1+len(g.entering[to])))
		for _, a := range g.entering[to] {
			if distance := g.distance[to] + a.gap; distance > g.distance[a.from] && max(distance, -distance) <= maxTime {
				g.distance[a.from] = distance
				if !queued[a.from] {
					queue, queued[a.from] = append(queue, a.from), true
				}
			}
		}
	}
}

// tail returns a gap that lies between a task's end and the end of the paths, if gate is
// positive. The gap follows the task's start in any case.
func (g *precedences) tail(start, length, gate flat.Var) (tail int64, known bool) {
	d := g.domains
	if g.distance[start] == unreached || d.Max(length) > maxTime {
		return 0, false
	}
	tail = g.distance[start] - d.Max(length)
	for _, a := range g.leaving[start] {
		g.meter.Charge(10 * int64(1+len(a.rest)*(1+len(g.implied[gate]))))
		if g.distance[a.to] == unreached {
			continue
		}
		gap := a.gap - d.Max(length)
		if length != start && slices.Contains(a.rest, length.Times(1)) {
			gap = a.gap - d.Min(length)
		}
		for _, t := range a.rest {
			if t.Coeff == 1 && t.Var != start && t.Var != length {
				gap += g.leastIfPositive(t.Var, gate) - d.Min(t.Var)
			}
		}
		tail = max(tail, gap+g.distance[a.to])
	}
	return min(tail, g.distance[start]), true
}

// leastIfPositive returns a lower bound on v where gate is positive. That is how an
// operation takes the length of its chosen alternative.
func (g *precedences) leastIfPositive(v, gate flat.Var) int64 {
	least := g.domains.Min(v)
	for _, l := range g.implied[gate] {
		if l.Var == v && g.domains.Magnitude(v) <= maxTime {
			if allowed := g.domains[v].Intersect(l.Allowed()); len(allowed) > 0 {
				least = max(least, allowed.Min())
			}
		}
	}
	return least
}
