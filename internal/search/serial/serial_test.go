package serial

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/work"
)

type placement struct {
	uses  []tasks.Use
	start int64
}

// fits tests a placement against each time and each other use.
func fits(resources []tasks.Resource, placed []placement, p placement) bool {
	for _, u := range p.uses {
		r, from := resources[u.Resource], p.start+u.Offset
		for time := from; time < from+u.Length; time++ {
			load := u.Height
			for _, other := range placed {
				for _, v := range other.uses {
					start := other.start + v.Offset
					if v.Resource != u.Resource {
						continue
					}
					if r.Setups != nil && start+v.Length+r.Setups[v.Kind][u.Kind] > from && from+u.Length+r.Setups[u.Kind][v.Kind] > start {
						return false
					}
					if start <= time && time < start+v.Length {
						load += v.Height
					}
				}
			}
			if load > r.Capacity {
				return false
			}
		}
	}
	return true
}

func TestEarliestIsTheFirstTimeThatFits(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		// The large capacities fill more than one word of a grid.
		resources := []tasks.Resource{{Capacity: 1}, {Capacity: 7}, {Capacity: 1 << 30}, {Capacity: 1 << 35}, {Capacity: 1, Setups: [][]int64{{0, 9}, {1, 2}}}}
		s := New(resources, int64(seed%2)*1000, new(work.Meter))
		resources[1].Capacity = 3 + random.Int64N(5)
		s.SetCapacity(1, resources[1].Capacity)
		var placed []placement
		for range 30 {
			p := placement{start: random.Int64N(40)}
			for _, r := range random.Perm(len(resources))[:1+random.IntN(3)] {
				p.uses = append(p.uses, tasks.Use{
					Resource: int32(r), Kind: random.Int32N(2), Offset: random.Int64N(2), Length: 1 + random.Int64N(4), Height: 1 + random.Int64N(resources[r].Capacity),
				})
			}
			demand := s.Prepare(p.uses)
			got := s.Earliest(&demand, p.start)
			for !fits(resources, placed, p) {
				p.start++
			}
			if got != p.start {
				t.Fatalf("seed %d: the earliest start is %d, want %d", seed, got, p.start)
			}
			s.Place(&demand, p.start)
			if placed = append(placed, p); random.IntN(4) == 0 {
				at := random.IntN(len(placed))
				demand := s.Prepare(placed[at].uses)
				s.Remove(&demand, placed[at].start)
				placed = slices.Delete(placed, at, at+1)
			}
		}
	}
}

func TestLoadsCoverTheirSpan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var p Profile
	loads := make([]int64, 40)
	for range 300 {
		span := csp.Interval{Min: random.Int64N(20), Max: 20 + random.Int64N(20)}
		var got []int64
		p.Loads(span, func(stretch csp.Interval, load int64) bool {
			got = append(got, slices.Repeat([]int64{load}, int(stretch.Max-stretch.Min+1))...)
			return true
		})
		if want := loads[span.Min : span.Max+1]; !slices.Equal(got, want) {
			t.Fatalf("the loads are %v, want %v", got, want)
		}
		time, length, height := random.Int64N(30), 1+random.Int64N(10), []int64{-2, -1, 1, 2}[random.IntN(4)]
		p.Add(time, length, height)
		for i := range length {
			loads[time+i] += height
		}
	}
}
