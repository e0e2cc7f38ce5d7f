package store

// cell is the former value of a place in memory.
type cell[T any] struct {
	place *T
	old   T
}

func restore[T any](cells []cell[T]) {
	for i := len(cells) - 1; i >= 0; i-- {
		*cells[i].place = cells[i].old
	}
}

type savedDomain struct {
	extent
	v Var
}

// level holds the marks of the trails, and Assigned, when it began.
type level struct{ domains, ints, longs, words, gaps, lits, assigned int }

type trails struct {
	levels      []level
	domainTrail []savedDomain
	intTrail    []cell[int]
	longTrail   []cell[int64]
	wordTrail   []cell[uint64]
	gapTrail    []savedGap

	domainSegments segments[savedDomain]
	intSegments    segments[cell[int]]
	longSegments   segments[cell[int64]]
	wordSegments   segments[cell[uint64]]

	// stamp changes with each Push and Pop, so that a thing is saved once a level.
	stamp uint64
}

// Depth returns the number of open levels.
func (s *Store) Depth() int { return len(s.levels) }

// Push opens a level. The store must be at a fixpoint.
func (s *Store) Push() {
	s.levels = append(s.levels, level{
		domains:  s.domainSegments.open(s, &s.domainTrail),
		ints:     s.intSegments.open(s, &s.intTrail),
		longs:    s.longSegments.open(s, &s.longTrail),
		words:    s.wordSegments.open(s, &s.wordTrail),
		gaps:     len(s.gapTrail),
		lits:     len(s.litTrail),
		assigned: s.Assigned,
	})
	s.stamp++
}

// Pop undoes everything since the last Push.
func (s *Store) Pop() {
	s.clearQueues()
	l := s.levels[len(s.levels)-1]
	s.levels = s.levels[:len(s.levels)-1]
	s.stamp++
	saved := since(s.domainTrail, l.domains)
	s.Meter.Add(int64(30 + 6*len(saved) + 2*(len(s.litTrail)-l.lits)))
	for i := len(saved) - 1; i >= 0; i-- {
		s.domains[saved[i].v].extent = saved[i].extent
	}
	restore(since(s.intTrail, l.ints))
	restore(since(s.longTrail, l.longs))
	restore(since(s.wordTrail, l.words))
	s.domainSegments.close(&s.domainTrail, l.domains)
	s.intSegments.close(&s.intTrail, l.ints)
	s.longSegments.close(&s.longTrail, l.longs)
	s.wordSegments.close(&s.wordTrail, l.words)
	s.restoreGaps(l.gaps)
	s.Assigned = l.assigned
	for _, lit := range s.litTrail[l.lits:] {
		s.truth[lit] = false
	}
	s.litTrail, s.litHead = s.litTrail[:l.lits], l.lits
}

// PopTo closes levels until depth are left.
func (s *Store) PopTo(depth int) {
	for len(s.levels) > depth {
		s.Pop()
	}
}

// Touched appends the variables that have changed in the innermost level.
func (s *Store) Touched(vars []Var) []Var {
	if len(s.levels) > 0 {
		for _, saved := range since(s.domainTrail, s.levels[len(s.levels)-1].domains) {
			vars = append(vars, saved.v)
		}
	}
	return vars
}

// SetInt assigns until the level is closed.
func (s *Store) SetInt(place *int, value int) {
	if *place != value {
		s.intTrail = append(s.intTrail, cell[int]{place, *place})
		*place = value
	}
}

// SetLong assigns until the level is closed.
func (s *Store) SetLong(place *int64, value int64) {
	if *place != value {
		s.longTrail = append(s.longTrail, cell[int64]{place, *place})
		*place = value
	}
}

// SetWord assigns until the level is closed.
func (s *Store) SetWord(place *uint64, value uint64) {
	s.wordTrail = append(s.wordTrail, cell[uint64]{place, *place})
	*place = value
}

// dropTrails forgets how to undo what happened outside any level.
func (s *Store) dropTrails() {
	s.domainTrail, s.gapTrail = s.domainTrail[:0], s.gapTrail[:0]
	s.intTrail = s.intTrail[:0]
	s.longTrail = s.longTrail[:0]
	s.wordTrail = s.wordTrail[:0]
}
