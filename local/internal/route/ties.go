package route

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
)

// ties holds the rules about pairs of visits, by visit.
type ties struct {
	// tied lists the rules of each visit. It is nil if there are none at all.
	tied [][]routing.Tie
	// delivery holds, for a pickup, the visit that must follow it on its route, if neither has
	// another rule. The two are inserted as one. Otherwise it is -1, and so is pickup, its inverse.
	delivery, pickup []int32
	// follows marks, for each visit that has an order to keep, those that must come before it.
	follows [][]bool
}

func newTies(problem *routing.Routes) ties {
	n := problem.Visits
	t := ties{delivery: slices.Repeat([]int32{-1}, n), pickup: slices.Repeat([]int32{-1}, n)}
	if len(problem.Ties) == 0 {
		return t
	}
	t.tied, t.follows = make([][]routing.Tie, n), make([][]bool, n)
	for _, tie := range problem.Ties {
		t.tied[tie.First], t.tied[tie.Second] = append(t.tied[tie.First], tie), append(t.tied[tie.Second], tie)
	}
	alone := len(problem.Vehicles) == 1
	for _, tie := range problem.Ties {
		if tie.Together && tie.Ordered && len(t.tied[tie.First]) == 1 && len(t.tied[tie.Second]) == 1 {
			t.delivery[tie.First], t.pickup[tie.Second] = int32(tie.Second), int32(tie.First)
		}
	}
	for visit, rules := range t.tied {
		if alone && problem.Skip[visit] == routing.Forbidden && t.delivery[visit] < 0 && t.pickup[visit] < 0 {
			// With one vehicle they are together anyway, and need not be removed together.
			for i := range rules {
				rules[i].Together = false
			}
		}
	}
	for visit := range n {
		t.close(visit, alone)
	}
	return t
}

// close finds all visits that must come before one, by way of others too. Inserting one visit at a
// time could otherwise leave no place for the one in the middle.
func (t *ties) close(visit int, alone bool) {
	for open := []int{visit}; len(open) > 0; open = open[1:] {
		for _, tie := range t.tied[open[0]] {
			if !tie.Ordered || tie.Second != open[0] {
				continue
			}
			if t.follows[visit] == nil {
				t.follows[visit] = make([]bool, len(t.tied))
			}
			if !t.follows[visit][tie.First] && (alone || tie.Together) {
				open = append(open, tie.First)
			}
			t.follows[visit][tie.First] = true
		}
	}
}

func partner(tie routing.Tie, visit int32) int32 { return int32(tie.First+tie.Second) - visit }

func (t *ties) mustFollow(later, earlier int32) bool {
	return t.follows[later] != nil && t.follows[later][earlier]
}

// window returns the positions of a vehicle's route after which a visit with ties may be put,
// from first up to but not including last. There may be none.
func (p *plan) window(visit int32, v int) (first, last int) {
	stops := p.routes[v].stops
	p.meter.Add(3 * int64(len(stops)+len(p.tied[visit])))
	for _, tie := range p.tied[visit] {
		if theirs := int(p.vehicleOf[partner(tie, visit)]); tie.Apart && theirs == v || tie.Together && theirs >= 0 && theirs != v {
			return 0, 0
		}
	}
	last = len(stops) - 1
	for at := len(stops) - 2; at > 0; at-- {
		if p.mustFollow(stops[at], visit) {
			last = at
		} else if first == 0 && p.mustFollow(visit, stops[at]) {
			first = at
		}
	}
	return first, last
}

// brokenTies counts the rules that the visits of a vehicle's route break.
func (p *plan) brokenTies(v int) (broken int) {
	visits := p.routes[v].visits()
	for at, visit := range visits {
		p.position[visit] = int32(at)
	}
	for _, visit := range visits {
		p.meter.Add(4 + 4*int64(len(p.tied[visit])))
		for _, tie := range p.tied[visit] {
			with := int(p.vehicleOf[partner(tie, visit)]) == v
			if with && (tie.Apart || tie.Ordered && p.position[tie.First] > p.position[tie.Second]) || !with && tie.Together {
				broken++
			}
		}
	}
	return broken
}
