package schedule

import (
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/serial"
)

const (
	// A grid pays for each time of a task, and a profile for each step. So a grid is for tasks
	// up to this long on average, on a horizon up to that.
	longestOnGrid, farthestOnGrid = 32, 1 << 17
	// A placement gives up on greatest lags after placing each task this often on average.
	placementsPerTask = 12
)

// way is a mode, prepared for placing.
type way struct {
	demands [2]serial.Demand
	// first and last are the ends of the window. Gaps is nil unless it has any.
	first, last int64
	gaps        csp.Domain
	// span is the time from the start until the task frees all its resources, and tail until
	// its end counts in a makespan.
	span, tail int64
	// twins counts the modes from this one on that differ only in their windows. It is
	// negative for all but the first, and then leads there.
	twins int32
}

// placer gives the tasks of a plan their starts, one by one in the plan's order.
type placer struct {
	*part
	scheduler *serial.Scheduler
	ways      [][]way
	fixed     []serial.Demand
	// capacities holds the current ones, if any is a variable.
	capacities []int64
	// inOrder makes each machine serve its tasks in the plan's order.
	inOrder bool
	// haste, if positive, lets each task take the mode that suits it best. It is the weight of
	// the mode's length against that of its start.
	haste float64
	// pushed holds the starts that greatest lags have asked for, and position the inverse of the order.
	pushed   []int64
	position []int32
}

func newPlacer(p *part) *placer {
	n := len(p.Tasks)
	s := &placer{part: p, ways: make([][]way, n), pushed: make([]int64, n), position: make([]int32, n)}
	s.scheduler = serial.New(p.Resources, p.gridCells(), p.meter)
	for _, r := range p.Resources {
		for _, u := range r.Fixed {
			s.fixed = append(s.fixed, s.scheduler.Prepare([]tasks.Use{u}))
		}
	}
	for t, task := range p.Tasks {
		s.ways[t] = make([]way, len(task.Modes))
		head := 0
		for m := range task.Modes {
			s.ways[t][m] = s.prepare(&task.Modes[m])
			if !slices.Equal(task.Modes[m].Values, task.Modes[head].Values) {
				head = m
			}
			s.ways[t][m].twins = int32(head - m)
			s.ways[t][head].twins = int32(m - head + 1)
		}
	}
	if len(p.Costs) == 1 {
		for _, end := range p.Costs[0].Ends {
			for m, lag := range end.Lags {
				s.ways[end.Task][m].tail = max(s.ways[end.Task][m].tail, lag)
			}
		}
	}
	return s
}

func (p *part) gridCells() int64 {
	var horizon int64
	for _, task := range p.Tasks {
		for _, m := range task.Modes {
			for _, u := range m.Uses {
				if horizon = max(horizon, m.Window.Max()+u.Offset+u.Length); m.Window.Min()+u.Offset < 0 {
					return 0
				}
			}
		}
	}
	if p.unit > longestOnGrid || horizon > farthestOnGrid {
		return 0
	}
	return 2 * horizon
}

func (s *placer) prepare(m *tasks.Mode) way {
	s.meter.Charge(int64(60 + 150*len(m.Uses)))
	w := way{first: m.Window.Min(), last: m.Window.Max()}
	if len(m.Window) > 1 {
		w.gaps = m.Window
	}
	mirrored := slices.Clone(m.Uses)
	for i, u := range m.Uses {
		w.span, mirrored[i].Offset = max(w.span, u.Offset+u.Length), -u.Offset-u.Length
	}
	w.tail, w.demands = w.span, [2]serial.Demand{s.scheduler.Prepare(m.Uses), s.scheduler.Prepare(mirrored)}
	return w
}

// opening returns the first time of a window from a given one on, or that one if there is none.
func opening(window csp.Domain, time int64) int64 {
	if at := sort.Search(len(window), func(i int) bool { return window[i].Max >= time }); at < len(window) {
		return max(time, window[at].Min)
	}
	return time
}

// earliest returns the first start of a task in a mode, given the tasks before it.
func (s *placer) earliest(x *plan, t, mode int32) int64 {
	w := &s.ways[t][mode]
	start := w.first
	arcs := s.arcs[forward][t]
	for i := range arcs {
		a := &arcs[i]
		start = max(start, x.starts[a.other]+a.lagOf(x.modes[a.other], mode))
	}
	s.meter.Add(int64(8 + 2*len(arcs)))
	if x.holds != nil {
		start = max(start, min(x.holds[t], w.last))
	}
	if len(s.Returns) > 0 {
		start = max(start, s.pushed[t])
		for _, a := range s.returns[forward][t] {
			if s.position[a.other] < s.position[t] {
				start = max(start, x.starts[a.other]+a.lagOf(x.modes[a.other], mode))
			}
		}
	}
	if s.inOrder {
		start = s.scheduler.Behind(&w.demands[forward], start)
	}
	for {
		if start = s.scheduler.Earliest(&w.demands[forward], start); w.gaps == nil {
			return start
		}
		s.meter.Charge(20)
		open := opening(w.gaps, start)
		if open == start {
			return start
		}
		start = open
	}
}

