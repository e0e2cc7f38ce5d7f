package post

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
)

// diagram is a layered graph whose paths spell the allowed tuples. It starts
// and ends at a node 0. Without layers it allows nothing.
type diagram struct {
	layers  []flat.Layer
	links   int
	starred bool
}

func tableDiagram(s *lcg.Solver, t *csp.Table) *diagram {
	if t.Len() == 0 {
		return &diagram{}
	}
	rows := make([][]int64, t.Len())
	for i := range rows {
		rows[i] = t.Tuple(i)
		s.Charge(150 + 80*t.Arity)
	}
	return newDiagram(s, flat.Reduce(rows))
}

func newDiagram(s *lcg.Solver, layers []flat.Layer) *diagram {
	d := &diagram{layers: layers}
	for _, layer := range layers {
		s.Charge(100 * len(layer.Arcs))
		layer.Bundle()
		for i, arc := range layer.Arcs {
			d.starred = d.starred || arc.Value == csp.Star
			if i == 0 || arc.From != layer.Arcs[i-1].From || arc.To != layer.Arcs[i-1].To {
				d.links++
			}
		}
	}
	return d
}

func (m *Model) regular(c *flat.Regular) {
	m.paths(c.Vars, newDiagram(m.Solver, flat.Unroll(c, m.Flat.Domains)))
}

// link is the arcs between two nodes.
type link struct {
	from, to int
	// values holds equality literals, and is nil for a star.
	values []lcg.Lit
}

// paths gives a literal to each link and node. Each needs its neighbours and
// each value needs a link, so unit propagation makes the domains consistent.
func (m *Model) paths(vars []flat.Var, d *diagram) {
	if d.layers == nil {
		m.Solver.AddClause()
	}
	nodes := []lcg.Lit{lcg.True}
	for i, layer := range d.layers {
		next := 1
		if i+1 < len(d.layers) {
			next = d.layers[i+1].Nodes
		}
		nodes = m.layer(vars[i], m.links(vars[i], layer.Arcs, nodes), nodes, next, i+1 == len(d.layers))
	}
}

// links bundles the arcs that may still be used.
func (m *Model) links(v flat.Var, arcs []csp.Transition, nodes []lcg.Lit) []link {
	var links []link
	m.Solver.Charge(60 * len(arcs))
	for _, arc := range arcs {
		if m.Solver.IsFalse(nodes[arc.From]) {
			continue
		}
		if arc.Value == csp.Star {
			links = append(links, link{from: arc.From, to: arc.To})
			continue
		}
		is := m.equals(v, arc.Value)
		switch last := len(links) - 1; {
		case m.Solver.IsFalse(is):
		case last < 0 || links[last].from != arc.From || links[last].to != arc.To:
			links = append(links, link{arc.From, arc.To, []lcg.Lit{is}})
		case links[last].values != nil:
			links[last].values = append(links[last].values, is)
		}
	}
	return links
}

// layer states the links that leave nodes, and returns the n nodes they reach.
func (m *Model) layer(v flat.Var, links []link, nodes []lcg.Lit, n int, final bool) []lcg.Lit {
	s := m.Solver
	degree := make([]int, len(nodes))
	for _, k := range links {
		degree[k.from]++
	}
	leaving, entering := make([][]lcg.Lit, len(nodes)), make([][]lcg.Lit, n)
	users := map[lcg.Lit][]lcg.Lit{}
	var stars []lcg.Lit
	// If the value alone picks the link, its literal can stand for that link.
	direct := len(nodes) == 1 && nodes[0] == lcg.True && exclusive(links)
	for _, k := range links {
		l := nodes[k.from]
		switch {
		case degree[k.from] == 1:
		case direct && len(k.values) == 1:
			l = k.values[0]
		default:
			l = s.NewLit()
			s.AddClause(l.Not(), nodes[k.from])
		}
		leaving[k.from], entering[k.to] = append(leaving[k.from], l), append(entering[k.to], l)
		if k.values == nil {
			stars = append(stars, l)
			continue
		}
		for _, is := range k.values {
			users[is] = append(users[is], l)
		}
		m.requireAmong(l, v, k.values)
	}
	for i, node := range nodes {
		s.AddClause(append(leaving[i], node.Not())...)
	}
	m.supportValues(v, users, stars)
	if final {
		return nil
	}
	next := make([]lcg.Lit, n)
	for i := range next {
		next[i] = m.anyOf(entering[i])
	}
	return next
}

// supportValues makes each value of a moderate domain need one of its links.
func (m *Model) supportValues(v flat.Var, users map[lcg.Lit][]lcg.Lit, stars []lcg.Lit) {
	if !m.small(v, int64(maxChannelled+2*len(users))) {
		return
	}
	star := m.anyOf(stars)
	for value := range m.Flat.Domains[v].All() {
		is := m.equals(v, value)
		m.Solver.AddClause(append(users[is], star, is.Not())...)
	}
}

// anyOf returns a literal that is true exactly when one of lits is.
func (m *Model) anyOf(lits []lcg.Lit) lcg.Lit {
	switch len(lits) {
	case 0:
		return lcg.False
	case 1:
		return lits[0]
	}
	some := m.Solver.NewLit()
	for _, l := range lits {
		m.Solver.AddClause(l.Not(), some)
	}
	m.Solver.AddClause(append(lits, some.Not())...)
	return some
}

// exclusive reports whether no value lies on two of the links.
func exclusive(links []link) bool {
	seen := map[lcg.Lit]bool{}
	for _, k := range links {
		for _, is := range k.values {
			if seen[is] {
				return false
			}
			seen[is] = true
		}
		if k.values == nil {
			return false
		}
	}
	return true
}
