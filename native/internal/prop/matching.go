package prop

import (
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// matching filters allDifferent by a matching of items to values (Régin, 1994), on
// bit sets. An item may take another's value only if that one can move on, and so
// forth, to a free value or back to the first item's own. So the items that cannot
// reach a free value are tight, and keep their values within their strongly
// connected component.
//
// It looks only at the open items, as distinctValues has dealt with the rest.
type matching struct {
	items []shiftedVar
	base  int64
	rows  matrix
	// value and owner are the matching, which outlives backtracking. -1 is none.
	value, owner []int32
	except       bitset
	// open lists the items that need a value, and exempt those that can take an
	// excepted one.
	open, exempt, stack   []int32
	taken, seen, backward bitset
}

func newMatching(items []shiftedVar, except csp.Domain, base int64, span int) *matching {
	n := len(items)
	m := &matching{
		items: slices.Clone(items), base: base, rows: newMatrix(n, span),
		value: slices.Repeat([]int32{-1}, n), owner: make([]int32, span),
		except: newBitset(span), taken: newBitset(span), seen: newBitset(span), backward: newBitset(span),
	}
	for x := range except.Intersect(csp.Range(base, base+int64(span)-1)).All() {
		m.except.add(int(x - base))
	}
	return m
}

func (*matching) Name() string { return "matching" }

func (p *matching) Filter(s *Store) bool {
	if !p.load(s) {
		return true
	}
	for _, i := range p.open {
		if p.value[i] >= 0 {
			continue
		}
		clear(p.seen)
		if !p.augment(s, i) {
			return p.blameSeen(s, i)
		}
	}
	tight := p.dropLoose(s)
	if len(tight) == 0 {
		return true
	}
	// p.taken now holds the values that the tight items need among themselves.
	for w := range p.seen {
		p.seen[w] = ^p.taken[w]
	}
	ok := p.restrict(s, p.open[len(tight):], p.seen) && p.restrict(s, p.exempt, p.seen)
	for ok && len(tight) > 0 {
		size := p.component(s, tight)
		ok, tight = p.restrict(s, tight[:size], p.backward), tight[size:]
	}
	return ok
}

// load reads the domains and keeps what is left of the matching. It returns
// false if the domains are too large for any set of items to exhaust its values.
func (p *matching) load(s *Store) bool {
	p.open, p.exempt = p.open[:0], p.exempt[:0]
	clear(p.taken)
	smallest := int64(len(p.items)) + 1
	for i, item := range p.items {
		if s.Fixed(item.v) {
			continue
		}
		row := p.rows.row(i)
		row.load(s, item.v, p.base-item.offset)
		if row.meets(p.except) {
			p.exempt = append(p.exempt, int32(i))
			continue
		}
		p.open, smallest = append(p.open, int32(i)), min(smallest, s.Size(item.v))
		if x := int(p.value[i]); x >= 0 && row.has(x) && !p.taken.has(x) {
			p.match(int32(i), x)
		} else {
			p.value[i] = -1
		}
	}
	s.Charge(2*len(p.items) + len(p.open)*(10+5*p.rows.words))
	return smallest <= int64(len(p.open))
}

func (p *matching) match(i int32, x int) {
	p.value[i], p.owner[x] = int32(x), i
	p.taken.add(x)
}

func (p *matching) augment(s *Store, i int32) bool {
	row := p.rows.row(int(i))
	s.Charge(10 + 2*len(row))
	for w, word := range row {
		if free := word &^ p.taken[w]; free != 0 {
			p.match(i, w<<6+bits.TrailingZeros64(free))
			return true
		}
	}
	for w, word := range row {
		for word&^p.seen[w] != 0 {
			x := w<<6 + bits.TrailingZeros64(word&^p.seen[w])
			p.seen.add(x)
			if p.augment(s, p.owner[x]) {
				p.match(i, x)
				return true
			}
		}
	}
	return false
}

// blameSeen blames the items that have too few values among them.
func (p *matching) blameSeen(s *Store, unmatched int32) bool {
	for _, i := range p.open {
		if p.value[i] >= 0 && p.seen.has(int(p.value[i])) {
			s.Blame(p.items[i].v)
		}
	}
	return s.Blame(p.items[unmatched].v)
}

// dropLoose moves back the items that can reach a free value, and frees theirs.
func (p *matching) dropLoose(s *Store) (tight []int32) {
	tight = p.open
	for before := -1; before != len(tight); {
		before = len(tight)
		s.Charge(before * (3 + p.rows.words))
		for k := before - 1; k >= 0; k-- {
			if i := tight[k]; !p.rows.row(int(i)).within(p.taken) {
				p.taken.remove(int(p.value[i]))
				last := len(tight) - 1
				tight[k], tight[last], tight = tight[last], i, tight[:last]
			}
		}
	}
	return tight
}

// component moves the strongly connected component of the first item to the
// front, and returns its size. Its values go from p.taken to p.backward.
func (p *matching) component(s *Store, tight []int32) (size int) {
	clear(p.seen)
	p.seen.add(int(p.value[tight[0]]))
	for p.stack = append(p.stack[:0], tight[0]); len(p.stack) > 0; {
		row := p.rows.row(int(p.stack[len(p.stack)-1]))
		p.stack = p.stack[:len(p.stack)-1]
		for w, word := range row {
			fresh := word & p.taken[w] &^ p.seen[w]
			for p.seen[w] |= fresh; fresh != 0; fresh &= fresh - 1 {
				p.stack = append(p.stack, p.owner[w<<6+bits.TrailingZeros64(fresh)])
			}
		}
	}
	clear(p.backward)
	for before := -1; before != size; {
		before = size
		s.Charge((len(tight) - size) * (6 + 2*p.rows.words))
		for k := size; k < len(tight); k++ {
			i := tight[k]
			if x := int(p.value[i]); k == 0 || p.seen.has(x) && p.rows.row(int(i)).meets(p.backward) {
				p.backward.add(x)
				p.taken.remove(x)
				tight[k], tight[size] = tight[size], i
				size++
			}
		}
	}
	return size
}

func (p *matching) restrict(s *Store, items []int32, values bitset) bool {
	for _, i := range items {
		if item := p.items[i]; !p.rows.row(int(i)).within(values) && !values.restrict(s, item.v, p.base-item.offset) {
			return false
		}
	}
	return true
}
