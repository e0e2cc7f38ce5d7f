package xcsp

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// flow returns a sum for each node, whose outflow less its inflow is its balance,
// and one for the cost. Nodes count from the least that an arc names.
func (r *reader) flow(n *node) (sums []csp.Constraint) {
	list, balance := r.list(r.need(n, "list")), r.list(r.need(n, "balance"))
	arcs := shared(r, r.need(n, "arcs"), func(s *scanner) *csp.Table { return s.table(2) })
	if arcs.Len() != len(list) || len(list) == 0 {
		r.fail("a flow has %d arcs for a list of %d", arcs.Len(), len(list))
	}
	first, last := slices.Min(arcs.Cells), slices.Max(arcs.Cells)
	if first == csp.Star || last-first+1 != int64(len(balance)) {
		r.fail("the arcs of a flow do not span the %d nodes that have a balance", len(balance))
	}
	nodes := make([]csp.Sum, len(balance))
	for i, end := range arcs.Cells {
		node := &nodes[end-first]
		node.List, node.Coeffs = append(node.List, list[i/2]), append(node.Coeffs, csp.Int(1-2*(i%2)))
	}
	for i := range nodes {
		nodes[i].Condition = csp.Condition{Op: csp.Eq, Operand: balance[i]}
		sums = append(sums, &nodes[i])
	}
	if weights := n.child("weights"); weights != nil {
		sums = append(sums, &csp.Sum{List: list, Coeffs: r.list(weights), Condition: r.condition(r.need(n, "condition"))})
	}
	return sums
}
