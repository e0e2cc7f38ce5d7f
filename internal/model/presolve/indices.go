package presolve

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// tuplesPerItem keeps the table of an index in proportion to the list that it indexes.
const tuplesPerItem = 4

// tabulateIndices turns into a table each equation that computes the index of an element
// from several variables, as in a[100*i + 10*j + k]. On bounds alone, a cell that is ruled
// out would say nothing about i, j and k, and a fixed k nothing about the cells.
func (p *presolver) tabulateIndices() {
	items := map[flat.Var]int64{}
	for _, c := range p.constraints {
		if c, ok := c.(*flat.Element); ok {
			items[c.Index] = max(items[c.Index], int64(len(c.List)))
		}
	}
	if len(items) == 0 {
		return
	}
	shared := map[string]*csp.Table{}
	for i, c := range p.constraints {
		sum, ok := c.(*flat.Linear)
		if !ok || sum.Rel != flat.Eq || sum.If != flat.True || len(sum.Terms) < 3 || p.stopped() {
			continue
		}
		terms := p.withIndexLast(sum.Terms, items)
		if terms == nil {
			continue
		}
		table, key := &flat.Table{}, flat.Key{}.With(sum.RHS)
		for _, t := range terms {
			table.Vars, key = append(table.Vars, t.Var), key.With(t.Coeff).WithDomain(p.Domains[t.Var])
		}
		if shared[string(key)] == nil {
			shared[string(key)] = p.solutionsOf(terms, sum.RHS)
		}
		table.Tuples = shared[string(key)]
		p.replace(i, p.table(table))
		p.readers = nil
	}
}

// withIndexLast reorders the terms, if one is an index and the others have few assignments.
func (p *presolver) withIndexLast(terms []flat.Term, items map[flat.Var]int64) []flat.Term {
	p.charge(workPerLookup * len(terms))
	longest := 0
	for k, t := range terms {
		if items[t.Var] > items[terms[longest].Var] {
			longest = k
		}
	}
	var ordered []flat.Term
	room := tuplesPerItem * items[terms[longest].Var]
	for k, t := range terms {
		if k == longest {
			continue
		}
		if room /= p.Domains[t.Var].Size(); room == 0 {
			return nil
		}
		ordered = append(ordered, t)
	}
	return append(ordered, terms[longest])
}

// solutionsOf lists those of an equation, by trying all values for all terms but the last.
func (p *presolver) solutionsOf(terms []flat.Term, total int64) *csp.Table {
	table, row := &csp.Table{Arity: len(terms)}, make([]int64, len(terms))
	var assign func(k int, rest int64)
	assign = func(k int, rest int64) {
		t := terms[k]
		if k < len(terms)-1 {
			for row[k] = range p.Domains[t.Var].All() {
				assign(k+1, rest-t.Coeff*row[k])
			}
			return
		}
		p.charge(workPerOccurrence * len(terms))
		if row[k] = rest / t.Coeff; rest%t.Coeff == 0 && p.Domains[t.Var].Contains(row[k]) {
			table.Cells = append(table.Cells, row...)
		}
	}
	assign(0, total)
	return table
}
