package compare

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/system/suggest"
)

// FuzzOptions steers [Fuzz]. Without Solvers, it tests all of [Engines], in the
// open corners, on formulas and with varied tunables too.
type FuzzOptions struct {
	Options
	// Seed picks a sequence of cases, of which Cases are run, from number First
	// on. Machines can share one sequence by taking different ranges.
	Seed, First, Cases uint64
	// Constraints, if not empty, narrows the cases to these XCSP3 elements. "cnf",
	// "wcnf", "opb", "parity", "projected" and "weighted" stand for the Boolean formats.
	Constraints []string
	// Corners adds what the specification leaves open, such as zero divisors.
	Corners bool
	// Jobs is the number of cases that run at once. 0 means the cores available.
	Jobs int
	// MaxFindings, if not 0, ends the run at that many.
	MaxFindings int
	// ShrinkTime, if not 0, bounds the shrinking of each finding.
	ShrinkTime time.Duration
	// Dir, if not empty, gets a folder for each finding as soon as it is made.
	Dir string
	// OnCase, if not nil, sees the report after each case. Calls do not overlap.
	OnCase func(*FuzzReport) `json:"-"`
	// Slurm, if not nil, spreads the cases over a cluster. It needs a Dir.
	Slurm *Slurm `json:"-"`
}

// FuzzReport is the outcome of [Fuzz].
type FuzzReport struct {
	// Cases were run, of which Faulty showed a fault and Undecided had too few
	// full answers.
	Cases     int `json:"cases"`
	Faulty    int `json:"faulty"`
	Undecided int `json:"undecided"`
	// Claims counts the cases in which "unsatisfiable" or "optimal" went unrefuted, and
	// Certified those of them with a checked proof. Both are 0 without Certify.
	Claims    int `json:"claims,omitempty"`
	Certified int `json:"certified,omitempty"`
	// Outcomes counts, for each solver, how the cases ended; those that it did not
	// get are "skipped". Its second runs, on another spelling, are not counted.
	Outcomes map[string]map[string]int `json:"outcomes"`
	// Findings has one entry for each solver, kind of fault and set of constraints.
	Findings []*Finding `json:"findings"`
}

// Fuzz tests solvers on random instances, and shrinks those that show a fault.
// When ctx ends, the report has the findings so far.
func Fuzz(ctx context.Context, o FuzzOptions) (*FuzzReport, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	r := &FuzzReport{Outcomes: map[string]map[string]int{}, Findings: []*Finding{}}
	if o.Slurm != nil {
		return r, r.runOnCluster(ctx, o)
	}
	// Tiny cases keep almost nothing alive. Without this untouched block, the
	// collector would run every few of them.
	defer runtime.KeepAlive(make([]byte, 32<<20))
	running, stop := context.WithCancel(ctx)
	defer stop()
	var err error
	number := o.First
	for pending := range o.start(running) {
		if w := <-pending; running.Err() == nil {
			err = r.record(ctx, w, number, o)
			if number++; o.OnCase != nil {
				o.OnCase(r)
			}
		}
		if err != nil || r.enough(o) {
			stop()
		}
	}
	return r, err
}

func (o FuzzOptions) validate() error {
	for _, kind := range o.Constraints {
		if err := suggest.OneOf("constraint", kind, slices.Concat(generate.Kinds(), formulaKinds)); err != nil {
			return err
		}
	}
	if o.Jobs < 0 || o.MaxFindings < 0 {
		return errors.New("the numbers of jobs and of faults cannot be negative")
	}
	if o.Slurm != nil && (o.Dir == "" || o.Slurm.Tasks < 1) {
		return errors.New("a run on a cluster needs an output folder and at least one task")
	}
	return o.Validate()
}

// start runs the cases side by side, and hands them over in order, so that the
// findings do not depend on the number of jobs.
func (o FuzzOptions) start(ctx context.Context) <-chan chan *witness {
	const lookahead = 16
	jobs := make(chan struct{}, cmp.Or(o.Jobs, runtime.GOMAXPROCS(0)))
	queue := make(chan chan *witness, lookahead*cap(jobs))
	go func() {
		defer close(queue)
		for i := uint64(0); i < o.Cases && ctx.Err() == nil; i++ {
			pending := make(chan *witness, 1)
			queue <- pending
			jobs <- struct{}{}
			go func() {
				w := o.draw(o.First + i)
				w.run(ctx)
				pending <- w
				<-jobs
			}()
		}
	}()
	return queue
}

// enough reports whether to stop: at the limit, or when no program can be started.
func (r *FuzzReport) enough(o FuzzOptions) bool {
	missing := 0
	for _, f := range r.Findings {
		if f.Kind == judge.Missing {
			missing++
		}
	}
	return o.MaxFindings > 0 && len(r.Findings) >= o.MaxFindings || missing > 0 && missing >= len(o.Solvers)
}

func (r *FuzzReport) tally(solver, outcome string, n int) {
	if r.Outcomes[solver] == nil {
		r.Outcomes[solver] = map[string]int{}
	}
	r.Outcomes[solver][outcome] += n
}

// countSkipped makes each solver's outcomes add up to the number of cases.
func (r *FuzzReport) countSkipped() {
	const skipped = "skipped"
	for _, outcomes := range r.Outcomes {
		rest := r.Cases
		for _, n := range outcomes {
			rest -= n
		}
		if rest > 0 {
			outcomes[skipped] += rest
		}
	}
}

func (r *FuzzReport) record(ctx context.Context, w *witness, number uint64, o FuzzOptions) error {
	r.Cases++
	for _, a := range w.report.Answers {
		if a.Solver != judge.Enumeration && a.Solver == baseName(a.Solver) {
			r.tally(a.Solver, string(a.Outcome), 1)
		}
	}
	r.countSkipped()
	if o.Certify && judge.Standing(w.in.Objective(), w.report.Answers) >= 0 {
		if r.Claims++; isCertified(w.report.Answers) {
			r.Certified++
		}
	}
	switch w.report.Verdict {
	case Undecided:
		r.Undecided++
	case Faulty:
		r.Faulty++
	}
	return r.followAll(ctx, w, number, o)
}

// followAll follows the first fault of each program, and the first of all our
// engines: one in the code that they share would be found once for each.
func (r *FuzzReport) followAll(ctx context.Context, w *witness, number uint64, o FuzzOptions) error {
	var followed []string
	for _, fault := range w.report.Faults {
		one := *w
		one.fault = fault
		culprit := ""
		if one.guilty().program {
			culprit = baseName(fault.Solver)
		}
		if slices.Contains(followed, culprit) || r.enough(o) {
			continue
		}
		followed = append(followed, culprit)
		if err := r.follow(ctx, &one, number, o); err != nil {
			return err
		}
	}
	return nil
}
