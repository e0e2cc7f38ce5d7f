package generate

import "github.com/tandem-csp/tandem/csp"

// routesModel is a circuit through copies of a depot, which come first, and customers with
// demands and perhaps time windows. Distances need be neither symmetric nor shortest.
func (b *builder) routesModel() {
	depots, customers := b.between(1, 2), 3
	if b.Large {
		depots, customers = b.between(2, 3), b.between(4, 7)
	}
	n := depots + customers
	next, distances := make([]csp.Expr, n), make([][]int64, n)
	for i := range next {
		// A customer that may follow itself is optional.
		successors := csp.Range(0, int64(n-1))
		if i < depots || b.chance(90) {
			successors = successors.Without(csp.Values(int64(i)))
		}
		if !b.Large && i < depots {
			successors = successors.Without(csp.Range(0, int64(depots-1)))
		}
		next[i], distances[i] = b.fresh(successors), b.amountsUpTo(n, pick[int64](b.dice, 2, 9))
	}
	b.model.Add(&csp.Circuit{List: next})

	demands := b.amountsUpTo(n, 2)
	capacity := sumOf(demands[depots:])/int64(depots) + b.number(0, 2)
	b.accumulate(next, depots, func(_, to int) int64 { return demands[to] }, func(i int) csp.Domain {
		return csp.Range(min(demands[i], capacity), capacity)
	})
	if b.chance(40) {
		b.accumulate(next, depots, func(from, to int) int64 { return distances[from][to] }, func(int) csp.Domain {
			opens := b.number(0, 2*int64(customers))
			return csp.Range(opens, opens+b.number(2, 5*int64(customers)))
		})
	}
	if b.chance(30) {
		b.model.Require(csp.Ne.Of(pick(b.dice, next...), csp.Int(b.IntN(n))))
	}
	b.payForLegs(next, distances)
}

// accumulate gives each customer a load or a time, which rises along each arc between two
// of them. It does nothing if a small model has no room for that.
func (b *builder) accumulate(next []csp.Expr, depots int, step func(from, to int) int64, domainOf func(node int) csp.Domain) {
	domains, space := make([]csp.Domain, len(next)), b.space
	for i := depots; i < len(next); i++ {
		domains[i] = domainOf(i)
		if d := domains[i]; !b.Large {
			domains[i] = csp.Values(d.Min(), (d.Min()+d.Max())/2, d.Max())
		}
		space *= float64(domains[i].Size())
	}
	if !b.Large && space > 3*smallSpace {
		return
	}
	const unlimited = 99 // at a depot, where a new route starts
	levels := repeat(depots, func() csp.Expr { return csp.Int(unlimited) })
	for _, d := range domains[depots:] {
		levels = append(levels, b.fresh(d))
	}
	byElement := b.Large && b.chance(50)
	for from := depots; from < len(next); from++ {
		steps := make([]int64, len(next))
		for to := depots; to < len(next); to++ {
			if to == from {
				continue
			}
			if steps[to] = step(from, to); !byElement {
				rises := csp.Le.Of(csp.Add.Of(levels[from], csp.Int(steps[to])), levels[to])
				b.model.Require(csp.Imp.Of(csp.Eq.Of(next[from], csp.Int(to)), rises))
			}
		}
		if byElement {
			onward := b.item(levels, next[from], csp.Range(0, unlimited))
			b.model.Require(csp.Le.Of(csp.Add.Of(levels[from], b.item(csp.Ints(steps...), next[from], csp.Values(steps...))), onward))
		}
	}
}

// item returns a new variable that equals list[index].
func (b *builder) item(list []csp.Expr, index csp.Expr, domain csp.Domain) csp.Expr {
	item := b.fresh(domain)
	b.model.Add(&csp.Element{List: list, Index: index, Condition: csp.Condition{Op: csp.Eq, Operand: item}})
	return item
}

