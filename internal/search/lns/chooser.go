// Package lns chooses and sizes the neighbourhoods of large neighbourhood search
// (Shaw, 1998): it says which variables of a solution to free, and an engine
// searches those while the others keep their values.
//
// A bandit picks among the kinds of neighbourhood. Each kind has its own size, which
// adapts so that the engine exhausts about half of its neighbourhoods.
package lns

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// The part of the candidates that a kind frees starts small, since an easy neighbourhood
// wastes little, and stays short of the whole problem. It changes by a factor of at least
// leastGrowth, and so can double within five tries as the search gets harder or easier.
const (
	firstFraction   = 0.15
	largestFraction = 0.95
	leastGrowth     = 1.15
)

// Most shapes are found within leastPatience. For the others, the engine spares one part in
// workPerPatience of its work so far, since it may be about to finish without them.
const leastPatience, workPerPatience = 20_000_000, 4

// Config describes the solutions whose neighbourhoods are wanted.
type Config struct {
	Model *flat.Model
	Shape shape.View
	// Candidates lists the variables to keep or to free, in the order of the model.
	// It is not empty. See [Decisions].
	Candidates []flat.Var
	// Times lists those candidates of which the engine can keep just the order.
	Times []flat.Var
	// Costs is the objective in small parts. See [Costs].
	Costs []flat.Term
	// Fixed, if not nil, tells the variables that the engine has fixed for good.
	Fixed func(flat.Var) bool
	// Pool, if not nil, holds other good solutions to cross with.
	Pool   *Pool
	Meter  *work.Meter
	Random *rand.Rand
}

// Kind is a way to choose the free variables.
type Kind struct {
	Name string
	// Select releases variables. If it stops short of the size, their surroundings
	// make up the rest.
	Select func(*Neighbourhood)
	// KeepOrder asks the engine to keep the order of the other tasks, and not their times.
	KeepOrder bool
}

// Record is what a kind has cost and earned.
type Record struct {
	Name              string
	Work, Tries, Wins int64
}

type sizedKind struct {
	Kind
	record   Record
	fraction float64
}

// Chooser draws neighbourhoods, and learns from what comes of them.
type Chooser struct {
	config  Config
	kinds   []*sizedKind
	bandit  *effort.Bandit
	graph   *graph
	current Neighbourhood
	// usualGain is a moving average over the improvements.
	usualGain float64
	// nextAsking is the work at which the shape is asked for again.
	nextAsking int64
	// declared is storage for the values of the declared variables.
	declared []int64
}

// New returns a chooser with the kinds that suit the model. It must be called within [work.Run].
func New(config Config) *Chooser {
	c := &Chooser{config: config, bandit: effort.NewBandit(0), graph: newGraph(config)}
	c.current = newNeighbourhood(config)
	c.addGeneralKinds()
	c.addPackingKinds()
	c.askForShape()
	return c
}

// askForShape enters the kinds for routes and schedules, if those are found soon enough. If not,
// it is due again once the engine's work has doubled.
func (c *Chooser) askForShape() {
	meter := c.config.Meter
	patience := leastPatience + meter.Total()/workPerPatience
	c.nextAsking = 2 * (meter.Total() + patience)
	routes, settled := c.config.Shape.Routes(meter, patience)
	if !settled {
		return
	}
	if schedules, settled := c.config.Shape.Schedules(meter, patience); settled {
		c.addRoutingKind(routes)
		c.addSchedulingKind(schedules)
		c.nextAsking = math.MaxInt64
	}
}

// Add enters a kind.
func (c *Chooser) Add(k Kind) {
	c.kinds = append(c.kinds, &sizedKind{Kind: k, record: Record{Name: k.Name}, fraction: firstFraction})
	c.bandit.Add()
}

// Next draws a neighbourhood of a solution, which has a value for each variable of
// the model. The result is valid until the next call. It must be called within [work.Run].
func (c *Chooser) Next(solution []int64) *Neighbourhood {
	if c.config.Meter.Total() > c.nextAsking {
		c.askForShape()
	}
	return c.draw(c.bandit.Choose(), solution)
}

func (c *Chooser) draw(kind int, solution []int64) *Neighbourhood {
	const smallest = 2
	n, k := &c.current, c.kinds[kind]
	n.reset()
	n.kind, n.Name, n.KeepOrder, n.Solution = kind, k.Name, k.KeepOrder, solution
	n.Size = min(max(int(k.fraction*float64(len(n.Candidates))), smallest), len(n.Candidates))
	k.Select(n)
	c.graph.spread(n)
	return n
}

// releaseDeclared frees what presolve has left of some variables of the shape.
func (c *Chooser) releaseDeclared(n *Neighbourhood, vars []*csp.Var) {
	for _, declared := range vars {
		if v := c.config.Shape.Var(declared); v != flat.Zero {
			n.Release(v)
		}
	}
}

// Outcome is what came of searching a neighbourhood.
type Outcome struct {
	Work int64
	// Improved says that it held a better solution, and Exhausted that it was
	// searched to the end within the engine's budget.
	Improved, Exhausted bool
	// Gain, if positive, is by how much it improved.
	Gain float64
}

// Report rewards the neighbourhood's kind, and adapts its size.
func (c *Chooser) Report(n *Neighbourhood, o Outcome) {
	k := c.kinds[n.kind]
	c.bandit.Credit(n.kind, o.Work, c.worth(o))
	k.record.Work += o.Work
	k.record.Tries++
	if o.Improved {
		k.record.Wins++
	}
	// The first changes are bold, since the first size is a guess.
	growth := max(1+1/float64(k.record.Tries), leastGrowth)
	if o.Exhausted {
		k.fraction = min(k.fraction*growth, largestFraction)
	} else {
		k.fraction = max(k.fraction/growth, 1/float64(len(n.Candidates)))
	}
}

// worth weighs an improvement against the recent ones, so that a kind cannot win by
// many that are tiny.
func (c *Chooser) worth(o Outcome) float64 {
	// The average spans about five gains, and no single one outweighs more than four others.
	const memory, mostWorth = 0.8, 4
	if !o.Improved {
		return 0
	}
	if o.Gain <= 0 {
		return 1
	}
	c.usualGain = memory*cmp.Or(c.usualGain, o.Gain) + (1-memory)*o.Gain
	return min(max(o.Gain/c.usualGain, 1.0/mostWorth), mostWorth)
}

// Records returns the record of each kind.
func (c *Chooser) Records() []Record {
	records := make([]Record, len(c.kinds))
	for i, k := range c.kinds {
		records[i] = k.record
	}
	return records
}
