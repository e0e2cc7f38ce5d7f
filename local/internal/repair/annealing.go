package repair

import (
	"math"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	// A round of cooling has this many stages, and is longer than the last by growth.
	stages = 50
	growth = 1.4
	// The first round has this much work for each input, within limits.
	firstWorkPerInput = 30_000
	shortestRound     = 5_000_000
	longestFirstRound = 300_000_000

	// lastAcceptance is the chance of a move that raises the cost, at the end of a round.
	lastAcceptance = 0.0005
	// Without a solution, one step of violation is this many times the temperature
	// at the start of a round, and at its end.
	firstHardness, lastHardness = 2.5, 9.0
	// With one, hardness moves by this factor in each period, towards being among
	// solutions half of the time.
	hardnessFactor              = 1.1
	leastHardness, mostHardness = 0.5, 1e4
	shortestPeriod              = 200
	// After so many periods without a solution, the search returns to the best.
	longestStray = 100

	// The temperature follows the latest so many rises, and needs some.
	samples, fewestSamples = 128, 8
)

// firstAcceptances are the chances of a move that raises the cost, at the start of a
// round. The high ones forget the solution that it starts from.
var firstAcceptances = [...]float64{0.1, 0.01, 0.3, 0.03, 0.003}

// Annealing is simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) in rounds
// of growing length. It needs no scale for the objective: it sets the temperature
// so that a wanted part of the recent uphill moves would pass.
type Annealing struct {
	*menu
	point   state.Point
	weights []float64

	round, stage int
	// length is the work of this round, and left what remains of this stage.
	length, left int64
	// shortest is the length of the first round and of a quench, and longest that of the last full round.
	shortest, longest int64
	// barren counts the full rounds since the last gain, and quenches those that are due, this one included.
	barren   int
	quenches int64
	news     state.News
	// optimising says whether the round began with a solution known.
	optimising bool
	// A move passes with the chance exp(-coldness * rise in cost - hardness * rise in violation).
	coldness, hardness float64
	// rises holds those of all uphill moves, and cleanRises of those that add no violation.
	rises, cleanRises sample

	period, moves, feasible int
	// strayed counts the periods since the last that met a solution.
	strayed int
	// oldCost is the cost before the move in hand, and threshold the energy below which it passes.
	oldCost   int64
	threshold float64
}

// NewAnnealing returns the search, which starts where the network is at its first turn.
func NewAnnealing(m *move.Mover) *Annealing {
	a := &Annealing{menu: newMenu(m), weights: m.Net.EvenWeights(), round: -1, stage: stages}
	a.shortest = min(max(firstWorkPerInput*int64(len(m.Inputs)), shortestRound), longestFirstRound)
	a.longest = a.shortest
	a.period = max(shortestPeriod, len(a.weights)/16)
	a.energy = func() float64 {
		violation, _ := a.Net.Delta()
		return a.hardness*violation + a.coldness*a.rise()
	}
	a.doomed = func() bool { return len(a.Net.Violated()) == 0 && a.coldness*a.rise() > a.threshold }
	return a
}

// Run implements [state.Strategy].
func (a *Annealing) Run(deadline int64) {
	a.Net.Weights = a.weights
	if a.Solved && !a.optimising {
		a.stage, a.left, a.round = stages, 0, -1
	} else if a.point != nil {
		a.Go(a.point)
	}
	a.Sync()
	for a.Before(deadline) {
		if a.left <= 0 {
			a.nextStage()
		}
		began := a.Meter.Total()
		for end := min(deadline, began+a.left); a.Before(end); {
			a.step()
		}
		a.left -= a.Meter.Total() - began
	}
	a.point = a.Here(a.point)
}

func (a *Annealing) nextStage() {
	if a.stage++; a.stage >= stages || a.Solved && !a.optimising {
		a.nextRound()
	}
	a.left = a.length / stages
	progress := float64(a.stage) / (stages - 1)
	between := func(first, last float64) float64 { return first * math.Pow(last/first, progress) }
	if !a.optimising {
		a.hardness = between(firstHardness, lastHardness)
		return
	}
	previous := a.coldness
	a.coldness = a.coldnessFor(between(firstAcceptances[a.round%len(firstAcceptances)], lastAcceptance))
	if previous > 0 {
		a.hardness = min(max(a.hardness*a.coldness/previous, leastHardness), mostHardness)
	}
}

func (a *Annealing) nextRound() {
	a.planRound()
	a.stage, a.optimising = 0, a.Solved
	for i, weight := range a.weights {
		a.weights[i] = math.Sqrt(weight)
	}
	a.Meter.Charge(3 * int64(len(a.weights)))
	if !a.Solved {
		return
	}
	a.Go(a.BestPoint())
	a.Sync()
	a.Aim(a.Shaped)
	if a.quenches > 0 {
		a.scramble()
	}
	a.coldness, a.hardness = 0, lastHardness
	for tries, end := 0, a.Meter.Total()+a.length/stages; tries < samples && a.Before(end); tries++ {
		a.oldCost = a.Net.Value(a.Cost)
		if a.try(a.anyStep()) {
			a.sample()
			a.Drop()
		}
	}
}

