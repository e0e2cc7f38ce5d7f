package consistency

import (
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/native/internal/limit"
	"github.com/tandem-csp/tandem/native/internal/remodel"
)

// network is a model that is being tightened. Its methods that return a bool
// report false for a wipe-out, and after Err is set.
type network struct {
	Options
	*work.Meter
	level   level
	model   *csp.Model
	domains []csp.Domain
	values  []int64

	constraints []*constraint
	on          [][]*constraint // by variable
	induced     map[string]*constraint
	skipped     int
	// removals counts the changes, and key is a buffer.
	removals int
	key      []byte
}

type constraint struct {
	csp.Constraint
	scope []*csp.Var
	// forbidden holds the tuples of an induced constraint, and is otherwise nil.
	forbidden map[string]struct{}
	// supports holds tuples that a search has found to satisfy the constraint.
	supports [][]int64
}

// workPerCheck is about the nanoseconds of one constraint check.
const workPerCheck = 80

// bytesPerConstraint covers a binary constraint and its arcs in a queue.
const bytesPerConstraint = 500

func newNetwork(meter *work.Meter, m *csp.Model, o Options, l level) *network {
	n := &network{
		Options: o, Meter: meter, level: l, model: m, induced: map[string]*constraint{},
		values: make([]int64, len(m.Vars)), on: make([][]*constraint, len(m.Vars)),
	}
	for _, v := range m.Vars {
		n.domains = append(n.domains, v.Domain)
	}
	for _, c := range m.Constraints {
		for part := range remodel.Statements(c, l.binary) {
			if bytes := int64(len(n.constraints)) * bytesPerConstraint; bytes > o.Memory && part != c {
				n.Stop(limit.TooLarge("the pairs of the allDifferent constraints need over %d MiB", o.Memory>>20))
			}
			if !n.Spend(5 * workPerCheck) {
				return n
			}
			if scope := csp.Scope(part); l.binary && len(scope) > 2 {
				n.skipped++
			} else {
				n.add(&constraint{Constraint: part, scope: scope})
			}
		}
	}
	return n
}

func (n *network) add(c *constraint) {
	n.constraints = append(n.constraints, c)
	if len(n.constraints)%(limit.Step/bytesPerConstraint) == 0 {
		limit.Reserve(n.Meter, limit.Step)
	}
	for _, v := range c.scope {
		n.on[v.Index] = append(n.on[v.Index], c)
	}
}

func (n *network) holds(c *constraint) bool {
	n.Spend(workPerCheck + 10*int64(len(c.scope)))
	if c.forbidden == nil {
		return csp.Holds(c.Constraint, n.values)
	}
	_, forbidden := c.forbidden[string(n.tupleKey(c.scope))]
	return !forbidden
}

func (n *network) tupleKey(scope []*csp.Var) []byte {
	n.key = n.key[:0]
	for _, v := range scope {
		n.key = binary.AppendVarint(n.key, n.values[v.Index])
	}
	return n.key
}

// remove takes values from v's domain. The removal needs only its causes.
func (n *network) remove(v *csp.Var, values csp.Domain, why Removal) bool {
	if len(values) > 0 && n.Err() == nil {
		n.removals++
		n.domains[v.Index] = n.domains[v.Index].Without(values)
		why.Vars, why.Values = []*csp.Var{v}, []csp.Domain{values}
		if n.Trace != nil {
			n.Trace(why)
		}
	}
	return len(n.domains[v.Index]) > 0 && n.Err() == nil
}

// inducedOn returns the induced constraint on a scope that is sorted by index.
func (n *network) inducedOn(scope []*csp.Var) *constraint {
	var name []byte
	for _, v := range scope {
		name = binary.AppendVarint(name, int64(v.Index))
	}
	c := n.induced[string(name)]
	if c == nil {
		table := &csp.Extension{List: csp.Terms(scope...), Table: &csp.Table{Arity: len(scope)}, Conflicts: true}
		c = &constraint{Constraint: table, scope: slices.Clone(scope), forbidden: map[string]struct{}{}}
		n.induced[string(name)] = c
		n.add(c)
	}
	return c
}

// fillTable spells out the forbidden tuples that the domains still allow, and
// reports whether there are any.
func (n *network) fillTable(c *constraint) bool {
	var tuples [][]int64
	for key := range c.forbidden {
		var tuple []int64
		rest := []byte(key)
		for _, v := range c.scope {
			value, size := binary.Varint(rest)
			rest = rest[size:]
			if n.domains[v.Index].Contains(value) {
				tuple = append(tuple, value)
			}
		}
		if len(tuple) == len(c.scope) {
			tuples = append(tuples, tuple)
		}
	}
	slices.SortFunc(tuples, slices.Compare)
	c.Constraint.(*csp.Extension).Table.Cells = slices.Concat(tuples...)
	return len(tuples) > 0
}
