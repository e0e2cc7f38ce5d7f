package schedule

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

type (
	expr = csp.Expr
	num  = csp.Int
)

var (
	add, sub, mul = csp.Add.Of, csp.Sub.Of, csp.Mul.Of
	le, eq, ne    = csp.Le.Of, csp.Eq.Of, csp.Ne.Of
	or, imp, not  = csp.Or.Of, csp.Imp.Of, csp.Not.Of
)

func equalTo(e expr) csp.Condition { return csp.Condition{Op: csp.Eq, Operand: e} }

func atMost(e expr) csp.Condition { return csp.Condition{Op: csp.Le, Operand: e} }

// operation can run on each of its machines, for the length beside it.
type operation struct {
	machines, lengths []int64
	start             expr
	job               int
}

func (o *operation) length() expr { return num(o.lengths[0]) }

func (o *operation) end() expr { return add(o.start, o.length()) }

// shop is a model under construction, with a start for each operation of some random jobs.
type shop struct {
	*csp.Model
	random            *rand.Rand
	jobs              [][]*operation
	machines, horizon int64
}

type route int

const (
	anyRoute route = iota
	sameRoute
	twoMachinesEach
)

func newShop(m *csp.Model, seed uint64, jobs, machines int, how route) *shop {
	s := &shop{Model: m, random: rand.New(rand.NewPCG(seed, 0)), machines: int64(machines), horizon: int64(12 * jobs * machines)}
	for j := range jobs {
		var job []*operation
		for k, machine := range s.random.Perm(machines) {
			if how == sameRoute {
				machine = k
			}
			o := &operation{[]int64{int64(machine)}, []int64{1 + s.random.Int64N(9)}, s.time(), j}
			if how == twoMachinesEach {
				o.machines, o.lengths = append(o.machines, int64((machine+1)%machines)), append(o.lengths, 1+s.random.Int64N(9))
			}
			job = append(job, o)
		}
		s.jobs = append(s.jobs, job)
	}
	return s
}

func (s *shop) variable(d csp.Domain) expr { return s.NewVar(fmt.Sprint("x", len(s.Vars)), d) }

func (s *shop) time() expr { return s.variable(csp.Range(0, s.horizon)) }

func (s *shop) flag() expr { return s.variable(csp.Range(0, 1)) }

func (s *shop) named(d csp.Domain, e expr) expr {
	v := s.variable(d)
	s.Require(eq(v, e))
	return v
}

func (s *shop) operations() []*operation { return slices.Concat(s.jobs...) }

// chain orders the operations of each job, and returns the ends of the jobs.
func (s *shop) chain(end func(*operation) expr) (ends []expr) {
	for _, job := range s.jobs {
		for k, o := range job[1:] {
			s.Require(le(end(job[k]), o.start))
		}
		ends = append(ends, end(job[len(job)-1]))
	}
	return ends
}

func (s *shop) makespan(ends []expr) {
	s.Objective = &csp.Objective{Aggregate: csp.MaximumOf, List: ends}
}

// resources states each machine with the terms of each of its options, as a noOverlap if they
// have no height.
func (s *shop) resources(terms func(o *operation, option int) (origin, length, height expr)) {
	for machine := range s.machines {
		c, boxes := &csp.Cumulative{Condition: atMost(num(1))}, new(csp.NoOverlap)
		for _, o := range s.operations() {
			if option := slices.Index(o.machines, machine); option >= 0 {
				origin, length, height := terms(o, option)
				c.Origins, c.Lengths, c.Heights = append(c.Origins, origin), append(c.Lengths, length), append(c.Heights, height)
				boxes.Origins, boxes.Lengths = append(boxes.Origins, []expr{origin}), append(boxes.Lengths, []expr{length})
			}
		}
		if c.Heights[0] == nil {
			s.Add(boxes)
		} else {
			s.Add(c)
		}
	}
}

