package compare

import (
	"fmt"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

func TestSwitchboardNamesACoreAndGivesUpOnAHardQuestion(t *testing.T) {
	var m csp.Model
	x := m.NewArray("x", csp.Range(1, 19), 20)
	m.Require(csp.Lt.Of(x[0], x[1]))
	m.Require(csp.Ne.Of(x[1], x[2]))
	m.Require(csp.Lt.Of(x[1], x[0]))
	m.Add(&csp.AllDifferent{List: csp.Terms(x...)})
	p := &solve.Problem{Model: &m}
	all := members(p)
	board := newSwitchboard(&m, all, 0)
	for _, c := range []struct {
		kept []Member
		want string
	}{{all[:3], "UNSATISFIABLE [0 2]"}, {all[:2], "SATISFIABLE []"}, {all[3:], "UNKNOWN []"}, {all[:2], "UNKNOWN []"}} {
		status, core := board.ask(&question{ctx: t.Context(), workLeft: setUpWork / 4}, c.kept)
		var indexes []int
		for _, member := range core {
			indexes = append(indexes, member.Index)
		}
		if got := fmt.Sprint(status, indexes); got != c.want {
			t.Errorf("%v: got %s, want %s", c.kept, got, c.want)
		}
	}
	if e, err := Explain(t.Context(), &solve.Problem{Model: &csp.Model{Vars: x, Constraints: m.Constraints[1:]}}); err != nil || len(e.Members) != 1 || !e.Minimal {
		t.Errorf("with the portfolio's help: got %+v, %v", e, err)
	}
}
