package cdcl

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/xors"
	"github.com/tandem-csp/tandem/sat/internal/parity"
)

// Clause learning takes exponential time on parity equations (Urquhart, 1987), and
// Gauss-Jordan elimination polynomial time. So the equations that the clauses spell out also
// propagate as one system, after the clauses (Soos, Nohl and Castelluccia, 2009). What
// that finds is learnt as a clause, so conflict analysis needs to know nothing of it.
//
// The system is redundant, and on most circuits costs more than it brings: it takes ticks,
// and keeps its variables from being eliminated. So it is dropped unless it keeps finding
// literals and conflicts that the clauses miss.

const (
	// A system starts with a credit of about a tenth of a second, and never has more.
	gaussCredit = 10_000_000
	// A find earns about the ticks that learning it from a cheap conflict would have cost.
	ticksPerGaussFind = 1000
	// A system may also stay for gaussTrial conflicts, and conflictsPerGaussFind more for
	// each find. Where parity is the difficulty, most conflicts come with one.
	gaussTrial, conflictsPerGaussFind = 100, 10
	// wordsPerTick of a tableau, which is read in order.
	wordsPerTick = 8
)

// gauss is the system of parity equations. Its variables are flagged inSystem.
type gauss struct {
	// tableau is nil while there is no system.
	tableau *parity.Tableau
	// It goes when the credit of ticks is used up, or the conflicts reach expiry.
	credit, expiry int64
	// added counts the user's clauses, and soughtAt is that count at the last look for equations.
	added, soughtAt int
	clause          []Literal
}

// findParities sets up the system at the root. It looks again whenever the user has
// doubled the formula. DRAT has no short way to add equations, so a proof goes without.
func (s *Solver) findParities() {
	const bytesPerWord, bytesPerVariable = 16, 12
	g := &s.gauss
	if g.added <= 2*g.soughtAt || s.proof.out != nil || !s.budget.fits(bytesPerWord*len(s.arena)+bytesPerVariable*len(s.flags)) {
		return
	}
	g.soughtAt = g.added
	equations := s.equations()
	if len(equations) == 0 || !s.budget.fits(2*parity.MaxBytes) {
		return
	}
	s.dropParities()
	g.tableau, g.credit = parity.NewTableau(equations, len(s.flags), gaussCredit*wordsPerTick), gaussCredit
	g.expiry = s.stats.conflicts + gaussTrial
	switch {
	case g.tableau == nil:
		s.clock.ticks += gaussCredit
	case g.tableau.Contradictory:
		s.refute()
	default:
		s.stats.parities += int64(len(equations))
		for _, e := range equations {
			for _, v := range e.Vars {
				s.flags[v] |= inSystem
			}
		}
	}
}

// equations returns those that are worth a system, without their assigned variables.
func (s *Solver) equations() []xors.Equation {
	const ticksPerEquation = 50
	equations, _ := xors.Find(func(yield func([]Literal) bool) {
		for r := range s.arena.all {
			if s.clock.ticks++; !s.arena.is(r, learnt) && !yield(s.arena.lits(r)) {
				return
			}
		}
	}, len(s.arena)/(headerWords+3))
	if equations == nil {
		return nil
	}
	equations = s.withEquivalences(equations)
	s.clock.ticks += ticksPerEquation * int64(len(equations))
	for i := range equations {
		e := &equations[i]
		e.Vars = slices.DeleteFunc(e.Vars, func(v int32) bool {
			e.Odd = e.Odd != (s.trail.values[2*v] > 0)
			return s.trail.values[2*v] != 0
		})
	}
	return parity.Tangled(equations, len(s.flags), s.tuned.parityCycles)
}

// withEquivalences adds the equations of two variables that the others lead to. Those on
// frozen variables, and those that the last substitution made, may link two chains.
func (s *Solver) withEquivalences(equations []xors.Equation) []xors.Equation {
	visited := make([]bool, len(s.flags))
	for i := 0; i < len(equations); i++ {
		for _, v := range equations[i].Vars {
			if visited[v] {
				continue
			}
			visited[v] = true
			l := positive(uint32(v))
			ifFalse, ifTrue := s.watches.partners(l), s.watches.partners(l.not())
			s.clock.ticks += 1 + int64(len(ifFalse)+len(ifTrue))>>2
			s.marks.setSigns(ifFalse)
			for _, other := range ifTrue {
				if u := other.variable(); s.marks.of[u] == signMark(other.not()) && !visited[u] {
					equations = append(equations, xors.Equation{Vars: []int32{v, int32(u)}, Odd: other.sign() < 0})
				}
			}
			s.marks.unset(ifFalse)
		}
	}
	return equations
}

func (s *Solver) dropParities() {
	s.gauss.tableau = nil
	for v := range s.flags {
		s.flags[v] &^= inSystem
	}
}

// propagateParities is like propagate, and follows it. It may jump back.
func (s *Solver) propagateParities() bool {
	g, ok := &s.gauss, true
	for finds := int64(1); finds > 0 && ok && g.tableau != nil; {
		before := s.stats.parityFinds
		ok = s.scanRows()
		finds = s.stats.parityFinds - before
		ticks := g.tableau.Work / wordsPerTick
		g.tableau.Work, s.clock.ticks = 0, s.clock.ticks+ticks
		g.credit = min(g.credit-ticks+ticksPerGaussFind*finds, gaussCredit)
		g.expiry += conflictsPerGaussFind * finds
		if g.credit < 0 || s.stats.conflicts > g.expiry {
			s.dropParities()
		}
	}
	return ok
}

// scanRows assigns the basic variables that their rows imply. It returns false on a conflict.
func (s *Solver) scanRows() bool {
	t, values, level := s.gauss.tableau, s.trail.values, s.trail.level()
	t.Assume(func(v int32) int8 { return values[2*v] })
	// A jump back takes away values that the tableau has assumed.
	for row := 0; row < t.Len() && s.trail.level() == level; row++ {
		value, implied := t.Implied(row)
		l := positive(uint32(t.Basic(row)))
		if !value {
			l = l.not()
		}
		if !implied || values[l] > 0 {
			continue
		}
		s.stats.parityFinds++
		clause := s.rowClause(row, l)
		if values[l] < 0 {
			s.trail.sortLatestFirst(clause, &s.analysis.sorter)
			s.backtrack(int(s.trail.vars[clause[0].variable()].level))
			s.conflict.lits, s.conflict.clause = clause, 0
			return false
		}
		s.trail.sortLatestFirst(clause[1:], &s.analysis.sorter)
		s.backtrack(s.trail.jumpLevel(clause))
		// The system can find the clause again, so it gets the worst glue for its length.
		s.assertLearnt(clause, len(clause)+keptGlue)
		if !s.propagate() {
			return false
		}
	}
	return true
}

// rowClause returns the implied literal of a row, and then the false literals of its other
// variables above the root.
func (s *Solver) rowClause(row int, implied Literal) []Literal {
	g := &s.gauss
	g.clause = append(g.clause[:0], implied)
	for v := range g.tableau.Others(row) {
		if s.trail.vars[v].level > 0 {
			g.clause = append(g.clause, phased(uint32(v), -s.trail.values[2*v]))
		}
	}
	g.tableau.Work += wordsPerTick * int64(len(g.clause))
	return g.clause
}
