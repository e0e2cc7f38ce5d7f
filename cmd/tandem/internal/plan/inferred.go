package plan

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
)

// inferredResources returns the resources of a schedule that the stated ones do not show, such
// as machines that are spelt by disjunctions.
func (r *reading) inferredResources(s *tasks.Schedule, stated []resource) []resource {
	found := make([]resource, len(s.Resources))
	for i, given := range s.Resources {
		found[i] = resource{machine: given.IsMachine(), capacity: new(float64(given.Capacity))}
	}
	taskOf := map[*csp.Var]int{}
	for i := range s.Tasks {
		t := &s.Tasks[i]
		for _, v := range t.Times {
			taskOf[v] = i
		}
		if mode, start, ok := r.modeOf(t); ok {
			for _, u := range t.Modes[mode].Uses {
				found[u.Resource].uses = append(found[u.Resource].uses, use{t.Times[0], start + u.Offset, u.Length, u.Height, r.blames(t.Times)})
			}
		}
	}
	// places holds the stated resources that each task is on.
	places := make([][]int, len(s.Tasks))
	for i, other := range stated {
		for _, u := range other.uses {
			if t, ok := taskOf[u.task]; ok {
				places[t] = append(places[t], i)
			}
		}
	}
	return slices.DeleteFunc(found, func(f resource) bool {
		return len(f.uses) == 0 || slices.ContainsFunc(places[taskOf[f.uses[0].task]], func(i int) bool {
			return !slices.ContainsFunc(f.uses, func(u use) bool { return !slices.Contains(places[taskOf[u.task]], i) })
		})
	})
}

func (r *reading) modeOf(t *tasks.Task) (mode int32, start int64, known bool) {
	mode, start = t.ModeIn(r.values)
	return mode, start, mode >= 0 && !r.missing[t.Times[0].Index]
}

// enterJobs numbers the groups of drawn tasks that precedences join, from the first free number
// on. If that gives one group, as in a project, each task is a job. It returns the next free number.
func enterJobs(s *tasks.Schedule, drawn map[*csp.Var]bool, jobs map[*csp.Var]int, free int) int {
	isDrawn := func(t int32) bool {
		return slices.ContainsFunc(s.Tasks[t].Times, func(v *csp.Var) bool { return drawn[v] })
	}
	neighbours := make([][]int32, len(s.Tasks))
	for _, p := range s.Precedences {
		if isDrawn(p.Before) && isDrawn(p.After) {
			neighbours[p.Before], neighbours[p.After] = append(neighbours[p.Before], p.After), append(neighbours[p.After], p.Before)
		}
	}
	var groups [][]int32
	seen := make([]bool, len(s.Tasks))
	for first := range int32(len(s.Tasks)) {
		if seen[first] || !isDrawn(first) {
			continue
		}
		group := []int32{first}
		seen[first] = true
		for at := 0; at < len(group); at++ {
			for _, t := range neighbours[group[at]] {
				if !seen[t] {
					seen[t], group = true, append(group, t)
				}
			}
		}
		groups = append(groups, group)
	}
	if len(groups) == 1 {
		groups = slices.Collect(slices.Chunk(groups[0], 1))
	}
	// Tasks come in the order of their precedences, and colours should follow the declarations.
	slices.SortFunc(groups, func(a, b []int32) int { return s.Tasks[a[0]].Times[0].Index - s.Tasks[b[0]].Times[0].Index })
	for i, group := range groups {
		for _, t := range group {
			for _, v := range s.Tasks[t].Times {
				if _, known := jobs[v]; !known {
					jobs[v] = free + i
				}
			}
		}
	}
	return free + len(groups)
}
