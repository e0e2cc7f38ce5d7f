package hybrid

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

// firstBound stops an engine at its first bound.
type firstBound struct {
	*oracle.Limited
	bounds []int64
}

func (f *firstBound) Bound(bound int64) { f.bounds = append(f.bounds, bound) }

func (f *firstBound) Spend(work int64) bool { return len(f.bounds) == 0 && f.Limited.Spend(work) }

func TestTheFirstBoundOfAJobShopHasEachMachinesLoad(t *testing.T) {
	const jobs, machines = 30, 8
	m, random := &csp.Model{}, rand.New(rand.NewPCG(1, 1))
	var ends []csp.Expr
	var onMachine [machines]csp.NoOverlap
	var loads [machines]int64
	var heads, tails [machines][]int64
	for job := range jobs {
		starts, route := m.NewArray("job"+csp.Int(job).String(), csp.Range(0, 1e5), machines), random.Perm(machines)
		var elapsed int64
		var finished [machines]int64
		for step, machine := range route {
			length := 1 + random.Int64N(99)
			c := &onMachine[machine]
			c.Origins, c.Lengths = append(c.Origins, []csp.Expr{starts[step]}), append(c.Lengths, csp.Ints(length))
			heads[machine], loads[machine], elapsed = append(heads[machine], elapsed), loads[machine]+length, elapsed+length
			finished[machine] = elapsed
			if end := call(csp.Add, starts[step], csp.Int(length)); step+1 < machines {
				m.Require(call(csp.Le, end, starts[step+1]))
			} else {
				ends = append(ends, end)
			}
		}
		for machine := range machines {
			tails[machine] = append(tails[machine], elapsed-finished[machine])
		}
	}
	var want int64
	for machine := range machines {
		m.Add(&onMachine[machine])
		want = max(want, slices.Min(heads[machine])+loads[machine]+slices.Min(tails[machine]))
	}
	m.Minimize(call(csp.Max, ends...))
	monitor := &firstBound{Limited: oracle.NewLimited(m, 1e9)}
	_ = Solve(t.Context(), m, Options{}, monitor) // which the monitor stops
	if len(monitor.bounds) == 0 || monitor.bounds[0] < want {
		t.Errorf("got the bounds %v, want %d at first", monitor.bounds, want)
	}
}

// optionalTasks wants 12 of 14 tasks on one machine, whose horizon is what the shortest 12
// need, plus some slack. A task is left out by a length of 0, or by a height of 0.
func optionalTasks(lengthsOf func(task int) csp.Domain, byHeight bool, slack int64) *csp.Model {
	const tasks, wanted = 14, 12
	m, shortest := &csp.Model{}, make([]int64, tasks)
	for i := range shortest {
		shortest[i] = lengthsOf(i).Min()
	}
	horizon := slack
	for _, length := range slices.Sorted(slices.Values(shortest))[:wanted] {
		horizon += length
	}
	machine, resource := &csp.NoOverlap{}, &csp.Cumulative{Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(1)}}
	var present []csp.Expr
	for i, start := range m.NewArray("start", csp.Range(0, horizon), tasks) {
		name, lengths := csp.Int(i).String(), lengthsOf(i)
		if !byHeight {
			lengths = csp.Union(append(lengths, csp.Interval{})...)
		}
		length := m.NewVar("length"+name, lengths)
		m.Require(call(csp.Le, call(csp.Add, start, length), csp.Int(horizon)))
		if byHeight {
			present = append(present, m.NewVar("height"+name, csp.Range(0, 1)))
			resource.Origins, resource.Lengths, resource.Heights = append(resource.Origins, start), append(resource.Lengths, length), present
		} else {
			present = append(present, call(csp.Gt, length, csp.Int(0)))
			machine.Origins, machine.Lengths = append(machine.Origins, []csp.Expr{start}), append(machine.Lengths, []csp.Expr{length})
		}
	}
	if byHeight {
		m.Add(resource)
	} else {
		m.Add(machine)
	}
	m.Add(&csp.Sum{List: present, Condition: csp.Condition{Op: csp.Ge, Operand: csp.Int(wanted)}})
	return m
}

func TestRefutesOptionalTasksThatDoNotFitAtOnce(t *testing.T) {
	for name, lengthsOf := range map[string]func(int) csp.Domain{
		"any of 3 to 6": func(int) csp.Domain { return csp.Range(3, 6) },
		"one of 3 to 6": func(i int) csp.Domain { return csp.Values(int64(3 + i%4)) },
	} {
		for _, byHeight := range []bool{false, true} {
			for slack, solutions := range map[int64]int64{-1: 0, 0: 1} {
				m := optionalTasks(lengthsOf, byHeight, slack)
				monitor := limited(m, 2e7)
				// The monitor stops the search at a solution.
				if err := Solve(t.Context(), m, Options{}, monitor); monitor.Count != solutions || solutions == 0 && err != nil {
					t.Errorf("%s, by height %v, slack %d: got %v and %d solutions", name, byHeight, slack, err, monitor.Count)
				}
			}
		}
	}
}

func TestRoutesAndSchedulesAgreeWithEnumeration(t *testing.T) {
	for seed := range *seeds / 4 {
		m := generate.Model(seed, generate.Options{Shape: []generate.Shape{generate.Routes, generate.Schedule}[seed%2]})
		opts := Options{Seed: seed, Audit: true, lazy: seed/2%2 == 0, NoPresolve: seed/4%2 == 0}
		if err := oracle.Verify(m, engine(t, opts)); err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, opts, err)
		}
	}
}
