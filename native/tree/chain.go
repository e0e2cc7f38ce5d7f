package tree

import (
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/limit"
)

// step reads the value of variable i in a state, and returns the next state or
// false. Every state that the last variable leads to accepts.
type step func(i int, state, value int64) (int64, bool)

type arc struct{ from, rank, to int32 }

const (
	// maxChainDomain keeps the keys of a chain's tables within 63 bits, as a
	// layer has no more states than maxChainArcs.
	maxChainDomain = 1 << 18
	maxChainArcs   = 1 << 22
	bytesPerArc    = 24
	workPerArc     = 60
)

// chain adds a deterministic automaton over vars as a variable for each state
// and a ternary table for each step, so that vars do not form a clique.
func (n *network) chain(vars []flat.Var, start int64, next step) {
	layers := make([][]arc, len(vars))
	states := []int64{start}
	for i, v := range vars {
		layers[i], states = n.unfold(i, v, states, next)
		if n.Err() != nil {
			return
		}
	}
	classes := make([]int32, len(states))
	after := int32(flat.Zero)
	for i, v := range slices.Backward(vars) {
		var arcs []arc
		var count int32
		arcs, classes, count = mergeStates(layers[i], classes)
		if count == 0 {
			n.require(func([]int64) bool { return false })
			return
		}
		before := int32(flat.Zero)
		if count > 1 {
			before = n.declare(csp.Range(0, int64(count)-1))
		}
		n.Spend(workPerArc * int64(len(layers[i])))
		n.addLayer(before, int32(v), after, arcs)
		after = before
	}
}

// unfold returns the arcs that leave states, and the states that they reach.
func (n *network) unfold(i int, v flat.Var, states []int64, next step) (arcs []arc, reached []int64) {
	if n.sizes[v] > maxChainDomain {
		n.Stop(limit.TooLarge("a wide constraint has a variable with %d values", n.sizes[v]))
	}
	numbers := map[int64]int32{}
	for from, state := range states {
		if len(arcs) > maxChainArcs-maxChainDomain {
			n.Stop(limit.TooLarge("a wide constraint has over %d partial results", len(reached)))
		}
		if !n.Spend(workPerArc * n.sizes[v]) {
			return nil, nil
		}
		before := len(arcs)
		for rank := range n.sizes[v] {
			target, ok := next(i, state, n.value(int32(v), rank))
			if !ok {
				continue
			}
			to, known := numbers[target]
			if !known {
				to = int32(len(reached))
				numbers[target] = to
				reached = append(reached, target)
			}
			arcs = append(arcs, arc{int32(from), int32(rank), to})
		}
		n.reserve(bytesPerArc * int64(len(arcs)-before))
	}
	return arcs, reached
}

// mergeStates takes the classes of a layer's targets, and gives one class to
// all sources with the same future. A state without a future has the class none.
func mergeStates(layer []arc, targets []int32) (arcs []arc, classes []int32, count int32) {
	futures := map[string]int32{}
	var future []byte
	for len(layer) > 0 {
		from, kept := layer[0].from, len(arcs)
		for future = future[:0]; len(layer) > 0 && layer[0].from == from; layer = layer[1:] {
			if a := layer[0]; int(a.to) < len(targets) && targets[a.to] != none {
				arcs = append(arcs, arc{count, a.rank, targets[a.to]})
				future = binary.LittleEndian.AppendUint64(future, uint64(a.rank)<<32|uint64(targets[a.to]))
			}
		}
		for len(classes) <= int(from) {
			classes = append(classes, none)
		}
		if class, known := futures[string(future)]; known {
			classes[from], arcs = class, arcs[:kept]
		} else if len(future) > 0 {
			classes[from], futures[string(future)] = count, count
			count++
		}
	}
	return arcs, classes, count
}

func (n *network) addLayer(before, v, after int32, arcs []arc) {
	t := &table{owner: none, keys: make([]uint64, len(arcs))}
	t.vars = slices.DeleteFunc([]int32{before, v, after}, func(u int32) bool { return n.sizes[u] == 1 })
	if float64(len(arcs)) == n.space(t.vars) {
		return
	}
	for i, a := range arcs {
		t.keys[i] = uint64((int64(a.from)*n.sizes[v]+int64(a.rank))*n.sizes[after] + int64(a.to))
	}
	n.add(factor{scope: slices.Clone(t.vars), table: t})
}

// subsets names sets of numbers, which are the states of a determinised automaton.
type subsets struct {
	sets  [][]int32
	names map[string]int64
}

func (s *subsets) name(set []int32) int64 {
	key, _ := binary.Append(nil, binary.LittleEndian, set)
	name, known := s.names[string(key)]
	if !known {
		if s.names == nil {
			s.names = map[string]int64{}
		}
		name = int64(len(s.sets))
		s.names[string(key)] = name
		s.sets = append(s.sets, set)
	}
	return name
}
