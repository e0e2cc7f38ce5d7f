package flatzinc

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// output is a variable or an array that solutions show.
type output struct {
	place
	name    string
	boolean bool
	// indexSets is empty for a scalar.
	indexSets []interval
	cells     []csp.Expr
}

// show takes an array without index sets to have one dimension.
func (b *builder) show(name string, indexSets value) {
	v := b.mustLookUp(name)
	o := output{place: b.place, name: name, boolean: v.boolean, cells: slices.Clone(v.terms)}
	switch {
	case v.kind == termKind:
		o.cells = []csp.Expr{v.term}
	case v.kind != termsKind:
		b.refuse("the output of %.80s, which holds neither integers nor Booleans", name)
	case indexSets.kind == termKind:
		o.indexSets = []interval{positions(1, len(v.terms))}
	default:
		o.indexSets = b.dimensions(name, indexSets, len(v.terms))
	}
	b.outputs = append(b.outputs, o)
}

func (b *builder) dimensions(name string, indexSets value, length int) (ranges []interval) {
	cells := int64(1)
	for _, item := range indexSets.items {
		r := positions(1, 0)
		if len(item.set) > 0 {
			r = hullOf(item.set)
		}
		ranges, cells = append(ranges, r), times(cells, r.hi-r.lo+1)
	}
	if !indexSets.fits('S') || len(ranges) == 0 || cells != int64(length) {
		b.fail("the index sets of the output %.80s do not fit its %d elements", name, length)
	}
	return ranges
}

// finish folds the model, and gives its variables their final order, names and domains.
func (b *builder) finish(name string) *File {
	m := &b.model
	f := &File{Model: m, name: name, outputs: b.outputs}
	b.names, b.named = nil, nil
	needed := b.fold(b.annotated(f))
	lines := b.arrange(f, needed)
	if len(m.Decision) == 0 && f.Outputs < len(m.Vars) {
		// Otherwise a neighbourhood would hold on to variables that only follow others.
		defined := definedVariables(m)
		m.Decision = slices.DeleteFunc(slices.Clone(m.Vars), func(v *csp.Var) bool { return defined[v.Index] })
	}
	if err := f.bound(lines); err != nil {
		panic(err)
	}
	return f
}

// arrange puts the outputs first, each cell with a variable of its own, and returns the
// line of each variable.
func (b *builder) arrange(f *File, needed []*csp.Var) (lines []int) {
	m := f.Model
	m.Vars = make([]*csp.Var, 0, len(needed))
	placed := func(v *csp.Var) bool { return v.Index < len(m.Vars) && m.Vars[v.Index] == v }
	put := func(v *csp.Var, line int) {
		v.Index, m.Vars, lines = len(m.Vars), append(m.Vars, v), append(lines, line)
	}
	taken := map[string]bool{}
	for _, o := range f.outputs {
		if b.place = o.place; taken[o.name] {
			b.fail("%.80s is an output twice", o.name)
		}
		taken[o.name] = true
		array := o.array()
		for i, cell := range o.cells {
			v, ok := cell.(*csp.Var)
			if !ok {
				v = &csp.Var{Domain: csp.Values(int64(cell.(csp.Int)))}
			} else if placed(v) {
				v = &csp.Var{Domain: v.Domain}
				b.add(holds(csp.Eq.Of(v, cell)))
			}
			put(v, o.line)
			v.Name, o.cells[i], array.Cells[i] = array.CellName(i), v, v
		}
		if len(array.Size) > 0 && len(array.Cells) > 0 {
			m.Arrays = append(m.Arrays, array)
		}
	}
	f.Outputs = len(m.Vars)
	for _, v := range needed {
		if !placed(v) {
			put(v, b.variables[v.Index].line)
		}
	}
	return lines
}

func (o output) array() *csp.Array {
	a := &csp.Array{Name: o.name, Cells: make([]*csp.Var, len(o.cells))}
	for _, r := range o.indexSets {
		a.Size = append(a.Size, int(r.hi-r.lo+1))
	}
	return a
}
