package prop

import (
	"math/bits"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// circuit keeps a path of fixed arcs from closing while a node that cannot be
// left out lies off it (Caseau and Laburthe, 1997).
type circuit struct {
	flat.Circuit
	entered, onPath bitset
}

func (p *poster) circuit(c *flat.Circuit) {
	n := len(c.Next)
	p.add(&circuit{*c, newBitset(n), newBitset(n)}, store.Moderate, store.Assigned, c.Next)
	if n <= p.limit(params.NativeReachableNodes) && p.enabled(params.NativeReachability) && p.fits(n*n/8) {
		r := &reachability{Circuit: *c, arcs: newMatrix(n, n), forward: newBitset(n), backward: newBitset(n)}
		p.add(r, store.Costly|store.Redundant, store.AnyChange, c.Next)
	}
}

func (*circuit) Name() string { return "circuit" }

func (p *circuit) Filter(s *Store) bool {
	s.Charge(12 * len(p.Next))
	clear(p.entered)
	clear(p.onPath)
	required, loops := 0, 0
	for i, v := range p.Next {
		if !s.Has(v, p.Start+int64(i)) {
			required++
		} else if s.Fixed(v) {
			loops++
		}
		if next := int(s.Min(v) - p.Start); s.Fixed(v) {
			if p.entered.has(next) {
				return false
			}
			p.entered.add(next)
		}
	}
	for first, v := range p.Next {
		if p.entered.has(first) || !s.Fixed(v) {
			continue
		}
		last, arcs := p.follow(s, first)
		if !s.Has(p.Next[last], p.Start+int64(last)) {
			arcs++
		}
		if arcs < required {
			// One path at a time, as fixing a successor changes the paths.
			s.Remove(p.Next[last], p.Start+int64(first))
			if s.Fixed(p.Next[last]) {
				return true
			}
		}
	}
	return loops < len(p.Next) && p.closeCycle(s)
}

// follow marks the fixed arcs from a node, and returns where they end.
func (p *circuit) follow(s *Store, node int) (last, arcs int) {
	for ; s.Fixed(p.Next[node]) && !p.onPath.has(node); arcs++ {
		p.onPath.add(node)
		node = int(s.Min(p.Next[node]) - p.Start)
	}
	return node, arcs
}

// closeCycle leaves out all other nodes if some have formed a cycle.
func (p *circuit) closeCycle(s *Store) bool {
	for first, v := range p.Next {
		if !s.Fixed(v) || p.onPath.has(first) || s.Min(v) == p.Start+int64(first) {
			continue
		}
		clear(p.onPath)
		p.follow(s, first)
		for i, other := range p.Next {
			if !p.onPath.has(i) && !s.Fix(other, p.Start+int64(i)) {
				return false
			}
		}
		return s.Entail()
	}
	return true
}

// reachability leaves out the nodes that are on no cycle with a required one.
type reachability struct {
	flat.Circuit
	arcs              matrix
	forward, backward bitset
	reached           []int
}

func (*reachability) Name() string { return "reachability" }

func (p *reachability) Filter(s *Store) bool {
	root := -1
	for i, v := range p.Next {
		p.arcs.row(i).load(s, v, p.Start)
		if !p.arcs.row(i).has(i) {
			root = i
		}
	}
	s.Charge(10*len(p.Next) + 6*len(p.arcs.cells))
	if root < 0 {
		return true
	}
	p.search(s, root)
	for i, v := range p.Next {
		if !p.backward.has(i) && !s.Fix(v, p.Start+int64(i)) {
			return false
		}
	}
	return true
}

// search sets p.backward to the strongly connected component of root.
func (p *reachability) search(s *Store, root int) {
	clear(p.forward)
	clear(p.backward)
	p.forward.add(root)
	p.backward.add(root)
	p.reached = append(p.reached[:0], root)
	for k := 0; k < len(p.reached); k++ {
		for w, word := range p.arcs.row(p.reached[k]) {
			for fresh := word &^ p.forward[w]; fresh != 0; fresh &= fresh - 1 {
				p.reached = append(p.reached, w<<6+bits.TrailingZeros64(fresh))
			}
			p.forward[w] |= word
		}
	}
	for grew := true; grew; {
		grew = false
		s.Charge(4 * len(p.reached))
		for k := len(p.reached) - 1; k > 0; k-- {
			if i := p.reached[k]; !p.backward.has(i) && p.arcs.row(i).meets(p.backward) {
				p.backward.add(i)
				grew = true
			}
		}
	}
}
