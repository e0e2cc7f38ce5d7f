package presolve

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

// maker builds small random models that are rich in what the passes look for.
type maker struct {
	*rand.Rand
	csp.Model
}

func randomModel(seed uint64) *csp.Model {
	shapes := []func(*maker){
		(*maker).sets, (*maker).sums, (*maker).hugeSums, (*maker).definitions, (*maker).clauses,
		(*maker).colouring, (*maker).schedule, (*maker).parities, (*maker).tables, (*maker).pigeons, (*maker).equations,
		(*maker).makespan, (*maker).remainders, (*maker).lookUps, (*maker).alternatives,
	}
	if k := int(seed % uint64(len(shapes)+3)); k < len(shapes) {
		g := &maker{Rand: rand.New(rand.NewPCG(seed, 1))}
		shapes[k](g)
		if g.Validate() == nil {
			return &g.Model
		}
	}
	for ; ; seed += 1 << 32 {
		m := generate.Model(seed, generate.Options{Corners: seed%3 == 0})
		if m.Objective == nil || m.Objective.Aggregate != csp.LexOf {
			return m
		}
	}
}

func (g *maker) between(lo, hi int64) int64 { return lo + g.Int64N(hi-lo+1) }

func (g *maker) number(lo, hi int64) csp.Expr { return csp.Int(g.between(lo, hi)) }

func pick[T any](g *maker, options ...T) T { return options[g.IntN(len(options))] }

func (g *maker) array(n int, domains ...csp.Domain) []csp.Expr {
	list := make([]csp.Expr, n)
	for i := range list {
		list[i] = g.NewVar("v"+csp.Int(len(g.Vars)).String(), pick(g, domains...))
	}
	return list
}

func (g *maker) some(list []csp.Expr, least, most int64) (chosen []csp.Expr) {
	for _, i := range g.Perm(len(list))[:g.between(least, most)] {
		chosen = append(chosen, list[i])
	}
	return chosen
}

func (g *maker) numbers(n int, lo, hi int64) (list []csp.Expr) {
	for range n {
		list = append(list, g.number(lo, hi))
	}
	return list
}

func (g *maker) sum(list, coeffs []csp.Expr, op csp.Op, limit csp.Expr) {
	g.Add(&csp.Sum{List: list, Coeffs: coeffs, Condition: csp.Condition{Op: op, Operand: limit}})
}

func (g *maker) optimise(list []csp.Expr, lo, hi int64) {
	if g.IntN(4) > 0 {
		g.Objective = &csp.Objective{List: list, Coeffs: g.numbers(len(list), lo, hi), Maximize: g.IntN(3) == 0}
	}
}

var boolean = csp.Range(0, 1)

func (g *maker) sets() {
	x := g.array(7, boolean)
	for range g.between(2, 5) {
		g.sum(g.some(x, 2, 6), nil, pick(g, csp.Le, csp.Eq, csp.Ge), csp.Int(1))
	}
	g.optimise(x, -1, 4)
}

// pigeons has demands on the rows of a grid, and limits on its columns, that nearly match.
func (g *maker) pigeons() {
	const rows, width = 4, 3
	cells := g.array(rows*width, boolean)
	if g.IntN(2) == 0 {
		cells[0], cells[5] = csp.Not.Of(cells[0]), csp.Eq.Of(g.array(1, csp.Range(0, 2))[0], csp.Int(1))
	}
	for i := range rows {
		g.sum(cells[i*width:(i+1)*width], nil, pick(g, csp.Ge, csp.Eq), pick(g, csp.Ints(1, 1, 1, 1, 1, 2)...))
	}
	for j := range width {
		column := []csp.Expr{cells[j], cells[width+j], cells[2*width+j], cells[3*width+j]}
		g.sum(column[g.IntN(8)/7:], nil, pick(g, csp.Le, csp.Le, csp.Eq), csp.Int(1+g.IntN(8)/7))
	}
}

func (g *maker) sums() {
	x := g.array(5, boolean, boolean, csp.Range(-1, 2), csp.Values(0, 2, 3))
	list, coeffs := g.some(x, 2, 4), g.numbers(4, -6, 6)
	for range g.between(2, 4) {
		if g.IntN(2) == 0 {
			list, coeffs = g.some(x, 2, 4), g.numbers(4, -6, 6)
		}
		g.sum(list, coeffs[:len(list)], pick(g, csp.Le, csp.Le, csp.Ge, csp.Ge, csp.Eq, csp.Ne), g.number(-2, 3))
	}
	g.optimise(x, -3, 3)
}

