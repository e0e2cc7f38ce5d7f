// Package generate makes seeded random problems, near the border of
// satisfiability and rich in what breaks solvers.
package generate

import (
	"math/rand/v2"
	"strconv"

	"github.com/tandem-csp/tandem/csp"
)

// Options narrows or widens what [Model] makes.
type Options struct {
	// Kinds lists names from [Kinds]. Empty means all.
	Kinds []string
	// Corners adds what the specification leaves open or other solvers refuse:
	// zero divisors, negative lengths, any expression in any place, and so on.
	Corners bool
	// Large makes models too large to enumerate, on which engines must search.
	Large bool
}

// maxAssignments keeps the enumeration of a small model near a millisecond.
const maxAssignments = 3000

type generator struct {
	Options
	*rand.Rand
	model *csp.Model
	// planted is an assignment that most constraints are made to accept.
	planted []int64
	// span is the usual number of values, which lists of positions also aim for.
	span int
}

// Model returns the valid model of a seed.
func Model(seed uint64, o Options) *csp.Model {
	if len(o.Kinds) == 0 {
		o.Kinds = Kinds()
	}
	g := &generator{Options: o, Rand: rand.New(rand.NewPCG(seed, 0x7a4de3)), model: &csp.Model{}}
	g.declare()
	constraints := 1 + g.IntN(2)*g.IntN(4)
	if g.Large {
		constraints = len(g.model.Vars)/2 + g.IntN(len(g.model.Vars))
	}
	alone := g.chance(3)
	kind := pick(g, g.Kinds)
	for range constraints {
		if !alone {
			kind = pick(g, g.Kinds)
		}
		g.add(kind)
	}
	if g.chance(3) || g.Large && g.chance(2) {
		if g.model.Objective = g.objective(); g.model.Validate() != nil {
			g.model.Objective = nil
		}
	}
	return g.model
}

// chance is true once in n times.
func (g *generator) chance(n int) bool { return g.IntN(n) == 0 }

// corner is true once in n times, if corners are wanted.
func (g *generator) corner(n int) bool { return g.Corners && g.chance(n) }

func (g *generator) between(lo, hi int) int64 { return int64(lo + g.IntN(hi-lo+1)) }

func pick[T any](g *generator, choices []T) T { return choices[g.IntN(len(choices))] }

func (g *generator) declare() {
	n, room := 2+g.IntN(6), int64(maxAssignments)
	if g.span = 2 + g.IntN(4); g.Large {
		n, room, g.span = 10+g.IntN(14), 1<<62, 3+g.IntN(6)
	}
	// Half of the models start with a permutation, which circuits and channels need.
	var successors []int
	if g.chance(2) {
		successors = g.Perm(g.span)
	}
	for i := 0; i < n && room > 0; i++ {
		d := g.domain()
		if i < len(successors) && !g.chance(6) {
			d = csp.Range(0, int64(g.span-1))
		}
		if d.Size() > room {
			d = csp.Range(0, min(room, 2)-1)
		}
		if !g.Large {
			room /= d.Size()
		}
		value := g.member(d)
		if i < len(successors) && d.Contains(int64(successors[i])) {
			value = int64(successors[i])
		}
		g.model.NewVar("x"+strconv.Itoa(i), d)
		g.planted = append(g.planted, value)
	}
}

func (g *generator) domain() csp.Domain {
	span := int64(g.span)
	switch g.IntN(24) {
	case 0, 1, 2, 3:
		return csp.Range(0, 1)
	case 4:
		return csp.Values(g.value())
	case 5, 6, 7:
		return csp.Range(-g.between(1, 3), g.between(0, 2))
	case 8, 9, 10:
		return csp.Values(g.values(1 + g.span)...)
	case 11, 12, 13:
		return csp.Range(1, span)
	case 14:
		return csp.Range(g.between(-4, 1), g.between(8, 30))
	case 15:
		return csp.Values(g.value(), g.between(-90, -60), g.between(60, 70), g.between(120, 5000))
	case 16:
		if g.chance(2) {
			return csp.Values(g.value(), 1<<31-g.between(12, 14), pick(g, []int64{-1 << 31, 1 << 30})+12)
		}
	}
	return csp.Range(0, span-1)
}

func (g *generator) member(d csp.Domain) int64 {
	in := pick(g, d)
	return in.Min + g.Int64N(in.Max-in.Min+1)
}

// add adds a valid constraint, which mostly accepts the planted assignment.
func (g *generator) add(kind string) {
	lenient := g.chance(5)
	if g.Large {
		lenient = g.chance(len(g.model.Vars))
	}
	for tries := 1; tries < 40; tries++ {
		c := g.constraint(kind)
		probe := csp.Model{Vars: g.model.Vars, Constraints: []csp.Constraint{c}}
		if c != nil && probe.Validate() == nil && (lenient || tries > 30 && !g.Large || csp.Holds(c, g.planted)) {
			g.model.Add(c)
			return
		}
	}
}

func (g *generator) objective() *csp.Objective {
	o := &csp.Objective{Maximize: g.chance(2)}
	if g.chance(4) {
		o.List = []csp.Expr{g.integer(2)}
		return o
	}
	if o.List = g.terms(g.length(1)); g.chance(2) {
		o.Aggregate = csp.Aggregate(g.IntN(int(csp.LexOf) + 1))
	}
	if o.Aggregate == csp.LexOf {
		o.List = g.vars(len(o.List))
	} else if g.chance(2) {
		o.Coeffs = g.coeffs(len(o.List))
	}
	return o
}