// planRound sets the length of the next round. Once longer rounds have stopped gaining, as
// much work again goes to quenches: short rounds from random solutions, which reach narrow
// valleys that slow cooling always passes by.
func (a *Annealing) planRound() {
	gained := a.news.Arrived(a.State)
	switch {
	case gained:
		a.barren, a.quenches = 0, 0
	case a.quenches > 0:
		a.quenches--
	case a.optimising:
		a.barren++
		if limit := params.LocalBarrenRounds.In(a.Params); limit > 0 && a.barren >= limit {
			a.quenches = a.longest / a.shortest
		}
	}
	if a.quenches > 0 {
		a.length = a.shortest
		return
	}
	if a.round >= 0 && a.optimising == a.Solved {
		a.longest = int64(float64(a.longest) * growth)
	}
	a.round, a.length = a.round+1, a.longest
}

// scramble walks among solutions with no regard to their cost.
func (a *Annealing) scramble() {
	const keptPerInput = 2
	a.coldness, a.hardness = 0, lastHardness
	for left, end := keptPerInput*len(a.Inputs), a.Meter.Total()+a.length/2; left > 0 && a.Before(end); {
		moved := a.try(a.anyStep())
		if moved && a.Net.Broken() == 0 {
			a.Keep()
			left--
		} else {
			a.Drop()
		}
	}
}

// coldnessFor finds by bisection the coldness at which that part of the rises pass.
func (a *Annealing) coldnessFor(acceptance float64) float64 {
	const halvings = 14
	rises := a.cleanRises.values
	if len(rises) < fewestSamples {
		rises = a.rises.values
	}
	if len(rises) == 0 {
		return 1 / a.Net.Step(a.Cost)
	}
	lo, hi := -45.0, 15.0 // logarithms
	for range halvings {
		middle := (lo + hi) / 2
		coldness, passed := math.Exp(middle), 0.0
		for _, rise := range rises {
			passed += math.Exp(-coldness * rise)
		}
		if passed > acceptance*float64(len(rises)) {
			lo = middle
		} else {
			hi = middle
		}
	}
	a.Meter.Charge(10 * halvings * int64(len(rises)))
	return math.Exp(hi)
}

// rise returns by how much the move has worsened the objective.
func (a *Annealing) rise() float64 {
	if _, goals := a.Net.Delta(); a.Shaped {
		return goals
	}
	return float64(a.Net.Value(a.Cost) - a.oldCost)
}

// sample notes the rise of the move, if it is uphill.
func (a *Annealing) sample() {
	if rise := a.rise(); rise > tolerance {
		a.rises.add(rise)
		if violation, _ := a.Net.Delta(); violation <= tolerance {
			a.cleanRises.add(rise)
		}
	}
}

// sample holds the latest values of a series.
type sample struct {
	values []float64
	seen   int
}

func (s *sample) add(value float64) {
	if len(s.values) < samples {
		s.values = append(s.values, value)
	}
	s.values[s.seen%samples] = value
	s.seen++
}

// propose draws a step: at random, or against a violation, or towards a lower cost.
func (a *Annealing) propose() move.Step {
	violated := a.Net.Violated()
	switch lot := a.Random.IntN(8); {
	case len(violated) > 0 && lot < 4:
		if step, ok := a.Advice(a.Net.Penalties()[violated[a.Random.IntN(len(violated))]].Node, 0); ok {
			return step
		}
	case a.optimising && lot == 7:
		least, _ := a.Net.Bounds(a.Cost)
		if step, ok := a.Advice(a.Cost, least); ok {
			return step
		}
	}
	return a.anyStep()
}

func (a *Annealing) step() {
	a.Aim(a.optimising && a.Shaped)
	if a.moves++; a.moves >= a.period {
		a.endPeriod()
	}
	if a.Net.Broken() == 0 {
		a.feasible++
	}
	a.oldCost, a.threshold = a.Net.Value(a.Cost), a.Random.ExpFloat64()
	if !a.try(a.propose()) {
		a.judge(0)
		return
	}
	a.sample()
	energy := a.energy()
	a.judge(energy)
	if energy < a.threshold || a.Net.Broken() == 0 && a.Beats(a.Net.Value(a.Cost)) {
		a.Keep()
	} else {
		a.Drop()
	}
}

// endPeriod hardens the constraints if the search has strayed from solutions, most
// of all those that are violated, and softens them otherwise.
func (a *Annealing) endPeriod() {
	const stress, heaviest = 1.05, 1e3
	a.ReportIfDue()
	switch {
	case !a.optimising:
	case 2*a.feasible > a.moves:
		a.hardness = max(a.hardness/hardnessFactor, leastHardness)
	default:
		a.hardness = min(a.hardness*hardnessFactor, mostHardness)
	}
	if a.feasible > 0 {
		a.strayed = 0
	} else if a.optimising {
		a.strayed++
		for _, at := range a.Net.Violated() {
			if !a.Net.Penalties()[at].Goal {
				a.weights[at] = min(a.weights[at]*stress, heaviest)
			}
		}
		a.Meter.Charge(3 * int64(len(a.Net.Violated())))
	}
	if a.strayed > longestStray {
		a.strayed = 0
		a.Go(a.BestPoint())
		a.Sync()
	}
	a.moves, a.feasible = 0, 0
}
