package veripb

import (
	"cmp"
	"slices"
)

// row is an inequality that is propagated by counting. Its terms have the largest coefficient first.
type row struct {
	inequality
	id id
	// excess is the slack with no literal false. slack is that under the counted part of the trail.
	excess, slack int64
	// usedAt is the latest conflict in which a learnt row took part.
	usedAt int64
}

type occurrence struct {
	row   *row
	coeff int64
}

// Work is counted in units of about a nanosecond.
const (
	occurrenceWork = 4
	termWork       = 3
)

// newRow reorders the terms, and keeps them.
func newRow(c inequality, n id) *row {
	slices.SortFunc(c.terms, func(a, b term) int { return cmp.Or(cmp.Compare(b.coeff, a.coeff), cmp.Compare(a.lit, b.lit)) })
	return &row{inequality: c, id: n, excess: c.total() - c.degree}
}

// attach adds a row, which the next propagation looks at.
func (s *search) attach(c inequality, n id) *row {
	r := newRow(c, n)
	r.slack, r.usedAt = r.excess, s.conflicts
	for _, t := range c.terms {
		s.occurrences[t.lit] = append(s.occurrences[t.lit], occurrence{r, t.coeff})
		if s.isFalseBefore(t.lit, s.counted) {
			r.slack -= t.coeff
		}
	}
	s.tight = append(s.tight, r)
	s.meter.Add(10 * termWork * int64(len(c.terms)))
	return r
}

// isFalseBefore reports whether a literal is false by the trail up to a position.
func (s *search) isFalseBefore(l literal, position int) bool {
	return s.kernel.Values()[l] < 0 && s.kernel.Position(l) < position
}

// slackUpTo returns an inequality's slack under the trail up to a position, and its largest coefficient
// that is open there. It propagates if that is more than the slack.
func (s *search) slackUpTo(c inequality, position int) (slack, largestOpen int64) {
	values := s.kernel.Values()
	for _, t := range c.terms {
		if values[t.lit] == 0 || s.kernel.Position(t.lit) >= position {
			slack, largestOpen = slack+t.coeff, max(largestOpen, t.coeff)
		} else if values[t.lit] > 0 {
			slack += t.coeff
		}
	}
	return slack - c.degree, largestOpen
}

// conflict is a false row, or else a false clause, or neither.
type conflict struct {
	row    *row
	clause []literal
}

func (c conflict) found() bool { return c.row != nil || c.clause != nil }

// propagate takes clauses and rows to their fixed point.
func (s *search) propagate() conflict {
	for {
		for len(s.tight) > 0 {
			r := s.tight[len(s.tight)-1]
			if r.slack < 0 {
				s.tight = s.tight[:0]
				return conflict{row: r}
			}
			s.tight = s.tight[:len(s.tight)-1]
			s.force(r)
		}
		if clause := s.kernel.Propagate(); clause != nil {
			return conflict{clause: clause}
		}
		trail := s.kernel.Trail()
		for ; s.counted < len(trail) && len(s.tight) == 0; s.counted++ {
			s.count(not(trail[s.counted]))
		}
		if len(s.tight) == 0 {
			return conflict{}
		}
	}
}

// count takes a false literal off the slack of its rows.
func (s *search) count(l literal) {
	for _, o := range s.occurrences[l] {
		if o.row.slack -= o.coeff; o.row.slack < o.row.terms[0].coeff {
			s.tight = append(s.tight, o.row)
		}
	}
	// Undoing it will cost as much again.
	s.meter.Add(2 * occurrenceWork * int64(len(s.occurrences[l])))
}

// force assigns the literals that a row cannot do without.
func (s *search) force(r *row) {
	values, seen := s.kernel.Values(), 0
	for ; seen < len(r.terms) && r.terms[seen].coeff > r.slack; seen++ {
		if l := r.terms[seen].lit; values[l] == 0 {
			s.reasons[variable(l)] = r
			s.kernel.Assign(l)
		}
	}
	s.meter.Add(int64(seen))
}

// blame returns few literals, false before a position, that leave a row false. If forced
// is one of the row's literals, it counts as false too.
func (s *search) blame(r *row, forced literal, position int) []literal {
	slack, start := r.excess, len(s.premises)
	for _, t := range r.terms {
		if t.lit == forced || s.isFalseBefore(t.lit, position) && s.kernel.Level(t.lit) == 0 {
			slack -= t.coeff
		}
	}
	for _, t := range r.terms {
		if slack < 0 {
			break
		}
		if s.isFalseBefore(t.lit, position) && s.kernel.Level(t.lit) > 0 {
			s.premises, slack = append(s.premises, t.lit), slack-t.coeff
		}
	}
	s.meter.Add(2 * termWork * int64(len(r.terms)))
	return s.premises[start:]
}

// Explain is part of [cdcl.Theory].
func (s *search) Explain(l literal, clause []literal, optional bool) ([]literal, bool) {
	r := s.reasons[variable(l)]
	if clause != nil || r == nil {
		return clause, clause != nil
	}
	if !optional {
		s.premises = s.premises[:0]
	}
	r.usedAt = s.conflicts
	return s.blame(r, l, s.kernel.Position(l)), true
}

// Credit is part of [cdcl.Theory].
func (s *search) Credit(l literal) literal { return l }

// Restate is part of [cdcl.Theory]. It logs the clause.
func (s *search) Restate(learnt []literal) []literal {
	s.clauseID(learnt)
	return learnt
}

// Undo is part of [cdcl.Theory].
func (s *search) Undo(level int) {
	trail := s.kernel.Trail()
	for ; s.counted > s.levels[level].start; s.counted-- {
		for _, o := range s.occurrences[not(trail[s.counted-1])] {
			o.row.slack += o.coeff
		}
	}
	s.levels = s.levels[:level]
}
