package search

import (
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

func TestFactsTravelBetweenLinkedWorkers(t *testing.T) {
	brief := worker.Brief{Exchange: worker.NewExchange()}
	r := &oracle.Recorder{Model: withFullCover(1, 200).Model}
	var v flat.Var
	inspect(t, r, brief, 0, func(p *portfolio) {
		v = p.decisions[0]
		p.Solver.Require(p.AtMost(v, 0).Not())
		p.restart()
	})
	inspect(t, r, brief, 0, func(p *portfolio) {
		before := p.Fixed(v)
		if p.restart(); before || !p.Fixed(v) {
			t.Errorf("fixed went from %v to %v", before, p.Fixed(v))
		}
	})
}

// The model implies a ∨ b, which propagation does not see. One worker learns that from a
// conflict. The other must then derive b from ¬a, without a conflict of its own.
func TestALearntClausePropagatesInAnotherWorker(t *testing.T) {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(0, 1), 3)
	m.Require(csp.Or.Of(x[0], x[1], x[2]))
	m.Require(csp.Or.Of(x[0], x[1], csp.Not.Of(x[2])))
	isFalse := func(p *portfolio, i int) lcg.Atom { return p.AtMost(p.Flat.Declared[i], 0) }

	for sharedLength, travels := range map[float64]bool{params.SharedLength.Default: true, 1: false} {
		brief := worker.Brief{Exchange: worker.NewExchange(), Params: params.Values{}.With(params.SharedLength.Tunable, sharedLength)}
		inspect(t, &oracle.Recorder{Model: m}, brief, 0, func(sender *portfolio) {
			outcome := sender.Solver.Search(lcg.Plan{Assume: []lcg.Atom{isFalse(sender, 0), isFalse(sender, 1)}, Conflicts: noConflictLimit})
			if outcome != lcg.Blocked || sender.Solver.Conflicts() != 1 {
				t.Fatalf("the sender's outcome is %d, after %d conflicts", outcome, sender.Solver.Conflicts())
			}
			sender.restart()
		})
		inspect(t, &oracle.Recorder{Model: m}, brief, 0, func(receiver *portfolio) {
			receiver.restart()
			receiver.Solver.Search(lcg.Plan{Assume: []lcg.Atom{isFalse(receiver, 0)}, AssumptionsOnly: true, Conflicts: noConflictLimit})
			derived := receiver.Solver.Holds(isFalse(receiver, 1).Not())
			if derived != travels || receiver.Solver.Conflicts() != 0 {
				t.Errorf("sharing up to %g literals: derived is %t, after %d conflicts", sharedLength, derived, receiver.Solver.Conflicts())
			}
		})
	}
}
