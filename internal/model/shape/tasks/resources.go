package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// user is a use with its task and mode.
type user struct {
	Use
	task, number int32
	mode         *Mode
}

func (r *reader) users() [][]user {
	users := make([][]user, len(r.whole.Resources))
	for t := range r.drafts {
		for m := range r.drafts[t].Modes {
			mode := &r.drafts[t].Modes[m]
			r.meter.Charge(6 * workPerTerm * int64(1+len(mode.Uses)))
			for _, u := range mode.Uses {
				users[u.Resource] = append(users[u.Resource], user{u, int32(t), int32(m), mode})
			}
		}
	}
	return users
}

// tidyResources makes machines of the resources that are, takes the tasks at fixed times out
// of the way, and drops the resources that others imply.
func (r *reader) tidyResources() {
	for t := range r.drafts {
		if modes := r.drafts[t].Modes; len(modes) == 1 && modes[0].Window.Size() == 1 {
			modes[0].Uses = slices.DeleteFunc(modes[0].Uses, func(u Use) bool {
				resource := &r.whole.Resources[u.Resource]
				if resource.Setups == nil {
					u.Offset += modes[0].Window.Min()
					resource.Fixed = append(resource.Fixed, u)
				}
				return resource.Setups == nil
			})
		}
	}
	users := r.users()
	for i, list := range users {
		r.makeMachine(int32(i), list)
	}
	chained := r.chains()
	for i, list := range users {
		if r.isImplied(int32(i), list, chained) {
			release(int32(i), list)
		}
	}
}

// release takes a resource out of the modes that use it.
func release(resource int32, users []user) {
	for _, u := range users {
		u.mode.Uses = slices.DeleteFunc(u.mode.Uses, func(other Use) bool { return other.Resource == resource })
	}
}

func (r *reader) makeMachine(i int32, users []user) {
	resource := &r.whole.Resources[i]
	low := func(u Use) bool { return 2*u.Height <= resource.Capacity }
	if resource.Limit != nil || slices.ContainsFunc(resource.Fixed, low) || slices.ContainsFunc(users, func(u user) bool { return low(u.Use) }) {
		return
	}
	for _, u := range users {
		for at := range u.mode.Uses {
			if u.mode.Uses[at].Resource == i {
				u.mode.Uses[at].Height = 1
			}
		}
		if len(resource.Fixed) == 0 {
			continue
		}
		r.meter.Charge(workPerFact * int64(len(resource.Fixed)))
		var closed []csp.Interval
		for _, f := range resource.Fixed {
			closed = append(closed, csp.Interval{Min: f.Offset - u.Offset - u.Length + 1, Max: f.Offset + f.Length - u.Offset - 1})
		}
		if open := u.mode.Window.Without(csp.Union(closed...)); len(open) > 0 {
			u.mode.Window = open
		}
	}
	resource.Capacity, resource.Fixed = 1, nil
}

// chains returns a test of whether a precedence keeps one use from overlapping another.
func (r *reader) chains() func(a, b user) bool {
	direct := map[[2]int32]*Precedence{}
	for i := range r.whole.Precedences {
		p := &r.whole.Precedences[i]
		direct[[2]int32{p.Before, p.After}] = p
	}
	r.meter.Charge(workPerFact * int64(len(direct)))
	return func(a, b user) bool {
		p := direct[[2]int32{a.task, b.task}]
		return p != nil && slices.Min(p.lags) >= a.Offset+a.Length-b.Offset
	}
}

// isImplied reports whether a resource cannot be overloaded: its uses follow one another, or
// each holds a machine, and there is room for all those machines at once.
func (r *reader) isImplied(i int32, users []user, chained func(a, b user) bool) bool {
	resource := &r.whole.Resources[i]
	if resource.Limit != nil || resource.Setups != nil || len(resource.Fixed) > 0 {
		return false
	}
	inSequence := true
	for at := 1; at < len(users) && inSequence; at++ {
		inSequence = chained(users[at-1], users[at])
	}
	if inSequence {
		return true
	}
	tallest := map[int32]int64{}
	var load int64
	for _, u := range users {
		r.meter.Charge(workPerFact / 2)
		// The last machine is the one with setups, if there is one.
		holder := int32(nobody)
		for _, other := range u.mode.Uses {
			if other.Resource != i && r.whole.Resources[other.Resource].IsMachine() && other.Offset <= u.Offset && other.Offset+other.Length >= u.Offset+u.Length {
				holder = other.Resource
			}
		}
		height := min(u.Height, resource.Capacity)
		load += max(height-tallest[holder], 0)
		if tallest[holder] = max(tallest[holder], height); holder == nobody || load > resource.Capacity {
			return false
		}
	}
	return true
}
