package route_test

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// writer spells routing problems into a model, whose objective it adds to.
type writer struct {
	*csp.Model
	*data
}

type expr = csp.Expr

func num[T int | int64](n T) expr { return csp.Int(n) }

func (w writer) variable(lo, hi int64) expr {
	return w.NewVar(fmt.Sprint("v", len(w.Vars)), csp.Range(lo, hi))
}

func list(n int, item func(i int) expr) (items []expr) {
	for i := range n {
		items = append(items, item(i))
	}
	return items
}

func (w writer) variables(n, most int) []expr {
	return list(n, func(int) expr { return w.variable(0, int64(most)) })
}

func is(op csp.Op, operand expr) csp.Condition { return csp.Condition{Op: op, Operand: operand} }

func (w writer) at(items []expr, index expr) expr {
	result := w.variable(-horizon, 10*horizon)
	w.Add(&csp.Element{List: items, Index: index, Condition: is(csp.Eq, result)})
	return result
}

func (w writer) pay(terms ...expr) { w.Objective.List = append(w.Objective.List, terms...) }

// times returns a variable for the time at each of some places, or nil.
func (w writer) times(places []int) []expr {
	if w.late == nil {
		return nil
	}
	return list(len(places), func(i int) expr { return w.variable(w.early[places[i]], w.late[places[i]]) })
}

// nodes returns the place of each node: the visits, and then some copies of the depot.
func (w writer) nodes(copies int) (places []int) {
	for place := 1; place < w.places; place++ {
		places = append(places, place)
	}
	return append(places, make([]int, copies)...)
}

// giantCircuit is one circuit through a copy of the depot for each vehicle, with labels by elements.
func giantCircuit(w writer) {
	places := w.nodes(w.vehicles)
	n := len(places)
	next, times := w.variables(n, n-1), w.times(places)
	load := list(n, func(i int) expr { return w.variable(0, int64(min(places[i], 1))*w.capacity[0]) })
	w.Add(&csp.Circuit{List: next})
	for i, place := range places {
		leg := w.at(list(n, func(j int) expr { return num(w.distance[place][places[j]]) }), next[i])
		w.pay(leg)
		w.Require(csp.Ne.Of(next[i], num(i)))
		if place > 0 {
			w.Require(csp.Eq.Of(load[i], csp.Add.Of(w.at(load, next[i]), num(w.demand[place]))))
		}
		if times != nil && place > 0 {
			w.Require(csp.Le.Of(csp.Add.Of(times[i], leg), w.at(times, next[i])))
		} else if times != nil {
			w.Require(csp.Le.Of(leg, w.at(times, next[i])))
		}
	}
}

// namedVehicles has a start and an end for each vehicle, whose name is carried along its route.
func namedVehicles(w writer) {
	places, visits := w.nodes(2*w.vehicles), w.places-1
	n := len(places)
	next, vehicle, times := w.variables(n, n-1), w.variables(n, w.vehicles-1), w.times(places)
	w.Add(&csp.Circuit{List: next})
	for v := range w.vehicles {
		start, end := visits+v, visits+w.vehicles+v
		w.Add(&csp.Instantiation{List: []expr{vehicle[start], vehicle[end], next[end]}, Values: []int64{int64(v), int64(v), int64(visits + (v+1)%w.vehicles)}})
		w.Add(&csp.Sum{List: list(visits, func(i int) expr { return csp.Eq.Of(vehicle[i], num(v)) }), Coeffs: csp.Ints(w.demand[1:]...), Condition: is(csp.Le, num(w.capacity[v]))})
	}
	for i, place := range places[:n-w.vehicles] {
		leg := w.at(list(n, func(j int) expr { return num(w.leg(max(i, j, visits)%visits%w.vehicles, place, places[j])) }), next[i])
		w.pay(csp.Mul.Of(leg, w.at(csp.Ints(w.rate...), vehicle[i])))
		w.Require(csp.Ne.Of(next[i], num(i)))
		w.Add(&csp.Element{List: vehicle, Index: next[i], Condition: is(csp.Eq, vehicle[i])})
		if times != nil {
			w.Require(csp.Le.Of(csp.Add.Of(times[i], leg), w.at(times, next[i])))
		}
	}
	for _, pair := range w.pairs {
		w.Require(csp.Eq.Of(vehicle[pair[0]-1], vehicle[pair[1]-1]))
		w.Require(csp.Lt.Of(times[pair[0]-1], times[pair[1]-1]))
	}
}

