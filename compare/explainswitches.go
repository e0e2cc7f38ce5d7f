package compare

import (
	"context"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
)

// switchboard answers questions about the subsets of some constraints with one incremental
// search. Each constraint holds only if its switch, a 0/1 variable, is assumed to be on. So
// what one question teaches serves the next, and a refutation names the switches that it used.
//
// Under a switch a global constraint is decomposed, and there is no presolve. So some
// questions are far harder than for the portfolio, and each gets only so much work.
type switchboard struct {
	model *csp.Model
	// members have their switches in this order, from the variable at firstSwitch on.
	members     []Member
	firstSwitch int
	// positions finds a member by its Index.
	positions map[int]int

	search hybrid.Incremental
	memory int64
	// defeated says that a question went unanswered, after which none is tried.
	defeated bool
}

// newSwitchboard takes a model that has the members' constraints, in their order.
func newSwitchboard(plain *csp.Model, members []Member, memory int64) *switchboard {
	m := &csp.Model{Vars: slices.Clone(plain.Vars), Symbols: plain.Symbols}
	b := &switchboard{model: m, members: members, firstSwitch: len(m.Vars), positions: map[int]int{}, memory: memory}
	for at, c := range plain.Constraints {
		b.positions[members[at].Index] = at
		on := m.NewVar("switch", csp.Range(0, 1))
		m.Add(&csp.Logic{Op: csp.Imp, Parts: []csp.Constraint{&csp.Intension{Expr: on}, c}})
	}
	return b
}

// narrow returns a part of a set without a solution that has none either. Settled says that the
// search holds each member that is left to be needed. While the search runs out of work but still
// makes the set smaller, it goes on with twice as much.
func (b *switchboard) narrow(ctx context.Context, set []Member, work int64) (core []Member, settled bool) {
	for ; ; work *= 2 {
		q := &question{ctx: ctx, workLeft: work}
		status, core := b.ask(q, set)
		switch {
		case status != csp.Unsatisfiable:
			return set, false
		case q.workLeft > 0 || len(core) == len(set):
			return core, q.workLeft > 0
		}
		set = core
	}
}

// decide says whether some members have a solution together, or Unknown if finding out takes more work.
func (b *switchboard) decide(ctx context.Context, kept []Member, work int64) csp.Status {
	status, _ := b.ask(&question{ctx: ctx, workLeft: work}, kept)
	return status
}

// ask returns, with Unsatisfiable, those of the members that are enough for it.
func (b *switchboard) ask(q *question, kept []Member) (status csp.Status, core []Member) {
	if b.defeated {
		return csp.Unknown, nil
	}
	call := hybrid.Call{Memory: b.memory}
	for _, member := range kept {
		call.Assume = append(call.Assume, hybrid.Assignment{Var: b.firstSwitch + b.positions[member.Index], Value: 1})
	}
	used, err := b.search.Solve(b.model, call, q)
	switch {
	case err == nil && q.solution == nil:
		for _, a := range used {
			core = append(core, b.members[a.Var-b.firstSwitch])
		}
		return csp.Unsatisfiable, core
	case q.solution != nil && csp.Check(b.model, q.solution) == nil &&
		!slices.ContainsFunc(call.Assume, func(a hybrid.Assignment) bool { return q.solution[a.Var] != 1 }):
		return csp.Satisfiable, nil
	}
	b.defeated, b.search = true, hybrid.Incremental{}
	return csp.Unknown, nil
}

// question is the [csp.Monitor] of one search for a solution.
type question struct {
	ctx      context.Context
	workLeft int64
	solution []int64
}

func (q *question) Spend(work int64) bool {
	q.workLeft -= work
	return q.workLeft > 0 && q.ctx.Err() == nil
}

func (q *question) Found(values []int64) bool {
	q.solution = append([]int64{}, values...)
	return false
}

func (*question) Incumbent() ([]int64, int64) { return nil, 0 }
func (*question) Bound(int64)                 {}
func (*question) Stat(string, int64)          {}
