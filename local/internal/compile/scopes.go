package compile

import (
	"math/bits"

	"github.com/tandem-csp/tandem/csp"
)

const (
	workPerTerm       = 12
	workPerConstraint = 100
)

// scopes holds each occurrence of a variable in a constraint.
type scopes struct {
	vars []int32
	ends []int
	// counts is 0 for every variable between uses.
	counts []int32
}

// of returns the variables of constraint i, each as often as it occurs.
func (s *scopes) of(i int) []int32 {
	if i == 0 {
		return s.vars[:s.ends[0]]
	}
	return s.vars[s.ends[i-1]:s.ends[i]]
}

// withCounts calls visit while counts holds the occurrences in constraint i.
func (s *scopes) withCounts(i int, visit func()) {
	for _, v := range s.of(i) {
		s.counts[v]++
	}
	visit()
	for _, v := range s.of(i) {
		s.counts[v] = 0
	}
}

// appendVars appends the occurrences in terms, and counts the parts of these.
func appendVars(vars []int32, parts *int64, terms ...csp.Expr) []int32 {
	for _, e := range terms {
		*parts++
		switch e := e.(type) {
		case *csp.Var:
			vars = append(vars, int32(e.Index))
		case *csp.Call:
			vars = appendVars(vars, parts, e.Args...)
		}
	}
	return vars
}

func varsOf(terms ...csp.Expr) []int32 { return appendVars(nil, new(int64), terms...) }

func (c *compiler) readScopes() {
	s := &c.scopes
	s.counts = make([]int32, len(c.Vars))
	var parts int64
	visit := func(e csp.Expr) csp.Expr {
		s.vars = appendVars(s.vars, &parts, e)
		return e
	}
	for _, constraint := range c.constraints {
		parts = 0
		// Partial: csp.Map finds the variables of the others.
		switch constraint := constraint.(type) {
		case *csp.Intension:
			visit(constraint.Expr)
		case *csp.ElementMatrix:
			// Many constraints may share one large matrix of constants.
			if c.constantTable(constraint.Rows...) == nil {
				csp.Map(constraint, visit)
				break
			}
			s.vars = appendVars(s.vars, &parts, constraint.Row, constraint.Col, constraint.Condition.Operand)
		default:
			csp.Map(constraint, visit)
		}
		s.ends = append(s.ends, len(s.vars))
		c.meter.Charge(workPerConstraint + workPerTerm*parts)
		c.CheckWork += checkWork(constraint, parts)
	}
	c.CheckWork += 2 * workPerTerm * int64(len(c.Vars))
}

// checkWork estimates the work of csp.Holds on a constraint with that many parts.
func checkWork(constraint csp.Constraint, parts int64) int64 {
	work := workPerConstraint/2 + workPerTerm*parts
	// Partial: the others cost about as much as they have parts.
	switch c := constraint.(type) {
	case *csp.AllDifferent, *csp.AllDifferentMatrix, *csp.Cumulative, *csp.NValues, *csp.Circuit:
		return work + 6*parts*int64(bits.Len64(uint64(parts)))
	case *csp.NoOverlap:
		return work + 3*int64(len(c.Origins)*len(c.Origins))
	case *csp.Cardinality:
		return work + int64(len(c.List)*len(c.Values))
	case *csp.Regular:
		return work + int64(len(c.List)*len(c.Automaton.Transitions))
	case *csp.Extension:
		return work + 40*int64(bits.Len(uint(c.Table.Len())))
	case *csp.Element:
		return workPerConstraint + 3*parts
	case *csp.ElementMatrix:
		return workPerConstraint + 3*int64(len(c.Rows)*len(c.Rows[0]))
	}
	return work
}
