package race

import (
	"fmt"
	"math/big"

	"github.com/tandem-csp/tandem/csp"
)

// Tally referees a count: each engine counts on its own.
type Tally struct{}

func (Tally) accept(*runner, []int64) verdict { return goOn }

func (Tally) prove(*runner, int64) verdict { return goOn }

func (Tally) exhausted(r *runner) error {
	for _, other := range r.race.runners {
		if !other.discredited && big.NewInt(other.solutions).Cmp(r.counted()) > 0 {
			return contradiction(r, fmt.Sprintf("there are %d solutions", r.counted()), fmt.Sprintf("%s has listed %d", other.Engine, other.solutions))
		}
	}
	return nil
}

func (Tally) prover(last *runner) *runner { return last }

func (Tally) incumbent() ([]int64, int64) { return nil, 0 }

func (Tally) tell(*runner) ([]int64, int64) { return nil, 0 }

func (Tally) progress() Progress { return Progress{} }

// Stream referees a listing: the first engine to find a solution lists them all.
type Stream struct {
	Tally
	Objective *csp.Objective
	Solutions chan Solution
	// Stopped closes when nobody reads Solutions any more.
	Stopped <-chan struct{}

	lister *runner
}

func (s *Stream) accept(r *runner, values []int64) verdict {
	if winner := r.race.winner; winner != nil {
		r.race.discredit(winner, contradiction(winner, "there is no further solution", r.Engine+" has found one"))
		return dropOut
	}
	if s.lister == nil {
		s.lister = r
		for _, other := range r.race.runners {
			if other != r {
				other.expel(csp.ErrStopped)
			}
		}
	}
	if r != s.lister {
		return dropOut
	}
	select {
	case s.Solutions <- NewSolution(values, s.Objective, r.Engine):
		return goOn
	case <-s.Stopped:
		return dropOut
	}
}