// hugeSums has sums close to the limit of 2^61, which substitution would take past it.
func (g *maker) hugeSums() {
	x := g.array(4, boolean, csp.Range(-1, 1))
	wide := g.array(1, csp.Values(999, 1000, 1001))[0]
	g.Require(csp.Eq.Of(wide, csp.Add.Of(x[0], csp.Int(1000))))
	g.Require(csp.Eq.Of(x[1], csp.Sub.Of(g.number(0, 1), x[2])))
	const unit = 1 << 56
	coeffs := func(n int) (list []csp.Expr) {
		for range n {
			list = append(list, csp.Int(g.between(-7, 7)*unit+g.between(-1, 1)))
		}
		return list
	}
	for range 2 {
		g.sum(g.some(x, 3, 3), coeffs(3), pick(g, csp.Le, csp.Ge, csp.Ne), coeffs(1)[0])
	}
	g.Objective = &csp.Objective{List: x, Coeffs: coeffs(4)}
}

func (g *maker) definitions() {
	x := g.array(3, boolean, csp.Range(0, 2), csp.Range(-1, 1))
	for range 3 {
		y, a, b := g.array(1, csp.Range(-4, 6), csp.Range(0, 3), csp.Range(-9, 9))[0], pick(g, x...), pick(g, x...)
		g.Require(csp.Eq.Of(y, pick(g,
			csp.Add.Of(csp.Mul.Of(g.number(-2, 2), a), g.number(-1, 1)), csp.Add.Of(a, b, x[0]), csp.Sub.Of(a, b),
			csp.Add.Of(csp.Eq.Of(a, csp.Int(1)), csp.Ne.Of(b, csp.Int(0))),
			csp.Mul.Of(a, b), csp.Max.Of(a, b), csp.Abs.Of(a), csp.If.Of(csp.Gt.Of(a, csp.Int(0)), b, x[0]),
		)))
		x = append(x, y)
	}
	flag := pick(g, append(g.array(1, boolean), csp.Eq.Of(x[0], csp.Int(1)))...)
	g.Require(csp.Iff.Of(flag, pick(g, csp.Le, csp.Gt, csp.Eq).Of(pick(g, x[3:]...), g.number(0, 2))))
	if g.IntN(3) == 0 {
		g.Add(&csp.AllDifferent{List: g.some(x, 3, 3)})
	}
	if g.IntN(2) == 0 {
		x = append(x[:1], g.array(1, csp.Range(g.between(-9, -2), g.between(2, 9)))...)
		g.sum([]csp.Expr{x[0], flag}, g.numbers(2, -2, 2), csp.Eq, x[1])
	}
	g.optimise(append(g.some(x, 1, 2), flag), -2, 2)
}

func (g *maker) clauses() {
	x := g.array(6, boolean, boolean, csp.Range(0, 2), csp.Values(1, 4))
	literal := func(v csp.Expr) csp.Expr { return pick(g, csp.Eq, csp.Ne, csp.Le).Of(v, csp.Int(1)) }
	for range g.between(2, 7) {
		var lits []csp.Expr
		for _, v := range g.some(x, 2, 3) {
			lits = append(lits, literal(v))
		}
		g.Require(pick(g, csp.Or, csp.Or, csp.Iff).Of(lits...))
	}
	if g.IntN(3) == 0 {
		g.eachPair(x, func(a, b csp.Expr) csp.Expr { return csp.Or.Of(csp.Ne.Of(a, csp.Int(1)), csp.Ne.Of(b, csp.Int(1))) })
	}
	g.optimise(x, -2, 2)
}

// eachPair constrains nearly all pairs.
func (g *maker) eachPair(list []csp.Expr, relation func(a, b csp.Expr) csp.Expr) {
	for i, a := range list {
		for _, b := range list[:i] {
			if g.IntN(8) > 0 {
				g.Require(relation(a, b))
			}
		}
	}
}

func (g *maker) colouring() {
	x := g.array(5, csp.Range(0, 3), csp.Range(0, 3), csp.Range(0, g.between(2, 4)))
	g.eachPair(g.some(x, 2, 5), func(a, b csp.Expr) csp.Expr { return csp.Ne.Of(a, b) })
	occurs := func() csp.Condition { return csp.Condition{Op: csp.Le, Operand: g.number(1, 2)} }
	g.Add(pick[csp.Constraint](g,
		&csp.Intension{Expr: pick(g, csp.Eq, csp.Ne, csp.Lt).Of(x[0], pick(g, x[1], g.number(0, 3)))},
		&csp.NValues{List: g.some(x, 3, 4), Except: csp.Range(0, g.between(-1, 0)), Condition: occurs()},
		&csp.Cardinality{List: x, Values: csp.Ints(0, 1, 2), Occurs: []csp.Condition{occurs(), occurs(), occurs()}},
		&csp.BinPacking{List: x, Sizes: []int64{1, 1, 2, 1, 1}, Condition: occurs()},
	))
	if g.IntN(2) == 0 {
		g.Objective = &csp.Objective{List: g.some(x, 4, 5), Aggregate: pick(g, csp.MaximumOf, csp.NValuesOf), Maximize: g.IntN(3) == 0}
	}
}