// ownCircuits has a circuit for each vehicle, which leaves out the visits of the others.
func ownCircuits(w writer) {
	n := w.places
	visitors := make([][]expr, n)
	for v := range w.vehicles {
		// The vehicle's end is a node of its own, so that it can stay at home.
		next := append(w.variables(n, n), num(0))
		w.Add(&csp.Circuit{List: next})
		made := list(n, func(i int) expr { return csp.Ne.Of(next[i], num(i)) })
		w.Add(&csp.Sum{List: made, Coeffs: csp.Ints(w.demand...), Condition: is(csp.Le, num(w.capacity[v]))})
		for i := range n {
			w.pay(w.at(list(n+1, func(j int) expr { return num(w.rate[v] * w.leg(v, i, j%n)) }), next[i]))
			visitors[i] = append(visitors[i], made[i])
		}
	}
	for i := 1; i < n; i++ {
		made := num(1)
		if w.prize != nil {
			made = w.variable(0, 1)
			w.pay(csp.Mul.Of(num(w.prize[i]), csp.Sub.Of(num(1), made)))
		}
		w.Add(&csp.Sum{List: visitors[i], Condition: is(csp.Eq, made)})
	}
}

// arcMatrix states the degrees and the costs of 0/1 arcs, which lie in no array.
func (w writer) arcMatrix() (arcs [][]expr) {
	n := w.places
	for range n {
		arcs = append(arcs, w.variables(n, 1))
	}
	for i := range n {
		w.Require(csp.Eq.Of(arcs[i][i], num(0)))
		w.pay(list(n, func(j int) expr { return csp.Mul.Of(num(w.distance[i][j]), arcs[i][j]) })...)
		if i > 0 {
			w.Add(&csp.Sum{List: arcs[i], Condition: is(csp.Eq, num(1))})
			w.Add(&csp.Sum{List: list(n, func(j int) expr { return arcs[j][i] }), Condition: is(csp.Eq, num(1))})
		}
	}
	w.Add(&csp.Sum{List: arcs[0][1:], Condition: is(csp.Le, num(w.vehicles))})
	return arcs
}

// bigM has loads by big M, and times by implications.
func bigM(w writer) {
	arcs, capacity := w.arcMatrix(), w.capacity[0]
	load, times := list(w.places, func(i int) expr { return w.variable(w.demand[i], capacity) }), w.times(append([]int{0}, w.nodes(0)...))
	for i := range w.places {
		for j := 1; j < w.places; j++ {
			if i != j && i > 0 {
				w.Add(&csp.Sum{List: []expr{load[i], load[j], arcs[i][j]}, Coeffs: csp.Ints(1, -1, capacity), Condition: is(csp.Le, num(capacity-w.demand[j]))})
			}
			if i != j && times != nil {
				w.Require(csp.Imp.Of(arcs[i][j], csp.Ge.Of(times[j], csp.Add.Of(times[i], num(w.distance[i][j])))))
			}
		}
	}
}

// ownArcs has arcs for each vehicle, which only their names show to be an array.
func ownArcs(w writer) {
	n := w.places
	visitors, drivers := make([][]expr, n), make([][]expr, n*n)
	for v := range w.vehicles {
		arcs := list(n*n, func(at int) expr { return w.NewVar(fmt.Sprintf("x_%d_%d_%d", v, at/n, at%n), csp.Range(0, 1)) })
		var load []expr
		for i := range n {
			out, in := arcs[i*n:][:n], list(n, func(j int) expr { return arcs[j*n+i] })
			w.Require(csp.Eq.Of(out[i], num(0)))
			w.Require(csp.Eq.Of(csp.Add.Of(out...), csp.Add.Of(in...)))
			for j, arc := range out {
				w.pay(csp.Mul.Of(num(w.distance[i][j]), arc))
				load, visitors[j], drivers[i*n+j] = append(load, csp.Mul.Of(num(w.demand[j]), arc)), append(visitors[j], arc), append(drivers[i*n+j], arc)
			}
		}
		w.Add(&csp.Sum{List: arcs[:n], Condition: is(csp.Le, num(1))}, &csp.Sum{List: load, Condition: is(csp.Le, num(w.capacity[v]))})
	}
	position := w.variables(n, n)
	for i := 1; i < n; i++ {
		w.Add(&csp.Sum{List: visitors[i], Condition: is(csp.Eq, num(1))})
		for j := 1; j < n; j++ {
			if j != i {
				w.Require(csp.Le.Of(csp.Add.Of(position[i], csp.Mul.Of(num(n), csp.Add.Of(drivers[i*n+j]...))), csp.Add.Of(position[j], num(n-1))))
			}
		}
	}
}

