package clausal

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Supports is a table of supports, prepared for all the constraints that share it.
type Supports struct {
	tuples  *csp.Table
	diagram *Diagram
	// implicates is by the domains of the columns, and holds nil where the diagram is better.
	implicates map[string]*implicates
}

// NewSupports takes a table and the layers of its diagram, whose arcs it reorders. The
// layers may leave out tuples that lie outside the domains.
func NewSupports(tuples *csp.Table, layers []flat.Layer) *Supports {
	return &Supports{tuples, NewDiagram(layers), map[string]*implicates{}}
}

// Allow requires the columns to match a tuple: by prime implicates where they are few,
// and otherwise by the diagram. It first tells reserve about how many clauses that takes.
func (w *Writer[L]) Allow(s *Supports, column func(int) Variable[L], meter *work.Meter, reserve func(clauses int64)) {
	columns, domains := make([]Variable[L], s.tuples.Arity), make([]csp.Domain, s.tuples.Arity)
	for i := range columns {
		columns[i] = column(i)
		domains[i] = columns[i].Domain
	}
	if p := s.implicatesOn(domains, meter); p != nil {
		reserve(p.size())
		w.obey(p, func(i int, value int64) L { return columns[i].Equals(value) })
		return
	}
	reserve(s.diagram.Size)
	w.Follow(s.diagram, func(i int) Variable[L] { return columns[i] })
}

// implicatesOn returns nil unless they are the better encoding.
func (s *Supports) implicatesOn(domains []csp.Domain, meter *work.Meter) *implicates {
	if !areTiny(domains) {
		return nil
	}
	var key flat.Key
	for _, d := range domains {
		key = key.WithDomain(d)
	}
	p, known := s.implicates[string(key)]
	if !known {
		p = newImplicates(s.tuples, domains, s.diagram, meter)
		s.implicates[string(key)] = p
	}
	return p
}
