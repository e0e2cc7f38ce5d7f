package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/chart"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
)

// timetable is a schedule while it is drawn.
type timetable struct {
	resources []resource
	// jobs gives the tasks their colours.
	jobs map[*csp.Var]int
	time chart.Span
	// faulty says that the assignment is wrong. If not, no clash is: the shape was misread.
	faulty bool
}

// schedule returns a Gantt chart, and below it the load of each cumulative resource.
func (r *reading) schedule() []chart.Panel {
	stated := r.statedResources()
	t := &timetable{resources: stated, jobs: map[*csp.Var]int{}, time: chart.NoSpan(), faulty: r.faulty}
	schedules := tasks.Find(r.model, r.meter)
	for _, s := range schedules {
		if len(s.Resources) == 0 {
			t.resources = append(t.resources, r.stages(s, t.jobs)...)
		}
		t.resources = append(t.resources, r.inferredResources(s, stated)...)
	}
	drawn := map[*csp.Var]bool{}
	for _, resource := range t.resources {
		for _, u := range resource.uses {
			drawn[u.task], t.time = true, t.time.With(float64(u.start), float64(u.start+u.length))
		}
	}
	if len(drawn) == 0 {
		return nil
	}
	free := 0
	for _, s := range schedules {
		free = enterJobs(s, drawn, t.jobs, free)
	}
	// A short wait at the start belongs in the picture. The years before a timestamp do not.
	if t.time.From < t.time.To/2 {
		t.time = t.time.With(0)
	}
	return append([]chart.Panel{t.gantt()}, t.loads()...)
}

// gantt has a lane for each machine, and one for all tasks that are on none.
func (t *timetable) gantt() chart.Panel {
	type key struct {
		task  *csp.Var
		start int64
	}
	var lanes []chart.Lane
	shown := map[key]*chart.Bar{}
	for _, machine := range t.resources {
		if !machine.machine {
			continue
		}
		lane := chart.Lane{Name: cmp.Or(machine.name, fmt.Sprint("machine ", len(lanes))), Bars: t.bars(&machine), Wrong: machine.violated}
		for i, u := range machine.uses {
			shown[key{u.task, u.start}] = &lane.Bars[i]
		}
		lanes = append(lanes, lane)
	}
	var others []*chart.Bar
	for _, resource := range t.resources {
		if resource.machine {
			continue
		}
		for i, bar := range t.bars(&resource) {
			k := key{resource.uses[i].task, resource.uses[i].start}
			if shown[k] == nil {
				shown[k], others = &bar, append(others, &bar)
			}
			shown[k].Wrong = shown[k].Wrong || bar.Wrong
		}
	}
	if len(others) > 0 {
		lane := chart.Lane{Name: "tasks"}
		for _, bar := range others {
			lane.Bars = append(lane.Bars, *bar)
		}
		lanes = append(lanes, lane)
	}
	return &chart.Lanes{Span: t.time, Lanes: lanes}
}

func (t *timetable) bars(s *resource) []chart.Bar {
	bars, clashes := make([]chart.Bar, len(s.uses)), s.clashes()
	for i, u := range s.uses {
		job, known := t.jobs[u.task]
		if !known && u.task != nil {
			job = u.task.Index
		}
		names := labels(u.task)
		tip := fmt.Sprintf("%s: from %d to %d", names[0], u.start, u.start+u.length)
		bars[i] = chart.Bar{Mark: chart.Mark{Labels: names, Tip: tip, Group: job, Wrong: u.blamed || clashes[i] && t.faulty}, Span: span(u.start, u.length)}
	}
	return bars
}

func (t *timetable) loads() (panels []chart.Panel) {
	for _, resource := range slices.DeleteFunc(slices.Clone(t.resources), func(s resource) bool { return s.machine }) {
		load := &chart.Load{Name: cmp.Or(resource.name, fmt.Sprint("resource ", len(panels))), Span: t.time, Limit: resource.capacity, Wrong: resource.violated}
		if len(panels) == 0 {
			load.Heading = "Load of each resource, with its peak and capacity"
		}
		peak := 0.0
		for _, c := range resource.profile() {
			load.Steps, peak = append(load.Steps, chart.Point{Time: float64(c.time), Value: float64(c.load)}), max(peak, float64(c.load))
		}
		load.Note = usage(peak, resource.capacity)
		panels = append(panels, load)
	}
	return panels
}
