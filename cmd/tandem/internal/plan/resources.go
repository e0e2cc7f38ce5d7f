package plan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// resource is a machine or a cumulative resource, with what the assignment puts on it.
type resource struct {
	// name is "" if the model gives none.
	name     string
	machine  bool
	capacity *float64
	uses     []use
	violated bool
}

// use is a task on a resource.
type use struct {
	// task is the variable that says when, or nil at a fixed time.
	task                  *csp.Var
	start, length, height int64
	blamed                bool
}

// statedResources evaluates each cumulative, and each noOverlap that is about time.
func (r *reading) statedResources() (all []resource) {
	for _, c := range r.model.Constraints {
		if c, ok := c.(*csp.Cumulative); ok {
			all = append(all, r.cumulative(c))
		}
	}
	for _, c := range r.noOverlaps() {
		switch rows := rowDimension(c); {
		case len(c.Origins[0]) == 1:
			machine := resource{name: r.title(c), machine: true, violated: r.violated[c]}
			for i := range c.Origins {
				r.addUse(&machine, c.Origins[i][0], c.Lengths[i][0], csp.Int(1))
			}
			all = append(all, machine)
		case rows >= 0:
			all = append(all, r.rows(c, rows)...)
		}
	}
	return all
}

// noOverlaps leaves out the constraints on two boxes if they outnumber their boxes: they then
// spell a few machines pair by pair.
func (r *reading) noOverlaps() (all []*csp.NoOverlap) {
	pairs, paired := 0, map[*csp.Var]bool{}
	for _, c := range r.model.Constraints {
		if c, ok := c.(*csp.NoOverlap); ok && len(c.Origins) > 0 {
			all = append(all, c)
			if len(c.Origins) == 2 {
				pairs, paired[leader(c.Origins[0]...)], paired[leader(c.Origins[1]...)] = pairs+1, true, true
			}
		}
	}
	return slices.DeleteFunc(all, func(c *csp.NoOverlap) bool { return len(c.Origins) == 2 && pairs > len(paired) })
}

// addUse passes over a task that is absent, or takes nothing.
func (r *reading) addUse(to *resource, origin, length, height csp.Expr) {
	if n := r.eval(origin, length, height); n != nil && n[1] > 0 && n[2] != 0 {
		to.uses = append(to.uses, use{leader(origin), n[0], n[1], n[2], r.blames(csp.VarsOf(origin, length, height))})
	}
}

func (r *reading) cumulative(c *csp.Cumulative) resource {
	found := resource{name: r.title(c), capacity: r.capacity(c.Condition), violated: r.violated[c]}
	for i, origin := range c.Origins {
		r.addUse(&found, origin, c.Lengths[i], c.Heights[i])
	}
	found.machine = found.capacity != nil && *found.capacity == 1 && !slices.ContainsFunc(found.uses, func(u use) bool { return u.height != 1 })
	return found
}

// rowDimension returns which of two dimensions chooses a machine, since no box can be longer
// than 1 in it. It is -1 if neither does.
func rowDimension(c *csp.NoOverlap) int {
	if len(c.Origins[0]) != 2 {
		return -1
	}
	for _, d := range [...]int{1, 0} {
		if !slices.ContainsFunc(c.Lengths, func(lengths []csp.Expr) bool {
			v, isVar := lengths[d].(*csp.Var)
			return lengths[d] != csp.Expr(csp.Int(1)) && (!isVar || v.Domain.Min() < 0 || v.Domain.Max() > 1)
		}) {
			return d
		}
	}
	return -1
}

func (r *reading) rows(c *csp.NoOverlap, d int) (machines []resource) {
	byRow := map[int64]*resource{}
	for i, origin := range c.Origins {
		row := r.eval(origin[d])
		if row == nil {
			continue
		}
		if byRow[row[0]] == nil {
			byRow[row[0]] = &resource{name: fmt.Sprint(cmp.Or(r.title(c), "machine"), " ", row[0]), machine: true}
		}
		r.addUse(byRow[row[0]], origin[1-d], c.Lengths[i][1-d], c.Lengths[i][d])
	}
	for _, row := range slices.Sorted(maps.Keys(byRow)) {
		machines = append(machines, *byRow[row])
	}
	return machines
}

// change says that the load is this from a time on.
type change struct{ time, load int64 }

func (s *resource) profile() (changes []change) {
	rises := map[int64]int64{}
	for _, u := range s.uses {
		rises[u.start] += u.height
		rises[u.start+u.length] -= u.height
	}
	var load int64
	for _, time := range slices.Sorted(maps.Keys(rises)) {
		if rises[time] != 0 {
			load += rises[time]
			changes = append(changes, change{time, load})
		}
	}
	return changes
}

// clashes marks the uses that run while the resource is overloaded.
func (s *resource) clashes() []bool {
	marks, limit := make([]bool, len(s.uses)), s.capacity
	if s.machine {
		limit = new(1.0)
	}
	changes := s.profile()
	for at := 0; limit != nil && at+1 < len(changes); at++ {
		if float64(changes[at].load) <= *limit {
			continue
		}
		for i, u := range s.uses {
			marks[i] = marks[i] || u.start < changes[at+1].time && changes[at].time < u.start+u.length
		}
	}
	return marks
}
