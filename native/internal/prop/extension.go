package prop

import (
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

const (
	// matrixSpan is the widest domain that a binary table's bit matrices can have.
	matrixSpan = 1024
	// A table of conflicts that forbids one assignment in denseConflicts is turned
	// into its supports, however many those are.
	denseConflicts = 16
)

// tableKey names a table over variables with certain bounds.
type tableKey struct {
	tuples    *csp.Table
	bounds    string
	conflicts bool
}

// tableCache lets the constraints of a group share what is derived from their table.
type tableCache struct {
	relations    map[tableKey]*[2]relation
	complements  map[tableKey]*csp.Table
	smallColumns map[tableKey][]smallColumn
	indexes      map[*csp.Table]*tableIndex
	// arcs holds the binary tables by variable, and arcsFrom finds them.
	arcs     []*arcs
	arcsFrom map[arcSource]*arcs
	// words counts the memory of the matrices and indexes.
	words int
}

func cached[K comparable, V any](cache *map[K]V, key K, build func() V) V {
	value, ok := (*cache)[key]
	if !ok {
		value = build()
		if *cache == nil {
			*cache = map[K]V{}
		}
		(*cache)[key] = value
	}
	return value
}

func (p *poster) tableKey(c *flat.Table) tableKey {
	var bounds []byte
	for _, v := range c.Vars {
		bounds = binary.AppendVarint(binary.AppendVarint(bounds, p.s.Min(v)), p.s.Max(v))
	}
	return tableKey{c.Tuples, string(bounds), c.Conflicts}
}

func (p *poster) table(c *flat.Table) {
	space, widest := 1.0, int64(0)
	for _, v := range c.Vars {
		space, widest = space*float64(p.s.Span(v)), max(widest, p.s.Span(v))
	}
	asMatrix := len(c.Vars) == 2 && widest <= int64(p.limit(params.NativeMatrixSpan))
	asSupports := space <= float64(max(p.limit(params.NativeComplementSize), denseConflicts*c.Tuples.Len()))
	switch {
	case asMatrix && (widest <= 64 || p.tables.words < p.limit(params.NativeTableWords)):
		p.binaryTable(c)
	case !c.Conflicts:
		p.supportTable(c.Vars, c.Tuples)
	case asSupports && !slices.Contains(c.Tuples.Cells, csp.Star) && p.fits(16*len(c.Vars)*int(space)):
		p.supportTable(c.Vars, cached(&p.tables.complements, p.tableKey(c), func() *csp.Table { return p.complement(c, int(space)) }))
	default:
		p.conflictClauses(c)
	}
}

func (p *poster) supportTable(vars []Var, tuples *csp.Table) {
	wide := func(v Var) bool { return p.s.Span(v) > 64 }
	if tuples.Len() <= p.limit(params.NativeSmallTable) && !slices.ContainsFunc(vars, wide) {
		p.smallTable(&flat.Table{Vars: vars, Tuples: tuples})
		return
	}
	index := cached(&p.tables.indexes, tuples, func() *tableIndex { return p.indexTable(tuples) })
	if index.dense {
		p.add(newCompactTable(vars, index), store.Moderate|store.Idempotent, store.AnyChange, vars)
	} else {
		p.add(newReducedTable(vars, index), store.Costly|store.Idempotent, store.AnyChange, vars)
	}
	p.s.Charge(index.tuples/8 + 10*index.values)
}

func (p *poster) conflictClauses(c *flat.Table) {
	for i := range c.Tuples.Len() {
		p.lits = p.lits[:0]
		for j, value := range c.Tuples.Tuple(i) {
			if value != csp.Star {
				p.lits = append(p.lits, p.is(c.Vars[j], value).Not())
			}
		}
		p.clause(p.lits...)
	}
}

// complement lists the assignments within the bounds that no tuple forbids.
func (p *poster) complement(c *flat.Table, space int) *csp.Table {
	s, forbidden := p.s, newBitset(space)
	for i := range c.Tuples.Len() {
		s.Charge(5 * len(c.Vars))
		rank, inside := int64(0), true
		for j, v := range slices.Backward(c.Vars) {
			value := c.Tuples.Tuple(i)[j]
			inside = inside && s.Min(v) <= value && value <= s.Max(v)
			rank = rank*s.Span(v) + value - s.Min(v)
		}
		if inside {
			forbidden.add(int(rank))
		}
	}
	allowed := &csp.Table{Arity: len(c.Vars)}
	for rank := range space {
		s.Charge(15 * len(c.Vars))
		for j, rest := 0, int64(rank); j < len(c.Vars) && !forbidden.has(rank); j++ {
			v := c.Vars[j]
			allowed.Cells = append(allowed.Cells, s.Min(v)+rest%s.Span(v))
			rest /= s.Span(v)
		}
	}
	return allowed
}
