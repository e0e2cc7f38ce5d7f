package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

// fewestInGlobal is how many boxes it takes for a global constraint to say more than pairs.
const fewestInGlobal = 3

func (b *builder) noOverlap(c *csp.NoOverlap) {
	origins, lengths := b.termRows(c.Origins), b.termRows(c.Lengths)
	// If a task of length 0 must keep out of the others too, the pairs are still needed.
	if !b.optionalTasks(layout.Columns(origins), layout.Columns(lengths)) || c.KeepZero {
		b.keepApart(origins, lengths, c.KeepZero)
	}
}

// optionalTasks takes a list per dimension, and reports whether it has made a global
// constraint of tasks whose lengths may be 0.
func (b *builder) optionalTasks(origins, lengths [][]Var) bool {
	suits := len(origins) == 1 && len(origins[0]) >= fewestInGlobal && b.allAtLeast(lengths[0], 0) && !b.allAtLeast(lengths[0], 1)
	if !suits || !b.keeps(flat.DisjunctiveGlobal) || !b.keeps(flat.OptionalTasksGlobal) {
		return false
	}
	b.emit(&flat.Disjunctive{Starts: origins[0], Lengths: lengths[0]})
	return true
}

func hasOptionalTasks(c *flat.Disjunctive, domains flat.Domains) bool {
	return slices.ContainsFunc(c.Lengths, func(v Var) bool { return domains.Min(v) == 0 })
}

// keepApart takes a row per box.
func (b *builder) keepApart(origins, lengths [][]Var, keepZero bool) {
	// The boxes that are sure to have a volume share a global constraint.
	var solidOrigins, solidLengths [][]Var
	solid := make([]bool, len(origins))
	for i := range origins {
		if solid[i] = b.allAtLeast(lengths[i], 1); solid[i] {
			solidOrigins, solidLengths = append(solidOrigins, origins[i]), append(solidLengths, lengths[i])
		}
	}
	covered := b.solidGlobal(layout.Columns(solidOrigins), layout.Columns(solidLengths))
	if covered && len(solidOrigins) == len(origins) {
		return
	}
	for i := range origins {
		for j := range i {
			if covered && solid[i] && solid[j] {
				continue
			}
			ways := b.waysApart(origins, lengths, j, i)
			if !keepZero {
				ways = append(ways, b.equalities(slices.Concat(lengths[i], lengths[j]), 0)...)
			}
			b.require(or(ways...))
		}
	}
}

// waysApart states that box i ends before box j begins, and the reverse, in each dimension.
func (b *builder) waysApart(origins, lengths [][]Var, i, j int) []formula {
	var ways []formula
	for d := range origins[i] {
		ways = append(ways, b.precedes(origins[i][d], lengths[i][d], origins[j][d]), b.precedes(origins[j][d], lengths[j][d], origins[i][d]))
	}
	return ways
}

func (b *builder) precedes(start, length, later Var) formula {
	return b.compare(b.of(start).plus(b.of(length)), csp.Le, b.of(later))
}

// solidGlobal takes a list per dimension, and reports whether the pairs need
// nothing more.
func (b *builder) solidGlobal(origins, lengths [][]Var) bool {
	if len(origins) == 0 || len(origins) > 2 || len(origins[0]) < fewestInGlobal {
		return false
	}
	if len(origins) == 1 {
		b.disjunctive(origins[0], lengths[0])
		return true
	}
	if b.keeps(flat.BoxesGlobal) {
		b.emit(&flat.Boxes{X: origins[0], Y: origins[1], Widths: lengths[0], Heights: lengths[1]})
	}
	return b.keeps(flat.BoxesGlobal)
}

func (b *builder) disjunctive(starts, lengths []Var) {
	if b.keeps(flat.DisjunctiveGlobal) {
		b.emit(&flat.Disjunctive{Starts: starts, Lengths: lengths})
		return
	}
	for i := range starts {
		for j := range i {
			b.require(or(b.precedes(starts[j], lengths[j], starts[i]), b.precedes(starts[i], lengths[i], starts[j])))
		}
	}
}

func (b *builder) areApart(c *csp.NoOverlap) formula {
	origins, lengths := b.termRows(c.Origins), b.termRows(c.Lengths)
	var pairs []formula
	for i := range origins {
		for j := range i {
			apart := or(b.waysApart(origins, lengths, i, j)...)
			if !c.KeepZero {
				apart = or(apart, or(b.equalities(slices.Concat(lengths[i], lengths[j]), 0)...))
			}
			pairs = append(pairs, b.named(apart))
		}
	}
	return and(pairs...)
}

type task struct{ start, length Var }

// pairsOfTasks orders each pair once, however many resources it shares.
func (d *decomposer) pairsOfTasks(c *flat.Disjunctive) {
	if hasOptionalTasks(c, d.out.Domains) {
		d.keepApart(layout.Columns([][]Var{c.Starts}), layout.Columns([][]Var{c.Lengths}), false)
		return
	}
	for i := range c.Starts {
		for j := range i {
			x, y := task{c.Starts[j], c.Lengths[j]}, task{c.Starts[i], c.Lengths[i]}
			if d.ordered[[2]task{x, y}] || d.ordered[[2]task{y, x}] {
				continue
			}
			d.ordered[[2]task{x, y}] = true
			d.require(or(d.precedes(x.start, x.length, y.start), d.precedes(y.start, y.length, x.start)))
		}
	}
}

func (d *decomposer) pairsOfBoxes(c *flat.Boxes) {
	origins, lengths := layout.Columns([][]Var{c.X, c.Y}), layout.Columns([][]Var{c.Widths, c.Heights})
	for i := range origins {
		for j := range i {
			d.require(or(d.waysApart(origins, lengths, j, i)...))
		}
	}
}
