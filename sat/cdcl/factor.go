package cdcl

import (
	"cmp"
	"slices"
)

const (
	// Longer clauses seldom differ in just one literal.
	maxFactoredSize = 5
	// A literal in fewer clauses has little to save.
	minFactoredOccurrences = 4
	// factorTicks bounds one pass. A literal that fails is never tried again, so only
	// the first few passes take that long.
	factorTicks = 20_000_000
)

// factorer is bounded variable addition (Manthey, Heule and Biere, 2012). Where
// each of some literals occurs with each of some quotients, a new variable joins
// the two sets with a sum of clauses in place of their product.
type factorer struct {
	*eliminator
	counts []int32 // by literal
	// matches are sorted by base.
	matches []match
}

// match is a clause that differs from the base in having lit for the first factor.
type match struct {
	base, clause ref
	lit          Literal
}

func (e *eliminator) factor() {
	e.limit = e.clock.ticks + factorTicks
	f := &factorer{eliminator: e, counts: make([]int32, len(e.occurrences))}
	var queue []Literal
	for l, list := range e.occurrences {
		if len(list) >= minFactoredOccurrences && e.flags[l>>1]&(factored<<(l&1)) == 0 {
			queue = append(queue, Literal(l))
		}
	}
	slices.SortStableFunc(queue, func(a, b Literal) int { return cmp.Compare(len(e.occurrences[b]), len(e.occurrences[a])) })
	for ; len(queue) > 0 && e.working(); queue = queue[1:] {
		l := queue[0]
		f.findMatches(l)
		factors, bases := f.choose(l)
		if saving(len(factors), len(bases)) >= f.neededSaving(bases) {
			added := f.apply(factors, bases)
			queue = append(queue, l, added, added.not())
		} else {
			e.flags[l.variable()] |= factored << (l & 1)
		}
	}
}

func saving(factors, quotients int) int { return factors*quotients - factors - quotients }

// neededSaving exceeds the growth that elimination allows, or that would undo the
// addition at once. Among binary clauses any such saving helps, as the new variable
// names a group of exclusive literals. Longer clauses must save more.
func (f *factorer) neededSaving(bases []ref) int {
	if slices.ContainsFunc(bases, func(r ref) bool { return len(f.arena.lits(r)) > 2 }) {
		// A new variable in long clauses weakens what is learnt, so it must save several.
		const leastSaving = 8
		return max(f.progress.growth+1, leastSaving)
	}
	return f.progress.growth + 1
}

func (f *factorer) findMatches(first Literal) {
	f.matches = f.matches[:0]
	for _, base := range f.live(first) {
		lits, rarest := f.arena.lits(base), noLiteral
		if len(lits) > maxFactoredSize || f.clock.ticks > f.limit {
			continue
		}
		for _, l := range lits {
			if l != first && (rarest == noLiteral || len(f.occurrences[l]) < len(f.occurrences[rarest])) {
				rarest = l
			}
		}
		f.marks.setSigns(lits)
		start := len(f.matches)
		for _, r := range f.live(rarest) {
			if l := f.soleDifference(f.arena.lits(r), len(lits), first); l != noLiteral && f.counts[l] == 0 {
				f.counts[l] = 1
				f.matches = append(f.matches, match{base, r, l})
			}
		}
		for _, m := range f.matches[start:] {
			f.counts[m.lit] = 0
		}
		f.marks.unset(lits)
	}
}

// soleDifference returns the literal that a clause has for first, if it
// otherwise equals the marked clause of the given size.
func (f *factorer) soleDifference(clause []Literal, size int, first Literal) Literal {
	if len(clause) != size {
		return noLiteral
	}
	found := noLiteral
	for _, l := range clause {
		if m := f.marks.of[l.variable()]; m == 0 && found == noLiteral {
			found = l
		} else if m != signMark(l) || l == first {
			return noLiteral
		}
	}
	return found
}

// choose adds factors while that saves more, and keeps the matches of the bases that remain.
func (f *factorer) choose(first Literal) (factors []Literal, bases []ref) {
	factors = []Literal{first}
	for {
		next, count := f.commonest(factors)
		if saving(len(factors)+1, count) <= saving(len(factors), len(bases)) {
			return factors, bases
		}
		factors = append(factors, next)
		bases = bases[:0]
		kept := f.matches[:0]
		for rest := f.matches; len(rest) > 0; {
			n, has := 0, false
			for ; n < len(rest) && rest[n].base == rest[0].base; n++ {
				has = has || rest[n].lit == next
			}
			if has {
				bases = append(bases, rest[0].base)
				kept = append(kept, rest[:n]...)
			}
			rest = rest[n:]
		}
		f.matches = kept
	}
}

// commonest returns the literal with the most matches that is no factor yet.
// Ties go to the least, so that like constraints are split alike.
func (f *factorer) commonest(factors []Literal) (best Literal, count int) {
	for _, m := range f.matches {
		f.counts[m.lit]++
	}
	for _, l := range factors {
		f.counts[l] = 0
	}
	for _, m := range f.matches {
		if n := int(f.counts[m.lit]); n > count || n == count && m.lit < best {
			best, count = m.lit, n
		}
		f.counts[m.lit] = 0
	}
	f.clock.ticks += 1 + int64(len(f.matches))>>1
	return best, count
}

// apply returns the new variable. It comes first in its clauses, as DRAT requires.
func (f *factorer) apply(factors []Literal, bases []ref) Literal {
	added := f.newPrivateVar()
	f.occurrences = append(f.occurrences, nil, nil)
	f.counts = append(f.counts, 0, 0)
	for _, l := range factors {
		f.register(f.derive([]Literal{added, l}, irredundant))
	}
	for _, base := range bases {
		f.buffer = append(append(f.buffer[:0], added.not()), f.arena.lits(base)...)
		f.register(f.derive(slices.DeleteFunc(f.buffer, func(l Literal) bool { return l == factors[0] }), irredundant))
		f.discard(base)
	}
	for _, m := range f.matches {
		if slices.Contains(factors, m.lit) {
			f.discard(m.clause)
		}
	}
	f.stats.factored++
	return added
}
