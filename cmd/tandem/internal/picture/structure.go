package picture

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/structure"
)

// OfGraph returns the picture of a model's constraint graph. A constraint on two
// variables is an edge, and a wider one is a node of its own, in place of a clique.
func OfGraph(m *csp.Model) *Picture {
	p := &Picture{}
	for _, v := range m.Vars {
		p.Labels = append(p.Labels, []string{v.Name})
	}
	drawn := map[[2]int]bool{}
	for _, c := range m.Constraints {
		switch scope := csp.Scope(c); {
		case len(scope) > 2:
			for _, v := range scope {
				p.Edges = append(p.Edges, [2]int{v.Index, len(p.Labels)})
			}
			p.Labels = append(p.Labels, []string{c.Kind()})
			p.Constraints++
		case len(scope) == 2:
			edge := [2]int{min(scope[0].Index, scope[1].Index), max(scope[0].Index, scope[1].Index)}
			if !drawn[edge] {
				p.Edges, drawn[edge] = append(p.Edges, edge), true
			}
		}
	}
	return p
}

// OfDecomposition returns the picture of a model's tree decomposition.
func OfDecomposition(m *csp.Model, d *structure.Decomposition) *Picture {
	p := &Picture{Tree: true, Labels: make([][]string, len(d.Bags))}
	for i, bag := range d.Bags {
		for _, v := range bag {
			p.Labels[i] = append(p.Labels[i], m.Vars[v].Name)
		}
		if parent := d.Parents[i]; parent >= 0 {
			p.Edges = append(p.Edges, [2]int{parent, i})
		}
	}
	return p
}