func (g *maker) schedule() {
	starts, lengths := g.array(4, csp.Range(0, 4)), g.numbers(4, 1, 2)
	if g.IntN(2) == 0 {
		lengths[0] = g.array(1, csp.Range(g.between(0, 1), 2))[0]
	}
	for range 4 * g.IntN(3) {
		pair := g.Perm(4)
		before := func(i, j int) csp.Expr {
			return csp.Le.Of(csp.Add.Of(starts[i], pick(g, lengths[i], lengths[i], lengths[i], csp.Expr(csp.Int(1)))), starts[j])
		}
		g.Require(csp.Or.Of(before(pair[0], pair[1]), before(pair[1], pair[0])))
	}
	if g.IntN(3) == 0 {
		starts[1], starts[2] = g.number(-2, 6), g.number(4, 7)
	}
	for range g.between(1, 3) {
		c := &csp.Cumulative{Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(4)}}
		for _, i := range g.Perm(4)[:g.between(2, 4)] {
			c.Origins, c.Lengths, c.Heights = append(c.Origins, starts[i]), append(c.Lengths, lengths[i]), append(c.Heights, g.number(1, 4))
		}
		g.Add(c)
	}
	g.optimise(starts, 0, 2)
}

// makespan has tasks, some optional, that precede each other and an end.
func (g *maker) makespan() {
	times := append(g.array(3, csp.Range(0, 5), csp.Range(1, 4)), g.array(1, csp.Range(0, 9))...)
	starts, end, lengths := times[:3], times[3], g.numbers(3, 1, 3)
	lengths[0] = pick(g, append(g.array(1, csp.Range(1, 2), csp.Values(0, 2), csp.Range(0, 2)), lengths[0])...)
	for i, start := range starts {
		later := pick(g, end, end, end, end, pick(g, times...), g.number(4, 7))
		g.Require(pick(g, csp.Le, csp.Le, csp.Le, csp.Eq).Of(csp.Add.Of(start, pick(g, lengths[i], lengths[i], lengths[0], g.number(-1, 4))), later))
	}
	if g.IntN(2) == 0 {
		g.Add(&csp.NoOverlap{Origins: layout.Columns([][]csp.Expr{starts}), Lengths: layout.Columns([][]csp.Expr{lengths}), KeepZero: g.IntN(4) == 0})
	} else {
		heights := append(g.numbers(2, 1, 2), g.array(1, boolean, csp.Range(1, 2))...)
		g.Add(&csp.Cumulative{Origins: starts, Lengths: lengths, Heights: heights, Condition: csp.Condition{Op: csp.Le, Operand: g.number(2, 3)}})
	}
	g.Objective = &csp.Objective{List: []csp.Expr{end, csp.Add.Of(starts[2], lengths[2])}[:g.between(1, 2)], Aggregate: csp.MaximumOf}
}

func (g *maker) parities() {
	x := g.array(6, boolean, boolean, boolean, csp.Values(-1, 2), csp.Range(0, 2))
	for range g.between(2, 5) {
		list := g.some(x, 2, 4)
		if g.IntN(3) == 0 {
			tests := make([]csp.Expr, len(list))
			for i, term := range list {
				tests[i] = pick(g, csp.Gt, csp.Le).Of(term, csp.Int(0))
			}
			g.oddAsClauses(tests)
			continue
		}
		if g.IntN(3) == 0 {
			g.Require(csp.Xor.Of(csp.Gt.Of(list[0], csp.Int(0)), csp.Le.Of(list[1], csp.Int(0)), csp.Gt.Of(x[0], csp.Int(0))))
			continue
		}
		g.Add(&csp.Sum{List: list, Condition: csp.Condition{Op: csp.In, Set: pick(g, csp.Values(-1, 1, 3), csp.Values(0, 2, 4))}})
	}
}

// oddAsClauses forbids each way for an even number of the conditions to hold.
func (g *maker) oddAsClauses(conditions []csp.Expr) {
	for holding := range uint(1) << len(conditions) {
		if bits.OnesCount(holding)%2 == 1 {
			continue
		}
		lits := slices.Clone(conditions)
		for i := range lits {
			if holding>>i&1 == 1 {
				lits[i] = csp.Not.Of(lits[i])
			}
		}
		g.Require(csp.Or.Of(lits...))
	}
}

