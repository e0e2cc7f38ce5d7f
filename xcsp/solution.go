package xcsp

import (
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

// Solution is an instantiation as it was printed, not yet checked.
type Solution struct {
	// Values holds each variable's value at its Index.
	Values []int64
	// Missing lists the variables that were absent or had "*". In Values they
	// have the least value of their domain.
	Missing []*csp.Var
	// Cost is the claimed cost, or nil.
	Cost []int64
}

// Check returns what keeps s from being a solution with the cost it claims.
// Only a variable that the model never uses may be missing.
func (s Solution) Check(m *csp.Model) []csp.Violation {
	faults := s.unassigned(m)
	if faults == nil {
		faults = csp.Check(m, s.Values)
	}
	if faults == nil && s.Cost != nil {
		faults = wrongCost(m, s.Values, s.Cost, "the instantiation")
	}
	return faults
}

func (s Solution) unassigned(m *csp.Model) (faults []csp.Violation) {
	if len(s.Missing) == 0 {
		return nil
	}
	used := make([]bool, len(m.Vars))
	mark := func(vars []*csp.Var) {
		for _, v := range vars {
			used[v.Index] = true
		}
	}
	for _, c := range m.Constraints {
		mark(csp.Scope(c))
	}
	if m.Objective != nil {
		mark(m.Objective.Scope())
	}
	for _, v := range s.Missing {
		if used[v.Index] {
			faults = append(faults, violationf("%s has no value", v.Name)...)
		}
	}
	return faults
}

// readerFor returns a reader that knows the names of a model.
func readerFor(file string, m *csp.Model) *reader {
	r := newReader(file, m)
	for v, a := range layout.Declarations(m) {
		if a == nil {
			r.vars[v.Name] = v
		}
	}
	for _, a := range m.Arrays {
		r.arrays[a.Name] = a
	}
	for i, name := range m.Symbols {
		r.symbols[name] = int64(i)
	}
	return r
}

func (r *reader) solutions(text string) (found []Solution) {
	const opening, closing = "<instantiation", "</instantiation"
	for line := 1; ; {
		start := strings.Index(text, opening)
		if start < 0 {
			return found
		}
		line += strings.Count(text[:start], "\n")
		element, rest, closed := strings.Cut(text[start:], closing)
		if r.line = line; !closed {
			r.fail("the instantiation is cut short")
		}
		r.open(strings.NewReader(element+closing+">"), line)
		r.eachTree(func(n *node) { found = append(found, r.solution(n)) })
		line += strings.Count(element, "\n")
		text = rest
	}
}

func (r *reader) solution(n *node) Solution {
	s := Solution{Values: make([]int64, len(r.model.Vars))}
	if cost := n.attr("cost", ""); cost != "" {
		var ok bool
		if s.Cost, ok = parseCost(strings.FieldsFunc(cost, func(c rune) bool { return strings.ContainsRune(" ,()[]", c) })); !ok {
			r.fail("the cost %q is not an integer", cost)
		}
	}
	n.attrs = nil // Solvers add their own, and none changes the values.
	given := r.assign(r.slots(r.need(n, "list")), r.need(n, "values"), s.Values)
	for i, v := range r.model.Vars {
		if !given[i] {
			s.Values[i], s.Missing = v.Domain.Min(), append(s.Missing, v)
		}
	}
	return s
}

// slots reads the list of a solution, where an undefined cell keeps its place.
func (r *reader) slots(n *node) (slots []*csp.Var) {
	for s := r.scan(n); s.more(); s.gap() {
		name := s.word()
		if s.peek() == '[' {
			a := s.array(name)
			layout.EachCell(a.Size, s.spans(a, nil), func(i int) { slots = append(slots, a.Cells[i]) })
		} else if v := r.vars[name]; v != nil {
			slots = append(slots, v)
		} else {
			s.here().fail("undeclared variable %s", name)
		}
		s.limitList(int64(len(slots)))
	}
	return slots
}

// assign stores the values of the slots, and tells which variables got one.
func (r *reader) assign(slots []*csp.Var, n *node, values []int64) []bool {
	given := make([]bool, len(values))
	s, count := r.scan(n), 0
	for s.more() {
		s.symbolic = count < len(slots) && slots[count] != nil && slots[count].Symbolic
		value, symbolic := s.solutionValue()
		for range s.repeat(count) {
			if count == len(slots) {
				s.here().fail("more values than the %d variables of the list", len(slots))
			}
			v := slots[count]
			switch count++; {
			case value == csp.Star:
			case v == nil:
				s.here().fail("value %d belongs to an undefined cell and must be *", count)
			case symbolic != v.Symbolic:
				s.here().fail("the value of %s is of the wrong type", v.Name)
			case given[v.Index] && values[v.Index] != value:
				s.here().fail("%s has two values", v.Name)
			default:
				values[v.Index], given[v.Index] = value, true
			}
		}
	}
	if count < len(slots) {
		s.here().fail("%d values for %d variables", count, len(slots))
	}
	return given
}

func (s *scanner) solutionValue() (value int64, symbolic bool) {
	name := s.nextToken("")
	repeated := name[:max(strings.LastIndexByte(name, 'x'), 0)]
	_, whole := s.r.symbols[name]
	_, part := s.r.symbols[repeated]
	if !s.symbolic || !whole && !part {
		if s.take("*") {
			return csp.Star, false
		}
		if !isLetter(s.peek()) {
			return s.integer(), false
		}
	}
	if !whole && part {
		name = repeated // The rest is a number of repeats.
	}
	s.pos += len(name)
	value, ok := s.r.symbols[name]
	if !ok {
		s.here().fail("unknown symbol %s", name)
	}
	return value, true
}
