package local_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

func integer(n int) csp.Expr { return csp.Int(n) }

func is(op csp.Op, operand csp.Expr) csp.Condition { return csp.Condition{Op: op, Operand: operand} }

func array(m *csp.Model, name string, most, size int) []csp.Expr {
	return csp.Terms(m.NewArray(name, csp.Range(0, int64(most)), size)...)
}

func column(cells []csp.Expr, width, j int) []csp.Expr {
	var list []csp.Expr
	for ; j < len(cells); j += width {
		list = append(list, cells[j])
	}
	return list
}

// ring returns the distances between places on a circle, in random order, and the shortest tour.
func ring(n int) (distances [][]csp.Expr, shortest int64) {
	const radius = 10_000
	at := rand.New(rand.NewPCG(1, 0)).Perm(n)
	chord := func(steps int) int64 {
		return int64(math.Round(2 * radius * math.Abs(math.Sin(math.Pi*float64(steps)/float64(n)))))
	}
	distances = make([][]csp.Expr, n)
	for i := range n {
		for j := range n {
			distances[i] = append(distances[i], csp.Int(chord(at[i]-at[j])))
		}
	}
	return distances, int64(n) * chord(1)
}

func tourModel(n int, spelling string) (*csp.Model, int64) {
	distances, shortest := ring(n)
	m := new(csp.Model)
	x, legs := array(m, "x", n-1, n), array(m, "leg", 20_000, n)
	m.Objective = &csp.Objective{List: legs}
	table := &csp.Table{Arity: 3}
	for i := range n {
		for j := range n {
			table.Cells = append(table.Cells, int64(i), int64(j), int64(distances[i][j].(csp.Int)))
		}
	}
	for i := range n {
		switch next := x[(i+1)%n]; spelling {
		case "successors", "ranks":
			m.Require(csp.Ne.Of(x[i], integer(i)))
			m.Add(&csp.Element{List: distances[i], Index: x[i], Condition: is(csp.Eq, legs[i])})
		case "matrix":
			m.Add(&csp.ElementMatrix{Rows: distances, Row: x[i], Col: next, Condition: is(csp.Eq, legs[i])})
		case "table":
			m.Add(&csp.Extension{List: []csp.Expr{x[i], next, legs[i]}, Table: table})
			for j := range i {
				m.Require(csp.Ne.Of(x[i], x[j]))
			}
		}
	}
	switch spelling {
	case "successors":
		m.Add(&csp.Circuit{List: x})
	case "ranks":
		rank, nextRank := array(m, "rank", n-1, n), array(m, "nextRank", n-1, n)
		m.Add(&csp.AllDifferent{List: x})
		m.Require(csp.Eq.Of(rank[0], integer(0)))
		for i := range n {
			m.Add(&csp.Element{List: rank, Index: x[i], Condition: is(csp.Eq, nextRank[i])})
			m.Require(csp.Or.Of(csp.Eq.Of(x[i], integer(0)), csp.Eq.Of(nextRank[i], csp.Add.Of(rank[i], integer(1)))))
		}
	case "matrix":
		m.Add(&csp.AllDifferent{List: x})
		m.Require(csp.Eq.Of(x[0], integer(0)))
		m.Require(csp.Lt.Of(x[1], x[n-1]))
	}
	return m, shortest
}

// shopModel cuts the time of each machine into tasks, and joins these into jobs, so a
// schedule without idle time exists.
func shopModel(machines, tasksEach int, spelling string) (*csp.Model, int64) {
	type task struct{ machine, from, length int }
	random := rand.New(rand.NewPCG(2, 0))
	makespan := 20 * tasksEach
	var tasks []task
	for machine := range machines {
		cuts := append([]int{-1, makespan - 1}, random.Perm(makespan - 1)[:tasksEach-1]...)
		slices.Sort(cuts)
		for i := range tasksEach {
			tasks = append(tasks, task{machine, cuts[i] + 1, cuts[i+1] - cuts[i]})
		}
	}
	random.Shuffle(len(tasks), func(i, j int) { tasks[i], tasks[j] = tasks[j], tasks[i] })
	horizon := makespan * machines
	m := new(csp.Model)
	start, z := array(m, "start", horizon, len(tasks)), array(m, "z", horizon, 1)[0]
	m.Minimize(z)
	before := func(i, j int) csp.Expr { return csp.Le.Of(csp.Add.Of(start[i], integer(tasks[i].length)), start[j]) }
	followed := make([]bool, len(tasks))
	origins, lengths := make([][]csp.Expr, machines), make([][]csp.Expr, machines)
	for i, t := range tasks {
		m.Require(csp.Le.Of(csp.Add.Of(start[i], integer(t.length)), z))
		origins[t.machine], lengths[t.machine] = append(origins[t.machine], start[i]), append(lengths[t.machine], integer(t.length))
		led := false
		for j, other := range tasks {
			if gap := t.from - other.from - other.length; !led && !followed[j] && other.machine != t.machine && gap >= 0 && gap < makespan/4 {
				m.Require(before(j, i))
				led, followed[j] = true, true
			}
			if j < i && other.machine == t.machine {
				keepApart(m, spelling, before(i, j), before(j, i), horizon)
			}
		}
	}
	for machine := range machines {
		switch spelling {
		case "noOverlap":
			m.Add(&csp.NoOverlap{Origins: slices.Collect(slices.Chunk(origins[machine], 1)), Lengths: slices.Collect(slices.Chunk(lengths[machine], 1))})
		case "cumulative":
			heights := slices.Repeat(csp.Ints(1), tasksEach)
			m.Add(&csp.Cumulative{Origins: origins[machine], Lengths: lengths[machine], Heights: heights, Condition: is(csp.Le, integer(1))})
		}
	}
	return m, int64(makespan)
}

