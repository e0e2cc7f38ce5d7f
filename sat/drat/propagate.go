package drat

// The flags of a clause.
const (
	coreFlag   = 1 // the refutation needs it; also the index of its watch lists
	activeFlag = 2
)

// watch lets propagation skip a clause whose blocker is true.
type watch struct {
	clause  ref
	blocker lit
}

// propagator keeps the units that the active clauses imply. A clause is
// watched on its first two literals, and a reason implies its first.
type propagator struct {
	*proof
	value    []int8 // by literal
	reason   []ref  // by variable; 0 for an assumption
	position []int32
	traced   []bool // by variable: all clauses behind it are in the core
	trail    []lit
	done     int          // the length of the propagated trail
	watches  [2][][]watch // by coreFlag, then by literal
	stack    []ref
}

func newPropagator(p *proof) propagator {
	vars := len(p.names)
	return propagator{
		proof:    p,
		value:    make([]int8, 2*vars),
		reason:   make([]ref, vars),
		position: make([]int32, vars),
		traced:   make([]bool, vars),
		trail:    make([]lit, 0, vars),
		watches:  [2][][]watch{make([][]watch, 2*vars), make([][]watch, 2*vars)},
	}
}

func (p *propagator) assign(l lit, reason ref) {
	p.value[l], p.value[l^1] = 1, -1
	p.reason[l/2], p.position[l/2] = reason, int32(len(p.trail))
	p.trail = append(p.trail, l)
}

// undo shortens the trail to a length at which it was fully propagated.
func (p *propagator) undo(length int) {
	for _, l := range p.trail[length:] {
		p.value[l], p.value[l^1], p.traced[l/2] = 0, 0, false
	}
	p.trail, p.done = p.trail[:length], length
}

// activate watches the literals that are not false, or else were the last to
// become so, which keeps the watches right as the trail shrinks.
func (p *propagator) activate(c ref) {
	lits := p.lits(c)
	for i := range min(2, len(lits)) {
		for j := i + 1; j < len(lits) && p.value[lits[i]] < 0; j++ {
			if p.value[lits[j]] >= 0 || p.position[lits[j]/2] > p.position[lits[i]/2] {
				lits[i], lits[j] = lits[j], lits[i]
			}
		}
	}
	p.arena[c+flagsWord] |= activeFlag
	p.watch(c)
}

func (p *propagator) deactivate(c ref) {
	p.unwatch(c)
	p.arena[c+flagsWord] &^= activeFlag
}

func (p *propagator) watch(c ref) {
	if lits := p.lits(c); len(lits) > 1 {
		lists := p.watches[p.arena[c+flagsWord]&coreFlag]
		lists[lits[0]] = append(lists[lits[0]], watch{c, lits[1]})
		lists[lits[1]] = append(lists[lits[1]], watch{c, lits[0]})
	}
}

func (p *propagator) unwatch(c ref) {
	lits := p.lits(c)
	if len(lits) < 2 {
		return
	}
	lists := p.watches[p.arena[c+flagsWord]&coreFlag]
	for _, l := range lits[:2] {
		list := lists[l]
		last := len(list) - 1
		i := last
		for list[i].clause != c {
			i--
		}
		list[i] = list[last]
		lists[l] = list[:last]
	}
}

// propagate returns a false clause, or 0 at the fixpoint. It turns to a clause
// outside the core only when the core implies nothing more.
func (p *propagator) propagate() ref {
	coreDone, resume := p.done, 0
	for p.done < len(p.trail) {
		var conflict ref
		if coreDone < len(p.trail) {
			conflict, _ = p.visit(coreFlag, p.trail[coreDone]^1, 0)
			coreDone++
		} else if conflict, resume = p.visit(0, p.trail[p.done]^1, resume); resume == 0 {
			p.done++
		}
		if conflict != 0 {
			return conflict
		}
	}
	return 0
}

// visit goes through the watches of a false literal, from position i. Outside
// the core it stops after a unit and returns where to resume; 0 means finished.
func (p *propagator) visit(core int, falsified lit, i int) (conflict ref, resume int) {
	lists, value, arena := p.watches[core], p.value, p.arena
	list := lists[falsified]
scan:
	for i < len(list) {
		w := &list[i]
		if value[w.blocker] > 0 {
			i++
			continue
		}
		start := int(w.clause) + headerWords
		lits := arena[start : start+int(arena[start-1])]
		other := lits[0] ^ lits[1] ^ falsified
		if w.blocker = other; value[other] > 0 {
			i++
			continue
		}
		for k := 2; k < len(lits); k++ {
			if l := lits[k]; value[l] >= 0 {
				lits[0], lits[1], lits[k] = other, l, falsified
				lists[l] = append(lists[l], *w)
				*w = list[len(list)-1]
				list = list[:len(list)-1]
				continue scan
			}
		}
		if value[other] < 0 {
			conflict = w.clause
			break
		}
		lits[0], lits[1] = other, falsified
		p.assign(other, w.clause)
		if i++; core == 0 {
			resume = i
			break
		}
	}
	lists[falsified] = list
	return conflict, resume
}

// trace adds to the core a clause, whose literals all have values, and the
// clauses that gave them those values.
func (p *propagator) trace(c ref) {
	for p.stack = append(p.stack[:0], c); len(p.stack) > 0; {
		last := len(p.stack) - 1
		c, p.stack = p.stack[last], p.stack[:last]
		if c == 0 {
			continue
		}
		if p.arena[c+flagsWord]&coreFlag == 0 {
			p.unwatch(c)
			p.arena[c+flagsWord] |= coreFlag
			p.watch(c)
		}
		for _, l := range p.lits(c) {
			if !p.traced[l/2] {
				p.traced[l/2] = true
				p.stack = append(p.stack, p.reason[l/2])
			}
		}
	}
}
