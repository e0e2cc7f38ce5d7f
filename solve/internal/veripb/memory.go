package veripb

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	// Each interval between reductions is longer than the last by this part of the first, as in Glucose.
	reductionGrowth = 0.15
	// A row costs far more to propagate than a clause, so a search that learns rows reduces
	// this many times as often.
	rowReductions = 8
)

// memory is what a search has derived, with the proof's ids for it.
type memory struct {
	// clauses is by fingerprint, since the kernel has no room for an id.
	clauses map[uint64]loggedClause
	// units is by variable, for the first unitsLogged literals of the trail.
	units       []id
	unitsLogged int
	learntRows  []*row

	// firstInterval and reduceAt are in conflicts.
	reductions, firstInterval, reduceAt int64
}

type loggedClause struct {
	id id
	// seenAt is the last reduction after which the kernel had the clause, or noLimit if it is never dropped.
	seenAt int64
}

func newMemory(tuned params.Values, cutting bool) memory {
	interval := int64(params.VeriPBReduceInterval.In(tuned))
	if cutting {
		interval = interval/rowReductions + 1
	}
	// The trail's first literal is the kernel's own.
	return memory{clauses: map[uint64]loggedClause{}, unitsLogged: 1, firstInterval: interval, reduceAt: interval}
}

// fingerprint does not depend on the order of the literals. If two clauses ever shared
// one, the checker would reject the proof.
func fingerprint(clause []literal) (sum uint64) {
	for _, l := range clause {
		// This is the mixing of Steele, Lea and Flood's SplitMix64.
		z := uint64(l) * 0x9e3779b97f4a7c15
		z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		sum += z ^ z>>31
	}
	return sum
}

// clauseID returns the id of a clause that follows by propagation, and logs it if it has none.
func (s *search) clauseID(clause []literal) id {
	key := fingerprint(clause)
	c, known := s.clauses[key]
	if !known {
		c.id = s.rupClause(clause...)
		if len(clause) <= 2 {
			c.seenAt = noLimit
		}
		s.clauses[key] = c
	}
	const workPerLiteral = 20
	s.meter.Add(workPerLiteral * int64(len(clause)))
	return c.id
}

// logUnits states the literals of the root.
func (s *search) logUnits() {
	root := s.kernel.Trail()
	if len(s.levels) > 0 {
		root = root[:s.levels[0].start]
	}
	for ; s.unitsLogged < len(root); s.unitsLogged++ {
		s.units[variable(root[s.unitsLogged])] = s.rupClause(root[s.unitsLogged])
	}
}

// unitID returns the id of the unit clause that gives a variable its value at the root.
func (s *search) unitID(l literal) id {
	s.logUnits()
	return s.units[variable(l)]
}

// reduce drops the less useful of what was learnt, from the search and from the proof.
func (s *search) reduce() {
	s.reductions++
	s.reduceAt = s.conflicts + int64(float64(s.firstInterval)*(1+reductionGrowth*float64(s.reductions)))
	if !s.settle() {
		return
	}
	// The units must outlast their reasons.
	s.logUnits()
	s.forget(s.reduceClauses()...)
	s.forget(s.reduceRows()...)
}

func (s *search) reduceClauses() (dropped []id) {
	s.kernel.Reduce(func(literal) bool { return false })
	for clause := range s.kernel.LongClauses() {
		key := fingerprint(clause)
		if c, logged := s.clauses[key]; logged {
			s.clauses[key] = loggedClause{c.id, s.reductions}
		}
		s.meter.Add(termWork * int64(len(clause)))
	}
	for key, c := range s.clauses {
		if c.seenAt < s.reductions {
			dropped = append(dropped, c.id)
			delete(s.clauses, key)
		}
	}
	slices.Sort(dropped)
	return dropped
}

// reduceRows keeps the half of the learnt rows that were used last.
func (s *search) reduceRows() (dropped []id) {
	if len(s.learntRows) == 0 {
		return nil
	}
	slices.SortStableFunc(s.learntRows, func(a, b *row) int { return cmp.Compare(b.usedAt, a.usedAt) })
	kept := len(s.learntRows) / 2
	for _, r := range s.learntRows[kept:] {
		dropped, r.terms = append(dropped, r.id), nil
	}
	s.learntRows = s.learntRows[:kept]
	for l, list := range s.occurrences {
		s.occurrences[l] = slices.DeleteFunc(list, func(o occurrence) bool { return o.row.terms == nil })
		s.meter.Add(occurrenceWork * int64(1+len(list)))
	}
	return dropped
}
