package tractable

import "github.com/tandem-csp/tandem/dimacs"

// hasOneHead reports whether a clause has at most one distinct literal of the given sign.
func hasOneHead(clause []dimacs.Lit, sign dimacs.Lit) bool {
	var head dimacs.Lit
	for _, l := range clause {
		if l*sign > 0 {
			if head != 0 && head != l {
				return false
			}
			head = l
		}
	}
	return true
}

// solveHorn returns the least model, or nil, by unit propagation with a counter
// for each clause (Dowling and Gallier, 1984). A sign of -1 solves dual Horn.
func solveHorn(f *dimacs.CNF, sign dimacs.Lit) dimacs.Model {
	heads := make([]int32, f.Len())   // 0 for a clause without one
	waiting := make([]int32, f.Len()) // premises not yet derived
	var ready []int32
	for i, clause := range f.Clauses() {
		for _, l := range clause {
			if l*sign > 0 {
				heads[i] = int32(l.Var())
			} else {
				waiting[i]++
			}
		}
		if waiting[i] == 0 {
			ready = append(ready, heads[i])
		}
	}
	uses := premises(f, sign)
	derived := make([]bool, f.Vars+1)
	for next := 0; next < len(ready); next++ {
		v := ready[next]
		if v == 0 {
			return nil
		}
		if derived[v] {
			continue
		}
		derived[v] = true
		for _, i := range uses.of(v) {
			waiting[i]--
			if waiting[i] == 0 {
				ready = append(ready, heads[i])
			}
		}
	}
	return dimacs.NewModel(f.Vars, func(l dimacs.Lit) bool { return derived[l] == (sign > 0) })
}

// premises lists for each variable the clauses that wait for it.
func premises(f *dimacs.CNF, sign dimacs.Lit) lists {
	return newLists(f.Vars+1, func(yield func(int32, int32) bool) {
		for i, clause := range f.Clauses() {
			for _, l := range clause {
				if l*sign < 0 && !yield(int32(l.Var()), int32(i)) {
					return
				}
			}
		}
	})
}
