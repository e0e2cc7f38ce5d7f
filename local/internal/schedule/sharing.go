package schedule

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// sharing follows the choices that several tasks have, such as the presence of a job.
type sharing struct {
	// shared holds the owners of each such choice, and ties those of a task.
	shared [][]owner
	ties   [][]tie
}

// owner is a task with the position of a choice among its own.
type owner struct{ task, at int32 }

// tie is the position of a choice in a task, and in shared.
type tie struct{ at, choice int32 }

func (p *part) findSharing() {
	p.ties = make([][]tie, len(p.Tasks))
	if p.Line != nil && p.Line.Binding {
		return
	}
	owners := map[*csp.Var][]owner{}
	for t, task := range p.Tasks {
		p.meter.Charge(100 * int64(len(task.Choices)))
		for at, v := range task.Choices {
			owners[v] = append(owners[v], owner{int32(t), int32(at)})
		}
	}
	for t, task := range p.Tasks {
		for _, v := range task.Choices {
			if list := owners[v]; len(list) > 1 && list[0].task == int32(t) {
				for _, o := range list {
					p.ties[o.task] = append(p.ties[o.task], tie{o.at, int32(len(p.shared))})
				}
				p.shared = append(p.shared, list)
			}
		}
	}
}

// agree reports whether a task can go from one mode to another while all others keep theirs.
func (p *part) agree(t, mode, other int32) bool {
	for _, tie := range p.ties[t] {
		if modes := p.Tasks[t].Modes; modes[mode].Values[tie.at] != modes[other].Values[tie.at] {
			return false
		}
	}
	return true
}

// setMode gives a task a mode, and takes along the tasks that share its choices.
func (p *part) setMode(x *plan, t, mode int32) {
	x.modes[t] = mode
	for _, own := range p.ties[t] {
		for _, o := range p.shared[own.choice] {
			if p.meter.Add(4); p.mode(x, o.task).Values[o.at] != p.mode(x, t).Values[own.at] {
				x.modes[o.task] = p.follower(x, o.task, t)
			}
		}
	}
}

// follower returns a mode of a task that agrees with a leader, and changes few other choices.
func (p *part) follower(x *plan, t, leader int32) int32 {
	modes, now := p.Tasks[t].Modes, p.mode(x, t)
	best, least := x.modes[t], int(^uint(0)>>1)
	first := p.random.IntN(len(modes))
	for i := range modes {
		m := (first + i) % len(modes)
		changes := 0
		for at, value := range modes[m].Values {
			if lead := slices.Index(p.Tasks[leader].Choices, p.Tasks[t].Choices[at]); lead >= 0 && value != p.mode(x, leader).Values[lead] {
				changes += len(now.Values)
			} else if lead < 0 && value != now.Values[at] {
				changes++
			}
		}
		if changes < least {
			best, least = int32(m), changes
		}
	}
	p.meter.Charge(int64(len(modes) * len(now.Values) * (3 + len(now.Values)/2)))
	return best
}

// disagreements counts the owners of shared choices that differ from the first.
func (p *part) disagreements(x *plan) (count int) {
	for _, owners := range p.shared {
		value := p.mode(x, owners[0].task).Values[owners[0].at]
		for _, o := range owners[1:] {
			if p.mode(x, o.task).Values[o.at] != value {
				count++
			}
		}
		p.meter.Add(3 * int64(len(owners)))
	}
	return count
}
