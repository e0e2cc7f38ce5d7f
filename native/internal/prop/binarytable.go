package prop

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// relation is a binary table seen from one side, x. Each value has a row of its
// partners as bits (Lecoutre and Vion, 2008).
type relation struct {
	ofX, ofY matrix
	// id tells relations apart, in the order of posting.
	id int
	// safe is a size of x above which every value of y has a partner.
	safe int64
	// partners is how many a value of x has, on average and rounded up.
	partners int
}

// arc is a relation from x to a variable y, whose rows count from yBase.
type arc struct {
	*relation
	y     Var
	yBase int64
}

// arcs keeps the values of x's neighbours that have a partner in x. One propagator
// for all tables of x reads its domain once, and works out the partners once for all
// the tables of a group.
type arcs struct {
	x     Var
	xBase int64
	// list has the least safe arcs first, and those of one relation together.
	list []arc
	// seen is x's domain at the end of the last run, if any. It is nil unless a
	// relation is sparse enough to go by the values lost since.
	seen    bitset
	started int
	*arcBuffers
}

// arcBuffers is shared by all the propagators of a store.
type arcBuffers struct{ xs, lost, ys, unsupported [matrixSpan / 64]uint64 }

// binaryTable collects the arcs of a table, for postArcs.
func (p *poster) binaryTable(c *flat.Table) {
	sides := cached(&p.tables.relations, p.tableKey(c), func() *[2]relation { return p.relations(c) })
	for side, x := range c.Vars {
		y := c.Vars[1-side]
		source := arcSource{x, p.s.Min(x), sides[side].ofY.words}
		a := cached(&p.tables.arcsFrom, source, func() *arcs {
			p.tables.arcs = append(p.tables.arcs, &arcs{x: x, xBase: source.base})
			return p.tables.arcs[len(p.tables.arcs)-1]
		})
		a.list = append(a.list, arc{&sides[side], y, p.s.Min(y)})
	}
	p.s.Charge(200)
}

// arcSource names a variable with the layout of its bit set. Posting may narrow a
// domain, so one variable can have several.
type arcSource struct {
	x     Var
	base  int64
	words int
}

func (p *poster) postArcs() {
	// A relation is sparse if a value is the partner of under one in so many others.
	const sparseness = 16
	buffers := &arcBuffers{}
	for _, a := range p.tables.arcs {
		a.arcBuffers = buffers
		slices.SortStableFunc(a.list, func(b, c arc) int { return cmp.Or(cmp.Compare(c.safe, b.safe), cmp.Compare(b.id, c.id)) })
		if slices.ContainsFunc(a.list, func(b arc) bool { return int64(b.partners)*sparseness < p.s.Size(a.x) }) {
			a.seen = make(bitset, a.list[0].ofY.words)
		}
		events := store.AnyChange
		if a.list[0].safe <= 1 {
			events = store.Assigned
		}
		p.s.Charge(50 * len(a.list))
		p.add(a, store.Cheap, events, []Var{a.x})
	}
}

func (p *poster) relations(c *flat.Table) *[2]relation {
	rows := p.matrices(c)
	sides := &[2]relation{}
	for side, x := range c.Vars {
		y := c.Vars[1-side]
		r := relation{ofX: rows[side], ofY: rows[1-side], id: 2*len(p.tables.relations) + side}
		pairs := 0
		for b := range int(p.s.Span(y)) {
			partners := r.ofY.row(b).count(int(p.s.Span(x)))
			r.safe = max(r.safe, p.s.Span(x)-int64(partners))
			pairs += partners
		}
		r.partners = pairs/int(p.s.Span(x)) + 1
		sides[side] = r
		p.s.Charge(3 * len(r.ofY.cells))
	}
	return sides
}

func (p *poster) matrices(c *flat.Table) [2]matrix {
	s, x, y := p.s, c.Vars[0], c.Vars[1]
	rows := [2]matrix{newMatrix(int(s.Span(x)), int(s.Span(y))), newMatrix(int(s.Span(y)), int(s.Span(x)))}
	p.tables.words += len(rows[0].cells) + len(rows[1].cells)
	matching := func(v Var, cell int64) (from, to int64) {
		if cell == csp.Star {
			return 0, s.Span(v) - 1
		} else if cell < s.Min(v) || cell > s.Max(v) {
			return 0, -1
		}
		return cell - s.Min(v), cell - s.Min(v)
	}
	for i := range c.Tuples.Len() {
		xFrom, xTo := matching(x, c.Tuples.Cells[2*i])
		yFrom, yTo := matching(y, c.Tuples.Cells[2*i+1])
		s.Charge(5 + 4*int((xTo-xFrom+1)*(yTo-yFrom+1)))
		for a := int(xFrom); a <= int(xTo); a++ {
			for b := int(yFrom); b <= int(yTo); b++ {
				rows[0].row(a).add(b)
				rows[1].row(b).add(a)
			}
		}
	}
	for side := 0; c.Conflicts && side < 2; side++ {
		for i := range rows[side].cells {
			rows[side].cells[i] = ^rows[side].cells[i]
		}
	}
	return rows
}

