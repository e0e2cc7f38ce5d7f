package presolve

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// maxInterchanged is the largest domain in which interchangeable values are sought.
const maxInterchanged = 4096

// breakSymmetry finds values that are mere labels, such as colours or equal bins: a group
// of variables is only ever compared among itself, and no constraint tells the values
// apart. Any solution can then be relabelled so that the values first appear in order,
// which leaves the k-th variable the first k of them (Van Hentenryck et al., "Tractable
// symmetry breaking for CSPs with interchangeable values", 2003).
//
// Only domains change. A constraint on the order of all variables would prune more, but
// would stand in the way of local search and of neighbourhoods.
func (p *presolver) breakSymmetry() {
	m := p.options.Source
	if m == nil {
		return
	}
	l := newLabels(p, m)
	for _, c := range m.Constraints {
		if l.unbarred == 0 || p.stopped() {
			return
		}
		l.constraint(c)
	}
	l.objective(m.Objective)
	groups := newLists(len(m.Vars), func(put func(leader, member int32)) {
		for i := range m.Vars {
			put(l.find(int32(i)), int32(i))
		}
	})
	for leader := range int32(len(m.Vars)) {
		group := groups.of(leader)
		if len(group) > 1 && !p.stopped() && l.isFree(group) {
			l.breakIn(group)
		}
	}
}

// labels holds what the model says about the variables as read, by their Index.
type labels struct {
	*presolver
	source *csp.Model
	leader []int32
	// barred marks the variables whose values count as numbers.
	barred   []bool
	unbarred int
	// distinctions holds, for a variable, sets of values that differ from all the others.
	distinctions [][]csp.Domain
	// inMaximum marks the variables whose greatest value is to be minimised.
	inMaximum []bool
	// cliques holds for a flat variable the largest AllDifferent on it, and mentioned its
	// count. They are filled on demand.
	cliques   []clique
	mentioned []int32
}

type clique struct{ size, constraint int }

func newLabels(p *presolver, m *csp.Model) *labels {
	n := len(m.Vars)
	l := &labels{
		presolver: p, source: m, leader: make([]int32, n), barred: make([]bool, n), unbarred: n,
		distinctions: make([][]csp.Domain, n), inMaximum: make([]bool, n),
	}
	for i, v := range m.Vars {
		l.leader[i] = int32(i)
		if v.Domain.Size() > maxInterchanged {
			l.term(v)
		}
	}
	return l
}

func (l *labels) find(i int32) int32 {
	for l.leader[i] != i {
		l.leader[i] = l.leader[l.leader[i]]
		i = l.leader[i]
	}
	return i
}

// term takes an expression whose value counts as a number.
func (l *labels) term(e csp.Expr) {
	l.charge(workPerVisit)
	switch e := e.(type) {
	case *csp.Var:
		if !l.barred[e.Index] {
			l.barred[e.Index] = true
			l.unbarred--
		}
	case *csp.Call:
		if e.Op == csp.Eq || e.Op == csp.Ne {
			l.compared(e.Args)
		} else {
			l.terms(e.Args)
		}
	}
}

func (l *labels) terms(list []csp.Expr) {
	for _, e := range list {
		l.term(e)
	}
}

// compared takes terms of which it matters only which are equal, and which lie in
// each of the sets.
func (l *labels) compared(list []csp.Expr, sets ...csp.Domain) {
	l.charge(workPerVisit * len(list))
	first := int32(-1)
	for _, e := range list {
		switch e := e.(type) {
		case *csp.Call:
			l.terms(list)
			return
		case csp.Int:
			sets = append(sets, csp.Range(int64(e), int64(e)))
		case *csp.Var:
			if first < 0 {
				first = int32(e.Index)
			}
			l.leader[l.find(int32(e.Index))] = l.find(first)
		}
	}
	if first >= 0 && !l.barred[first] {
		l.distinctions[first] = append(l.distinctions[first], sets...)
	}
}

func (l *labels) constraint(c csp.Constraint) {
	// Partial: any other use of a variable tells its values apart.
	switch c := c.(type) {
	case *csp.Intension:
		l.term(c.Expr)
		return
	case *csp.AllDifferent:
		l.compared(c.List, c.Except)
		return
	case *csp.AllDifferentMatrix:
		l.compared(slices.Concat(c.Rows...), c.Except)
		return
	case *csp.NValues:
		l.compared(c.List, c.Except)
		l.term(c.Condition.Operand)
		return
	case *csp.Cardinality:
		if sets, ok := equallyCounted(c); ok {
			l.compared(c.List, sets...)
			return
		}
	case *csp.BinPacking:
		if c.Limits == nil && c.Loads == nil {
			l.compared(c.List)
			l.term(c.Condition.Operand)
			return
		}
	}
	l.charge(2 * workPerRewrite)
	csp.Map(c, func(e csp.Expr) csp.Expr {
		l.term(e)
		return e
	})
}