func keepApart(m *csp.Model, spelling string, one, other csp.Expr, horizon int) {
	relaxed := func(e, unless csp.Expr) csp.Expr {
		sides := e.(*csp.Call).Args
		return csp.Le.Of(sides[0], csp.Add.Of(sides[1], csp.Mul.Of(unless, integer(2*horizon))))
	}
	switch spelling {
	case "or":
		m.Require(csp.Or.Of(one, other))
	case "imp":
		b := m.NewVar("b", csp.Range(0, 1))
		m.Require(csp.Imp.Of(b, one))
		m.Require(csp.Imp.Of(csp.Not.Of(b), other))
	case "big M":
		b := m.NewVar("b", csp.Range(0, 1))
		m.Require(relaxed(one, b))
		m.Require(relaxed(other, csp.Not.Of(b)))
	}
}

// boxModel asks for random boxes in a cube that they fill to the given part.
func boxModel(n, dimensions int, filled float64) *csp.Model {
	random := rand.New(rand.NewPCG(3, 0))
	side := int(math.Pow(float64(n)*math.Pow(5.5, float64(dimensions))/filled, 1/float64(dimensions)))
	m, boxes := new(csp.Model), new(csp.NoOverlap)
	origins := array(m, "origin", side, n*dimensions)
	lengths := make([]csp.Expr, len(origins))
	for i := range origins {
		lengths[i] = integer(1 + random.IntN(10))
		m.Require(csp.Le.Of(csp.Add.Of(origins[i], lengths[i]), integer(side)))
	}
	boxes.Origins, boxes.Lengths = slices.Collect(slices.Chunk(origins, dimensions)), slices.Collect(slices.Chunk(lengths, dimensions))
	m.Add(boxes)
	return m
}

// tilingModel cuts a square into n rectangles, and asks to pack all but the smallest few.
func tilingModel(n, missing int) *csp.Model {
	const side = 200
	random := rand.New(rand.NewPCG(6, 0))
	pieces := [][2]int{{side, side}}
	for len(pieces) < n {
		piece := &pieces[0]
		d := random.IntN(2)
		rest := *piece
		piece[d] = 1 + random.IntN(piece[d]-1)
		rest[d] -= piece[d]
		pieces = append(pieces, rest)
		slices.SortFunc(pieces, func(a, b [2]int) int { return b[0]*b[1] - a[0]*a[1] })
	}
	m, boxes := new(csp.Model), new(csp.NoOverlap)
	origins := array(m, "origin", side, 2*(n-missing))
	for i, origin := range slices.Collect(slices.Chunk(origins, 2)) {
		lengths := []csp.Expr{integer(pieces[i][0]), integer(pieces[i][1])}
		for d := range origin {
			m.Require(csp.Le.Of(csp.Add.Of(origin[d], lengths[d]), integer(side)))
		}
		boxes.Origins, boxes.Lengths = append(boxes.Origins, origin), append(boxes.Lengths, lengths)
	}
	m.Add(boxes)
	return m
}

// knapsackModel returns the optimum too, by dynamic programming.
func knapsackModel(n, copies int) (*csp.Model, int64) {
	random := rand.New(rand.NewPCG(4, 0))
	best := make([]int64, 5*n+1)
	var weights, profits []csp.Expr
	for range n {
		weight, profit := 1+random.IntN(30), 1+random.Int64N(30)
		weights, profits = append(weights, integer(weight)), append(profits, csp.Int(profit))
		for range copies {
			for room := len(best) - 1; room >= weight; room-- {
				best[room] = max(best[room], best[room-weight]+profit)
			}
		}
	}
	m := new(csp.Model)
	x := array(m, "x", copies, n)
	m.Add(&csp.Sum{List: x, Coeffs: weights, Condition: is(csp.Le, integer(len(best)-1))})
	m.Objective = &csp.Objective{Maximize: true, List: x, Coeffs: profits}
	return m, best[len(best)-1]
}

