package repair

import (
	"math"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	// thoroughness multiplies the moves that a step compares, in some turns.
	thoroughness = 10
	// Weights fade after this many increases plus one for each penalty, so that they
	// follow the search.
	increasesPerFade = 300
	fade             = 0.6
	// One stuck step in this many takes its best move anyway, which breaks cycles.
	kickOdds = 200
	// tenure is the number of steps for which a changed input is left alone, at most.
	tenure = 4
	// tolerance hides rounding in sums of weights.
	tolerance = 1e-9
)

// Weighting repairs one violated constraint at a time, and makes it weigh more when
// no move helps (Morris, "The breakout method", 1993; Davies, Didier and Perron,
// "ViolationLS", 2024). The objective is one more constraint: to beat the best.
type Weighting struct {
	*menu
	point   state.Point
	weights []float64
	news    state.News

	// candidates bounds the moves that one step compares. After a turn without a gain it
	// changes between its two values, since some models need care and others speed.
	candidates, otherCandidates int
	leastViolation              float64

	steps     int64
	changedAt []int64
	increases int
	best      []move.Step
	// The search returns to the best solution after stallLimit work without a better one.
	stallLimit, giveUp int64
}

// NewWeighting returns the search, which starts where the network is at its first turn.
func NewWeighting(m *move.Mover) *Weighting {
	const firstStallLimit = 30_000_000
	w := &Weighting{menu: newMenu(m), weights: m.Net.EvenWeights(), steps: tenure, stallLimit: firstStallLimit}
	w.candidates = params.LocalCandidates.In(m.Params)
	w.otherCandidates, w.leastViolation = thoroughness*w.candidates, math.Inf(1)
	w.changedAt = make([]int64, len(m.Inputs))
	w.energy = func() float64 {
		constraints, goals := m.Net.Delta()
		if m.Solved && !m.Shaped && m.Net.Broken() == 0 {
			// Among solutions, passing the goal by far is better than just reaching it.
			goals -= float64(max(m.Best-1-m.Net.Value(m.Cost), 0)) / m.Net.Step(m.Cost)
		}
		return constraints + goals
	}
	return w
}

// Run implements [state.Strategy].
func (w *Weighting) Run(deadline int64) {
	w.Net.Weights = w.weights
	if w.news.Arrived(w.State) || w.Solved && w.giveUp < 0 {
		if w.giveUp < 0 {
			w.stallLimit += w.stallLimit / 2
		}
		w.point, w.giveUp = w.BestPoint(), w.stallLimit
	}
	if w.Draft != nil && !w.Solved {
		w.point, w.Draft = w.Draft, nil
	}
	if w.point != nil {
		w.Go(w.point)
	}
	w.Sync()
	w.giveUp -= deadline - w.Meter.Total()
	for w.Before(deadline) {
		w.Aim(true)
		if len(w.Net.Violated()) == 0 {
			break
		}
		w.step(deadline)
	}
	if w.news.Arrived(w.State) {
		w.giveUp = w.stallLimit
	} else if violation := w.Net.Violation(); !w.Solved && violation < w.leastViolation {
		w.leastViolation = violation
	} else {
		w.candidates, w.otherCandidates = w.otherCandidates, w.candidates
	}
	w.point = w.Here(w.point)
}

func (w *Weighting) step(deadline int64) {
	w.steps++
	violated := w.Net.Violated()
	at := violated[w.Random.IntN(len(violated))]
	penalty := w.Net.Penalties()[at].Node
	least := math.Inf(1)
	for left := w.candidates; left > 0 && w.Before(deadline); left-- {
		step, ok := w.Advice(penalty, 0)
		if !ok || w.steps-w.changedAt[step.Input] <= w.Random.Int64N(tenure) {
			continue
		}
		if !w.try(step) {
			w.judge(0)
			continue
		}
		delta := w.energy()
		if w.judge(delta); delta < -tolerance {
			w.keep()
			return
		}
		if delta < least {
			least, w.best = delta, append(w.best[:0], w.Steps...)
		}
		w.Drop()
	}
	if least <= tolerance || !math.IsInf(least, 1) && w.Random.IntN(kickOdds) == 0 {
		w.Replay(w.best)
		w.keep()
	}
	w.stress(at)
}

func (w *Weighting) keep() {
	for _, step := range w.Steps {
		w.changedAt[step.Input] = w.steps
	}
	w.Keep()
}

func (w *Weighting) stress(at int32) {
	w.weights[at]++
	w.ReportIfDue()
	if w.increases++; w.increases < increasesPerFade+len(w.weights) {
		return
	}
	w.increases = 0
	for i, weight := range w.weights {
		w.weights[i] = 1 + fade*(weight-1)
	}
	w.Meter.Charge(int64(len(w.weights)))
}
