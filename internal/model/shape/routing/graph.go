package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Stops returns the stops of an assignment in the order in which they are driven, and then those
// that are left out. Each is the variables that say where the route goes from there: a successor,
// the arcs that leave it, or its slot. Some of those may be nil. The assignment need not be a solution.
func (r *Routes) Stops(values []int64) (stops [][]*csp.Var) {
	for _, t := range r.tracks {
		if row, ok := t.(*row); ok {
			stops = slices.AppendSeq(stops, slices.Chunk(row.slots, 1))
			continue
		}
		listed := make([]bool, t.nodes())
		paths := t.read(values, func(node int) bool { return r.visitAt[node] >= 0 })
		for _, node := range append(slices.Concat(paths...), positions(t.nodes())...) {
			if !listed[node] {
				listed[node], stops = true, append(stops, t.(network).exits(node))
			}
		}
	}
	return stops
}

// network is a track in which a value of a variable stands for each leg.
type network interface {
	// exits returns the variables of the legs from a node, of which some may be nil.
	exits(node int) []*csp.Var
	// literal returns the variable of a leg, or nil, and the value at which the leg is driven.
	literal(from, to int) (*csp.Var, int64)
}

func (s *successors) exits(node int) []*csp.Var { return plainVars(s.next[node : node+1]) }
func (a *arcs) exits(node int) []*csp.Var       { return a.rows[node] }

func (s *successors) literal(from, to int) (*csp.Var, int64) {
	v, _ := s.next[from].(*csp.Var)
	return v, s.start + int64(to)
}

func (a *arcs) literal(from, to int) (*csp.Var, int64) { return a.rows[from][to], 1 }

// Leg returns the variable of the leg between two visits, or nil, and the value at which the leg
// is driven. It is for routes that have [Routes.Labels].
func (r *Routes) Leg(from, to int) (*csp.Var, int64) {
	return r.tracks[0].(network).literal(r.nodes[from], r.nodes[to])
}

// Labels returns, for each load or clock, its variable at each visit, or nil. It returns none
// unless all vehicles share one set of successors or of arcs.
func (r *Routes) Labels() (labels [][]*csp.Var) {
	if _, ok := r.tracks[0].(network); !ok || len(r.tracks) > 1 {
		return nil
	}
	for _, l := range r.lanes[0].clocks {
		vars := make([]*csp.Var, r.Visits)
		for visit, node := range r.nodes {
			vars[visit] = r.probe.Declared(l.byNode[node])
		}
		labels = append(labels, vars)
	}
	return labels
}
