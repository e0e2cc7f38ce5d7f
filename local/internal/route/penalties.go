package route

import "math"

const (
	// After stepsPerReview steps, a penalty rises if its limit has held for less than keptShare of
	// them, and falls otherwise. The best plans lie at the limits, so the walk should cross them often.
	stepsPerReview, keptShare = 100, 0.4
	// penaltyStep is the factor by which it does.
	penaltyStep = 1.1
	// widestDrift bounds a penalty, as a multiple or a part of its first value.
	widestDrift = 1e4
	// peakDrift replaces it for a limit that is lowered whenever it holds, and so seldom does.
	peakDrift = 2
	// Penalties are strictness times as high until all limits have held once, or for strictSteps
	// steps. A first solution must come at once, or other searches get the work.
	strictness, strictSteps = 100, 3000
)

// penalties prices a unit of excess over each limit.
type penalties struct {
	weights, least, most []float64
	// kept counts the steps at which each limit has held, since the last review.
	kept  []int
	steps int
	// strict says that no plan has kept all limits yet.
	strict bool
}

// newPenalties starts with the cost of a few short legs for the load or the time of one visit.
func newPenalties(f *fleet) penalties {
	const shortLegs = 3
	limits := f.loads + f.clocks
	p := penalties{weights: make([]float64, limits), least: make([]float64, limits), most: make([]float64, limits), kept: make([]int, limits), strict: true}
	set := func(k int, peak bool, amount func(visit int32) int64) {
		total, drift := 1.0, widestDrift
		for visit := 0; p.weights[k] == 0 && visit < f.visits; visit++ {
			total += math.Abs(float64(amount(int32(visit))))
		}
		if peak && f.chasesPeak {
			drift = peakDrift
		}
		if p.weights[k] == 0 {
			p.weights[k] = shortLegs * f.unit * float64(f.visits) / total
			p.least[k], p.most[k] = p.weights[k]/drift, p.weights[k]*drift
			p.weights[k] *= strictness
		}
	}
	for _, v := range f.vehicles {
		for k, load := range v.Loads {
			set(k, load.Peak, func(visit int32) int64 { return load.Demand[visit] })
		}
		for k, c := range v.clocks {
			set(f.loads+k, v.Clocks[k].Peak, func(visit int32) int64 {
				other := f.near[visit][min(closest, f.visits-1)/2]
				if v.legs.at(visit, other) == f.barrier {
					return max(c.transit.at(other, visit), 0)
				}
				return c.transit.at(visit, other)
			})
		}
	}
	return p
}

func (p *penalties) penalised(t *trip) float64 {
	cost := t.cost
	for k, excess := range t.excess {
		cost += p.weights[k] * float64(excess)
	}
	return cost
}

func (p *penalties) adapt(total *bill) {
	if p.strict {
		if p.steps++; p.steps > strictSteps || total.isFeasible() {
			for k := range p.weights {
				p.weights[k] /= strictness
			}
			p.steps, p.strict = 0, false
		}
		return
	}
	for k, excess := range total.excess {
		if excess == 0 {
			p.kept[k]++
		}
	}
	if p.steps++; p.steps < stepsPerReview {
		return
	}
	for k, kept := range p.kept {
		if float64(kept) < keptShare*stepsPerReview {
			p.weights[k] = min(p.weights[k]*penaltyStep, p.most[k])
		} else {
			p.weights[k] = max(p.weights[k]/penaltyStep, p.least[k])
		}
	}
	clear(p.kept)
	p.steps = 0
}
