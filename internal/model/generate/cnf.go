package generate

import "github.com/tandem-csp/tandem/dimacs"

// CNF returns a formula near the border of satisfiability. A small one has at
// most 11 variables; a large one needs hundreds of conflicts. Besides random
// clauses they hold what simplifiers look for: gates, equivalences, parities,
// repeated literals and tautologies.
func CNF(seed uint64, large bool) *dimacs.CNF {
	d := newDice(seed)
	vars := d.between(1, 11)
	if large {
		vars = d.between(40, 130)
	}
	f := &dimacs.CNF{Vars: vars}
	literal := func() dimacs.Lit { return dimacs.Lit(d.between(1, vars) * pick(d, 1, -1)) }
	structure := pick(d, 0, 0, 5, 20)
	// Each addition spends about its share of what would leave no solution.
	for budget := vars * d.between(36, 48); budget > 0; {
		x, y, z := literal(), literal(), literal()
		switch {
		case !d.chance(structure):
			f.Add(x, y, z)
			budget -= 10
		case d.chance(30):
			f.Add(-x, y)
			f.Add(-x, z)
			f.Add(x, -y, -z)
			budget -= 45
		case d.chance(25):
			f.Add(x, y, z)
			f.Add(x, -y, -z)
			f.Add(-x, y, -z)
			f.Add(-x, -y, z)
			budget -= 45
		case d.chance(25): //nolint:gocritic // a new throw of the dice
			f.Add(x, -y)
			f.Add(-x, y)
			budget -= 45
		case !large && d.chance(2):
			f.Add()
		default:
			f.Add(repeat(d.between(1, 7), literal)...)
			budget -= 12
		}
	}
	return f
}
