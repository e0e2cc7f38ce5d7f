package local

import "math"

const (
	// Up to provableSize visits or tasks, the other engines are likely to prove the optimum,
	// and local search asks for no more than its usual share.
	provableSize = 25
	// mostAdvantage leaves the other engines about a tenth of the work while the specialist gains.
	mostAdvantage = 24
	// Another engine may polish a solution by this part of its cost, and the specialist still leads.
	polish = 0.01
)

// advantage returns by how much local search would multiply its share of the portfolio. While a
// specialist leads, that grows with the pairs of visits or tasks, as the others' work for a step does.
func (c *portfolio) advantage() float64 {
	leads := c.holder != nil && c.holder.expert && float64(c.ownBest)-float64(c.Best) <= polish*math.Abs(float64(c.Best))
	if !leads {
		return 1
	}
	size := float64(c.Shape.Size()) / provableSize
	return min(max(size*size, 1), mostAdvantage)
}