func (s *shop) noOverlaps() {
	s.resources(func(o *operation, _ int) (expr, expr, expr) { return o.start, o.length(), nil })
}

// pairs visits the operations of different jobs that may share a machine.
func (s *shop) pairs(visit func(a, b *operation)) {
	all := s.operations()
	for i, a := range all {
		for _, b := range all[:i] {
			if a.job != b.job && slices.ContainsFunc(a.machines, func(m int64) bool { return slices.Contains(b.machines, m) }) {
				visit(a, b)
			}
		}
	}
}

// reified spells a <= b as MiniZinc does.
func (s *shop) reified(a, b expr) expr {
	flag := s.flag()
	s.Add(&csp.Logic{Op: csp.Iff, Parts: []csp.Constraint{
		&csp.Intension{Expr: flag}, &csp.Sum{List: []expr{a, b}, Coeffs: csp.Ints(1, -1), Condition: atMost(num(0))},
	}})
	return flag
}

// memo makes one value for each operation.
func memo[T any](create func(*operation) T) func(*operation) T {
	known := map[*operation]T{}
	return func(o *operation) T {
		if _, ok := known[o]; !ok {
			known[o] = create(o)
		}
		return known[o]
	}
}

func (s *shop) endVars(length func(*operation) expr) func(*operation) expr {
	return memo(func(o *operation) expr {
		end := s.time()
		s.Add(&csp.Sum{List: []expr{o.start, length(o), end}, Coeffs: csp.Ints(1, 1, -1), Condition: equalTo(num(0))})
		return end
	})
}

func (s *shop) oneOf() func(*operation) []expr {
	return memo(func(*operation) []expr {
		flags := []expr{s.flag(), s.flag()}
		s.Add(&csp.Sum{List: flags, Condition: equalTo(num(1))})
		return flags
	})
}

// byTable returns the machine and the length of each operation.
func (s *shop) byTable() func(*operation) []expr {
	return memo(func(o *operation) []expr {
		pair := []expr{s.variable(csp.Range(0, s.machines-1)), s.time()}
		s.Add(&csp.Extension{List: pair, Table: csp.NewTable(2, []int64{o.machines[0], o.lengths[0]}, []int64{o.machines[1], o.lengths[1]})})
		return pair
	})
}

func setup(a, b *operation) expr { return num((3*a.job + 5*b.job) % 7) }

// places spells a flow shop by the job at each position, given its length at each stage.
func (s *shop) places(length func(place, stage int) expr, exact bool) (ends []expr) {
	var above []expr
	for place := range s.jobs {
		var row []expr
		for stage := range int(s.machines) {
			end, takes, ready := s.jobs[place][stage].start, length(place, stage), []expr{num(0)}
			if place > 0 {
				ready = append(ready, above[stage])
			}
			if stage > 0 {
				ready = append(ready, row[stage-1])
			}
			for _, before := range ready {
				if !exact {
					s.Require(le(add(before, takes), end))
				}
			}
			if exact {
				s.Require(eq(end, add(csp.Max.Of(ready...), takes)))
			}
			row = append(row, end)
		}
		above, ends = row, append(ends, row[len(row)-1])
	}
	return ends
}

func (s *shop) column(stage int) (lengths []expr) {
	for _, job := range s.jobs {
		lengths = append(lengths, job[stage].length())
	}
	return lengths
}

func (s *shop) permutation() (list []expr) {
	for range s.jobs {
		list = append(list, s.variable(csp.Range(0, int64(len(s.jobs)-1))))
	}
	s.Add(&csp.AllDifferent{List: list})
	return list
}

func (s *shop) item(list []expr, index expr) expr {
	v := s.variable(csp.Range(0, 50))
	s.Add(&csp.Element{List: list, Index: index, Condition: equalTo(v)})
	return v
}

