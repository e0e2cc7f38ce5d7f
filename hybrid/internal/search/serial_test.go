package search

import (
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Each task may run on either of two resources, by a 0/1 height on each.
func TestTheFirstScheduleChoosesModes(t *testing.T) {
	const tasks, length, capacity = 24, 5, 2
	m := &csp.Model{}
	starts := csp.Terms(m.NewArray("start", csp.Range(0, tasks*length), tasks)...)
	heights := csp.Terms(m.NewArray("on", csp.Range(0, 1), 2, tasks)...)
	var lengths []csp.Expr
	for i := range tasks {
		lengths = append(lengths, csp.Int(length))
		m.Add(&csp.Sum{List: []csp.Expr{heights[i], heights[tasks+i]}, Condition: csp.Condition{Op: csp.Eq, Operand: csp.Int(1)}})
	}
	for _, own := range [][]csp.Expr{heights[:tasks], heights[tasks:]} {
		m.Add(&csp.Cumulative{Origins: starts, Lengths: lengths, Heights: own, Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(capacity)}})
	}
	m.Objective = &csp.Objective{Aggregate: csp.MaximumOf, List: starts}
	found := &oracle.Recorder{Model: m}
	err := withJob(m, pipeline.Options{}, worker.WithBrief(found, worker.Brief{Params: eager}), 1, true, func(job Job) { newSearch(job).scheduleSerially() })
	if want := int64(tasks/(2*capacity)-1) * length; err != nil || found.Count == 0 || found.Cost != want {
		t.Errorf("%d schedules, the last of cost %d (%v); want %d", found.Count, found.Cost, err, want)
	}
}
