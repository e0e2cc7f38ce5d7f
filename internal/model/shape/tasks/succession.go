package tasks

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// A machine may be spelled as a circuit through its tasks and one node for its beginning, where
// each task holds up its successor. That is read as if each held up all later ones, and the
// successors then follow from the order of the times.

// A circuit is read so if it has from fewestNodes to mostNodes. Each pair of nodes becomes a fact.
const fewestNodes, mostNodes = 4, 200

// succession is such a circuit. Times holds nil for the beginning.
type succession struct {
	successors, times []*csp.Var
	first             int64
}

// markSuccessors returns the facts that are circuits in which any node may follow any other.
func (r *reader) markSuccessors() (circuits []int) {
	for i, f := range r.facts {
		c, ok := f.source.(*csp.Circuit)
		if !ok || len(c.List) < fewestNodes || len(c.List) > mostNodes || !slices.Equal(csp.Terms(f.named...), c.List) {
			continue
		}
		for node, v := range f.named {
			others := csp.Range(c.Start, c.Start+int64(len(c.List))-1).Without(csp.Values(c.Start + int64(node)))
			ok = ok && len(others.Without(r.domains[v.Index])) == 0 && !r.isSuccessor[v.Index]
		}
		if !ok {
			continue
		}
		for _, v := range f.named {
			r.isSuccessor[v.Index] = true
		}
		circuits = append(circuits, i)
	}
	return circuits
}

// followsSuccessor reports whether an expression is the item of a list that a successor selects.
func (r *reader) followsSuccessor(e csp.Expr) bool {
	call := callOf(e, pick)
	return call != nil && slices.ContainsFunc(appendVars(nil, call.Args[0]), func(v *csp.Var) bool { return r.isSuccessor[v.Index] })
}

func (r *reader) readSuccessions(circuits []int) {
	if len(circuits) == 0 {
		return
	}
	// conditions holds the inequalities on each successor and some wide variables.
	conditions := map[int32][]int{}
	for i := range r.facts {
		if f := &r.facts[i]; !f.settled && f.expr != nil && callOf(f.expr, csp.Eq, csp.Iff) == nil {
			scope := r.scopeOf(f.vars())
			successors := slices.DeleteFunc(slices.Clone(scope), func(v int32) bool { return !r.isSuccessor[v] })
			if len(successors) == 1 && slices.ContainsFunc(scope, func(v int32) bool { return v != successors[0] && isWide(r.domains[v]) }) {
				conditions[successors[0]] = append(conditions[successors[0]], i)
			}
		}
	}
	clear(r.bases)
	for _, i := range circuits {
		if !r.readSuccession(i, conditions) {
			for _, v := range r.facts[i].named {
				r.isSuccessor[v.Index] = false
			}
		}
	}
}

func (r *reader) readSuccession(i int, conditions map[int32][]int) bool {
	n := len(r.facts[i].named)
	s := succession{r.facts[i].named, make([]*csp.Var, n), r.facts[i].source.(*csp.Circuit).Start}
	// demands[a][b] must hold if b follows a.
	demands := make([][]csp.Expr, n)
	for a, v := range s.successors {
		demands[a] = each(n, func(b int) csp.Expr {
			var parts []csp.Expr
			for _, at := range conditions[int32(v.Index)] {
				if e := r.supposing(r.facts[at].expr, v, s.first+int64(b)); e != csp.Expr(csp.Int(1)) {
					parts = append(parts, e)
				}
			}
			return joined(csp.And, parts)
		})
		s.times[a] = commonTime(slices.Delete(slices.Clone(demands[a]), a, a+1))
	}
	beginning := slices.Index(s.times, nil)
	if beginning < 0 || slices.Contains(s.times[beginning+1:], nil) {
		return false
	}
	for a, v := range s.successors {
		for _, at := range conditions[int32(v.Index)] {
			r.facts[at].settled = true
		}
		for b := range a {
			if a == beginning || b == beginning {
				r.require(csp.And.Of(demands[a][b], demands[b][a]))
			} else {
				r.addFact(csp.Or.Of(demands[a][b], demands[b][a]), nil)
			}
		}
	}
	r.facts[i].settled, r.whole.successions = true, append(r.whole.successions, s)
	return true
}

// commonTime returns the widest variable that all demands have, apart from one, or nil.
func commonTime(demands []csp.Expr) (time *csp.Var) {
	lists := make([][]*csp.Var, len(demands))
	for i, e := range demands {
		lists[i] = appendVars(nil, e)
	}
	for _, v := range slices.Concat(lists[:2]...) {
		lacking := 0
		for _, list := range lists {
			lacking += int(truth(!slices.Contains(list, v)))
		}
		if lacking <= 1 && isWide(v.Domain) && (time == nil || v.Domain.Max() > time.Domain.Max()) {
			time = v
		}
	}
	return time
}

// supposing returns what an expression comes to when a variable has a value.
func (r *reader) supposing(e csp.Expr, v *csp.Var, value int64) csp.Expr {
	r.meter.Charge(3 * workPerTerm)
	call, ok := r.resolved(e).(*csp.Call)
	if !ok {
		if x, ok := r.resolved(e).(*csp.Var); ok && x == v {
			return csp.Int(value)
		} else if ok && r.isFixed(x.Index) {
			return csp.Int(r.domains[x.Index].Min())
		}
		return r.resolved(e)
	}
	args, constant := slices.Clone(call.Args), true
	for i, arg := range operands(call) {
		args[i] = r.supposing(arg, v, value)
		k, known := args[i].(csp.Int)
		switch constant = constant && known; {
		case !known:
		case call.Op == csp.Or && k == 1, call.Op == csp.Imp && int(k) == i:
			return csp.Int(1)
		case call.Op == pick && i == 0 && k >= 0 && int(k) < len(args)-1:
			return r.supposing(args[1+k], v, value)
		}
	}
	if constant {
		return csp.Int(r.value(call.Op.Of(args...)).at)
	}
	return call.Op.Of(args...)
}

// follow sets the successors of a circuit by the order of its times.
func (c *Completer) follow(s *succession) {
	c.nodes = c.nodes[:0]
	for node := range s.times {
		c.nodes = append(c.nodes, node)
	}
	time := func(node int) int64 {
		if s.times[node] == nil {
			return None
		}
		return c.values[s.times[node].Index]
	}
	c.meter.Charge(workPerFact / 2 * int64(len(c.nodes)))
	slices.SortStableFunc(c.nodes, func(a, b int) int { return cmp.Compare(time(a), time(b)) })
	for at, node := range c.nodes {
		c.values[s.successors[node].Index] = s.first + int64(c.nodes[(at+1)%len(c.nodes)])
	}
}

// anchor returns the time of some task of the circuit.
func (s *succession) anchor() int32 { return int32(cmp.Or(s.times...).Index) }
