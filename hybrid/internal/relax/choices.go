package relax

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Elements, tables and automata all choose one of several alternatives. Each
// alternative gets a column in 0..1, and the variables follow the choice.

const (
	// maxTuples is the longest table whose tuples get auxiliary columns.
	maxTuples = 5000
	// maxItems is the longest list of variables that an element links item by item.
	maxItems = 100
)

// follow makes v take values[k], which may be a star, for the one choice k that is 1.
func (z *linearizer) follow(v flat.Var, choices []affine, values []int64) {
	d := z.model.Flat.Domains[v]
	if !z.usage[v].valued || d.Size() <= 2 || !z.encodable(v) {
		lows, highs := slices.Clone(values), slices.Clone(values)
		for k, value := range values {
			if value == csp.Star {
				lows[k], highs[k] = d.Min(), d.Max()
			}
		}
		z.weighted(z.variable(v), choices, lows, highs)
		return
	}
	supports := map[int64][]affine{}
	for k, value := range values {
		supports[value] = append(supports[value], choices[k])
	}
	for value := range d.All() {
		z.add(1, z.is(v, value))
		z.addAll(-1, supports[value])
		if supports[csp.Star] == nil {
			z.equal(0)
		} else {
			z.atLeast(0)
		}
	}
}

func (z *linearizer) element(c *flat.Element) {
	if !z.encodable(c.Index) {
		return
	}
	var choices []affine
	var items []flat.Var
	var lows, highs []int64
	for i := range z.model.Flat.Domains[c.Index].All() {
		item := c.List[i-c.Start]
		lo, hi := z.model.Bounds(item)
		choices, items = append(choices, z.is(c.Index, i)), append(items, item)
		lows, highs = append(lows, lo), append(highs, hi)
	}
	if slices.Equal(lows, highs) {
		z.follow(c.Result, choices, lows)
		return
	}
	z.weighted(z.variable(c.Result), choices, lows, highs)
	if len(items) > maxItems {
		return
	}
	for k, item := range items {
		difference := []flat.Term{{Coeff: 1, Var: item}, {Coeff: -1, Var: c.Result}}
		z.implies(choices[k], difference, 1, 0)
		z.implies(choices[k], difference, -1, 0)
	}
}

func (z *linearizer) table(c *flat.Table) {
	if len(c.Tuples.Cells) > z.room {
		return
	}
	z.model.Solver.Charge(30 * len(c.Tuples.Cells))
	cells := z.possibleTuples(c)
	if c.Conflicts {
		z.conflicts(c.Vars, cells)
		return
	}
	key := z.keyOf(c.Vars, cells)
	var choices []affine
	switch tuples := len(cells[0]); {
	case key >= 0:
		for _, value := range cells[key] {
			choices = append(choices, z.is(c.Vars[key], value))
		}
	case len(c.Vars) == 2:
		z.supports(c.Vars[0], c.Vars[1], cells[0], cells[1])
		z.supports(c.Vars[1], c.Vars[0], cells[1], cells[0])
	case tuples <= maxTuples:
		choices = z.auxiliaries(tuples)
	}
	if len(choices) == 0 {
		// Reading a table uses up room too, or many large ones would take for ever.
		z.room -= len(c.Tuples.Cells) / 4
		return
	}
	if key < 0 {
		z.addAll(1, choices)
		z.equal(1)
	}
	for i, v := range c.Vars {
		if i != key {
			z.follow(v, choices, cells[i])
		}
	}
}

// possibleTuples returns the tuples within the domains, as a list for each variable.
func (z *linearizer) possibleTuples(c *flat.Table) [][]int64 {
	cells := make([][]int64, len(c.Vars))
	for k := range c.Tuples.Len() {
		tuple, possible := c.Tuples.Tuple(k), true
		for i, value := range tuple {
			possible = possible && (value == csp.Star || z.model.Flat.Domains[c.Vars[i]].Contains(value))
		}
		if !possible {
			continue
		}
		for i, value := range tuple {
			cells[i] = append(cells[i], value)
		}
	}
	return cells
}

