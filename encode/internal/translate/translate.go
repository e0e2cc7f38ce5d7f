// Package translate turns a flat model into clauses.
package translate

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

type lit = logic.Lit

// Style is Auto, or a textbook encoding.
type Style uint8

// The styles.
const (
	Auto Style = iota
	Direct
	Support
	Order
	Log
)

// Config sets up a translation.
type Config struct {
	Style Style
	// Distinct gives every value of a declared variable an assignment of its own.
	// Otherwise values that no constraint tells apart may share one.
	Distinct bool
	// MaxClauses is the size limit.
	MaxClauses int64
	// ObjectiveLine is blamed when the objective passes the limit.
	ObjectiveLine int
	// Sink receives the clauses, and must not keep the slices.
	Sink  func(clause []lit)
	Meter *work.Meter
}

// Size counts SAT variables and clauses.
type Size struct{ Vars, Clauses int64 }

// Translation ties a model to the clauses that were made of it.
type Translation struct {
	*logic.Builder
	Config
	// Sizes is by kind of constraint, with "domains" and "objective".
	Sizes map[string]Size

	model     *flat.Model
	terms     []term // by flat.Var
	variables []*variable
	// allowance is how many clauses in unary are worth one in binary.
	allowance float64
	groups    groups
	tables    map[tableKey]*compiledTable
	objective objective

	kind    string
	line    int
	counted Size
}

// Work units, about nanoseconds. A clause's include what a solver takes to store it.
const (
	workPerClause = 100
	workPerItem   = 15
)

// BytesPerClause is about what a solver takes to hold one.
const BytesPerClause = 64

// New translates the constraints. The error is the meter's, or a *csp.Error that wraps
// csp.ErrTooLarge.
func New(m *flat.Model, cfg Config) (*Translation, error) {
	t := &Translation{Config: cfg, Sizes: map[string]Size{}, model: m, kind: "domains", tables: map[tableKey]*compiledTable{}}
	t.Builder = logic.NewBuilder(t.emit)
	return t, t.guarded(t.translate)
}

// guarded runs a step that may be stopped or refused.
func (t *Translation) guarded(step func()) error {
	return work.Run(func() error {
		step()
		t.account()
		return nil
	})
}

func (t *Translation) translate() {
	absorbed := t.declare()
	t.forecast(absorbed)
	t.survey()
	t.plan(absorbed)
	// Binds go first, to give their literals to variables that have none yet, and
	// then what lets later sums know that some of their terms exclude each other.
	for _, stage := range []func(flat.Constraint) bool{isBind, t.isChoice, nil} {
		for i, c := range t.model.Constraints {
			if !absorbed[i] && (stage == nil || stage(c)) {
				absorbed[i] = true
				t.beginConstraint(i)
				t.spend(workPerClause)
				encoderOf(c).write(t)
			}
		}
	}
	t.begin("objective", t.ObjectiveLine)
	t.prepareObjective()
	t.begin("domains", 0)
	for _, v := range t.model.Declared {
		if t.Distinct {
			t.distinguish(t.terms[v].variable)
		}
	}
	for _, v := range t.variables {
		t.close(v)
	}
}

func isBind(c flat.Constraint) bool {
	_, ok := c.(*flat.Bind)
	return ok
}

func (t *Translation) beginConstraint(i int) {
	if origin := t.model.Origins[i]; origin != nil {
		t.begin(origin.Kind(), origin.Where().Line)
	} else {
		t.begin("objective", t.ObjectiveLine)
	}
}

// begin says whom to charge for the clauses that follow.
func (t *Translation) begin(kind string, line int) {
	if kind != t.kind {
		t.account()
	}
	t.kind, t.line = kind, line
}

func (t *Translation) account() {
	if now := (Size{t.Vars, t.Clauses}); now != t.counted {
		size := t.Sizes[t.kind]
		t.Sizes[t.kind] = Size{size.Vars + now.Vars - t.counted.Vars, size.Clauses + now.Clauses - t.counted.Clauses}
		t.counted = now
	}
}

func (t *Translation) emit(clause []lit) {
	const clausesPerCheck = 1 << 12
	t.Sink(clause)
	t.spend(workPerClause + workPerItem*int64(len(clause)))
	if t.Builder != nil && t.Clauses%clausesPerCheck == 0 {
		t.reserve(0)
	}
}

func (t *Translation) spend(work int64) { t.Meter.Charge(work) }

// reserve refuses what would take the formula past the size limit, or out of memory.
func (t *Translation) reserve(clauses float64) {
	const worthAsking = 1 << 20
	if total := clauses + float64(max(t.Clauses, t.Vars)); total > float64(t.MaxClauses) {
		t.refuse(total)
	}
	if bytes := int64(BytesPerClause * clauses); bytes >= worthAsking {
		t.Meter.Reserve(bytes)
	}
}

func (t *Translation) refuse(clauses float64) {
	work.Abort(&csp.Error{Line: t.line, Err: fmt.Errorf(
		"%w: encoding the %s takes the formula to an estimated %.3g clauses, and the limit is %d",
		csp.ErrTooLarge, t.kind, clauses, t.MaxClauses)})
}
