package solve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/native/structure"
	"github.com/tandem-csp/tandem/sat/tractable"
	"github.com/tandem-csp/tandem/solve/internal/guard"
	"github.com/tandem-csp/tandem/solve/internal/portfolio"
)

// Analysis describes a problem's size and structure.
type Analysis struct {
	Variables     int   `json:"variables"`
	LargestDomain int64 `json:"largestDomain"`
	Constraints   int   `json:"constraints"`
	LargestArity  int   `json:"largestArity"`
	// Kinds counts the constraints by their XCSP3 names.
	Kinds map[string]int `json:"kinds"`
	// Objective is "minimize", "maximize" or empty.
	Objective        string `json:"objective,omitempty"`
	Components       int    `json:"components"`
	LargestComponent int    `json:"largestComponent"`
	// Shapes describes the routes and schedules that were found, a line each.
	Shapes []string `json:"shapes,omitempty"`
	// Edges are those of the constraint graph. Like CycleCutset, which is a number
	// of variables, it is nil where Skipped says why.
	Edges       *int       `json:"edges,omitempty"`
	CycleCutset *int       `json:"cycleCutset,omitempty"`
	Orderings   []Ordering `json:"orderings,omitempty"`
	// Skipped names what was too costly to find out.
	Skipped []string `json:"skipped,omitempty"`
	// Class is a formula's [tractable.Class], "tree" for a constraint graph
	// without cycles, or "none".
	Class string `json:"class"`
	// Engines are those that "auto" would start. "tractable" is the polynomial
	// algorithm of a formula's class.
	Engines []string `json:"engines"`

	// Graph is the constraint graph, and Decomposition the narrowest that was
	// found. Either may be nil.
	Graph         *structure.Graph         `json:"-"`
	Decomposition *structure.Decomposition `json:"-"`
}

// Ordering holds the widths of the order that a heuristic gives.
type Ordering struct {
	Heuristic    structure.Heuristic `json:"heuristic"`
	Width        int                 `json:"width"`
	InducedWidth int                 `json:"inducedWidth"`
}

// orderingTime is what one ordering may take: min-fill needs hours on a large,
// wide graph, and the rest of the analysis should not wait for it.
const orderingTime = 5 * time.Second

// AsModel returns the problem as a valid constraint model: for a formula, one
// with a 0/1 variable for each variable and a constraint for each clause.
func (p *Problem) AsModel() (*csp.Model, error) { return p.model() }

// Analyze describes a problem without solving it. When ctx ends, the error wraps
// [csp.ErrStopped], and comes with what was found by then, if anything.
func Analyze(ctx context.Context, p *Problem) (*Analysis, error) {
	j, err := enumeration(ctx, p, Options{})
	if err != nil {
		return nil, err
	}
	if budget, limited := machine.BudgetOf(ctx); limited {
		j.Budget = budget
	}
	h := structure.HypergraphOf(j.Model)
	a := &Analysis{Variables: h.Vertices, Constraints: len(h.Edges), Kinds: map[string]int{}, Class: "none"}
	a.measureSizes(j.Model, h)
	a.findShapes(ctx, j.Model)
	a.foreseeEngines(ctx, p, j.Job)
	a.Graph, err = guard.Promptly(ctx, func() (*structure.Graph, error) { return h.GraphContext(ctx) })
	if err != nil {
		a.skip(ctx, "the constraint graph", err)
	} else {
		a.measureWidths(ctx)
	}
	if ctx.Err() != nil {
		return a, fmt.Errorf("%w: %w", csp.ErrStopped, context.Cause(ctx))
	}
	return a, nil
}

func (a *Analysis) findShapes(ctx context.Context, m *csp.Model) {
	err := guard.Run("shape", func() error {
		return work.Run(func() error {
			a.Shapes = shape.Of(m, worker.Start(ctx, nil).Meter).Describe()
			return nil
		})
	})
	if err != nil {
		a.skip(ctx, "routes and schedules", err)
	}
}

func (a *Analysis) foreseeEngines(ctx context.Context, p *Problem, j portfolio.Job) {
	if formula := p.formula(); formula != nil {
		a.Engines = []string{"sat"}
		if class := tractable.Classify(formula); class != tractable.None {
			a.Class, a.Engines = class.String(), []string{"tractable"}
		}
		return
	}
	j.Enumerate = false
	engines := j.Engines(ctx)
	if ctx.Err() != nil {
		a.skip(ctx, "the choice of engines", ctx.Err())
		return
	}
	a.Engines = engines
}

func (a *Analysis) measureSizes(m *csp.Model, h *structure.Hypergraph) {
	for _, v := range m.Vars {
		a.LargestDomain = max(a.LargestDomain, v.Domain.Size())
	}
	for i, c := range m.Constraints {
		a.Kinds[c.Kind()]++
		a.LargestArity = max(a.LargestArity, len(h.Edges[i]))
	}
	if o := m.Objective; o != nil && o.Maximize {
		a.Objective = "maximize"
	} else if o != nil {
		a.Objective = "minimize"
	}
	for _, component := range h.Components() {
		a.Components++
		a.LargestComponent = max(a.LargestComponent, len(component))
	}
}

func (a *Analysis) measureWidths(ctx context.Context) {
	a.Edges = new(a.Graph.Edges())
	if a.Class == "none" && *a.Edges == a.Variables-a.Components {
		a.Class = "tree"
	}
	for _, h := range []structure.Heuristic{structure.MinWidth, structure.MinInducedWidth, structure.MinFill, structure.MaxCardinality} {
		if err := a.tryOrdering(ctx, h); err != nil {
			a.skip(ctx, string(h), err)
		}
	}
	cutset, err := a.Graph.CycleCutset(ctx)
	if err != nil {
		a.skip(ctx, "the cycle cutset", err)
		return
	}
	a.CycleCutset = new(len(cutset))
}

func (a *Analysis) tryOrdering(ctx context.Context, h structure.Heuristic) error {
	ctx, cancel := context.WithTimeout(ctx, orderingTime)
	defer cancel()
	order, err := a.Graph.Order(ctx, h)
	if err != nil {
		return err
	}
	d, err := a.Graph.Decompose(ctx, order)
	if err != nil {
		return err
	}
	a.Orderings = append(a.Orderings, Ordering{h, a.Graph.Width(order), d.Width()})
	if a.Decomposition == nil || d.Width() < a.Decomposition.Width() {
		a.Decomposition = d
	}
	return nil
}

func (a *Analysis) skip(ctx context.Context, what string, err error) {
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	} else if errors.Is(err, csp.ErrStopped) {
		err = fmt.Errorf("it takes over %v", orderingTime)
	}
	a.Skipped = append(a.Skipped, fmt.Sprintf("%s: %v", what, err))
}
