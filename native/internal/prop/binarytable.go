package prop

import (
	"math/bits"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// arc keeps the values of y that have a partner in x. Each value has a row of
// its partners as bits (Lecoutre and Vion, 2008).
type arc struct {
	x, y         Var
	xBase, yBase int64
	ofX, ofY     matrix
	// safe is a size of x above which every value of y has a partner.
	safe int64
}

func (p *poster) binaryTable(c *flat.Table) {
	s := p.s
	rows := cached(&p.tables.matrices, p.tableKey(c), func() *[2]matrix { return p.matrices(c) })
	for side, x := range c.Vars {
		y := c.Vars[1-side]
		a := &arc{x: x, y: y, xBase: s.Min(x), yBase: s.Min(y), ofX: rows[side], ofY: rows[1-side]}
		for b := s.Min(y); b <= s.Max(y); b = s.Next(y, b) {
			conflicts := 0
			for w, word := range a.ofY.row(int(b - a.yBase)) {
				conflicts += bits.OnesCount64(s.Chunk(x, a.xBase+int64(w)<<6) &^ word)
			}
			a.safe = max(a.safe, int64(conflicts))
		}
		s.Charge(8 * len(a.ofY.cells))
		s.Add(a, store.Cheap, c.Vars)
		if a.safe == 1 {
			s.On(store.Assigned, x)
		} else if a.safe > 1 {
			s.On(store.AnyChange, x)
		}
	}
}

func (p *poster) matrices(c *flat.Table) *[2]matrix {
	s, x, y := p.s, c.Vars[0], c.Vars[1]
	rows := &[2]matrix{newMatrix(int(s.Span(x)), int(s.Span(y))), newMatrix(int(s.Span(y)), int(s.Span(x)))}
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

func (*arc) Name() string { return "binary-table" }

func (p *arc) Filter(s *Store) bool {
	switch {
	case s.Size(p.x) > p.safe:
		return true
	case s.Fixed(p.x):
		return p.ofX.row(int(s.Min(p.x)-p.xBase)).restrict(s, p.y, p.yBase)
	case p.ofX.words == 1 && p.ofY.words == 1:
		unsupported := s.Chunk(p.y, p.yBase)
		for xs := s.Chunk(p.x, p.xBase); xs != 0 && unsupported != 0; xs &= xs - 1 {
			unsupported &^= p.ofX.cells[bits.TrailingZeros64(xs)]
		}
		return unsupported == 0 || s.KeepChunk(p.y, p.yBase, ^unsupported)
	}
	var buffer [matrixSpan / 64]uint64
	var xs bitset
	// The two ends of x cover most values under most relations.
	first, last := p.ofX.row(int(s.Min(p.x)-p.xBase)), p.ofX.row(int(s.Max(p.x)-p.xBase))
	s.Meter.Add(int64(10 + 3*len(first)))
	for w, word := range first {
		from, ys := p.yBase+int64(w)<<6, ^(word | last[w])
		if ys != 0 {
			ys &= s.Chunk(p.y, from)
		}
		if ys == 0 {
			continue
		} else if xs == nil {
			xs = buffer[:p.ofY.words]
			xs.load(s, p.x, p.xBase)
			s.Meter.Add(int64(8 * len(xs)))
		}
		if !s.KeepChunk(p.y, from, ^p.unsupported(s, xs, w, ys)) {
			return false
		}
	}
	return true
}

// unsupported returns those of ys, word w of y's values, that have no partner
// in xs. A few rows of x mostly cover all but some, which are then looked up.
func (p *arc) unsupported(s *Store, xs bitset, w int, ys uint64) uint64 {
	rows := bits.OnesCount64(ys)
	for k, word := range xs {
		for ; word != 0 && ys != 0; word &= word - 1 {
			rows--
			if rows < 0 {
				return p.lookUp(s, xs, w, ys)
			}
			s.Meter.Add(4)
			ys &^= p.ofX.cells[(k<<6+bits.TrailingZeros64(word))*p.ofX.words+w]
		}
	}
	return ys
}

func (p *arc) lookUp(s *Store, xs bitset, w int, ys uint64) uint64 {
	for rest := ys; rest != 0; rest &= rest - 1 {
		s.Meter.Add(int64(5 + 2*len(xs)))
		if i := bits.TrailingZeros64(rest); xs.meets(p.ofY.row(w<<6 + i)) {
			ys &^= 1 << i
		}
	}
	return ys
}
