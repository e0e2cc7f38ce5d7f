package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// fewestToDrop returns a smallest set of constraints without which there is a
// solution, or nil if a limit is met first.
//
// Such a set takes a member from every conflict. So it drops a smallest set that
// meets the conflicts known so far, and either that leaves a solution, or the
// rest holds a new conflict (Davies and Bacchus, "Solving MAXSAT by solving a
// sequence of simpler SAT instances", 2011).
func (x *explainer) fewestToDrop(ctx context.Context, all, conflict []Member) ([]Member, error) {
	// hitting has a variable for each member of a known conflict: 1 if it is dropped.
	hitting := &csp.Model{Objective: &csp.Objective{}}
	dropped := map[int]*csp.Var{}
	for {
		var choices []csp.Expr
		for _, member := range conflict {
			if dropped[member.Index] == nil {
				dropped[member.Index] = hitting.NewVar(fmt.Sprint("drop", member.Index), csp.Values(0, 1))
				hitting.Objective.List = append(hitting.Objective.List, dropped[member.Index])
			}
			choices = append(choices, dropped[member.Index])
		}
		hitting.Require(csp.Ge.Of(csp.Add.Of(append(choices, csp.Int(0))...), csp.Int(1)))
		choice, err := solve.Solve(ctx, &solve.Problem{Model: hitting}, solve.Options{Threads: 1, Memory: x.memory})
		if choice.Status != csp.Optimal {
			return nil, unlessTooLarge(err)
		}
		isDropped := func(m Member) bool { return dropped[m.Index] != nil && choice.Values[dropped[m.Index].Index] == 1 }
		rest := slices.DeleteFunc(slices.Clone(all), isDropped)
		switch status, err := x.decide(ctx, rest, solve.Options{}); status {
		case csp.Satisfiable:
			return slices.DeleteFunc(slices.Clone(all), func(m Member) bool { return !isDropped(m) }), err
		case csp.Unknown:
			return nil, unlessTooLarge(err)
		}
		if conflict, err = x.minimise(ctx, rest); err != nil {
			return nil, err
		}
	}
}

func unlessTooLarge(err error) error {
	if errors.Is(err, csp.ErrTooLarge) {
		return nil
	}
	return err
}