func (s *shop) tardiness(ends []expr, late func(by expr) expr) {
	if s.Objective == nil {
		s.Objective = new(csp.Objective)
	}
	for j, end := range ends {
		s.Objective.List, s.Objective.Coeffs = append(s.Objective.List, late(sub(end, num(15+j)))), append(s.Objective.Coeffs, num(1+j%3))
	}
}

func positivePart(e expr) expr { return csp.Max.Of(e, num(0)) }

// jobShop states the plain problem, with the makespan as its cost.
func (s *shop) jobShop() {
	s.makespan(s.chain((*operation).end))
	s.noOverlaps()
}

// A spelling writes a problem on some jobs. Its shape is the description that it must get.
type spelling struct {
	name  string
	route route
	shape string
	write func(s *shop)
}

var spellings = []spelling{
	{"noOverlap", anyRoute, "tasks 15, machines 3, precedences 10, costs of time 1", (*shop).jobShop},
	{"disjunctions of ends", anyRoute, "tasks 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		end := s.endVars((*operation).length)
		s.makespan(s.chain(end))
		s.pairs(func(a, b *operation) { s.Require(or(le(end(a), b.start), le(end(b), a.start))) })
	}},
	{"flattened disjunctions", anyRoute, "tasks 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		span := s.time()
		s.Add(&csp.Extremum{List: s.chain((*operation).end), Largest: true, Condition: equalTo(span)})
		s.pairs(func(a, b *operation) {
			s.Add(&csp.Clause{List: []expr{s.reified(a.end(), b.start), s.reified(b.end(), a.start)}})
		})
		s.Minimize(span)
	}},
	{"big M with a variable for each side", anyRoute, "tasks 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		s.makespan(s.chain((*operation).end))
		s.pairs(func(a, b *operation) {
			first, far := s.flag(), csp.Range(0, 2*s.horizon)
			s.Require(le(a.end(), s.named(far, add(b.start, mul(num(s.horizon), first)))))
			s.Require(le(b.end(), s.named(far, add(a.start, mul(num(s.horizon), not(first))))))
		})
	}},
	{"a noOverlap for each pair", anyRoute, "tasks 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		s.makespan(s.chain((*operation).end))
		s.pairs(func(a, b *operation) {
			s.Add(&csp.NoOverlap{Origins: [][]expr{{a.start}, {b.start}}, Lengths: [][]expr{{a.length()}, {b.length()}}})
		})
	}},
	{"optional starts that are 0 while absent", twoMachinesEach, "tasks 15, tasks with modes 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		present, length := s.oneOf(), memo(func(*operation) expr { return s.variable(csp.Range(0, 9)) })
		s.makespan(s.chain(func(o *operation) expr { return add(o.start, length(o)) }))
		s.resources(func(o *operation, option int) (expr, expr, expr) {
			start, occurs := s.time(), present(o)[option]
			s.Require(or(occurs, eq(start, num(0))))
			s.Require(or(csp.And.Of(eq(o.start, start), eq(length(o), num(o.lengths[option]))), not(occurs)))
			return start, mul(occurs, num(o.lengths[option])), nil
		})
	}},
	{"open shop", anyRoute, "tasks 15, machines 8, costs of time 1", func(s *shop) {
		var ends []expr
		for _, job := range s.jobs {
			for k, a := range job {
				ends = append(ends, a.end())
				for _, b := range job[:k] {
					s.Require(or(le(a.end(), b.start), le(b.end(), a.start)))
				}
			}
		}
		s.noOverlaps()
		s.makespan(ends)
	}},
	{"setups by or", anyRoute, "tasks 15, machines 3, machines with setups 3, precedences 10, costs of time 1", func(s *shop) {
		s.jobShop()
		s.pairs(func(a, b *operation) {
			s.Require(or(le(add(a.end(), setup(a, b)), b.start), le(add(b.end(), setup(b, a)), a.start)))
		})
	}},
	{"setups by big M", anyRoute, "tasks 15, machines 3, machines with setups 3, precedences 10, costs of time 1, other constraints 1", func(s *shop) {
		s.makespan(s.chain((*operation).end))
		var firsts []expr
		s.pairs(func(a, b *operation) {
			first, second := s.flag(), s.flag()
			s.Require(eq(add(first, second), num(1)))
			s.Require(le(add(a.end(), setup(a, b)), add(b.start, mul(num(s.horizon), sub(num(1), first)))))
			s.Require(le(add(b.end(), setup(b, a)), add(a.start, mul(num(s.horizon), sub(num(1), second)))))
			firsts = append(firsts, first)
		})
		s.Add(&csp.Sum{List: firsts[:4], Condition: equalTo(num(2))})
	}},
	{"setups by successors", anyRoute, "tasks 15, machines 3, machines with setups 3, precedences 10, costs of time 1", func(s *shop) {
		s.makespan(s.chain((*operation).end))
		for machine := range s.machines {
			on := slices.DeleteFunc(s.operations(), func(o *operation) bool { return o.machines[0] != machine })
			circuit, starts := new(csp.Circuit), csp.Ints(0)
			for node := range int64(len(on) + 1) {
				circuit.List = append(circuit.List, s.variable(csp.Range(0, int64(len(on))).Without(csp.Values(node))))
			}
			for _, o := range on {
				starts = append(starts, o.start)
			}
			for i, a := range on {
				next, setups, then := circuit.List[i+1], csp.Ints(0), s.time()
				for _, b := range on {
					setups = append(setups, num(1+(a.job+2*b.job)%3/2))
				}
				s.Add(&csp.Element{List: starts, Index: next, Condition: equalTo(then)})
				s.Require(or(eq(next, num(0)), le(add(a.end(), s.item(setups, next)), then)))
			}
			s.Add(circuit)
		}
	}},
	{"a start selected by element", twoMachinesEach, "tasks 15, tasks with modes 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		choice := memo(func(*operation) expr { return s.flag() })
		starts := memo(func(o *operation) []expr {
			list := []expr{s.time(), s.time()}
			s.Add(&csp.Element{List: list, Index: choice(o), Condition: equalTo(o.start)})
			return list
		})
		s.makespan(s.chain(func(o *operation) expr { return add(o.start, s.item(csp.Ints(o.lengths...), choice(o))) }))
		s.resources(func(o *operation, option int) (expr, expr, expr) {
			return starts(o)[option], s.named(csp.Range(0, 9), csp.If.Of(eq(choice(o), num(option)), num(o.lengths[option]), num(0))), nil
		})
	}},
	{"machines by heights", twoMachinesEach, "tasks 15, tasks with modes 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		on := s.oneOf()
		s.makespan(s.chain(memo(func(o *operation) expr {
			length := s.time()
			for option, flag := range on(o) {
				s.Require(imp(flag, eq(length, num(o.lengths[option]))))
			}
			return add(o.start, length)
		})))
		s.resources(func(o *operation, option int) (expr, expr, expr) {
			return o.start, num(o.lengths[option]), on(o)[option]
		})
	}},
	{"machines as rows", twoMachinesEach, "tasks 15, tasks with modes 15, machines 3, precedences 10, costs of time 1, other constraints 1", func(s *shop) {
		mode, boxes := s.byTable(), new(csp.NoOverlap)
		s.makespan(s.chain(s.endVars(func(o *operation) expr { return mode(o)[1] })))
		for _, o := range s.operations() {
			boxes.Origins, boxes.Lengths = append(boxes.Origins, []expr{o.start, mode(o)[0]}), append(boxes.Lengths, []expr{mode(o)[1], num(1)})
		}
		s.Add(boxes)
		s.Require(ne(mode(s.jobs[0][0])[0], mode(s.jobs[1][1])[0]))
	}},
	{"machines in pairs", twoMachinesEach, "tasks 15, tasks with modes 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		mode := s.byTable()
		end := func(o *operation) expr { return add(o.start, mode(o)[1]) }
		s.makespan(s.chain(end))
		s.pairs(func(a, b *operation) {
			s.Require(or(ne(mode(a)[0], mode(b)[0]), le(end(a), b.start), le(end(b), a.start)))
		})
	}},
	{"a start on each machine", twoMachinesEach, "tasks 15, tasks with modes 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		on, end := s.oneOf(), memo(func(*operation) expr { return s.time() })
		s.makespan(s.chain(end))
		s.resources(func(o *operation, option int) (expr, expr, expr) {
			start, length := s.time(), num(o.lengths[option])
			s.Require(imp(on(o)[option], csp.And.Of(eq(start, o.start), eq(add(start, length), end(o)))))
			return start, mul(length, on(o)[option]), nil
		})
	}},
	{"transport times", twoMachinesEach, "tasks 15, tasks with modes 15, machines 3, precedences 10, costs of time 1", func(s *shop) {
		mode := s.byTable()
		s.makespan(s.chain(func(o *operation) expr {
			job, way := s.jobs[o.job], s.variable(csp.Range(0, 9))
			next := job[min(slices.Index(job, o)+1, len(job)-1)]
			s.Add(&csp.ElementMatrix{Rows: [][]expr{csp.Ints(0, 4, 1), csp.Ints(2, 0, 3), csp.Ints(5, 1, 0)}, Row: mode(o)[0], Col: mode(next)[0], Condition: equalTo(way)})
			return add(o.start, mode(o)[1], way)
		}))
		s.resources(func(o *operation, option int) (expr, expr, expr) {
			return o.start, num(o.lengths[option]), eq(mode(o)[0], num(o.machines[option]))
		})
	}},
	{"modes with a budget", twoMachinesEach, "tasks 15, tasks with modes 15, cumulative resources 1, precedences 10, costs of time 1, other constraints 2", func(s *shop) {
		mode, c := s.byTable(), &csp.Cumulative{Condition: atMost(num(5))}
		s.makespan(s.chain(func(o *operation) expr { return add(o.start, mode(o)[1]) }))
		for _, o := range s.operations() {
			c.Origins, c.Lengths, c.Heights = append(c.Origins, o.start), append(c.Lengths, mode(o)[1]), append(c.Heights, add(mode(o)[0], num(1)))
		}
		s.Add(c, &csp.Sum{List: c.Heights, Condition: atMost(num(24))})
	}},
	{"crews", anyRoute, "tasks 15, tasks with modes 15, cumulative resources 1, precedences 10, costs of time 1", func(s *shop) {
		c, end := &csp.Cumulative{Condition: atMost(num(3))}, memo(func(*operation) expr { return s.time() })
		for _, o := range s.operations() {
			length, crew := s.time(), s.variable(csp.Range(1, 2))
			s.Require(le(o.length(), mul(length, crew)))
			c.Origins, c.Lengths, c.Ends, c.Heights = append(c.Origins, o.start), append(c.Lengths, length), append(c.Ends, end(o)), append(c.Heights, crew)
		}
		s.Add(c)
		s.makespan(s.chain(end))
	}},
	{"optional jobs by heights", anyRoute, "tasks 15, tasks with modes 15, machines 3, precedences 10", func(s *shop) {
		s.Objective = &csp.Objective{Maximize: true}
		for j, end := range s.chain((*operation).end) {
			s.Require(le(end, num(24)))
			s.Objective.List, s.Objective.Coeffs = append(s.Objective.List, s.flag()), append(s.Objective.Coeffs, num(3+j))
		}
		s.resources(func(o *operation, _ int) (expr, expr, expr) { return o.start, o.length(), s.Objective.List[o.job] })
	}},
	{"optional jobs by lengths", anyRoute, "tasks 15, tasks with modes 15, machines 3, precedences 10, costs of time 5", func(s *shop) {
		var out []expr
		for range s.jobs {
			out = append(out, s.flag())
		}
		length := memo(func(o *operation) expr {
			v := s.variable(csp.Values(0, o.lengths[0]))
			s.Require(eq(eq(v, num(0)), out[o.job]))
			return v
		})
		s.tardiness(s.chain(s.endVars(length)), positivePart)
		s.Objective.List, s.Objective.Coeffs = append(s.Objective.List, add(out...)), append(s.Objective.Coeffs, num(12))
		s.resources(func(o *operation, _ int) (expr, expr, expr) { return o.start, length(o), nil })
	}},
	{"greatest lags", anyRoute, "tasks 15, machines 3, precedences 10, greatest lags 10, costs of time 1", func(s *shop) {
		s.jobShop()
		for _, job := range s.jobs {
			for k, o := range job[1:] {
				s.Require(le(sub(o.start, job[k].end()), num(1)))
			}
		}
	}},
	{"no wait", anyRoute, "tasks 5, machines 3, costs of time 1", func(s *shop) {
		s.jobShop()
		for _, job := range s.jobs {
			for k, o := range job[1:] {
				s.Require(eq(o.start, job[k].end()))
			}
		}
	}},
	{"a break, a calendar and a tool", anyRoute, "tasks 15, machines 4, precedences 10, costs of time 1", func(s *shop) {
		s.jobShop()
		boxes := s.Constraints[len(s.Constraints)-1].(*csp.NoOverlap)
		boxes.Origins, boxes.Lengths = append(boxes.Origins, csp.Ints(10)), append(boxes.Lengths, csp.Ints(4))
		s.Require(eq(csp.Mod.Of(s.jobs[0][1].start, num(6)), num(5)))
		s.Require(csp.Ge.Of(csp.Dist.Of(s.jobs[1][0].start, s.jobs[2][1].start), num(15)))
	}},
	{"a side constraint and a wish", anyRoute, "tasks 15, machines 3, precedences 10, costs of time 1, other constraints 1, other costs 1", func(s *shop) {
		s.jobShop()
		s.Require(le(add(s.jobs[0][1].start, s.jobs[1][1].start), s.jobs[2][1].start))
		wish := csp.Lt.Of(s.jobs[3][0].start, s.jobs[4][0].start)
		s.Minimize(s.named(csp.Range(0, 9999), add(mul(num(2), csp.Max.Of(s.Objective.List...)), mul(num(3), wish))))
	}},
	{"tardiness in two shops", anyRoute, "tasks 15, machines 3, precedences 10, costs of time 5\nschedule: tasks 12, machines 3, precedences 9, costs of time 3", func(s *shop) {
		other := newShop(s.Model, 9, 3, 3, anyRoute)
		s.tardiness(s.chain((*operation).end), positivePart)
		other.tardiness(other.chain((*operation).end), func(by expr) expr {
			late := s.time()
			s.Require(le(by, late))
			return late
		})
		s.noOverlaps()
		other.noOverlaps()
	}},
	{"earliness", anyRoute, "tasks 15, machines 3, precedences 10, other costs 5", func(s *shop) {
		s.tardiness(s.chain((*operation).end), func(by expr) expr { return csp.Dist.Of(by, num(15)) })
		s.noOverlaps()
	}},
	{"places by element", sameRoute, "tasks 15, tasks with modes 15, precedences 22, jobs in one order 5, costs of time 1, other constraints 1", func(s *shop) {
		job := s.permutation()
		s.Minimize(s.places(func(place, stage int) expr { return s.item(s.column(stage), job[place]) }, true)[len(job)-1])
		s.Require(csp.Lt.Of(job[1], job[3]))
	}},
	{"flattened places", sameRoute, "tasks 29, tasks with modes 15, precedences 36, greatest lags 14, jobs in one order 5, costs of time 1", func(s *shop) {
		job, above := s.permutation(), csp.Ints(0, 0, 0)
		for place := range job {
			var end expr = num(0)
			for stage := range above {
				takes := s.item(s.column(stage), job[place])
				if place+stage > 0 {
					takes = s.named(csp.Range(0, s.horizon), add(s.named(csp.Range(0, s.horizon), csp.Max.Of(end, above[stage])), takes))
				}
				end, above[stage] = takes, takes
			}
			s.Minimize(end)
		}
	}},
	{"places by a matrix", sameRoute, "tasks 15, tasks with modes 15, precedences 22, jobs in one order 5, costs of time 1", func(s *shop) {
		n := len(s.jobs)
		cells := csp.Terms(s.NewArray("at", csp.Range(0, 1), n, n)...)
		columns := make([][]expr, n)
		for i, cell := range cells {
			columns[i%n] = append(columns[i%n], cell)
		}
		for _, list := range append(slices.Collect(slices.Chunk(cells, n)), columns...) {
			s.Add(&csp.Sum{List: list, Condition: equalTo(num(1))})
		}
		s.Minimize(s.places(func(place, stage int) expr {
			takes := s.variable(csp.Range(0, 50))
			s.Add(&csp.Sum{List: columns[place], Coeffs: s.column(stage), Condition: equalTo(takes)})
			return takes
		}, false)[n-1])
	}},
	{"places with tardiness", sameRoute, "tasks 20, tasks with modes 15, precedences 27, jobs in one order 5, costs of time 5", func(s *shop) {
		job := s.permutation()
		s.Objective = new(csp.Objective)
		for place, end := range s.places(func(place, stage int) expr { return s.item(s.column(stage), job[place]) }, false) {
			late := s.time()
			s.Require(le(sub(end, s.item(csp.Ints(30, 12, 25, 18, 20), job[place])), late))
			s.Objective.List = append(s.Objective.List, late)
		}
	}},
	{"one machine by places", sameRoute, "tasks 5, tasks with modes 5, precedences 4, greatest lags 4, jobs in one order 5, other constraints 5, other costs 5", func(s *shop) {
		var end expr = num(0)
		s.Objective = new(csp.Objective)
		for _, job := range s.permutation() {
			end = s.named(csp.Range(0, s.horizon), add(end, s.item(s.column(0), job)))
			s.Objective.List = append(s.Objective.List, mul(s.item(csp.Ints(3, 1, 4, 1, 5), job), end))
		}
	}},
	{"one order by flags", sameRoute, "tasks 15, machines 3, precedences 10, jobs in one order 5, costs of time 1", func(s *shop) {
		s.makespan(s.chain((*operation).end))
		flags := map[[2]int]expr{}
		s.pairs(func(a, b *operation) {
			key := [2]int{a.job, b.job}
			if flags[key] == nil {
				flags[key] = s.flag()
			}
			s.Require(imp(flags[key], le(a.end(), b.start)))
			s.Require(imp(not(flags[key]), le(b.end(), a.start)))
		})
	}},
	{"one order by ranks", sameRoute, "tasks 15, machines 3, precedences 10, jobs in one order 5, costs of time 1", func(s *shop) {
		s.makespan(s.chain((*operation).end))
		rank := s.permutation()
		s.pairs(func(a, b *operation) {
			s.Require(imp(csp.Lt.Of(rank[a.job], rank[b.job]), le(a.end(), b.start)))
			s.Require(imp(csp.Lt.Of(rank[b.job], rank[a.job]), le(b.end(), a.start)))
		})
	}},
}

func (sp spelling) model(seed uint64, jobs, machines int) *csp.Model {
	s := newShop(new(csp.Model), seed, jobs, machines, sp.route)
	sp.write(s)
	return s.Model
}

func spelled(name string) spelling {
	return spellings[slices.IndexFunc(spellings, func(sp spelling) bool { return sp.name == name })]
}