func (*arcs) Name() string { return "binary-table" }

func (p *arcs) Filter(s *Store) bool {
	size := s.Size(p.x)
	if size > p.list[0].safe {
		return true
	}
	xs := bitset(p.xs[:p.list[0].ofY.words])
	xs.load(s, p.x, p.xBase)
	lost := p.findLost(s, xs)
	for rest := p.list; len(rest) > 0 && size <= rest[0].safe; {
		n := 1
		for n < len(rest) && rest[n].relation == rest[0].relation {
			n++
		}
		group, r := rest[:n], rest[0].relation
		rest = rest[n:]
		unsupported := bitset(p.unsupported[:r.ofX.words])
		clear(unsupported)
		for _, a := range group {
			unsupported.addDomain(s, a.y, a.yBase)
		}
		s.Meter.Add(int64(10 + 4*n*len(unsupported)))
		if int64(lost*(1+r.partners)) < size {
			r.keepPartnersOf(s, p.lost[:len(xs)], unsupported, p.ys[:len(unsupported)])
		}
		if r.dropSupported(s, xs, unsupported) && !p.remove(s, group, unsupported) {
			return false
		}
	}
	return true
}

// findLost sets p.lost to the values that x has lost since the last run, and counts
// them. If that is not known, or would not tell enough, the count is more than x has.
func (p *arcs) findLost(s *Store, xs bitset) (count int) {
	if p.seen == nil {
		return matrixSpan
	}
	for w, word := range xs {
		p.lost[w] = p.seen[w] &^ word
		count += bits.OnesCount64(p.lost[w])
		if p.seen[w] != word {
			s.SetWord(&p.seen[w], word)
		}
	}
	if p.started == 0 {
		s.SetInt(&p.started, 1)
		return matrixSpan
	}
	return count
}

func (p *arcs) remove(s *Store, group []arc, unsupported bitset) bool {
	for _, a := range group {
		for w, word := range unsupported {
			if word != 0 && !s.KeepChunk(a.y, a.yBase+int64(w)<<6, ^word) {
				return s.Blame(p.x, a.y)
			}
		}
	}
	s.Meter.Add(int64(5 * len(group) * len(unsupported)))
	return true
}

// keepPartnersOf narrows ys to the partners of the lost values, since no others
// can have lost their support.
func (r *relation) keepPartnersOf(s *Store, lost, ys, buffer bitset) {
	clear(buffer)
	for k, word := range lost {
		for ; word != 0; word &= word - 1 {
			s.Meter.Add(int64(3 + len(ys)))
			for w, partners := range r.ofX.row(k<<6 + bits.TrailingZeros64(word)) {
				buffer[w] |= partners
			}
		}
	}
	for w := range ys {
		ys[w] &= buffer[w]
	}
}

// dropSupported takes from ys the values with a partner in xs, and reports whether
// any is left. It goes through the rows of x while they are fewer than the values
// that are left, and then looks those up.
func (r *relation) dropSupported(s *Store, xs, ys bitset) (some bool) {
	for w, left := range ys {
		if left != 0 {
			ys[w] = r.unsupportedIn(s, xs, w, left)
			some = some || ys[w] != 0
		}
	}
	return some
}

func (r *relation) unsupportedIn(s *Store, xs bitset, w int, ys uint64) uint64 {
	cells, words := r.ofX.cells[w:], r.ofX.words
	// A look-up costs about as much as one row for each word of x, and one more.
	budget := bits.OnesCount64(ys) * (1 + len(xs))
	rows := 0
	// The last value often covers those that the first ones do not, as under x < y.
	for k := len(xs) - 1; k >= 0; k-- {
		if xs[k] != 0 {
			ys &^= cells[(k<<6+bits.Len64(xs[k])-1)*words]
			break
		}
	}
	for k, word := range xs {
		for ; word != 0 && ys != 0; word &= word - 1 {
			if rows == budget {
				s.Meter.Add(int64(2 * rows))
				return r.lookUp(s, xs, w, ys)
			}
			rows++
			ys &^= cells[(k<<6+bits.TrailingZeros64(word))*words]
		}
	}
	s.Meter.Add(int64(8 + 2*rows))
	return ys
}

func (r *relation) lookUp(s *Store, xs bitset, w int, ys uint64) uint64 {
	for rest := ys; rest != 0; rest &= rest - 1 {
		s.Meter.Add(int64(5 + 2*len(xs)))
		if i := bits.TrailingZeros64(rest); xs.meets(r.ofY.row(w<<6 + i)) {
			ys &^= 1 << i
		}
	}
	return ys
}