func (g *maker) tables() {
	x := g.array(5, boolean, csp.Range(0, 2), csp.Range(0, 2), csp.Range(1, 1))
	g.Require(csp.Eq.Of(x[0], pick(g, x...)))
	for range 2 {
		list := g.some(x, 2, 4)
		table := &csp.Table{Arity: len(list)}
		stars := g.IntN(3)
		for range pick(g, 1, 2, 3, 8, 60) * len(list) {
			cell := g.between(0, 2)
			if g.IntN(3) < stars {
				cell = csp.Star
			}
			table.Cells = append(table.Cells, cell)
		}
		g.Add(&csp.Extension{List: list, Table: table, Conflicts: g.IntN(4) == 0})
	}
}

// equations have coefficients with common factors, and mostly a solution.
func (g *maker) equations() {
	x := g.array(4, csp.Range(0, 7), csp.Range(-5, 3), csp.Values(-4, -1, 0, 2, 5, 6), boolean)
	x[0] = g.array(1, csp.Range(-9, 30))[0]
	unit := pick[int64](g, 1, 1, 1, 1<<20, 1<<50)
	for range g.between(1, 3) {
		list, factor := append(g.some(x[1:], 1, 3), x[0]), g.between(1, 5)
		coeffs, total := make([]csp.Expr, len(list)), g.between(0, 4)/4
		for i, v := range list {
			coeff := unit*factor*g.between(-3, 3) + g.between(0, 2)/2
			if v == x[0] {
				coeff = g.between(1, 2)
			}
			coeffs[i], total = csp.Int(coeff), total+coeff*v.(*csp.Var).Domain.Max()
		}
		g.sum(list, coeffs, csp.Eq, csp.Int(total))
	}
	g.optimise(x[:g.between(1, 4)], -2, 2)
}

// remainders has sums that must have one remainder, modulo a number that need not be prime.
func (g *maker) remainders() {
	x, modulus := g.array(4, csp.Range(0, 2), csp.Range(-2, 2), csp.Values(1, 4, 7)), pick[int64](g, 3, 3, 5, 6, 13)
	for range g.between(2, 4) {
		list, r := g.some(x, g.between(2, 4), 4), g.between(0, modulus-1)
		set := csp.Values(r-2*modulus, r-modulus, r, r+modulus, r+2*modulus)
		g.Add(&csp.Sum{List: list, Coeffs: g.numbers(len(list), -3, 3), Condition: csp.Condition{Op: csp.In, Set: set}})
	}
}

// lookUps computes an index from a sum, part of which is named and compared under conditions.
func (g *maker) lookUps() {
	x := g.array(3, boolean, csp.Range(-1, 1), csp.Values(0, 1, 3))
	named, index, coeffs := g.array(1, csp.Range(-4, 5))[0], g.array(1, csp.Range(-2, 6), csp.Values(0, 2, 3))[0], g.numbers(2, -2, 3)
	g.sum([]csp.Expr{x[0], x[1], named}, append(coeffs, g.number(-1, 2)), csp.Eq, g.number(-1, 1))
	g.sum(append(g.some(x, 2, 3), index), nil, csp.Eq, g.number(2, 4))
	g.Add(&csp.Element{List: append(g.numbers(5, -1, 2), named), Index: index, Condition: csp.Condition{Op: csp.Eq, Operand: pick(g, x[2], named)}})
	for range 2 {
		pair := csp.Mul.Of(csp.Add.Of(csp.Mul.Of(x[0], coeffs[0]), csp.Mul.Of(x[1], coeffs[1])), g.number(-2, 2))
		g.Require(csp.Or.Of(csp.Eq.Of(index, g.number(0, 3)), pick(g, csp.Le, csp.Eq, csp.Ne).Of(pair, csp.Add.Of(pick(g, x[2], named), g.number(-1, 1)))))
	}
	g.optimise(x, -2, 2)
}

// alternatives has tasks at optional starts, which may or may not be absent when those are 0.
func (g *maker) alternatives() {
	starts, flags := g.array(2, csp.Range(0, 2)), g.array(2, boolean)
	origins, sizes := starts[:1:1], g.numbers(1, 1, 2)
	for _, flag := range flags {
		optional := g.array(1, csp.Range(0, 2))[0]
		g.Require(csp.Imp.Of(flag, csp.Eq.Of(optional, pick(g, starts...))))
		g.Require(csp.Or.Of(flag, csp.Eq.Of(optional, csp.Int(0))))
		origins = append(origins, optional)
		sizes = append(sizes, csp.Mul.Of(pick(g, flag, flag, flags[0], csp.Not.Of(flag)), g.number(1, 2)))
	}
	g.Add(pick[csp.Constraint](g,
		&csp.NoOverlap{Origins: slices.Collect(slices.Chunk(origins, 1)), Lengths: slices.Collect(slices.Chunk(sizes, 1)), KeepZero: g.IntN(3) == 0},
		&csp.Cumulative{Origins: origins, Lengths: g.numbers(3, 1, 2), Heights: sizes, Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(2)}},
	))
	g.optimise(append(flags, starts...), -2, 2)
}
