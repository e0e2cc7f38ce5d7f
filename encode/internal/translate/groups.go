package translate

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// groups records sets of literals of which at most one holds. The terms that a
// sum has on one such set become a single term with a far smaller range.
type groups struct {
	of         map[lit]int
	ofVariable map[*variable]int
	count      int
	merged     map[string]term
}

func (g *groups) next() int {
	if g.count == 0 {
		g.of, g.ofVariable, g.merged = map[lit]int{}, map[*variable]int{}, map[string]term{}
	}
	g.count++
	return g.count
}

func (g *groups) add(lits []lit) {
	id := g.next()
	for _, l := range lits {
		if g.of[l] == 0 {
			g.of[l] = id
		}
	}
}

func (g *groups) addEquality(v *variable, l lit) {
	if g.ofVariable[v] == 0 {
		id := g.next()
		g.ofVariable[v] = id
	}
	if l.Var() != logic.True.Var() {
		g.of[l] = g.ofVariable[v]
	}
}

// isChoice recognises a sum that allows at most one of its 0/1 terms.
func (t *Translation) isChoice(c flat.Constraint) bool {
	l, ok := c.(*flat.Linear)
	return ok && l.If == flat.True && l.Rel != flat.Ne && len(l.Terms) > 2 && newSum(t.weighted(l.Terms), l.RHS).isAtMostOne()
}

// member is a two-valued term, which grows by weight when the literal holds.
type member struct {
	term
	holds  lit
	weight int64
}

// grouped merges the terms that exclude each other. It takes over the slice.
func (t *Translation) grouped(terms []term) []term {
	if t.groups.count == 0 || len(terms) < 4 || t.Style != Auto || newSum(slices.Clone(terms), 0).isUnweighted() {
		return terms
	}
	members := map[int][]member{}
	kept := terms[:0]
	for _, x := range terms {
		var low lit
		if x.size == 2 {
			low = x.atMost.get(0)
		}
		if id := t.groups.of[-low]; id != 0 {
			members[id] = append(members[id], member{x, -low, x.scale * x.top()})
		} else if id := t.groups.of[low]; id != 0 {
			members[id] = append(members[id], member{x, low, -x.scale * x.top()})
		} else {
			kept = append(kept, x)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(members)) {
		kept = append(kept, t.merged(members[id]))
	}
	return kept
}

// isUnweighted recognises a count, whose own encodings are better left alone.
func (s sum) isUnweighted() bool {
	return len(s.terms) == 0 || s.twoValued() && s.terms[0].span() == s.terms[len(s.terms)-1].span()
}

func (t *Translation) merged(members []member) term {
	if len(members) == 1 {
		return members[0].term
	}
	var base int64
	var key []byte
	weights := map[lit]int64{}
	for _, m := range members {
		base += m.min()
		if m.weight < 0 {
			base -= m.weight
		}
		weights[m.holds] += m.weight
		key = binary.AppendVarint(binary.AppendVarint(key, int64(m.holds)), m.weight)
	}
	x, known := t.groups.merged[string(key)]
	if !known {
		x = t.chosenWeight(weights)
		t.groups.merged[string(key)] = x
	}
	return x.plus(base)
}

// chosenWeight returns the weight of the literal that holds, or 0 if none does.
func (t *Translation) chosenWeight(weights map[lit]int64) term {
	x := t.newInteger(csp.Values(append(slices.Collect(maps.Values(weights)), 0)...))
	reasons := map[int64][]lit{}
	some := []lit{t.equals(x, 0)}
	for _, l := range slices.Sorted(maps.Keys(weights)) {
		if weight := weights[l]; weight != 0 {
			t.Add(-l, t.equals(x, weight))
			reasons[weight], some = append(reasons[weight], l), append(some, l)
		}
	}
	t.Add(some...)
	for rank, weight := range x.values() {
		if weight != 0 {
			t.Add(append(reasons[weight], -t.rankIs(x.variable, rank))...)
		}
	}
	return x
}