// coverModel hides a cover by the first tenth of the sets.
func coverModel(sets int) (*csp.Model, int64) {
	random := rand.New(rand.NewPCG(5, 0))
	m := new(csp.Model)
	x := array(m, "x", 1, sets)
	for point := range 2 * sets {
		holders := []csp.Expr{x[point%(sets/10)]}
		for range 12 {
			holders = append(holders, x[random.IntN(sets)])
		}
		m.Add(&csp.Clause{List: holders})
	}
	m.Objective = &csp.Objective{List: x}
	return m, int64(sets / 10)
}

func queensModel(n int) *csp.Model {
	m := new(csp.Model)
	q := array(m, "q", n-1, n)
	m.Add(&csp.AllDifferent{List: q})
	for _, op := range []csp.Op{csp.Add, csp.Sub} {
		diagonals := new(csp.AllDifferent)
		for i := range q {
			diagonals.List = append(diagonals.List, op.Of(q[i], integer(i)))
		}
		m.Add(diagonals)
	}
	return m
}

func latinModel(n int) *csp.Model {
	m := new(csp.Model)
	m.Add(&csp.AllDifferentMatrix{Rows: slices.Collect(slices.Chunk(array(m, "x", n-1, n*n), n))})
	return m
}

// colouringModel hides a colouring in a random graph, and asks for the least greatest colour.
func colouringModel(n, colours int) (*csp.Model, int64) {
	random := rand.New(rand.NewPCG(6, 0))
	m := new(csp.Model)
	x := array(m, "x", n-1, n)
	for i := range n {
		for j := range i {
			if i%colours != j%colours && random.IntN(5) == 0 {
				m.Require(csp.Ne.Of(x[i], x[j]))
			}
		}
	}
	m.Objective = &csp.Objective{Aggregate: csp.MaximumOf, List: x}
	return m, int64(colours - 1)
}

// binModel cuts full bins into two items each, and lists them from small to large. The
// cost returned allows one spare bin.
func binModel(bins int) (*csp.Model, int64) {
	var sizes []int64
	for size := range int64(bins) {
		sizes = append(sizes, 1+size, 3*int64(bins)-1-size)
	}
	slices.Sort(sizes)
	m := new(csp.Model)
	x := array(m, "x", len(sizes)-1, len(sizes))
	m.Add(&csp.BinPacking{List: x, Sizes: sizes, Condition: is(csp.Le, integer(3*bins))})
	m.Objective = &csp.Objective{Aggregate: csp.NValuesOf, List: x}
	return m, int64(bins + 1)
}

// siteModel has clients in five towns with four sites each. One site in each town is best,
// though every site is the nearest for somebody.
func siteModel(clients int) (*csp.Model, int64) {
	const sites, towns, opening = 20, 5, 100
	m := new(csp.Model)
	serves, open := array(m, "serves", 1, clients*sites), array(m, "open", 1, sites)
	m.Objective = &csp.Objective{List: slices.Concat(serves, open)}
	for i, row := range slices.Collect(slices.Chunk(serves, sites)) {
		m.Add(&csp.Sum{List: row, Condition: is(csp.Eq, integer(1))})
		for j := range row {
			m.Require(csp.Le.Of(row[j], open[j]))
			cost := opening
			if i%sites == j {
				cost = 0
			} else if i%towns == j%towns {
				cost = 1
			}
			m.Objective.Coeffs = append(m.Objective.Coeffs, integer(cost))
		}
	}
	m.Objective.Coeffs = append(m.Objective.Coeffs, slices.Repeat(csp.Ints(opening), sites)...)
	return m, int64(towns*opening + clients - clients*towns/sites)
}

// assignmentModel is a 0/1 matrix in which row i is best matched with column n-1-i.
func assignmentModel(n int) (*csp.Model, int64) {
	m := new(csp.Model)
	x := array(m, "x", 1, n*n)
	m.Objective = &csp.Objective{List: x}
	for i := range n {
		m.Add(&csp.Sum{List: x[i*n:][:n], Condition: is(csp.Eq, integer(1))})
		m.Add(&csp.Count{List: column(x, n, i), Values: csp.Ints(1), Condition: is(csp.Eq, integer(1))})
		for j := range n {
			m.Objective.Coeffs = append(m.Objective.Coeffs, integer(i*j))
		}
	}
	return m, int64(n * (n - 1) * (n - 2) / 6)
}

