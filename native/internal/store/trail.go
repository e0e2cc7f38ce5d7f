package store

import "unsafe"

// cell is the former value of a place in memory.
type cell[T any] struct {
	place *T
	old   T
}

func restore[T any](trail []cell[T], size int) []cell[T] {
	for i := len(trail) - 1; i >= size; i-- {
		*trail[i].place = trail[i].old
	}
	return trail[:size]
}

type savedDomain struct {
	extent
	v Var
}

// level holds the lengths of the trails when it began.
type level struct{ domains, ints, longs, words, gaps, lits, assigned int }

type trails struct {
	levels      []level
	domainTrail []savedDomain
	intTrail    []cell[int]
	longTrail   []cell[int64]
	wordTrail   []cell[uint64]
	gapTrail    []savedGap
	// stamp changes with each Push and Pop, so that a thing is saved once a level.
	stamp uint64
}

// Depth returns the number of open levels.
func (s *Store) Depth() int { return len(s.levels) }

// Push opens a level. The store must be at a fixpoint.
func (s *Store) Push() {
	s.levels = append(s.levels, level{len(s.domainTrail), len(s.intTrail), len(s.longTrail), len(s.wordTrail), len(s.gapTrail), len(s.litTrail), s.Assigned})
	s.stamp++
	s.domainTrail = roomy(s, s.domainTrail)
	s.intTrail = roomy(s, s.intTrail)
	s.longTrail = roomy(s, s.longTrail)
	s.wordTrail = roomy(s, s.wordTrail)
}

// roomy enlarges a list that is nearly full.
func roomy[T any](s *Store, list []T) []T {
	if len(list) > cap(list)-cap(list)/8 {
		return enlarged(s, list)
	}
	return list
}

// enlarged doubles a list, which copies each item far less often than append does.
// If memory is short, it adds a quarter.
func enlarged[T any](s *Store, list []T) []T {
	const worthAsking = 1 << 20
	var item T
	size, room := int64(unsafe.Sizeof(item)), 2*len(list)
	if bytes := size * int64(room); bytes >= worthAsking && !s.Meter.Fits(bytes) {
		room = len(list) + len(list)/4
		s.Meter.Reserve(size * int64(room))
	}
	s.Meter.Add(size * int64(len(list)))
	return append(make([]T, 0, room), list...)
}

// Pop undoes everything since the last Push.
func (s *Store) Pop() {
	s.clearQueues()
	l := s.levels[len(s.levels)-1]
	s.levels = s.levels[:len(s.levels)-1]
	s.stamp++
	s.Meter.Add(int64(30 + 6*(len(s.domainTrail)-l.domains) + 2*(len(s.litTrail)-l.lits)))
	for i := len(s.domainTrail) - 1; i >= l.domains; i-- {
		saved := &s.domainTrail[i]
		s.domains[saved.v].extent = saved.extent
	}
	s.domainTrail = s.domainTrail[:l.domains]
	s.intTrail = restore(s.intTrail, l.ints)
	s.longTrail = restore(s.longTrail, l.longs)
	s.wordTrail = restore(s.wordTrail, l.words)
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
		for _, saved := range s.domainTrail[s.levels[len(s.levels)-1].domains:] {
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
