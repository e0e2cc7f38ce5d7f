package picture

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/structure"
)

// OfGraph returns the picture of a model's constraint graph.
func OfGraph(m *csp.Model, g *structure.Graph) *Picture {
	p := &Picture{}
	for i, v := range m.Vars {
		p.Labels = append(p.Labels, []string{v.Name})
		for _, u := range g.Neighbours(int32(i)) {
			if int(u) > i {
				p.Edges = append(p.Edges, [2]int{i, int(u)})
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
