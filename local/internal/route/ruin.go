package route

import "slices"

const (
	// A ruin removes about meanRemoved visits, in strings of up to usualString, as the method's authors
	// found best. Once in longOdds, strings have up to longString, which long routes need.
	meanRemoved, usualString = 10, 10
	longString, longOdds     = 30, 4
	// One move in crossOdds first joins two near visits, which moves more of a route than a string holds.
	crossOdds = 10
	// One move in rareOdds opens a route, one closes one, and one trades two unlike vehicles.
	// Greedy insertion does none of these where a vehicle has a cost of its own.
	rareOdds = 32
	// mostRecalled bounds the visits near a ruin that were left out and get another chance.
	mostRecalled = 10
)

// ruin removes visits around a random one, and says how to put them back.
func (p *plan) ruin() manner {
	seed := p.random.Int32N(int32(p.visits))
	m := usual
	if v := int(p.vehicleOf[seed]); v >= 0 {
		switch odds := p.random.IntN(rareOdds); {
		case odds == 0 && len(p.routes) > 1:
			m = opening
		case odds == 1 && len(p.routes) > 1 && len(p.routes[v].stops) <= longString:
			p.cut(v, 1, len(p.routes[v].stops)-1)
			m = closing
		case odds == 2:
			p.trade(v, p.random.IntN(len(p.routes)))
		case p.random.IntN(crossOdds) == 0:
			p.cross(seed, p.near[seed][p.random.IntN(min(2*closest, p.visits-1))])
		}
	}
	p.removeStrings(seed)
	if p.served < p.visits {
		p.recallNear(seed)
		if m == usual && p.optional && p.random.IntN(rareOdds/4) == 0 {
			m = eager
		}
	}
	p.mend()
	return m
}

// mend ends a ruin: it removes the visits that must go with those removed, and sums up what is left.
func (p *plan) mend() {
	for i := 0; p.tied != nil && i < len(p.pool); i++ {
		p.removePartners(p.pool[i])
	}
	for _, v := range p.touched {
		p.meter.Add(p.routes[v].sumUp(&p.vehicles[v]))
	}
}

// cut removes the stops of a route from one position up to another.
func (p *plan) cut(v, from, to int) {
	t := p.touch(v)
	for _, visit := range t.stops[from:to] {
		p.vehicleOf[visit], p.pool = removed, append(p.pool, visit)
	}
	t.stops = append(t.stops[:from], t.stops[to:]...)
	p.meter.Add(30 + int64(len(t.stops)/2+3*(to-from)))
}

// removeStrings takes a string from each of a few routes that pass near a visit.
func (p *plan) removeStrings(seed int32) {
	longest := usualString
	if p.random.IntN(longOdds) == 0 {
		longest = longString
	}
	longest = max(min(longest, p.served/max(p.used, 1)), 1)
	strings := 1 + int(p.random.Float64()*max(4*meanRemoved/float64(1+longest)-1, 1.5))
	// With few routes, one may lose several strings.
	again := strings > p.used
	p.stamp++
	for i := -1; i < len(p.near[seed]) && strings > 0; i++ {
		visit := seed
		if i >= 0 {
			visit = p.near[seed][i]
		}
		p.meter.Add(3)
		if v := p.vehicleOf[visit]; v >= 0 && (again || p.seen[v] != p.stamp) {
			p.seen[v] = p.stamp
			p.removeString(int(v), visit, longest)
			strings--
		}
	}
}

// removeString removes visits in a row, among which is a given one. Half of the time, it spares
// a stretch in their middle.
func (p *plan) removeString(v int, visit int32, longest int) {
	stops := p.routes[v].stops
	size, at := len(stops)-2, slices.Index(stops, visit)
	length, spared := 1+p.random.IntN(min(size, longest)), 0
	if length > 1 && length < size && p.random.IntN(2) == 0 {
		spared = 1 + p.random.IntN(size-length)
	}
	lo, hi := max(at-length-spared+1, 1), min(at, size-length-spared+1)
	first := lo + p.random.IntN(hi-lo+1)
	if spared > 0 {
		ahead := 1 + p.random.IntN(length-1)
		p.cut(v, first+ahead+spared, first+length+spared)
		length = ahead
	}
	p.cut(v, first, first+length)
	p.meter.Add(90)
}

func (p *plan) recallNear(seed int32) {
	p.recall(seed)
	most := 1 + p.random.IntN(mostRecalled)
	for _, visit := range p.near[seed] {
		if p.meter.Add(2); len(p.wereOut) >= most {
			break
		}
		p.recall(visit)
	}
	if p.optional {
		// Room that a ruin makes may best be used far away.
		p.recall(p.random.Int32N(int32(p.visits)))
	}
}

func (p *plan) removePartners(visit int32) {
	for _, tie := range p.tied[visit] {
		if tie.Together {
			p.remove(partner(tie, visit))
		}
	}
}

// remove takes a visit off its route, if it is on one.
func (p *plan) remove(visit int32) {
	if v := int(p.vehicleOf[visit]); v >= 0 {
		at := slices.Index(p.routes[v].stops, visit)
		p.cut(v, at, at+1)
	}
}

// trade gives each of two unlike vehicles the other's route.
func (p *plan) trade(v, w int) {
	if p.vehicles[v].twin != p.vehicles[w].twin {
		p.exchangeTails(v, 1, w, 1)
	}
}

// cross makes one visit follow another. On two routes that exchanges their tails, and on one it
// turns round the stops in between.
//
//	... a | x ...        ... a b ...
//	... y | b ...   to   ... y x ...
func (p *plan) cross(a, b int32) {
	v, w := int(p.vehicleOf[a]), int(p.vehicleOf[b])
	if w < 0 {
		return
	}
	i, j := slices.Index(p.routes[v].stops, a), slices.Index(p.routes[w].stops, b)
	if v != w {
		p.exchangeTails(v, i+1, w, j)
	} else if p.tied == nil {
		slices.Reverse(p.touch(v).stops[min(i, j)+1 : max(i, j)+1])
	}
}

func (p *plan) exchangeTails(v, i, w, j int) {
	first, second := p.touch(v), p.touch(w)
	// The spare routes still hold the stops as they were.
	first.stops = append(first.stops[:i], p.spare[w].stops[j:]...)
	second.stops = append(second.stops[:j], p.spare[v].stops[i:]...)
	p.claim(v)
	p.claim(w)
	p.meter.Add(30 + 2*int64(len(first.stops)+len(second.stops)))
	if p.tied != nil {
		for _, visit := range slices.Concat(first.visits(), second.visits()) {
			if at := p.delivery[visit]; at >= 0 && p.vehicleOf[at] != p.vehicleOf[visit] {
				p.removePartners(visit)
			}
		}
	}
}
