package lns

import (
	"math/rand/v2"
	"slices"
)

// Pool holds a few of the best distinct solutions. Of equally good ones it prefers
// the newer, so that a search can drift along a plateau.
type Pool struct {
	capacity int
	members  []member // the best first
}

type member struct {
	values []int64
	sum    int64
}

// NewPool returns an empty pool for that many solutions.
func NewPool(capacity int) *Pool { return &Pool{capacity: capacity} }

// Add offers a solution with its objective's sum, and copies it if it is taken.
func (p *Pool) Add(values []int64, sum int64) {
	at := 0
	for at < len(p.members) && p.members[at].sum < sum {
		at++
	}
	known := slices.ContainsFunc(p.members, func(m member) bool { return m.sum == sum && slices.Equal(m.values, values) })
	if known || at == p.capacity {
		return
	}
	var spare []int64
	if len(p.members) == p.capacity {
		spare, p.members = p.members[p.capacity-1].values, p.members[:p.capacity-1]
	}
	p.members = slices.Insert(p.members, at, member{append(spare[:0], values...), sum})
}

// Any returns one of the solutions, or nil. It is valid until the next Add.
func (p *Pool) Any(random *rand.Rand) []int64 {
	if len(p.members) == 0 {
		return nil
	}
	return p.members[random.IntN(len(p.members))].values
}
