package graph

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/native/internal/limit"
)

// Greedy eliminates the cheapest vertex, joins its neighbours, and repeats.
// The load of a vertex is the total weight of its remaining neighbours.
type Greedy struct {
	// Weights holds each vertex's weight. Nil makes them all 1.
	Weights []int32
	// ByFill takes the vertex that adds the fewest edges, not the least load.
	ByFill bool
	// NoFill leaves the neighbours unjoined.
	NoFill bool
	// Limit, unless it is 0, is the greatest load of an eliminated vertex. When
	// no vertex is within it, the one of highest degree goes to the cutset.
	Limit int64
	// NoCutset gives up instead.
	NoCutset bool
	// When Meter stops, it gives up too.
	Meter *work.Meter
}

// Elimination is the outcome of a [Greedy].
type Elimination struct {
	// Order starts with the vertex that goes first. It leaves out Cutset.
	Order, Cutset []int32
	// Later holds the neighbours that each vertex of Order had when it went.
	Later Graph
}

// Work units, about nanoseconds.
const (
	workPerVertex = 100
	workPerPair   = 12
)

type eliminator struct {
	Greedy
	Elimination
	gone          []bool
	degree        []int32
	load, score   []int64
	leaves        []int32
	cheap, linked Queue
}

// Run consumes g. It returns nil if it gives up.
func (greedy Greedy) Run(g Graph) *Elimination {
	const bytesPerVertex = 64
	n := len(g)
	if !limit.Reserve(greedy.Meter, bytesPerVertex*int64(n)) {
		return nil
	}
	e := &eliminator{Greedy: greedy, gone: make([]bool, n), degree: make([]int32, n), load: make([]int64, n), score: make([]int64, n)}
	e.Later = g
	e.Order = make([]int32, 0, n)
	if e.Limit == 0 {
		e.Limit = math.MaxInt64
	}
	for v, neighbours := range g {
		e.degree[v] = int32(len(neighbours))
		for _, u := range neighbours {
			e.load[v] += e.weight(u)
		}
	}
	for v := int32(n - 1); v >= 0; v-- {
		e.rate(v)
		if !e.Meter.Spend(workPerVertex) {
			return nil
		}
	}
	for len(e.Order)+len(e.Cutset) < n {
		if v, ok := e.cheapest(); ok {
			e.Order = append(e.Order, v)
			e.remove(v, !e.NoFill)
		} else if e.NoCutset {
			return nil
		} else {
			v = e.mostLinked()
			e.Cutset = append(e.Cutset, v)
			e.remove(v, false)
		}
		if !e.Meter.Spend(workPerVertex) {
			return nil
		}
	}
	result := e.Elimination
	return &result
}

func (e *eliminator) weight(v int32) int64 {
	if e.Weights == nil {
		return 1
	}
	return int64(e.Weights[v])
}

// remaining drops eliminated neighbours only when asked, which keeps the
// leaves of a large star from rewriting its centre's list one by one.
func (e *eliminator) remaining(v int32) []int32 {
	if len(e.Later[v]) > int(e.degree[v]) {
		e.Later[v] = slices.DeleteFunc(e.Later[v], func(u int32) bool { return e.gone[u] })
	}
	return e.Later[v]
}

// rate queues a vertex. Leaves bypass the heap, so that a tree takes linear time.
func (e *eliminator) rate(v int32) {
	switch {
	case e.load[v] > e.Limit:
		e.score[v] = -1
	case e.degree[v] <= 1:
		e.leaves = append(e.leaves, v)
	default:
		e.score[v] = e.load[v]
		if e.ByFill {
			const loadBits = 24 // the load breaks ties
			e.score[v] = e.fill(v)<<loadBits | min(e.load[v], 1<<loadBits-1)
		}
		e.cheap.Push(v, e.score[v])
		e.Meter.Add(workPerVertex)
	}
}

// fill counts the edges that eliminating v would add.
func (e *eliminator) fill(v int32) (missing int64) {
	neighbours := e.remaining(v)
	for i, a := range neighbours {
		if !e.Meter.Spend(workPerPair * int64(i+1)) {
			break
		}
		for _, b := range neighbours[:i] {
			if !e.Later.Adjacent(a, b) {
				missing++
			}
		}
	}
	return missing
}

func (e *eliminator) cheapest() (int32, bool) {
	for len(e.leaves) > 0 {
		v := e.leaves[len(e.leaves)-1]
		e.leaves = e.leaves[:len(e.leaves)-1]
		if !e.gone[v] {
			return v, true
		}
	}
	for len(e.cheap) > 0 {
		if v, score := e.cheap.Pop(); !e.gone[v] && score == e.score[v] {
			return v, true
		}
	}
	return 0, false
}

func (e *eliminator) mostLinked() int32 {
	if e.linked == nil {
		for v, degree := range e.degree {
			if !e.gone[v] {
				e.linked.Push(int32(v), -int64(degree))
			}
		}
	}
	for {
		v, score := e.linked.Pop()
		if e.gone[v] {
			continue
		}
		if score == -int64(e.degree[v]) {
			return v
		}
		e.linked.Push(v, -int64(e.degree[v]))
	}
}

func (e *eliminator) remove(v int32, join bool) {
	neighbours := e.remaining(v)
	e.gone[v] = true
	for _, u := range neighbours {
		e.degree[u]--
		e.load[u] -= e.weight(v)
	}
	stale := slices.Clip(neighbours)
	if join {
		stale = append(stale, e.join(neighbours)...)
	}
	if len(stale) > len(neighbours) {
		slices.Sort(stale)
		stale = slices.Compact(stale)
	}
	for _, u := range stale {
		e.rate(u)
	}
}

// join makes a clique. Under ByFill it returns the vertices whose fill the new
// edges have lowered.
func (e *eliminator) join(clique []int32) (lowered []int32) {
	for i, a := range clique {
		if !e.Meter.Spend(workPerPair * int64(i)) {
			break
		}
		for _, b := range clique[:i] {
			if e.Later.Adjacent(a, b) {
				continue
			}
			e.link(a, b)
			e.link(b, a)
			if e.ByFill {
				lowered = e.appendCommon(lowered, a, b)
			}
		}
	}
	return lowered
}

func (e *eliminator) link(from, to int32) {
	at, _ := slices.BinarySearch(e.Later[from], to)
	e.Later[from] = slices.Insert(e.Later[from], at, to)
	e.degree[from]++
	e.load[from] += e.weight(to)
	e.Meter.Add(2*workPerPair + int64(len(e.Later[from])-at)/8)
}

func (e *eliminator) appendCommon(list []int32, a, b int32) []int32 {
	e.Meter.Add(2 * workPerPair * int64(len(e.Later[a])))
	for _, u := range e.Later[a] {
		if !e.gone[u] && e.Later.Adjacent(b, u) {
			list = append(list, u)
		}
	}
	return list
}
