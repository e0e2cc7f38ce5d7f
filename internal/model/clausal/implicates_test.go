package clausal

import (
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

func implicatesOf(rows [][]int64, domains []csp.Domain) *implicates {
	return newImplicates(csp.NewTable(len(domains), rows...), domains, NewDiagram(flat.Reduce(rows)), work.NewMeter(nil))
}

func TestImplicatesKeepJustTheSupportedValues(t *testing.T) {
	written := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		f, w := newFormula()
		var vars []Variable[int]
		var domains []csp.Domain
		for range 4 {
			x := variable(w, 1+random.IntN(tinyDomain))
			vars, domains = append(vars, x), append(domains, x.Domain)
		}
		rows := make([][]int64, 1+random.IntN(40))
		for i := range rows {
			for range vars {
				value := random.Int64N(tinyDomain) // which may lie outside the domain
				if seed%2 == 0 && random.IntN(8) == 0 {
					value = csp.Star
				}
				rows[i] = append(rows[i], value)
			}
		}
		implicates := implicatesOf(rows, domains)
		if implicates == nil {
			continue
		}
		written++
		w.obey(implicates, func(column int, value int64) int { return vars[column].Equals(value) })
		for range 10 {
			var removed []int
			for range random.IntN(5) {
				removed = append(removed, -vars[random.IntN(len(vars))].Equals(random.Int64N(tinyDomain)))
			}
			checkSupports(t, seed, f, vars, rows, removed)
		}
	}
	if written < 150 {
		t.Errorf("only %d tables were written as implicates", written)
	}
}

func TestImplicatesServeWhereTheyAreFew(t *testing.T) {
	const arity = 10
	bits := make([]csp.Domain, arity)
	for i := range bits {
		bits[i] = csp.Range(0, 1)
	}
	rowsWhere := func(holds func(ones int64) bool) (rows [][]int64) {
		for number := range int64(1 << arity) {
			var row []int64
			var ones int64
			for i := range arity {
				row, ones = append(row, number>>i&1), ones+number>>i&1
			}
			if holds(ones) {
				rows = append(rows, row)
			}
		}
		return rows
	}
	if p := implicatesOf(rowsWhere(func(ones int64) bool { return ones >= 2 }), bits); p == nil || p.size() != arity {
		t.Errorf("at least two ones: got %v, want one clause without each variable", p)
	}
	if p := implicatesOf(rowsWhere(func(ones int64) bool { return ones%2 == 0 }), bits); p != nil {
		t.Errorf("parity took %d implicates in the place of its small diagram", p.size())
	}
}