// keyOf returns the position of a variable whose value tells the tuple, or -1.
func (z *linearizer) keyOf(vars []flat.Var, cells [][]int64) int {
	key := -1
	for i, v := range vars {
		if int64(len(cells[i])) > z.size(v) || !z.encodable(v) || slices.Contains(cells[i], csp.Star) {
			continue
		}
		distinct := len(slices.Compact(slices.Sorted(slices.Values(cells[i])))) == len(cells[i])
		if distinct && (key < 0 || z.usage[v].valued && !z.usage[vars[key]].valued) {
			key = i
		}
	}
	return key
}

// supports bounds y by the values that each value of x allows, and makes that
// value need one of them.
func (z *linearizer) supports(x, y flat.Var, xs, ys []int64) {
	if !z.usage[x].valued && z.size(x) > maxShared || !z.encodable(x) || slices.Contains(xs, csp.Star) || slices.Contains(ys, csp.Star) {
		return
	}
	allowed := map[int64][]int64{}
	for k, value := range xs {
		allowed[value] = append(allowed[value], ys[k])
	}
	byValue := z.usage[y].valued && z.encodable(y)
	var choices []affine
	var lows, highs []int64
	for value := range z.model.Flat.Domains[x].All() {
		partners := allowed[value]
		if partners == nil {
			continue
		}
		chosen := z.is(x, value)
		choices, lows, highs = append(choices, chosen), append(lows, slices.Min(partners)), append(highs, slices.Max(partners))
		if byValue && int64(len(partners)) < z.size(y) {
			z.add(-1, chosen)
			for _, partner := range partners {
				z.add(1, z.is(y, partner))
			}
			z.atLeast(0)
		}
	}
	if !byValue {
		z.weighted(z.variable(y), choices, lows, highs)
	}
}

// conflicts states a clause for each forbidden tuple. Neighbours that differ only
// in their last value share a row, since at most one of those values holds.
func (z *linearizer) conflicts(vars []flat.Var, cells [][]int64) {
	if !z.encodable(vars...) {
		return
	}
	last := len(vars) - 1
	continues := func(k int) bool {
		if k == len(cells[last]) || cells[last][k-1] == csp.Star || cells[last][k] == csp.Star {
			return false
		}
		samePrefix := !slices.ContainsFunc(cells[:last], func(values []int64) bool { return values[k] != values[k-1] })
		return samePrefix && cells[last][k] > cells[last][k-1]
	}
	matches := func(i, k int) affine {
		if cells[i][k] == csp.Star {
			return constant(1)
		}
		return z.is(vars[i], cells[i][k])
	}
	for k := range cells[last] {
		z.add(1, matches(last, k))
		if continues(k + 1) {
			continue
		}
		for i := range last {
			z.add(1, matches(i, k))
		}
		z.atMost(int64(last))
	}
}

// regular sends one unit of flow through the unrolled automaton.
func (z *linearizer) regular(c *flat.Regular) {
	size := len(c.Vars) * len(c.Automaton.Transitions)
	if size > z.room {
		return
	}
	if z.spareAuxiliaries < len(c.Vars) {
		z.truncated = true
		return
	}
	z.model.Solver.Charge(40 * size)
	layers, arcs := flat.Unroll(c, z.model.Flat.Domains), 0
	for _, layer := range layers {
		arcs += len(layer.Arcs)
	}
	flows := z.auxiliaries(arcs)
	if len(flows) == 0 {
		z.room -= size / 4
		return
	}
	entering := map[int][]affine{0: {constant(1)}}
	for i, layer := range layers {
		leaving, next := make([][]affine, layer.Nodes), map[int][]affine{}
		values := make([]int64, len(layer.Arcs))
		for k, arc := range layer.Arcs {
			leaving[arc.From], next[arc.To] = append(leaving[arc.From], flows[k]), append(next[arc.To], flows[k])
			values[k] = arc.Value
		}
		for node, out := range leaving {
			z.addAll(1, entering[node])
			z.addAll(-1, out)
			z.equal(0)
		}
		z.follow(c.Vars[i], flows[:len(values)], values)
		entering, flows = next, flows[len(values):]
	}
}
