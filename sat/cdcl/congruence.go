package cdcl

import "slices"

// hashFactor is odd, and spreads bits well: 2^64 over the golden ratio.
const hashFactor = 0x9e3779b97f4a7c15

// closure finds the gates that compute the same function of the same inputs, and
// adds the binary clauses that equate their outputs (Biere, Fazekas, Fleury and
// Froleyks, 2024). Search is slow to see that two copies of a circuit agree.
type closure struct {
	*Solver
	gates  []gate
	parent []Literal // by variable: an equivalent of its positive literal
	users  [][]int32 // by variable: the gates that have it as an input
	queue  []int32
	byHash map[uint64]int32
}

// mergeCongruent reports whether it found equivalences. Binary clauses must be unique.
func (s *Solver) mergeCongruent(limit int64) bool {
	c := &closure{Solver: s, gates: s.extractGates(limit)}
	s.reclaim()
	if len(c.gates) == 0 {
		return false
	}
	c.parent = make([]Literal, len(s.trail.vars))
	c.users = make([][]int32, len(s.trail.vars))
	c.byHash = make(map[uint64]int32, len(c.gates))
	for v := range c.parent {
		c.parent[v] = positive(uint32(v))
	}
	for i := range int32(len(c.gates)) {
		for _, l := range c.gates[i].inputs {
			c.users[l.variable()] = append(c.users[l.variable()], i)
		}
		c.schedule(i)
	}
	before := s.stats.congruent
	for ; len(c.queue) > 0 && s.running(); c.queue = c.queue[1:] {
		c.examine(c.queue[0])
	}
	return s.stats.congruent > before
}

func (c *closure) schedule(i int32) {
	if !c.gates[i].queued {
		c.gates[i].queued = true
		c.queue = append(c.queue, i)
	}
}

func (c *closure) find(l Literal) Literal {
	for c.parent[l.variable()] != l&^1 {
		l = c.parent[l.variable()] ^ l&1
	}
	return l
}

func (c *closure) examine(i int32) {
	g := &c.gates[i]
	g.queued = false
	c.clock.ticks += 10 + 2*int64(len(g.inputs))
	for j, l := range g.inputs {
		g.inputs[j] = c.find(l)
	}
	g.normalize()
	if c.collapse(g) {
		return
	}
	hash := uint64(g.kind)
	for _, l := range g.inputs {
		hash = (hash<<5 ^ hash>>32 ^ uint64(l)) * hashFactor
	}
	if j, ok := c.byHash[hash]; ok && c.gates[j].kind == g.kind && slices.Equal(c.gates[j].inputs, g.inputs) {
		c.equate(g, c.gates[j].output)
	} else {
		c.byHash[hash] = i
	}
}

// normalize gives equal functions equal inputs.
func (g *gate) normalize() {
	in := g.inputs
	if g.kind == choiceGate && in[1] == in[2].not() {
		g.kind = xorGate
		g.inputs = in[:2]
		in[1] = in[2]
	}
	switch g.kind {
	case andGate:
		slices.Sort(in)
		g.inputs = slices.Compact(in)
	case xorGate:
		g.output ^= (in[0] ^ in[1]) & 1
		in[0], in[1] = min(in[0], in[1])&^1, max(in[0], in[1])&^1
	case choiceGate:
		if in[0]&1 != 0 {
			in[0], in[1], in[2] = in[0].not(), in[2], in[1]
		}
		flip := in[1] & 1
		g.output, in[1], in[2] = g.output^flip, in[1]^flip, in[2]^flip
	}
}

// collapse deals with a gate that is a constant or one of its inputs, if it is.
func (c *closure) collapse(g *gate) bool {
	in := g.inputs
	switch {
	case g.kind == andGate && len(in) == 1:
		c.equate(g, in[0])
	case g.kind == choiceGate && in[1] == in[2]:
		c.equate(g, in[1])
	case g.kind == xorGate && in[0] == in[1], g.kind == andGate && hasOpposites(in):
		c.conclude(g, g.output.not(), g.output.not())
	default:
		return false
	}
	return true
}

func hasOpposites(sorted []Literal) bool {
	for i, l := range sorted[1:] {
		if l == sorted[i].not() {
			return true
		}
	}
	return false
}

// equate merges a gate's output with an equivalent literal.
func (c *closure) equate(g *gate, other Literal) {
	a, b := c.find(g.output), c.find(other)
	if a == b {
		return
	}
	c.conclude(g, a, b.not())
	c.conclude(g, a.not(), b)
	if a == b.not() {
		return
	}
	if len(c.users[a.variable()]) > len(c.users[b.variable()]) {
		a, b = b, a
	}
	for _, i := range c.users[a.variable()] {
		c.schedule(i)
	}
	c.parent[a.variable()] = b ^ a&1
	c.users[a.variable()], c.users[b.variable()] = nil, append(c.users[b.variable()], c.users[a.variable()]...)
	c.stats.congruent++
}

// conclude adds a clause that propagation proves, once the gate's first input has a value.
func (c *closure) conclude(g *gate, a, b Literal) {
	if g.kind != andGate && c.proof.out != nil {
		if step, needed := c.simplified([]Literal{a, b, g.inputs[0]}); needed {
			c.proof.add(step)
		}
	}
	c.deriveAtRoot(a, b)
}