// equallyCounted groups the values that must occur equally often, if all is constant.
func equallyCounted(c *csp.Cardinality) (sets []csp.Domain, ok bool) {
	var groups [][]int64
	position := map[string]int{}
	for j, e := range c.Values {
		value, constant := e.(csp.Int)
		occurs := c.Occurs[j]
		limit, limited := occurs.Operand.(csp.Int)
		if !constant || !limited && occurs.Operand != nil {
			return nil, false
		}
		key := string(flat.Key{byte(occurs.Op)}.With(int64(limit)).WithDomain(occurs.Set))
		if _, known := position[key]; !known {
			position[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[position[key]] = append(groups[position[key]], int64(value))
	}
	for _, values := range groups {
		sets = append(sets, csp.Values(values...))
	}
	return sets, true
}

func (l *labels) objective(o *csp.Objective) {
	switch {
	case o == nil:
	case o.Coeffs == nil && o.Aggregate == csp.NValuesOf:
		l.compared(o.List)
	case o.Coeffs == nil && o.Aggregate == csp.MaximumOf && !o.Maximize:
		for _, e := range o.List {
			if v, ok := e.(*csp.Var); ok {
				l.inMaximum[v.Index] = true
			} else {
				l.term(e)
			}
		}
	default:
		l.terms(o.List)
		l.terms(o.Coeffs)
	}
}

// isFree reports whether a group may be relabelled. That leaves it the lowest of the
// values, so a maximum over the whole group cannot rise.
func (l *labels) isFree(group []int32) bool {
	return !slices.ContainsFunc(group, func(i int32) bool { return l.barred[i] || l.inMaximum[i] != l.inMaximum[group[0]] })
}

// classes returns the sets of values, each in order, that nothing in a group tells apart.
func (l *labels) classes(group []int32) [][]int64 {
	var sets []csp.Domain
	var all []csp.Interval
	seen := map[string]bool{}
	for _, i := range group {
		d := l.source.Vars[i].Domain
		all = append(all, d...)
		for _, set := range append(l.distinctions[i], d) {
			l.charge(workPerRewrite)
			if key := string(flat.Key{}.WithDomain(set)); !seen[key] {
				seen[key], sets = true, append(sets, set)
			}
		}
	}
	values := csp.Union(all...)
	if values.Size() > maxInterchanged {
		return nil
	}
	classes := []csp.Domain{values}
	for _, set := range sets {
		l.charge(workPerRewrite * len(classes))
		var refined []csp.Domain
		for _, class := range classes {
			refined = append(refined, class.Intersect(set), class.Without(set))
		}
		classes = slices.DeleteFunc(refined, func(class csp.Domain) bool { return class.Size() < 2 })
		if l.stopped() {
			return nil
		}
	}
	var listed [][]int64
	for _, class := range classes {
		listed = append(listed, slices.Collect(class.All()))
	}
	return listed
}

func (l *labels) breakIn(group []int32) {
	classes := l.classes(group)
	if len(classes) == 0 {
		return
	}
	group = l.mostConstrainedFirst(group)
	for _, class := range classes {
		allowed := 1
		l.charge(workPerOccurrence * len(group))
		for _, i := range group {
			if v := l.model.Declared[i]; allowed < len(class) && l.source.Vars[i].Domain.Contains(class[0]) {
				l.charge(workPerOccurrence * len(class))
				l.narrow(v, l.Domains[v].Without(csp.Values(class[allowed:]...)))
				allowed++
			}
		}
	}
}

// mostConstrainedFirst starts with the largest AllDifferent, which propagation then fixes.
func (l *labels) mostConstrainedFirst(group []int32) []int32 {
	if l.cliques == nil {
		l.cliques, l.mentioned = make([]clique, len(l.Domains)), l.mentions()
		for i, c := range l.constraints {
			c, ok := c.(*flat.AllDifferent)
			for k := 0; ok && k < len(c.Vars); k++ {
				if best := &l.cliques[c.Vars[k]]; len(c.Vars) > best.size {
					*best = clique{len(c.Vars), i}
				}
			}
		}
	}
	l.charge(workPerRewrite * len(group))
	return slices.SortedStableFunc(slices.Values(group), func(i, j int32) int {
		x, y := l.model.Declared[i], l.model.Declared[j]
		a, b := l.cliques[x], l.cliques[y]
		return cmp.Or(b.size-a.size, a.constraint-b.constraint, int(l.mentioned[y]-l.mentioned[x]))
	})
}
