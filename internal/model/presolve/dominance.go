package presolve

import "github.com/tandem-csp/tandem/internal/model/flat"

// entry is a coefficient in a row. Rows read sum <= limit or sum = limit, so a clause
// has -1 for a variable that satisfies it by being 1.
type entry struct {
	row   int32
	coeff int64
}

type rowKind uint8

const (
	inequality rowKind = iota
	equation
	cover     // a clause
	packing   // at most one variable is 1
	partition // exactly one is
)

// column holds the entries of a 0/1 variable, by row.
type column struct {
	entries []entry
	// helps and harms have a bit for each row that wants the variable at 1, or at 0.
	helps, harms uint64
	// unfit marks a variable that stands elsewhere too, or twice in a row.
	unfit bool
}

type matrix struct {
	*presolver
	columns []column
	kinds   []rowKind
	cost    []int64
}

// dropDominated fixes a 0/1 variable y at 0 if another, x, is no worse in the objective
// and in any row (Gamrath et al., "Progress in presolving for mixed integer
// programming", 2015). A solution with y alone can use x instead. One with both
// must either be impossible, or stay a solution without y.
func (p *presolver) dropDominated() {
	m := p.newMatrix()
	if m == nil {
		return
	}
	rows := newLists(len(m.kinds), func(put func(row, v int32)) {
		for v, c := range m.columns {
			for _, e := range c.entries {
				put(e.row, int32(v))
			}
		}
	})
	for y := flat.Var(len(m.columns) - 1); y > flat.Zero && !p.stopped(); y-- {
		// Whatever dominates y stands in each row that wants y, so in the shortest.
		var candidates []int32
		for _, e := range m.columns[y].entries {
			if others := rows.of(e.row); m.wants(e) && (candidates == nil || len(others) < len(candidates)) {
				candidates = others
			}
		}
		p.charge(workPerVisit + 4*len(candidates))
		for _, x := range candidates {
			if m.dominates(flat.Var(x), y) {
				p.atMost(y, 0)
				break
			}
		}
	}
}

func (p *presolver) newMatrix() *matrix {
	unfit, fit := make([]bool, len(p.Domains)), 0
	for _, c := range p.constraints {
		sum, isSum := c.(*flat.Linear)
		if _, isClause := c.(*flat.Clause); isClause || isSum && sum.If == flat.True && sum.Rel != flat.Ne {
			continue
		}
		for _, v := range p.scope(c) {
			unfit[v] = true
		}
	}
	m := &matrix{presolver: p, columns: make([]column, len(p.Domains)), kinds: make([]rowKind, len(p.model.Constraints)), cost: p.costs()}
	for v := range m.columns {
		m.columns[v].unfit = unfit[v] || p.removed[v] || !p.IsBool(flat.Var(v))
		if !m.columns[v].unfit {
			fit++
		}
	}
	if fit < 2 {
		return nil
	}
	for i, c := range p.constraints {
		if p.stopped() {
			return nil
		}
		m.addRow(int32(i), c)
	}
	return m
}

func (m *matrix) addRow(row int32, c flat.Constraint) {
	// Partial: the variables of the others are unfit.
	switch c := c.(type) {
	case *flat.Clause:
		m.kinds[row] = cover
		for _, l := range c.Lits {
			switch simplest := m.Simplest(l); {
			case simplest.Var == flat.Zero:
			case simplest.Rel == flat.Eq:
				m.enter(l.Var, entry{row, -1})
			default:
				m.enter(l.Var, entry{row, 1})
			}
		}
	case *flat.Linear:
		exclusive := c.RHS == 1
		for _, t := range c.Terms {
			exclusive = exclusive && t.Coeff == 1 && m.Min(t.Var) >= 0
		}
		switch {
		case exclusive && c.Rel == flat.Eq:
			m.kinds[row] = partition
		case exclusive:
			m.kinds[row] = packing
		case c.Rel == flat.Eq:
			m.kinds[row] = equation
		}
		for _, t := range c.Terms {
			m.enter(t.Var, entry{row, t.Coeff})
		}
	}
}

func (m *matrix) enter(v flat.Var, e entry) {
	m.charge(workPerOccurrence)
	c := &m.columns[v]
	if n := len(c.entries); c.unfit || n > 0 && c.entries[n-1].row == e.row {
		c.unfit, c.entries = true, nil
		return
	}
	m.charge(workPerVisit)
	c.entries = append(c.entries, e)
	if m.wants(e) {
		c.helps |= 1 << (e.row % 64)
	}
	if m.wants(entry{e.row, -e.coeff}) {
		c.harms |= 1 << (e.row % 64)
	}
}

func (m *matrix) isEquation(row int32) bool {
	return m.kinds[row] == equation || m.kinds[row] == partition
}

// wants reports whether a row may fail when the entry's variable goes from 1 to 0.
func (m *matrix) wants(e entry) bool { return e.coeff < 0 || m.isEquation(e.row) }

func (m *matrix) dominates(x, y flat.Var) bool {
	a, b := &m.columns[x], &m.columns[y]
	if b.helps&^a.helps != 0 || a.harms&^b.harms != 0 || x == y || m.cost[x] > m.cost[y] || m.Fixed(x) {
		return false
	}
	m.charge(workPerOccurrence * (len(a.entries) + len(b.entries)))
	exclusive, dispensable := false, m.cost[y] >= 0
	for xs, ys := a.entries, b.entries; len(xs)+len(ys) > 0; {
		var inX, inY entry
		switch {
		case len(ys) == 0 || len(xs) > 0 && xs[0].row < ys[0].row:
			inX, inY.row, xs = xs[0], xs[0].row, xs[1:]
		case len(xs) == 0 || ys[0].row < xs[0].row:
			inY, ys = ys[0], ys[1:]
		default:
			inX, inY, xs, ys = xs[0], ys[0], xs[1:], ys[1:]
		}
		kind := m.kinds[inY.row]
		if inX.coeff > inY.coeff || inX.coeff < inY.coeff && m.isEquation(inY.row) {
			return false
		}
		exclusive = exclusive || kind >= packing && inX.coeff == 1
		dispensable = dispensable && (kind == cover || !m.wants(inY))
	}
	return exclusive || dispensable
}
