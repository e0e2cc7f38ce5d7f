package race

import "github.com/tandem-csp/tandem/csp"

// Referee is what a race is for: one solution or the best ([Best]), their number ([Tally]),
// or all of them ([Stream]). Its methods are called under the race's lock, except
// incumbent and tell.
type Referee interface {
	// accept takes a checked solution, and says what its finder does next.
	accept(r *runner, values []int64) verdict
	// prove takes a bound on the cost.
	prove(r *runner, bound int64) verdict
	// exhausted takes the claim that nothing is left to report, and returns a fault if
	// checked solutions contradict it.
	exhausted(r *runner) error
	// prover returns whose reasoning settled the race, when last's report has done so.
	prover(last *runner) *runner
	incumbent() (values []int64, cost int64)
	// tell is incumbent for a worker, whose claims are from then on relative to it.
	tell(r *runner) (values []int64, cost int64)
	progress() Progress
}

type verdict uint8

const (
	goOn verdict = iota
	// improved goes on, with a better solution or bound.
	improved
	dropOut
	settled
)

// Solution is a checked assignment.
type Solution struct {
	Values, Cost []int64
	Engine       string
}

// NewSolution copies the values, and prices them if there is an objective.
func NewSolution(values []int64, objective *csp.Objective, engine string) Solution {
	s := Solution{Values: append([]int64{}, values...), Engine: engine}
	if objective != nil {
		s.Cost = objective.Cost(values)
	}
	return s
}
