package schedule

const (
	// A population of firstElite converges in some hundred runs, which take about ten seconds on
	// 500 tasks. It has converged after elitePatience runs for each member without a gain.
	firstElite    = 7
	elitePatience = 10
	largestElite  = 32
	// eliteRadius is about a tenth of the distance between two unrelated local optima.
	eliteRadius = 0.2
	// A run ends after tabuPatience moves without a gain, or patiencePerTask for each task.
	tabuPatience    = 8000
	patiencePerTask = 40
)

// relinking runs tabu search from points between two good plans (Peng, Lü and Cheng, "A tabu
// search/path relinking algorithm to solve the job shop scheduling problem", 2015).
type relinking struct {
	population
	tabu    *tabuSearch
	list    *list
	child   *plan
	running bool
	// runs counts those since the population began.
	runs int
}

func newRelinking(g *graph, l *list) *relinking {
	return &relinking{population: population{part: g.part, size: firstElite}, tabu: newTabuSearch(g), list: l, child: g.newPlan()}
}

func (r *relinking) run(deadline int64) {
	fresh := r.known != r.gains
	patience := min(tabuPatience, patiencePerTask*len(r.Tasks))
	for ok := true; ok; ok = r.before(deadline) {
		if r.running {
			if r.running = r.tabu.idle < patience && r.tabu.step(); !r.running {
				r.admit(r.tabu.record, eliteRadius)
			}
			continue
		}
		if fresh {
			r.child.set(r.best)
			fresh = false
		} else {
			r.conceive()
		}
		if r.running = r.tabu.start(r.child); !r.running {
			r.admit(r.child, eliteRadius)
		}
	}
	if !fresh {
		r.known = r.gains
	}
}

// conceive makes the plan from which the next run starts.
func (r *relinking) conceive() {
	if r.idle > elitePatience*r.size {
		r.restart(largestElite)
		r.runs = 0
	}
	x := r.child
	if r.runs++; r.runs <= r.size || len(r.members) < 2 {
		x.set(r.best)
		if x.holds != nil {
			copy(x.holds, r.judge.targets)
		}
		r.list.construct(x, true)
	} else {
		r.blend(r.parents())
	}
	r.list.mend(x)
}

// blend orders the tasks by a weighted mean of their starts in two plans, which keeps every
// order of two tasks on which those agree.
func (r *relinking) blend(mother, father *plan) {
	const scale = 16
	x, l := r.child, r.list
	x.set(mother)
	weight := scale/4 + r.random.Int64N(scale/2+1)
	for t := range int32(len(l.keys)) {
		l.keys[t] = (scale-weight)*mother.starts[t] + weight*father.starts[t]
		if mother.modes[t] != father.modes[t] && r.random.Int64N(scale) < weight {
			r.setMode(x, t, father.modes[t])
		}
	}
	l.sorter.sort(x.order, l.keys, forward, false)
	l.evaluate(x, false)
}
