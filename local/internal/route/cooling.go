package route

import "math"

const (
	// A round cools from hot to cold, in short legs: from where a move may lose one, to where few lose at all.
	hot, cold = 1.0, 0.02
	// The time limit is not known, so annealing goes in rounds. They grow fast while they are too
	// short to be worth much, up to about five seconds, and then slowly, so that a stop loses little.
	firstRound, longRound  = 30e6, 5e9
	fastGrowth, slowGrowth = 5.5, 1.4
	// ampleWork is the work for each visit from which a round may start at full heat. A shorter
	// one could not make up for what that melts.
	ampleWork = 5e6
)

// cooling is the temperature of a search, as its work grows.
type cooling struct {
	temperature float64
	// unit is the cost of a short leg, in which heat is measured.
	unit float64

	visits, long  float64
	began, length float64
}

func newCooling(visits, problems int) cooling {
	return cooling{visits: float64(visits), long: longRound / float64(problems), length: firstRound / float64(problems)}
}

// cool sets the temperature, and reports whether a new round has begun.
func (c *cooling) cool(work int64) (newRound bool) {
	if newRound = float64(work) > c.began+c.length; newRound {
		growth := slowGrowth
		if c.length < c.long/2 {
			growth = fastGrowth
		}
		c.began, c.length = float64(work), c.length*growth
	}
	top := max(hot*min(math.Sqrt(c.length/c.visits/ampleWork), 1), cold)
	c.temperature = c.unit * top * math.Pow(cold/top, (float64(work)-c.began)/c.length)
	return newRound
}