// routingModel has a vehicle for each town, with room for just its clients. The first nodes are
// the depot, and a leg costs 1 unless it stays in a town.
func routingModel(towns, clientsEach int) (*csp.Model, int64) {
	n := towns * (clientsEach + 1)
	m := new(csp.Model)
	next, legs := array(m, "next", n-1, n), array(m, "leg", 1, n)
	load, nextLoad := array(m, "load", clientsEach, n), array(m, "nextLoad", clientsEach, n)
	m.Add(&csp.Circuit{List: next})
	m.Objective = &csp.Objective{List: legs}
	for i := range n {
		costs := slices.Repeat(csp.Ints(1), n)
		for j := i % towns; j < n && i >= towns; j += towns {
			costs[j] = integer(1 - min(j/towns, 1))
		}
		m.Add(&csp.Element{List: costs, Index: next[i], Condition: is(csp.Eq, legs[i])})
		m.Add(&csp.Element{List: load, Index: next[i], Condition: is(csp.Eq, nextLoad[i])})
		m.Require(csp.Ne.Of(next[i], integer(i)))
		m.Require(csp.Or.Of(csp.Lt.Of(next[i], integer(towns)), csp.Eq.Of(nextLoad[i], csp.Add.Of(load[i], integer(1)))))
		if i < towns {
			m.Require(csp.Eq.Of(load[i], integer(0)))
		}
	}
	return m, int64(2 * towns)
}

// staffingModel asks for the fewest workers on each of two days, for tasks that fill these evenly.
func staffingModel(workers int) (*csp.Model, int64) {
	const day = 20
	m := new(csp.Model)
	lengths := slices.Repeat(csp.Ints(3, 4, 6, 7), 2*workers)
	start, staff := array(m, "start", 2*day, len(lengths)), array(m, "staff", 4*workers, 2)
	dayOf := func(time csp.Expr) csp.Expr { return csp.Div.Of(time, integer(day)) }
	for i, length := range lengths {
		m.Require(csp.Eq.Of(dayOf(start[i]), dayOf(csp.Add.Of(start[i], length, integer(-1)))))
		m.Require(csp.Lt.Of(start[i], integer(2*day)))
	}
	for d := range staff {
		c := &csp.Cumulative{Origins: start, Lengths: lengths, Condition: is(csp.Le, staff[d])}
		for i := range start {
			c.Heights = append(c.Heights, csp.Eq.Of(dayOf(start[i]), integer(d)))
		}
		m.Add(c)
	}
	m.Objective = &csp.Objective{List: staff}
	return m, int64(2 * workers)
}

// inPairs spells out the noOverlap that ends a model.
func inPairs(m *csp.Model) *csp.Model {
	last := len(m.Constraints) - 1
	boxes := m.Constraints[last].(*csp.NoOverlap)
	m.Constraints = m.Constraints[:last]
	for i, one := range boxes.Origins {
		for j, other := range boxes.Origins[:i] {
			var apart []csp.Expr
			for d := range one {
				apart = append(apart,
					csp.Le.Of(csp.Add.Of(one[d], boxes.Lengths[i][d]), other[d]),
					csp.Ge.Of(one[d], csp.Add.Of(other[d], boxes.Lengths[j][d])))
			}
			m.Require(csp.Or.Of(apart...))
		}
	}
	return m
}

// rankedModel asks first for few colours, by a variable that all others are tested against, and
// then for colours that are dear to do without.
func rankedModel(n, colours int) (*csp.Model, int64) {
	const rank = 1_000_000
	m, _ := colouringModel(n, colours)
	x, top := m.Objective.List, array(m, "top", 3*colours, 1)[0]
	m.Objective = &csp.Objective{List: []csp.Expr{csp.Mul.Of(top, integer(rank))}}
	for i := range x {
		m.Require(csp.Eq.Of(csp.Max.Of(x[i], top), top))
		m.Objective.List = append(m.Objective.List, csp.Dist.Of(x[i], integer(i%(3*colours))))
	}
	return m, int64(colours*rank - 1)
}

// arcModel spells a tour by a 0/1 variable for each arc, and gives its rows and columns in turn.
func arcModel(n int) (*csp.Model, int64) {
	distances, shortest := ring(n)
	m := new(csp.Model)
	arcs, rank := array(m, "arc", 1, n*n), array(m, "rank", n-2, n-1)
	m.Objective = &csp.Objective{List: arcs, Coeffs: slices.Concat(distances...)}
	for i := range n {
		m.Require(csp.Eq.Of(arcs[i*n+i], integer(0)))
		m.Add(&csp.Sum{List: arcs[i*n:][:n], Condition: is(csp.Eq, integer(1))})
		m.Add(&csp.Sum{List: column(arcs, n, i), Condition: is(csp.Eq, integer(1))})
		for j := 1; j < n && i > 0; j++ {
			m.Add(&csp.Sum{List: []csp.Expr{rank[i-1], rank[j-1], arcs[i*n+j]}, Coeffs: csp.Ints(1, -1, int64(n)), Condition: is(csp.Lt, integer(n))})
		}
	}
	return m, shortest
}
