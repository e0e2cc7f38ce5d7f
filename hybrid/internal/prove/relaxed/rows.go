package relaxed

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/search/lp"
)

// open stands for a side of a row that has no bound.
const open = kernel.Limit

// row keeps a Linear term between two bounds. Its floating form lacks the term's offset.
type row struct {
	journal.Row
	floating lp.Row
	// size bounds the magnitude of all that goes into it, and so the rounding errors.
	size   float64
	active bool
}

// column is a term that is no sum, as an integer or a literal of the solver.
type column struct {
	term kernel.Term
	view lcg.View
	high lcg.Lit
	// least and most are its bounds in the state.
	least, most int64
}

func (c *column) bounds(s *lcg.Solver) (lo, hi int64) {
	switch {
	case c.view != lcg.NoView:
		return s.Min(c.view), s.Max(c.view)
	case s.IsTrue(c.high):
		return c.most, c.most
	case s.IsFalse(c.high):
		return c.least, c.least
	}
	return c.least, c.most
}

// atLeast takes a value above the least.
func (c *column) atLeast(v int64) lcg.Atom {
	if c.view != lcg.NoView {
		return c.view.AtLeast(v)
	}
	return c.high.Atom()
}

// matrix holds the rows and the columns that they mention.
type matrix struct {
	model *pose.Model
	graph *kernel.Graph
	// objective is the term to minimise, or none.
	objective kernel.Term
	rows      []*row
	columns   []column
	numbers   map[kernel.Term]int32
	// room is how many more coefficients there may be.
	room int
}

func (m *matrix) columnOf(t kernel.Term) int32 {
	j, known := m.numbers[t]
	if !known {
		d := m.model.Domain(t)
		c := column{term: t, view: lcg.NoView, least: d.Min(), most: d.Max()}
		if d.Size() > 2 {
			c.view = m.model.View(t)
		} else {
			c.high = m.model.Literal(t, csp.Range(c.most, c.most))
		}
		j = int32(len(m.columns))
		m.columns, m.numbers[t] = append(m.columns, c), j
	}
	return j
}

// argument refutes an atom that takes a row's term beyond a bound.
type argument func(w *journal.Writer, beyond kernel.Atom)

// sum is a weighted sum of terms in the making.
type sum struct {
	terms  []kernel.Term
	coeffs []int64
}

func (s sum) plus(coeff int64, t kernel.Term) sum {
	return sum{append(s.terms, t), append(s.coeffs, coeff)}
}

func times(coeff int64, t kernel.Term) sum { return sum{}.plus(coeff, t) }

// add enters the row lo <= s <= hi, unless its numbers are too large. why is called only if a
// certificate needs the row.
func (m *matrix) add(lo int64, s sum, hi int64, why argument) *row {
	var t kernel.Term
	if m.room < len(s.terms) || kernel.Guard(func() error { t = m.graph.Linear(s.terms, s.coeffs, 0); return nil }) != nil {
		return nil
	}
	r := m.addTerm(t, lo, hi)
	if r != nil {
		r.Establish = func(w *journal.Writer) {
			for _, beyond := range []kernel.Atom{{Term: t, Rel: kernel.AtMost, Value: lo - 1}, {Term: t, Rel: kernel.AtLeast, Value: hi + 1}} {
				if !w.IsFalse(beyond) {
					why(w, beyond)
				}
			}
		}
	}
	return r
}

// addTerm enters a row whose bounds the state has. It returns nil if those say nothing.
func (m *matrix) addTerm(t kernel.Term, lo, hi int64) *row {
	// Beyond this, a float64 no longer tells whole numbers apart with room to spare.
	const largest = 1e14
	n := m.graph.Node(t)
	if n.Op != kernel.Linear || m.room < len(n.Args) || lo <= n.Range.Min() && hi >= n.Range.Max() {
		return nil
	}
	r := &row{Row: journal.Row{Term: t}, floating: lp.Row{Min: -lp.Infinity, Max: lp.Infinity}}
	for i, arg := range n.Args {
		d := m.graph.Node(arg).Range
		r.size += 2 * math.Abs(float64(n.Coeffs[i])) * float64(max(-d.Min(), d.Max()))
	}
	if r.size > largest {
		return nil
	}
	if lo > n.Range.Min() {
		r.floating.Min = float64(lo - n.Offset)
	}
	if hi < n.Range.Max() {
		r.floating.Max = float64(hi - n.Offset)
	}
	r.floating.Columns, r.floating.Coeffs = slices.Grow([]int32(nil), len(n.Args)), slices.Grow([]float64(nil), len(n.Args))
	for i, arg := range n.Args {
		r.floating.Columns, r.floating.Coeffs = append(r.floating.Columns, m.columnOf(arg)), append(r.floating.Coeffs, float64(n.Coeffs[i]))
	}
	const bytesPerRow, bytesPerEntry = 500, 100
	m.model.Solver.Allocate(bytesPerRow + bytesPerEntry*len(n.Args))
	m.rows, m.room = append(m.rows, r), m.room-len(n.Args)
	return r
}

// activity returns the row's value at a point.
func (r *row) activity(point []float64) (total float64) {
	for k, j := range r.floating.Columns {
		total += r.floating.Coeffs[k] * point[j]
	}
	return total
}

// side returns the bound that a weight's sign selects.
func (r *row) side(weight float64) (bound float64, exists bool) {
	if weight > 0 {
		return r.floating.Max, r.floating.Max < lp.Infinity
	}
	return r.floating.Min, weight < 0 && r.floating.Min > -lp.Infinity
}
