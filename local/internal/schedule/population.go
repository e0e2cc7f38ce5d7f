package schedule

// population holds good plans that differ. The time limit is not known, so it starts small,
// and begins again with more members whenever it has converged.
type population struct {
	*part
	members []*plan
	size    int
	// idle counts the children since one was better than all members.
	idle int
	// known is the part's gains when the population last looked at its best plan.
	known int
}

func (p *population) full() bool { return len(p.members) >= p.size }

// restart empties the population, and makes room for more members up to a limit.
func (p *population) restart(largest int) {
	p.members, p.size, p.idle = p.members[:0], min(p.size*3/2, largest), 0
}

// parents returns two different members, if there are two.
func (p *population) parents() (a, b *plan) {
	n := len(p.members)
	i := p.random.IntN(n)
	return p.members[i], p.members[(i+1+p.random.IntN(max(n-1, 1)))%n]
}

// distance is the mean difference of two plans' starts, in typical lengths. It stops counting
// at a limit.
func (p *population) distance(a, b *plan, limit float64) float64 {
	scale := float64(p.unit) * float64(len(a.starts))
	most, total := int64(min(limit*scale, 1<<60)), int64(0)
	t := 0
	for ; t < len(a.starts) && total <= most; t++ {
		total += max(a.starts[t]-b.starts[t], b.starts[t]-a.starts[t])
		if a.modes[t] != b.modes[t] {
			total += p.unit
		}
	}
	p.meter.Charge(int64(5 + 3*t/2))
	return float64(total) / scale
}

// admit lets a child replace a worse member within a radius, or else the worst.
func (p *population) admit(child *plan, radius float64) {
	p.idle++
	var worst, nearest *plan
	leads := true
	for _, m := range p.members {
		if leads = leads && child.beats(m.score); worst == nil || worst.beats(m.score) {
			worst = m
		}
	}
	p.meter.Charge(3 * int64(len(p.members)))
	if leads {
		p.idle = 0
	}
	if p.full() && worst.beats(child.score) {
		return
	}
	for _, m := range p.members {
		if d := p.distance(child, m, radius); d <= radius {
			if m.beats(child.score) {
				return
			}
			nearest, radius = m, d
		}
	}
	switch {
	case nearest != nil:
		nearest.set(child)
	case p.full():
		worst.set(child)
	default:
		p.members = append(p.members, p.clone(child))
	}
}

// news returns the part's best plan if another method has found it since the last call.
func (p *population) news() *plan {
	if p.known == p.gains {
		return nil
	}
	p.known = p.gains
	return p.best
}