// flows carries the load on the arcs.
func flows(w writer) {
	arcs, n := w.arcMatrix(), w.places
	flow := w.variables(n*n, int(w.capacity[0]))
	for i := range n {
		for j := range n {
			w.Require(csp.Le.Of(flow[i*n+j], csp.Mul.Of(num(w.capacity[0]), arcs[i][j])))
		}
		if in := list(n, func(j int) expr { return flow[j*n+i] }); i > 0 {
			w.Require(csp.Eq.Of(csp.Add.Of(in...), csp.Add.Of(num(w.demand[i]), csp.Add.Of(flow[i*n:][:n]...))))
		}
	}
}

// rowLengths has a row of stops for each vehicle, filled up with the depot, and returns their costs.
func (w writer) rowLengths() (lengths []expr) {
	var rows [][]expr
	for v := range w.vehicles {
		row := append(w.variables(w.places-1, w.places-1), num(0))
		var matrix [][]expr
		for i := range w.places {
			matrix = append(matrix, list(w.places, func(j int) expr { return num(w.leg(v, i, j)) }))
		}
		var legs []expr
		from, time := num(0), num(0)
		for k, stop := range row {
			legs = append(legs, w.variable(-horizon, horizon))
			w.Add(&csp.ElementMatrix{Rows: matrix, Row: from, Col: stop, Condition: is(csp.Eq, legs[k])})
			if k > 0 {
				w.Require(csp.Imp.Of(csp.Eq.Of(from, num(0)), csp.Eq.Of(stop, num(0))))
			}
			if from = stop; w.late != nil {
				arrival := csp.Add.Of(time, legs[k])
				time = w.variable(0, horizon)
				w.Require(csp.Eq.Of(time, csp.Max.Of(arrival, w.at(csp.Ints(w.early...), stop))))
				w.Require(csp.Le.Of(time, w.at(csp.Ints(w.late...), stop)))
			}
		}
		w.Add(&csp.Sum{List: list(len(row), func(k int) expr { return w.at(csp.Ints(w.demand...), row[k]) }), Condition: is(csp.Le, num(w.capacity[v]))})
		rows, lengths = append(rows, row), append(lengths, csp.Mul.Of(num(w.rate[v]), csp.Add.Of(legs...)))
	}
	stops := slices.Concat(rows...)
	w.Add(&csp.AllDifferent{List: stops, Except: csp.Values(0)})
	for place := 1; place < w.places; place++ {
		made := num(1)
		if w.prize != nil {
			made = w.variable(0, 1)
			w.pay(csp.Mul.Of(num(w.prize[place]), csp.Sub.Of(num(1), made)))
		}
		w.Add(&csp.Count{List: stops, Values: []expr{num(place)}, Condition: is(csp.Eq, made)})
	}
	for _, pair := range w.pairs {
		first, second := w.variable(0, int64(len(stops)-1)), w.variable(0, int64(len(stops)-1))
		w.Add(&csp.Element{List: stops, Index: first, Condition: is(csp.Eq, num(pair[0]))}, &csp.Element{List: stops, Index: second, Condition: is(csp.Eq, num(pair[1]))})
		w.Require(csp.Eq.Of(csp.Div.Of(first, num(w.places)), csp.Div.Of(second, num(w.places))))
		w.Require(csp.Lt.Of(first, second))
	}
	if w.rate[0] == 1 && w.remote == nil {
		w.Add(&csp.Ordered{List: list(w.vehicles, func(v int) expr { return rows[v][0] }), Op: csp.Ge})
	}
	return lengths
}

func rows(w writer) { w.pay(w.rowLengths()...) }

func longestRow(w writer) { w.pay(csp.Max.Of(w.rowLengths()...)) }

// giantRow is one row, in which the depot parts the routes and empties the load.
func giantRow(w writer) {
	stops, load, from := w.variables(w.places+w.vehicles-2, w.places-1), num(0), num(0)
	for place := 1; place < w.places; place++ {
		// Every other count has a variable of its own.
		count := num(1)
		if place%2 == 0 {
			count = w.variable(0, int64(len(stops)))
			w.Require(csp.Eq.Of(count, num(1)))
		}
		w.Add(&csp.Sum{List: list(len(stops), func(k int) expr { return csp.Eq.Of(stops[k], num(place)) }), Condition: is(csp.Eq, count)})
	}
	for _, stop := range append(stops, num(0)) {
		w.pay(w.at(csp.Ints(slices.Concat(w.distance...)...), csp.Add.Of(csp.Mul.Of(num(w.places), from), stop)))
		next := w.variable(0, w.capacity[0])
		w.Require(csp.Eq.Of(next, csp.If.Of(csp.Eq.Of(stop, num(0)), num(0), csp.Add.Of(load, w.at(csp.Ints(w.demand...), stop)))))
		load, from = next, stop
	}
}
