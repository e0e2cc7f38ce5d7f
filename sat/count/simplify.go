package count

import (
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// simplifier holds clauses under unit propagation and subsumption. A clause never
// changes: a stronger one takes its place.
type simplifier struct {
	meter *work.Meter
	// clauses are sorted, and nil once they are removed.
	clauses [][]literal
	// signatures have a bit for each variable of a clause, modulo 64.
	signatures []uint64
	refuted    bool

	// By literal. Occurs may still list removed clauses.
	values []int8
	occurs [][]int32

	// touched marks the variables whose clauses changed since their elimination was tried.
	touched []bool
	// unpropagated are true literals that may still be in clauses.
	unpropagated []literal
	// compared is how many clauses have had their turn to subsume others.
	compared int
}

func newSimplifier(f *dimacs.CNF, meter *work.Meter) *simplifier {
	s := &simplifier{meter: meter, values: make([]int8, 2*f.Vars), occurs: make([][]int32, 2*f.Vars), touched: make([]bool, f.Vars)}
	for _, written := range f.Clauses() {
		meter.Charge(60 * int64(1+len(written)))
		if lits, tautology := normalise(written); !tautology {
			s.add(lits)
		}
	}
	return s
}

// add takes over a sorted clause.
func (s *simplifier) add(lits []literal) {
	if slices.ContainsFunc(lits, func(l literal) bool { return s.values[l] > 0 }) {
		return
	}
	lits = slices.DeleteFunc(lits, func(l literal) bool { return s.values[l] < 0 })
	switch len(lits) {
	case 0:
		s.refuted = true
	case 1:
		s.values[lits[0]], s.values[lits[0].not()] = 1, -1
		s.unpropagated = append(s.unpropagated, lits[0])
	default:
		signature := uint64(0)
		for _, l := range lits {
			signature |= 1 << (l.variable() % 64)
			s.occurs[l] = append(s.occurs[l], int32(len(s.clauses)))
			s.touched[l.variable()] = true
		}
		s.clauses = append(s.clauses, lits)
		s.signatures = append(s.signatures, signature)
	}
}

// remove returns the clause, which then is the caller's.
func (s *simplifier) remove(id int32) []literal {
	lits := s.clauses[id]
	for _, l := range lits {
		s.touched[l.variable()] = true
	}
	s.clauses[id] = nil
	return lits
}

// with returns the clauses that have a literal. The list lasts until the next call for it.
func (s *simplifier) with(l literal) []int32 {
	s.meter.Add(3 * int64(len(s.occurs[l])))
	s.occurs[l] = slices.DeleteFunc(s.occurs[l], func(id int32) bool { return s.clauses[id] == nil })
	return s.occurs[l]
}

func (s *simplifier) occurrences(v int32) int {
	return len(s.with(positive(v))) + len(s.with(positive(v).not()))
}

// inUse returns the variables that are in a clause and are wanted.
func (s *simplifier) inUse(wanted func(v int32) bool) []int32 {
	return slices.DeleteFunc(upTo(len(s.touched)), func(v int32) bool { return !wanted(v) || s.occurrences(v) == 0 })
}

func everyVariable(int32) bool { return true }

// propagate takes the assigned variables out of all clauses.
func (s *simplifier) propagate() {
	for len(s.unpropagated) > 0 {
		l := s.unpropagated[0]
		s.unpropagated = s.unpropagated[1:]
		for _, id := range s.with(l) {
			s.remove(id)
		}
		for _, id := range s.with(l.not()) {
			s.add(s.remove(id))
		}
	}
}

// subsume lets each new clause remove or shorten others, until the total work reaches limit.
func (s *simplifier) subsume(limit int64) {
	s.propagate()
	for ; s.compared < len(s.clauses) && s.meter.Total() < limit; s.compared++ {
		if s.clauses[s.compared] != nil {
			s.subsumeBy(int32(s.compared))
			s.propagate()
		}
	}
}

func (s *simplifier) subsumeBy(id int32) {
	lits := s.clauses[id]
	listed := func(l literal) int { return len(s.occurs[l]) + len(s.occurs[l.not()]) }
	rarest := slices.MinFunc(lits, func(a, b literal) int { return listed(a) - listed(b) })
	s.meter.Charge(100 + 8*int64(listed(rarest)))
	for _, l := range [2]literal{rarest, rarest.not()} {
		for _, other := range s.with(l) {
			if other == id || s.signatures[id]&^s.signatures[other] != 0 {
				continue
			}
			s.meter.Add(20 + 2*int64(len(s.clauses[other])))
			switch clash, ok := subsumes(lits, s.clauses[other]); {
			case ok && clash < 0:
				s.remove(other)
			case ok:
				s.add(slices.Delete(s.remove(other), clash, clash+1))
			}
		}
	}
}

// subsumes reports whether large has all of small, but for one literal that it may
// have negated. Clash is then the position of that one, and otherwise -1.
func subsumes(small, large []literal) (clash int, ok bool) {
	clash = -1
	at := 0
	for _, l := range small {
		for at < len(large) && large[at].variable() < l.variable() {
			at++
		}
		switch {
		case at < len(large) && large[at] == l:
		case at < len(large) && large[at] == l.not() && clash < 0:
			clash = at
		default:
			return clash, false
		}
	}
	return clash, true
}

// formula returns the clauses, with a unit for each assigned variable.
func (s *simplifier) formula() *dimacs.CNF {
	f := &dimacs.CNF{Vars: len(s.touched)}
	if s.refuted {
		f.Add()
	}
	for l, value := range s.values {
		if value > 0 {
			f.Add(literal(l).written())
		}
	}
	s.eachClause(f.Add)
	return f
}

// eachClause spells the clauses in a slice that it reuses.
func (s *simplifier) eachClause(visit func(...dimacs.Lit)) {
	var written []dimacs.Lit
	for _, lits := range s.clauses {
		if lits == nil {
			continue
		}
		written = written[:0]
		for _, l := range lits {
			written = append(written, l.written())
		}
		s.meter.Charge(40 * int64(len(lits)))
		visit(written...)
	}
}
