package prop

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// regular keeps the arcs of a layered graph that lie on an accepting path
// (Pesant, 2004). A run visits only the layers that a change reaches.
type regular struct {
	layers []layer
	marks  bitset
}

// The parts of an arc: its two nodes, and its position in the layer's values.
const (
	arcFrom = iota
	arcTo
	arcValue
)

type layer struct {
	column
	arcs  [][3]int32
	alive int
	// thinned says that this run has removed arcs.
	thinned bool
}

func (p *poster) regular(c *flat.Regular) {
	local := &flat.Regular{Automaton: c.Automaton}
	var domains []csp.Domain
	for i, v := range c.Vars {
		local.Vars, domains = append(local.Vars, Var(i)), append(domains, p.s.Domain(v))
	}
	layers := flat.Unroll(local, domains)
	if layers == nil {
		p.s.Require(false)
		return
	}
	r, widest := &regular{}, 0
	for i, l := range layers {
		p.s.Charge(200 * len(l.Arcs))
		r.layers = append(r.layers, newLayer(c.Vars[i], l.Arcs))
		widest = max(widest, len(l.Arcs))
		p.s.Require(keepValues(p.s, c.Vars[i], r.layers[i].values))
	}
	r.marks = newBitset(widest)
	traits := store.Moderate
	if len(slices.Compact(slices.Sorted(slices.Values(c.Vars)))) == len(c.Vars) {
		traits |= store.Idempotent
	}
	p.add(r, traits, store.AnyChange, c.Vars)
}

func newLayer(v Var, transitions []csp.Transition) layer {
	index := &columnIndex{}
	for _, t := range transitions {
		index.values = append(index.values, t.Value)
	}
	index.values = slices.Clone(sortedSet(index.values))
	l := layer{column: newColumn(v, index), arcs: make([][3]int32, len(transitions)), alive: len(transitions)}
	for i, t := range transitions {
		position, _ := slices.BinarySearch(index.values, t.Value)
		l.arcs[i] = [3]int32{int32(t.From), int32(t.To), int32(position)}
	}
	return l
}

func (*regular) Name() string { return "regular" }

func (p *regular) Filter(s *Store) bool {
	s.Charge(8 * len(p.layers))
	for i := range p.layers {
		l := &p.layers[i]
		l.thinned = false
		if l.size != s.Size(l.v) {
			p.readDomain(s, l)
		}
		if i > 0 && p.layers[i-1].thinned {
			p.mark(s, &p.layers[i-1], arcTo)
			p.thin(s, l, arcFrom)
		}
		if l.alive == 0 {
			return false
		}
	}
	for i := len(p.layers) - 1; i >= 0; i-- {
		l := &p.layers[i]
		if i+1 < len(p.layers) && p.layers[i+1].thinned {
			p.mark(s, &p.layers[i+1], arcFrom)
			p.thin(s, l, arcTo)
		}
		if l.thinned && l.live > 1 {
			p.mark(s, l, arcValue)
			if !l.keepMarked(s, p.marks) {
				return false
			}
		}
	}
	return true
}

func (p *regular) readDomain(s *Store, l *layer) {
	l.refresh(s)
	clear(p.marks)
	for _, position := range l.order[:l.live] {
		p.marks.add(int(position))
	}
	p.thin(s, l, arcValue)
}

// mark notes one part of each live arc.
func (p *regular) mark(s *Store, l *layer, part int) {
	s.Meter.Add(int64(10 + 2*l.alive))
	clear(p.marks)
	for k := range l.arcs[:l.alive] {
		p.marks.add(int(l.arcs[k][part]))
	}
}

// thin drops the arcs whose part is not marked.
func (p *regular) thin(s *Store, l *layer, part int) {
	s.Meter.Add(int64(10 + 3*l.alive))
	alive := l.alive
	for k := alive - 1; k >= 0; k-- {
		if !p.marks.has(int(l.arcs[k][part])) {
			alive--
			l.arcs[k], l.arcs[alive], l.thinned = l.arcs[alive], l.arcs[k], true
		}
	}
	s.SetInt(&l.alive, alive)
}
