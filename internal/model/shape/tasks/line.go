package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// fewestJobs is the size from which an order is worth a search of its own.
const fewestJobs = 3

// Line says how one order of jobs gives a schedule. It has Jobs or Places.
type Line struct {
	// Jobs holds the tasks of each job. All jobs visit the same machines in the same order.
	Jobs [][]int32
	// Places holds the tasks at each position of the order. Their modes say which job is there.
	Places [][]Placed
	// Binding says that the model allows no schedule but those of an order.
	Binding bool
	// Lengths, if not nil, holds for each job the time that it seems to take at each stage.
	Lengths [][]int64
}

// Placed is a task with its mode for each job.
type Placed struct {
	Task  int32
	Modes []int32
}

// Size returns the number of jobs.
func (l *Line) Size() int { return len(l.Jobs) + len(l.Places) }

func (r *reader) findLine(p *part) {
	if p.Line = r.flowShop(p); p.Line == nil {
		p.Line = r.sequence(p)
	}
	if p.Line == nil || !p.Line.Binding {
		return
	}
	// Any order satisfies the constraints that make it one.
	p.facts = slices.DeleteFunc(p.facts, func(i int32) bool {
		f := &r.facts[i]
		if _, distinct := f.source.(*csp.AllDifferent); distinct {
			return len(f.scope) == p.Line.Size() && r.permutation[f.scope[0]] != nil && (r.isSwitch[f.scope[0]] || p.Line.Places != nil && r.owners[f.scope[0]] != nil)
		}
		return p.Line.Places != nil && r.isColumn(f, p.Line.Size())
	})
}

// flowShop looks for chains of tasks that visit the same machines in the same order.
func (r *reader) flowShop(p *part) *Line {
	machineOf := func(t int32) int32 {
		if modes := p.Tasks[t].Modes; len(modes) == 1 && len(modes[0].Uses) > 0 && p.Resources[modes[0].Uses[0].Resource].IsMachine() {
			return modes[0].Uses[0].Resource
		}
		return nobody
	}
	// Machines are numbered as the tasks first use them, and so in the order of the stages.
	next, stages := slices.Repeat([]int32{nobody}, len(p.Tasks)), int32(0)
	for _, arc := range p.Precedences {
		if m := machineOf(arc.Before); m != nobody && machineOf(arc.After) == m+1 && next[arc.Before] == nobody {
			next[arc.Before], stages = arc.After, max(stages, m+2)
		}
	}
	line := &Line{Binding: len(p.shared) > 0}
	unvisited := 0
	for t, task := range p.Tasks {
		if len(task.Modes) > 1 {
			return nil
		}
		unvisited += int(truth(len(task.Modes[0].Uses) > 0))
		if machineOf(int32(t)) != 0 {
			continue
		}
		var job []int32
		var lengths []int64
		for at := int32(t); at != nobody; at = next[at] {
			job, lengths = append(job, at), append(lengths, p.Tasks[at].Modes[0].Uses[0].Length)
		}
		if unvisited -= len(job); len(job) != int(stages) {
			return nil
		}
		line.Jobs, line.Lengths = append(line.Jobs, job), append(line.Lengths, lengths)
	}
	if unvisited != 0 || len(line.Jobs) < fewestJobs {
		return nil
	}
	return line
}

// isColumn reports whether a fact wants exactly one of that many 0/1 choices to be 1.
func (r *reader) isColumn(f *fact, size int) bool {
	call := callOf(f.expr, csp.Eq)
	if call == nil || len(f.scope) != size || slices.ContainsFunc(f.scope, func(v int32) bool { return !r.isBinary(int(v)) || r.owners[v] == nil }) {
		return false
	}
	for _, v := range f.scope {
		r.values[v] = 0
	}
	return !r.holds(call) && !slices.ContainsFunc(f.scope, func(v int32) bool {
		r.values[v] = 1
		holds := r.holds(call)
		r.values[v] = 0
		return !holds
	})
}

// sequence looks for tasks whose modes are the values of a permutation, or the rows of a
// permutation matrix.
func (r *reader) sequence(p *part) *Line {
	byChoice := map[*csp.Var][]int32{}
	var heads []*csp.Var
	for t, task := range p.Tasks {
		if len(task.Choices) > 0 {
			head := task.Choices[0]
			if byChoice[head] == nil {
				heads = append(heads, head)
			}
			byChoice[head] = append(byChoice[head], int32(t))
		}
	}
	n := len(heads)
	if n < fewestJobs || len(p.Tasks[byChoice[heads[0]][0]].Modes) != n {
		return nil
	}
	slices.SortFunc(heads, func(a, b *csp.Var) int { return a.Index - b.Index })
	columnOf, columns := map[int]int{}, 0
	for _, i := range p.facts {
		if r.isColumn(&r.facts[i], n) {
			for _, v := range r.facts[i].scope {
				columnOf[int(v)] = columns
			}
			columns++
		}
	}
	var values []int64
	if r.permutation[heads[0].Index] != nil {
		values = slices.Collect(r.domains[heads[0].Index].All())
	}
	jobOf := func(task *Task, m *Mode) int {
		if len(r.permutation[task.Choices[0].Index]) == n {
			return slices.Index(values, m.Values[0])
		}
		if at := slices.Index(m.Values, 1); at >= 0 && columns == n {
			return columnOf[task.Choices[at].Index]
		}
		return nobody
	}
	line := &Line{Binding: true}
	for _, head := range heads {
		var place []Placed
		for _, t := range byChoice[head] {
			task, modes := &p.Tasks[t], slices.Repeat([]int32{nobody}, n)
			r.meter.Charge(int64(n * n))
			for m := range task.Modes {
				if job := jobOf(task, &task.Modes[m]); job != nobody {
					modes[job] = int32(m)
				}
			}
			if slices.Contains(modes, nobody) {
				return nil
			}
			place = append(place, Placed{t, modes})
		}
		line.Places = append(line.Places, place)
	}
	line.Lengths = stageLengths(p.Schedule, line.Places[n/2])
	return line
}

// stageLengths takes each different way in which a lag depends on the job at one place for
// the lengths at a stage.
func stageLengths(s *Schedule, place []Placed) [][]int64 {
	var stages [][]int64
	for _, placed := range place {
		for _, arc := range s.Precedences {
			if (arc.Before != placed.Task || arc.beforeStride == 0) && (arc.After != placed.Task || arc.afterStride == 0) {
				continue
			}
			if arc.beforeStride != 0 && arc.afterStride != 0 {
				return nil
			}
			lags := make([]int64, len(placed.Modes))
			for job, mode := range placed.Modes {
				lags[job] = arc.Lag(mode, mode)
			}
			if slices.Min(lags) >= 0 && slices.Max(lags) > 0 && !slices.ContainsFunc(stages, func(known []int64) bool { return slices.Equal(known, lags) }) {
				stages = append(stages, lags)
			}
		}
	}
	if len(stages) == 0 {
		return nil
	}
	lengths := make([][]int64, len(stages[0]))
	for job := range lengths {
		for _, lags := range stages {
			lengths[job] = append(lengths[job], lags[job])
		}
	}
	return lengths
}