func (b *builder) payForLegs(next []csp.Expr, distances [][]int64) {
	o, byElement := &csp.Objective{}, b.Large && b.chance(70)
	for from, row := range distances {
		if byElement {
			o.List, o.Coeffs = append(o.List, b.item(csp.Ints(row...), next[from], csp.Values(row...))), append(o.Coeffs, csp.Int(1))
			continue
		}
		for to, distance := range row {
			o.List, o.Coeffs = append(o.List, csp.Eq.Of(next[from], csp.Int(to))), append(o.Coeffs, csp.Int(distance))
		}
	}
	b.model.Objective = o
}

// machine collects the tasks of a resource. Heights are 1 where lengths may be 0.
type machine struct{ starts, lengths, heights []csp.Expr }

func (m *machine) add(start, length, height csp.Expr) {
	m.starts, m.lengths, m.heights = append(m.starts, start), append(m.lengths, length), append(m.heights, height)
}

// scheduleModel is chains of operations on two machines. Some operations choose their machine,
// and are optional tasks on both: by a length that may be 0, or by a height that may be.
func (b *builder) scheduleModel() {
	n, horizon, byLength := 3, int64(4), b.chance(50)
	if b.Large {
		n = b.between(5, 10)
		horizon = int64(n) * b.number(2, 3)
	}
	var machines [2]machine
	var ends []csp.Expr
	for i := range n {
		start := b.fresh(csp.Range(pick[int64](b.dice, 0, 0, 1), horizon))
		if i > 0 && b.chance(40) {
			b.model.Require(csp.Le.Of(ends[len(ends)-1], start))
			ends = ends[:len(ends)-1]
		}
		length := b.number(1, 3)
		if (b.Large || i < 2) && b.chance(50) {
			ends = append(ends, csp.Add.Of(start, b.alternatives(&machines, start, length, byLength)))
			continue
		}
		machines[pick(b.dice, 0, 0, 1)].add(start, csp.Int(length), csp.Int(1))
		ends = append(ends, csp.Add.Of(start, csp.Int(length)))
	}
	for _, m := range machines {
		switch rows := func(e csp.Expr) []csp.Expr { return []csp.Expr{e} }; {
		case len(m.starts) < 2:
		case byLength:
			b.model.Add(&csp.NoOverlap{Origins: each(m.starts, rows), Lengths: each(m.lengths, rows)})
		default:
			limit := csp.Condition{Op: csp.Le, Operand: csp.Int(pick(b.dice, 1, 1, 1, 2))}
			b.model.Add(&csp.Cumulative{Origins: m.starts, Lengths: m.lengths, Heights: m.heights, Condition: limit})
		}
	}
	b.model.Objective = &csp.Objective{List: ends, Aggregate: pick(b.dice, csp.MaximumOf, csp.MaximumOf, csp.SumOf)}
}

// alternatives puts an operation on either machine, and returns its length.
func (b *builder) alternatives(machines *[2]machine, start csp.Expr, first int64, byLength bool) csp.Expr {
	lengths := [2]int64{first, b.number(1, 3)}
	var choices [2]csp.Expr
	if byLength {
		for k, length := range lengths {
			choices[k] = b.fresh(csp.Values(0, length))
			machines[k].add(start, choices[k], csp.Int(1))
		}
		b.model.Require(csp.Xor.Of(csp.Eq.Of(choices[0], csp.Int(0)), csp.Eq.Of(choices[1], csp.Int(0))))
		return csp.Add.Of(choices[:]...)
	}
	taken := b.fresh(csp.Values(lengths[:]...))
	for k, length := range lengths {
		choices[k] = b.fresh(csp.Range(0, 1))
		machines[k].add(start, csp.Int(length), choices[k])
		b.model.Require(csp.Or.Of(csp.Eq.Of(choices[k], csp.Int(0)), csp.Eq.Of(taken, csp.Int(length))))
	}
	b.linear(choices[:], nil, csp.Eq, 1)
	return taken
}
