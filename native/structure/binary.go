package structure

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native/internal/limit"
	"github.com/tandem-csp/tandem/native/internal/remodel"
	"github.com/tandem-csp/tandem/native/tree"
)

// maxCells keeps the tables of a binary encoding under half a gibibyte.
const maxCells = 50_000_000

// relation is a constraint as a variable whose values number its tuples.
type relation struct {
	variable *csp.Var
	scope    []*csp.Var
	tuples   [][]int64
}

type encoder struct {
	out    *csp.Model
	prefix string
	cells  int64
	meter  *work.Meter
}

func newEncoder(ctx context.Context, m, out *csp.Model) *encoder {
	e := &encoder{out: out, prefix: "c", meter: worker.Start(ctx, nil).Meter}
	taken := func(v *csp.Var) bool {
		rest, found := strings.CutPrefix(v.Name, e.prefix)
		return found && rest != "" && '0' <= rest[0] && rest[0] <= '9'
	}
	for slices.ContainsFunc(m.Vars, taken) {
		e.prefix += "_"
	}
	return e
}

// Hidden returns the hidden-variable encoding of a valid model, which has as many
// solutions and the same optimum. It keeps the variables, and replaces constraint
// i, if it has over two, with a variable "ci" whose values number its tuples in
// lexicographic order. The error may wrap [csp.ErrTooLarge].
func Hidden(ctx context.Context, m *csp.Model) (*csp.Model, error) {
	isWide := func(c csp.Constraint) bool { return len(csp.Scope(c)) > 2 }
	e := newEncoder(ctx, m, remodel.WithConstraints(m, slices.DeleteFunc(slices.Clone(m.Constraints), isWide)))
	for i, c := range m.Constraints {
		if !isWide(c) {
			continue
		}
		r, err := e.relation(ctx, i, c)
		if err != nil {
			return nil, err
		}
		for column, v := range r.scope {
			e.tie(r, column, e.out.Vars[v.Index])
		}
	}
	return e.out, nil
}

// Dual returns the dual encoding of a valid model. Each constraint becomes a
// variable as in [Hidden], and agrees with the previous constraint on each of
// its variables. Only the variables of the objective or of no constraint stay.
func Dual(ctx context.Context, m *csp.Model) (*csp.Model, error) {
	e := newEncoder(ctx, m, &csp.Model{Symbols: m.Symbols})
	latest := make([]*relation, len(m.Vars))
	for i, c := range m.Constraints {
		r, err := e.relation(ctx, i, c)
		if err != nil {
			return nil, err
		}
		var linked []*relation
		for _, v := range r.scope {
			if previous := latest[v.Index]; previous != nil && !slices.Contains(linked, previous) {
				linked = append(linked, previous)
				if !e.agree(previous, r) {
					return nil, e.tooManyTuples(c)
				}
			}
			latest[v.Index] = r
		}
	}
	e.keepVariables(m, latest)
	return e.out, nil
}

func (e *encoder) keepVariables(m *csp.Model, holders []*relation) {
	kept, costly := make([]*csp.Var, len(m.Vars)), make([]bool, len(m.Vars))
	if m.Objective != nil {
		for _, v := range m.Objective.Scope() {
			costly[v.Index] = true
		}
	}
	for i, v := range m.Vars {
		if r := holders[i]; r == nil || costly[i] {
			kept[i] = remodel.Declare(e.out, v)
			if r != nil {
				e.tie(r, slices.Index(r.scope, v), kept[i])
			}
		}
	}
	for _, a := range m.Arrays {
		cells := make([]*csp.Var, len(a.Cells))
		for i, v := range a.Cells {
			if v != nil {
				cells[i] = kept[v.Index]
			}
		}
		if slices.ContainsFunc(cells, func(v *csp.Var) bool { return v != nil }) {
			e.out.Arrays = append(e.out.Arrays, &csp.Array{Name: a.Name, Size: a.Size, Cells: cells})
		}
	}
	e.out.Objective = remodel.ByIndex(kept).Objective(m.Objective)
}

func (e *encoder) tooManyTuples(c csp.Constraint) error {
	if e.meter.Err() != nil {
		return e.meter.Err()
	}
	return &csp.Error{Line: c.Where().Line, Err: fmt.Errorf("%w: with this %s, the binary tables pass %d values", csp.ErrTooLarge, c.Kind(), maxCells)}
}

// relation lists the tuples of constraint number i, and declares its variable.
func (e *encoder) relation(ctx context.Context, i int, c csp.Constraint) (*relation, error) {
	const maxWork = 20e9
	r := &relation{scope: csp.Scope(c)}
	network, err := tree.Compile(ctx, remodel.Alone(c, r.scope), tree.Options{MaxWork: maxWork})
	if err != nil && ctx.Err() == nil {
		return nil, e.tooManyTuples(c)
	} else if err != nil {
		return nil, err
	}
	count, err := network.Count(ctx, nil)
	if err != nil {
		return nil, err
	}
	// Each value is held in a tuple, and again beside the tuple's number.
	if !count.IsInt64() || count.Int64() > maxCells || !e.fits(3*count.Int64()*int64(len(r.scope))) {
		return nil, e.tooManyTuples(c)
	}
	for tuple, err := range network.Solutions(ctx, nil) {
		if err != nil {
			return nil, err
		}
		r.tuples = append(r.tuples, tuple)
	}
	slices.SortFunc(r.tuples, slices.Compare)
	r.variable = e.out.NewVar(e.prefix+strconv.Itoa(i), csp.Range(0, max(count.Int64()-1, 0)))
	if len(r.tuples) == 0 {
		e.out.Add(remodel.Contradiction(e.out))
	}
	return r, nil
}

func (e *encoder) fits(cells int64) bool {
	e.cells += cells
	return e.cells <= maxCells && limit.Reserve(e.meter, 8*cells)
}

func (e *encoder) allow(x, y *csp.Var, pairs []int64) {
	e.out.Add(&csp.Extension{List: csp.Terms(x, y), Table: &csp.Table{Arity: 2, Cells: pairs}})
}

// tie makes v the value in a column of r's tuple.
func (e *encoder) tie(r *relation, column int, v *csp.Var) {
	pairs := make([]int64, 0, 2*len(r.tuples))
	for number, tuple := range r.tuples {
		pairs = append(pairs, int64(number), tuple[column])
	}
	e.allow(r.variable, v, pairs)
}

// agree makes the tuples of a and b equal on the variables that they share. It
// reports whether the table fits.
func (e *encoder) agree(a, b *relation) bool {
	var inA, inB []int
	for i, v := range a.scope {
		if j := slices.Index(b.scope, v); j >= 0 {
			inA = append(inA, i)
			inB = append(inB, j)
		}
	}
	shared := func(tuple []int64, columns []int) string {
		var key []byte
		for _, column := range columns {
			key = binary.AppendVarint(key, tuple[column])
		}
		return string(key)
	}
	partners := map[string][]int64{}
	for number, tuple := range b.tuples {
		key := shared(tuple, inB)
		partners[key] = append(partners[key], int64(number))
	}
	var cells int64
	for _, tuple := range a.tuples {
		cells += 2 * int64(len(partners[shared(tuple, inA)]))
	}
	if !e.fits(cells) {
		return false
	}
	pairs := make([]int64, 0, cells)
	for number, tuple := range a.tuples {
		for _, partner := range partners[shared(tuple, inA)] {
			pairs = append(pairs, int64(number), partner)
		}
	}
	e.allow(a.variable, b.variable, pairs)
	return true
}
