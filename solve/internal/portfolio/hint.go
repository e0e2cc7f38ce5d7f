package portfolio

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// completeHint gives the least values to the variables that a hint leaves out, and
// reports whether that is a solution. Leaving out a variable that is in use makes
// the hint partial, and then the engines can do better than the least values.
func completeHint(m *csp.Model, hint []restrict.Assignment) (values []int64, valid bool) {
	if len(hint) == 0 {
		return nil, false
	}
	values, given := make([]int64, len(m.Vars)), make([]bool, len(m.Vars))
	for _, v := range restrict.Unused(m) {
		values[v.Index], given[v.Index] = v.Domain.Min(), true
	}
	for _, a := range hint {
		values[a.Var], given[a.Var] = a.Value, true
	}
	return values, !slices.Contains(given, false) && csp.Check(m, values) == nil
}

// One attempt to complete a hint may take this much work, plus that of setting up.
const (
	repairWork   = 200_000_000
	repairSetUps = 10
)

// repairHint is an engine that looks for one solution near the hint. It keeps the
// hinted values, and after each failure lets go of a third of them.
func repairHint(ctx context.Context, j Job, hint []restrict.Assignment, monitor csp.Monitor) error {
	random := rand.New(rand.NewPCG(j.Seed, 0))
	kept := slices.DeleteFunc(slices.Clone(hint), func(a restrict.Assignment) bool { return !j.Model.Vars[a.Var].Domain.Contains(a.Value) })
	kept = withoutViolations(j.Model, kept)
	for len(kept) > 0 {
		attempt := &repair{Monitor: monitor, workLeft: repairWork + repairSetUps*j.setUpWork()}
		err := hybrid.Solve(ctx, restrict.Assuming(j.Model, kept), hybrid.Options{Seed: j.Seed}, attempt)
		if attempt.found || ctx.Err() != nil || err != nil && !errors.Is(err, csp.ErrStopped) {
			break
		}
		random.Shuffle(len(kept), func(a, b int) { kept[a], kept[b] = kept[b], kept[a] })
		kept = kept[:len(kept)*2/3]
	}
	return csp.ErrStopped
}

// withoutViolations drops the variables of the constraints that the hint alone violates.
func withoutViolations(m *csp.Model, hint []restrict.Assignment) []restrict.Assignment {
	values, given := make([]int64, len(m.Vars)), make([]bool, len(m.Vars))
	for _, v := range m.Vars {
		values[v.Index] = v.Domain.Min()
	}
	for _, a := range hint {
		values[a.Var], given[a.Var] = a.Value, true
	}
	suspect := make([]bool, len(m.Vars))
	for _, violation := range csp.Check(m, values) {
		if violation.Constraint == nil {
			continue
		}
		scope := csp.Scope(violation.Constraint)
		if !slices.ContainsFunc(scope, func(v *csp.Var) bool { return !given[v.Index] }) {
			for _, v := range scope {
				suspect[v.Index] = true
			}
		}
	}
	return slices.DeleteFunc(hint, func(a restrict.Assignment) bool { return suspect[a.Var] })
}

// repair follows one attempt. Its bounds hold only near the hint, so they go nowhere.
type repair struct {
	csp.Monitor
	workLeft int64
	found    bool
}

func (r *repair) Spend(work int64) bool {
	r.workLeft -= work
	return r.Monitor.Spend(work) && r.workLeft > 0
}

func (r *repair) Found(values []int64) bool {
	r.found = true
	return r.Monitor.Found(values)
}

func (*repair) Incumbent() ([]int64, int64) { return nil, 0 }

func (*repair) Bound(int64) {}
