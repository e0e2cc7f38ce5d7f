package lcg

import (
	"cmp"
	"slices"
)

// A clause in the arena is its size, its glue (0 if it is permanent), the
// reductions it may yet sit out, the place where the last search for a watch
// ended, and its literals. Binary clauses live in the watches alone.
const (
	sizeWord = iota
	glueWord
	lifeWord
	scanWord
	header
)

const (
	binary         = -1
	firstReduction = 2000
	keptGlue       = 2
	middleGlue     = 6
)

type watch struct {
	blocker Lit
	clause  int32
}

type clauses struct {
	arena       []Lit
	slab        []watch
	learnts     []int32
	scratch     []Lit
	reduceAt    int64
	reductions  int64
	temporaries int
}

func (s *Solver) clause(c int32) []Lit {
	return s.arena[c+header : c+header+int32(s.arena[c])]
}

// AddClause requires one of the literals, at the root.
func (s *Solver) AddClause(lits ...Lit) {
	s.Charge(20 + 10*len(lits))
	open := s.scratch[:0]
	for _, l := range lits {
		if s.values[l] > 0 {
			return
		}
		if s.values[l] == 0 {
			open = append(open, l)
		}
	}
	slices.Sort(open)
	open = slices.Compact(open)
	s.scratch = open
	for i := 1; i < len(open); i++ {
		if open[i] == open[i-1]^1 {
			return
		}
	}
	switch len(open) {
	case 0:
		s.refuted = true
	case 1:
		s.Require(open[0].Atom())
	default:
		s.allocate(32)
		s.attach(open, 0)
	}
}

// attach stores a clause, and returns it as a reason for its first literal.
func (s *Solver) attach(lits []Lit, glue int) Reason {
	c, why := int32(binary), Reason{byLiteral, int32(lits[1] ^ 1)}
	if len(lits) > 2 {
		if len(s.arena) > 1<<30 {
			s.Expect(s.memory)
		}
		c = int32(len(s.arena))
		why = Reason{byClause, c}
		s.arena = append(append(roomy(s.arena, header+len(lits)), Lit(len(lits)), Lit(glue), 0, 2), lits...)
		if glue > 0 {
			s.learnts = append(s.learnts, c)
		}
	}
	s.watchClause(lits, c)
	return why
}

func (s *Solver) watchClause(lits []Lit, c int32) {
	for i, l := range lits[:2] {
		if s.watches[l] == nil {
			// Most lists stay short, and neighbours are then visited together.
			const first, perSlab = 4, 64
			if len(s.slab) == 0 {
				s.slab = make([]watch, first*perSlab)
			}
			s.watches[l], s.slab = s.slab[:0:first], s.slab[first:]
		}
		s.watches[l] = append(s.watches[l], watch{lits[1-i], c})
	}
}

// visitClauses restores the watches of a literal that has become false.
func (s *Solver) visitClauses(falsified Lit) bool {
	watches, values := s.watches[falsified], s.values
	kept, work := 0, 4*len(watches)
	for i := 0; i < len(watches); i++ {
		w := watches[i]
		watches[kept] = w
		kept++
		if values[w.blocker] > 0 {
			continue
		}
		unit, why := w.blocker, Reason{byLiteral, int32(falsified ^ 1)}
		if w.clause != binary {
			work += 25
			lits := s.clause(w.clause)
			unit, why = lits[0]^lits[1]^falsified, Reason{byClause, w.clause}
			watches[kept-1].blocker = unit
			if values[unit] > 0 {
				continue
			}
			if k := replacement(lits, values, int(s.arena[w.clause+scanWord])); k > 0 {
				s.arena[w.clause+scanWord] = Lit(k)
				next := lits[k]
				if values[next] > 0 {
					watches[kept-1].blocker = next
					continue
				}
				lits[0], lits[1], lits[k] = unit, next, falsified
				s.watches[next] = append(s.watches[next], watch{unit, w.clause})
				kept--
				continue
			}
			work += len(lits)
		}
		if values[unit] < 0 {
			s.watches[falsified] = append(watches[:kept], watches[i+1:]...)
			return s.fail(unit, s.atoms[unit], why)
		}
		s.assign(unit, why)
	}
	if kept < len(watches) {
		s.watches[falsified] = watches[:kept]
	}
	s.work += int64(work)
	return true
}

// replacement finds an unwatched literal that is not false, or returns 0.
func replacement(lits []Lit, values []int8, from int) int {
	for k := from; k < len(lits); k++ {
		if values[lits[k]] >= 0 {
			return k
		}
	}
	for k := 2; k < from; k++ {
		if values[lits[k]] >= 0 {
			return k
		}
	}
	return 0
}

// reduce drops the less useful learnt clauses, at the propagated root.
func (s *Solver) reduce() {
	s.reductions++
	s.reduceAt = s.Conflicts + firstReduction + 50*s.reductions
	var idle []int32
	for _, c := range s.learnts {
		if s.arena[c+lifeWord] > 0 {
			s.arena[c+lifeWord]--
		} else if s.arena[c+glueWord] > keptGlue || s.arena[c] > 30 {
			idle = append(idle, c)
		}
	}
	slices.SortFunc(idle, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.arena[a+glueWord], s.arena[b+glueWord]), cmp.Compare(s.arena[a], s.arena[b]), cmp.Compare(b, a))
	})
	for _, c := range idle[len(idle)/4:] {
		s.arena[c+glueWord] = -1
	}
	if len(s.learnts) > 0 {
		s.compact(s.learnts[0])
	}
	s.recycleLiterals()
}

// compact rebuilds the arena and its watches from a clause on.
func (s *Solver) compact(from int32) {
	for l, watches := range s.watches {
		s.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return w.clause >= from || s.values[w.blocker] > 0 })
		s.Charge(10 + 3*len(watches))
	}
	old := s.arena[from:]
	s.arena, s.learnts = s.arena[:from], s.learnts[:0]
	for len(old) > 0 {
		glue, life, lits := old[glueWord], old[lifeWord], old[header:header+old[sizeWord]]
		old = old[header+len(lits):]
		s.Charge(40 + 3*len(lits))
		if glue < 0 || slices.ContainsFunc(lits, s.IsTrue) {
			continue
		}
		s.scratch = append(s.scratch[:0], slices.DeleteFunc(lits, s.IsFalse)...)
		if why := s.attach(s.scratch, int(glue)); why.by == byClause {
			s.arena[why.data+lifeWord] = life
		}
	}
}

// recycleLiterals frees the bound literals that no clause mentions any more.
func (s *Solver) recycleLiterals() {
	if s.temporaries == 0 {
		return
	}
	used := make([]bool, len(s.booleans))
	for _, c := range s.learnts {
		for _, l := range s.clause(c) {
			used[l>>1] = true
		}
	}
	for v := range s.integers {
		n := &s.integers[v]
		n.ladder = slices.DeleteFunc(n.ladder, func(r rung) bool {
			l := r.lit
			if !s.booleans[l>>1].temporary || used[l>>1] || s.values[l] != 0 || len(s.watches[l])+len(s.watches[l^1]) > 0 {
				return false
			}
			// A value keeps the search from branching on it.
			s.values[l], s.values[l^1] = -1, 1
			s.spare = append(s.spare, l)
			return true
		})
		s.Charge(10 + 10*len(n.ladder))
	}
}