// choose sets the mode and the start of a task with several modes. It keeps the plan's mode,
// or its earliest twin, unless that is too late or haste is set.
func (s *placer) choose(x *plan, t int32) {
	s.meter.Add(10)
	ways, wanted := s.ways[t], x.modes[t]
	first := wanted + min(ways[wanted].twins, 0)
	for mode := first; mode < first+ways[first].twins; mode++ {
		start := s.earliest(x, t, mode)
		if late := x.starts[t] > ways[x.modes[t]].last; mode == first || late && start <= ways[mode].last ||
			late && ways[mode].last > ways[x.modes[t]].last || start < x.starts[t] && start <= ways[mode].last {
			x.modes[t], x.starts[t] = mode, start
		}
	}
	inTime := x.starts[t] <= ways[x.modes[t]].last
	if inTime && s.haste == 0 || s.inOrder || int(ways[first].twins) == len(ways) {
		return
	}
	price := func(mode int32, start int64) float64 {
		// Without a cost of time, time only breaks ties.
		const slight = 1e-6
		time := float64(start) + max(s.haste, 1)*float64(ways[mode].span)
		return float64(s.Tasks[t].Modes[mode].Cost) + (slight+share(len(s.Costs) > 0, s.weight))*time
	}
	least := price(x.modes[t], x.starts[t])
	for mode := range int32(len(ways)) {
		if s.meter.Add(6); mode == x.modes[t] || inTime && price(mode, ways[mode].first) >= least || !s.agree(t, wanted, mode) {
			continue
		}
		if start := s.earliest(x, t, mode); start <= ways[mode].last && (!inTime || price(mode, start) < least) {
			x.modes[t], x.starts[t], least, inTime = mode, start, price(mode, start), true
		}
	}
}

// reset empties the resources, and gives them the capacities of a plan.
func (s *placer) reset(x *plan) {
	s.scheduler.Reset()
	if s.judge != nil && len(s.judge.limits) > 0 {
		if s.judge.weigh(x); s.capacities == nil {
			for _, r := range s.Resources {
				s.capacities = append(s.capacities, r.Capacity)
			}
		}
		for _, l := range s.judge.limits {
			s.capacities[l.resource] = min(max(s.judge.Net.Value(l.node), 0), s.Resources[l.resource].Capacity)
			s.scheduler.SetCapacity(l.resource, s.capacities[l.resource])
		}
	}
	for i := range s.fixed {
		s.scheduler.Place(&s.fixed[i], 0)
	}
}

// place sets the starts of a plan, and returns its violation apart from the rest.
func (s *placer) place(x *plan) (violation float64) {
	s.reset(x)
	spare := 0
	if len(s.Returns) > 0 {
		spare = placementsPerTask * len(x.order)
		for at, t := range x.order {
			s.position[t], s.pushed[t] = int32(at), never
		}
	}
	late := s.capacities != nil || spare > 0
	for at := 0; at < len(x.order); at++ {
		t := x.order[at]
		if len(s.ways[t]) == 1 {
			x.starts[t] = s.earliest(x, t, 0)
		} else {
			s.choose(x, t)
		}
		w := &s.ways[t][x.modes[t]]
		s.scheduler.Place(&w.demands[forward], x.starts[t])
		if late = late || x.starts[t] > w.last; spare > 0 {
			resume := s.pushBack(x, t)
			spare, at = spare-(at+1-resume), resume-1
		}
		s.meter.Charge(2)
	}
	if late {
		violation = s.violation(x)
	}
	return violation + float64(s.disagreements(x))
}

// pushBack delays the tasks that a task just placed has left too far behind, and takes back all
// from the first of those on. It returns the position from which to go on.
func (s *placer) pushBack(x *plan, t int32) int {
	resume := s.position[t] + 1
	for _, a := range s.returns[backward][t] {
		least := x.starts[t] + a.lagOf(x.modes[t], x.modes[a.other])
		if s.position[a.other] < s.position[t] && x.starts[a.other] < least && least <= s.ways[a.other][x.modes[a.other]].last {
			s.pushed[a.other], resume = least, min(resume, s.position[a.other])
		}
	}
	for _, other := range x.order[resume : s.position[t]+1] {
		s.scheduler.Remove(&s.ways[other][x.modes[other]].demands[forward], x.starts[other])
	}
	s.meter.Add(int64(15 + 6*len(s.returns[backward][t])))
	return int(resume)
}

func (s *placer) violation(x *plan) (violation float64) {
	for t, start := range x.starts {
		if by := start - s.ways[t][x.modes[t]].last; by > 0 {
			violation += s.lateness(by)
		}
		for i := 0; s.capacities != nil && i < len(s.mode(x, int32(t)).Uses); i++ {
			if u := &s.mode(x, int32(t)).Uses[i]; u.Height > s.capacities[u.Resource] {
				violation++
			}
		}
	}
	for i := range s.Returns {
		r := &s.Returns[i]
		if by := x.starts[r.Before] + r.Lag(x.modes[r.Before], x.modes[r.After]) - x.starts[r.After]; by > 0 {
			violation += s.lateness(by)
		}
	}
	s.meter.Charge(int64(5*len(x.starts) + 4*len(s.Returns)))
	return violation
}
