package probe

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

type clause flat.Clause

func (c *clause) run(m *Model) {
	last := -1
	for i, l := range c.Lits {
		if m.holds(l.Not()) {
			m.Meter.Add(workPerUse)
			continue
		}
		if last >= 0 {
			return
		}
		last = i
	}
	if last < 0 {
		m.contradicted = true
	} else {
		m.require(c.Lits[last])
	}
}

type bind flat.Bind

func (c *bind) run(m *Model) {
	switch {
	case m.holds(c.Lit):
		m.raise(Plus(c.Bool), 1)
	case m.holds(c.Lit.Not()):
		m.raise(Minus(c.Bool), 0)
	case m.Min(c.Bool) == 1:
		m.require(c.Lit)
	case m.Max(c.Bool) == 0:
		m.require(c.Lit.Not())
	}
}

type xor flat.Xor

func (c *xor) run(m *Model) {
	last, odd := -1, false
	for i, l := range c.Lits {
		switch {
		case m.holds(l):
			odd = !odd
		case m.holds(l.Not()):
		case last >= 0:
			return
		default:
			last = i
		}
	}
	switch {
	case last < 0:
		m.contradicted = m.contradicted || !odd
	case odd:
		m.require(c.Lits[last].Not())
	default:
		m.require(c.Lits[last])
	}
}

type product flat.Product

func (c *product) run(m *Model) {
	known, other := c.X, c.Y
	if !m.Fixed(known) {
		known, other = other, known
	}
	if m.Fixed(known) || m.depth == far {
		a, b := m.Min(known)*m.Min(other), m.Min(known)*m.Max(other)
		d, e := m.Max(known)*m.Min(other), m.Max(known)*m.Max(other)
		m.confine(c.Result, min(a, b, d, e), max(a, b, d, e))
	}
	if by := m.Min(known); m.Fixed(known) && by > 0 {
		m.confine(other, -flat.FloorDiv(-m.Min(c.Result), by), flat.FloorDiv(m.Max(c.Result), by))
		if by == 1 && m.depth != far {
			m.equate(other, c.Result)
		}
	}
}

type absolute flat.Abs

func (c *absolute) run(m *Model) {
	lo, hi := m.Min(c.X), m.Max(c.X)
	m.confine(c.Result, max(lo, -hi, 0), max(-lo, hi))
}

type extremum flat.Extremum

func (c *extremum) run(m *Model) {
	signed := Minus
	if c.Largest {
		signed = Plus
	}
	m.Meter.Add(2 * workPerUse * int64(len(c.Vars)))
	top := signed(c.Result)
	lo, hi := m.low[signed(c.Vars[0])], m.High(signed(c.Vars[0]))
	for _, v := range c.Vars {
		lo, hi = max(lo, m.low[signed(v)]), max(hi, m.High(signed(v)))
		m.raise(signed(v).Neg(), -m.High(top))
		if m.depth == root {
			m.note(signed(v), top.Neg(), 0)
		}
	}
	m.raise(top, lo)
	m.raise(top.Neg(), -hi)
}

// element does nothing until its index is known. From then on it watches the one item.
type element struct {
	*flat.Element
	id     int32
	linked bool
}

func (e *element) run(m *Model) {
	if !m.Fixed(e.Index) {
		return
	}
	chosen := e.List[m.Min(e.Index)-e.Start]
	if !e.linked {
		m.links = append(m.links, link{e, chosen, m.lastLink[chosen]})
		e.linked, m.lastLink[chosen] = true, int32(len(m.links)-1)
	}
	m.equate(chosen, e.Result)
}

func (m *Model) equate(x, y Var) {
	if m.depth == far || m.Fixed(x) || m.Fixed(y) {
		m.confine(y, m.Min(x), m.Max(x))
		m.confine(x, m.Min(y), m.Max(y))
		return
	}
	m.note(Plus(x), Minus(y), 0)
	m.note(Minus(x), Plus(y), 0)
}

// pointer makes the item of a list that a variable names take a value.
type pointer struct {
	from         Var
	list         []Var
	start, value int64
}

func (m *Model) addInverse(x, y []Var, xStart, yStart int64) {
	for i, v := range x {
		m.add(&pointer{v, y, yStart, xStart + int64(i)}, v)
	}
}

func (p *pointer) run(m *Model) {
	if m.Fixed(p.from) {
		m.confine(p.list[m.Min(p.from)-p.start], p.value, p.value)
	}
}

// locator tells an index where a value lies in a list, once one item has that value.
type locator struct {
	item     Var
	position int64
	indices  map[int64]Var
}

// addLocators reads list[index[i]] = i, for several i and a list of distinct values, as an inverse.
// That spells predecessors, and the positions of the stops in a row.
func (m *Model) addLocators(constraints []flat.Constraint, distinct []*csp.Var) {
	isDistinct := make([]bool, m.Len())
	for _, v := range distinct {
		isDistinct[m.Of(v)] = true
	}
	const fewestValues = 3
	type ends struct {
		first, last Var
		length      int
	}
	indices := map[ends]map[int64]Var{}
	for _, c := range constraints {
		e, ok := c.(*flat.Element)
		if !ok || !m.Fixed(e.Result) || !slices.ContainsFunc(e.List, func(v Var) bool { return isDistinct[v] }) {
			continue
		}
		key := ends{e.List[0], e.List[len(e.List)-1], len(e.List)}
		if indices[key] == nil {
			indices[key] = map[int64]Var{}
		}
		known := len(indices[key])
		if indices[key][m.Min(e.Result)] = e.Index; known < fewestValues && len(indices[key]) == fewestValues {
			for i, item := range e.List {
				m.add(&locator{item, e.Start + int64(i), indices[key]}, item)
			}
		}
	}
}

func (l *locator) run(m *Model) {
	if index, ok := l.indices[m.Min(l.item)]; ok && m.Fixed(l.item) {
		m.confine(index, l.position, l.position)
	}
}
