package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// countRow says that at least, or at most, so many of some literals hold.
type countRow struct {
	constraint int
	lits       []int32
	count      int
}

// transport sends true literals from the rows that demand them to those that limit them.
type transport struct {
	*presolver
	numbers         *numbering
	bound           map[flat.Var]flat.Lit
	demands, limits []countRow

	// demandOf and limitOf hold the one row of each kind that a literal counts for, or -1.
	demandOf, limitOf []int32
	chosen            []bool
	load              []int
	// visited holds, for each demand and then each limit, the last search that reached it.
	visited []int32
	search  int32
}

// refutePigeonholes refutes a model whose rows demand more true literals than other rows have
// room for, which takes clause learning exponential time (Haken, "The intractability of
// resolution", 1985). It picks demands that share no literal, and puts each literal under
// one limit. Any solution is then a flow that meets all demands, so there is none if
// augmenting paths find no such flow.
func (p *presolver) refutePigeonholes() {
	t := &transport{presolver: p, numbers: p.newNumbering(), bound: map[flat.Var]flat.Lit{}}
	if !t.gather() {
		return
	}
	t.assign()
	for i, row := range t.demands {
		for range row.count {
			t.search++
			if p.stopped() {
				return
			}
			if !t.augment(int32(i)) {
				p.refute()
				return
			}
		}
	}
}

// gather reports whether there are limits enough to be worth a flow.
func (t *transport) gather() bool {
	for _, c := range t.constraints {
		if c, ok := c.(*flat.Bind); ok && t.open(c.Lit) {
			t.charge(workPerLookup)
			t.bound[c.Bool] = c.Lit
		}
	}
	for i, c := range t.constraints {
		if c, ok := c.(*flat.Linear); ok && !t.stopped() {
			t.addSum(i, c)
		}
	}
	if len(t.limits) < 2 {
		return false
	}
	closed := func(l flat.Lit) bool { return !t.open(l) }
	for i, c := range t.constraints {
		if c, ok := c.(*flat.Clause); ok && len(c.Lits) > 2 && !t.stopped() && !slices.ContainsFunc(c.Lits, closed) {
			t.demands = append(t.demands, countRow{i, t.numbered(c.Lits), 1})
		}
	}
	return true
}

func (t *transport) numbered(lits []flat.Lit) []int32 {
	t.charge(workPerRewrite + workPerLookup*len(lits))
	numbers := make([]int32, len(lits))
	for i, l := range lits {
		named, isBound := t.bound[l.Var]
		switch {
		case !isBound:
			named = l
		case !l.Rel.Holds(1, l.Value):
			named = named.Not()
		}
		numbers[i] = t.numbers.number(named)
	}
	return numbers
}

// addSum reads a sum as a count of literals or of their negations, whichever are fewer.
func (t *transport) addSum(i int, c *flat.Linear) {
	lits, count, ok := t.asCount(c, nil)
	if !ok || count < 0 || count > int64(len(lits)) {
		return
	}
	row := countRow{i, t.numbered(lits), int(count)}
	negated := 2*row.count > len(lits)
	if negated {
		row.count = len(lits) - row.count
		for k := range row.lits {
			row.lits[k] ^= 1
		}
	}
	if negated || c.Rel == flat.Eq {
		t.demands = append(t.demands, row)
	}
	if !negated || c.Rel == flat.Eq {
		t.limits = append(t.limits, row)
	}
}

// assign keeps the demands that share no literal with an earlier one, and puts each of
// their literals under the longest limit that another constraint sets.
func (t *transport) assign() {
	none := slices.Repeat([]int32{-1}, t.numbers.count())
	t.demandOf, t.limitOf, t.chosen = none, slices.Clone(none), make([]bool, len(none))
	kept := t.demands[:0]
	for _, row := range t.demands {
		t.charge(workPerLookup * len(row.lits))
		repeats := len(slices.Compact(slices.Sorted(slices.Values(row.lits)))) < len(row.lits)
		if repeats || slices.ContainsFunc(row.lits, func(l int32) bool { return t.demandOf[l] >= 0 }) {
			continue
		}
		for _, l := range row.lits {
			t.demandOf[l] = int32(len(kept))
		}
		kept = append(kept, row)
	}
	t.demands = kept
	for i, row := range t.limits {
		t.charge(workPerOccurrence * len(row.lits))
		for _, l := range row.lits {
			demand, limit := t.demandOf[l], t.limitOf[l]
			if demand >= 0 && kept[demand].constraint != row.constraint && (limit < 0 || len(t.limits[limit].lits) < len(row.lits)) {
				t.limitOf[l] = int32(i)
			}
		}
	}
	t.load, t.visited = make([]int, len(t.limits)), make([]int32, len(kept)+len(t.limits))
}

// visit reports whether the current search reaches a node for the first time.
func (t *transport) visit(node int32) bool {
	first := t.visited[node] != t.search
	t.visited[node] = t.search
	return first
}

// augment chooses one more literal of a demand, if need be by making another demand
// give up its place under a limit.
func (t *transport) augment(demand int32) bool {
	if !t.visit(demand) {
		return false
	}
	lits := t.demands[demand].lits
	t.charge(workPerOccurrence * len(lits))
	for _, l := range lits {
		if limit := t.limitOf[l]; !t.chosen[l] && (limit < 0 || t.load[limit] < t.limits[limit].count) {
			t.chosen[l] = true
			if limit >= 0 {
				t.load[limit]++
			}
			return true
		}
	}
	for _, l := range lits {
		if !t.chosen[l] && t.makeRoom(t.limitOf[l]) {
			t.chosen[l] = true
			return true
		}
	}
	return false
}

// makeRoom frees a place under a full limit, which the caller takes.
func (t *transport) makeRoom(limit int32) bool {
	if !t.visit(int32(len(t.demands)) + limit) {
		return false
	}
	t.charge(workPerOccurrence * len(t.limits[limit].lits))
	for _, l := range t.limits[limit].lits {
		if t.chosen[l] && t.limitOf[l] == limit && t.augment(t.demandOf[l]) {
			t.chosen[l] = false
			return true
		}
	}
	return false
}
