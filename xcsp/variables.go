package xcsp

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

func (r *reader) declare(n *node) {
	if n.name != "var" && n.name != "array" {
		r.refuse("declaration <%s>", n.name)
	}
	id := n.attr("id", "")
	if !isIdentifier(id) {
		r.fail("id %q is not an identifier", id)
	}
	if r.declared(id) {
		r.fail("duplicate id %s", id)
	}
	symbolic := r.choice(n, "type", "integer", "symbolic") == 1
	if n.name == "var" {
		r.vars[id] = r.addVar(id, r.prototypes(n, nil, symbolic)(0))
		return
	}
	a := r.newArray(id, n)
	r.arrays[id] = a
	prototype := r.prototypes(n, a, symbolic)
	defined := 0
	for i := range a.Cells {
		if prototype(i) != nil {
			defined++
		}
	}
	r.line = n.line
	r.limitVariables(a, defined)
	for i := range a.Cells {
		if p := prototype(i); p != nil {
			a.Cells[i] = r.addVar(a.CellName(i), p)
		}
	}
	r.model.Arrays = append(r.model.Arrays, a)
}

func (r *reader) addVar(name string, prototype *csp.Var) *csp.Var {
	v := r.model.NewVar(name, prototype.Domain)
	v.Symbolic = prototype.Symbolic
	return v
}

func (r *reader) newArray(id string, n *node) *csp.Array {
	a := &csp.Array{Name: id}
	if r.number(n, "startIndex", "0") != 0 {
		r.refuse("attribute startIndex of <array>")
	}
	cells := int64(1)
	for s := r.scanText(n.attr("size", ""), n.line); s.more(); {
		s.expect('[')
		size := s.integer()
		s.expect(']')
		if size < 1 {
			r.fail("array %s must have at least one cell", id)
		}
		if size > maxItems/cells {
			r.refuseArray(a)
		}
		cells *= size
		a.Size = append(a.Size, int(size))
	}
	if source := r.arrays[n.attr("as", "")]; a.Size == nil && source != nil {
		a.Size, cells = source.Size, int64(len(source.Cells))
	}
	if a.Size == nil {
		r.fail("array %s has no size", id)
	}
	r.countListed(int(cells))
	a.Cells = make([]*csp.Var, cells)
	return a
}

// prototypes gives, for each cell of a declaration, a variable with its domain,
// or nil if it is undefined. The array is nil for a lone variable.
func (r *reader) prototypes(n *node, a *csp.Array, symbolic bool) func(int) *csp.Var {
	if as := n.attr("as", ""); as != "" {
		return r.borrowed(as, a)
	}
	if a != nil && len(n.kids) > 0 {
		return r.cellDomains(n, a, symbolic)
	}
	p := r.prototype(n, symbolic)
	return func(int) *csp.Var { return p }
}

func (r *reader) prototype(n *node, symbolic bool) *csp.Var {
	if n.blank() {
		r.line = n.line
		r.fail("the domain is empty")
	}
	if !symbolic {
		return &csp.Var{Domain: r.set(n)}
	}
	s := r.scan(n)
	return &csp.Var{Domain: s.declareSymbols(), Symbolic: true}
}

func (r *reader) borrowed(as string, a *csp.Array) func(int) *csp.Var {
	p := cmp.Or(r.vars[as], r.domains[as])
	if source := r.arrays[as]; source != nil && source != a {
		if a != nil && slices.Equal(a.Size, source.Size) {
			return func(i int) *csp.Var { return source.Cells[i] }
		}
		p = source.Cells[0]
		if slices.ContainsFunc(source.Cells, func(v *csp.Var) bool { return v == nil || !slices.Equal(v.Domain, p.Domain) }) {
			r.fail("as=%q names an array of another size whose cells differ in domain", as)
		}
	}
	if p == nil {
		r.fail("as=%q names nothing declared earlier", as)
	}
	return func(int) *csp.Var { return p }
}

// namedDomain reads a <domain>, which may borrow by "as" and lend by its id.
func (r *reader) namedDomain(d *node, symbolic bool) *csp.Var {
	r.line = d.line
	p := r.prototypes(d, nil, symbolic)(0)
	if id := d.attr("id", ""); id != "" {
		if r.declared(id) {
			r.fail("duplicate id %s", id)
		}
		r.domains[id] = p
	}
	return p
}

func (r *reader) cellDomains(n *node, a *csp.Array, symbolic bool) func(int) *csp.Var {
	cells := make([]*csp.Var, len(a.Cells))
	var others *csp.Var
	for _, d := range n.all("domain") {
		p := r.namedDomain(d, symbolic)
		s := r.scanText(d.attr("for", ""), d.line)
		if s.text == "others" && others == nil {
			others = p
			continue
		}
		for ok := true; ok; ok = s.more() {
			if name := s.word(); name != a.Name {
				s.here().fail("%s is not a cell of %s", name, a.Name)
			}
			layout.EachCell(a.Size, s.spans(a, nil), func(i int) {
				if cells[i] != nil {
					s.here().fail("%s has two domains", a.CellName(i))
				}
				cells[i] = p
			})
		}
	}
	return func(i int) *csp.Var {
		if cells[i] == nil {
			return others
		}
		return cells[i]
	}
}

func (r *reader) declared(id string) bool {
	return r.vars[id] != nil || r.arrays[id] != nil || r.domains[id] != nil
}
