package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Components splits m into parts that share no open variable, the smallest first. The
// objectives of the parts add up to that of m. The first part has the offset, the
// fixed variables, and the variables and constraints that stand alone.
func Components(m *flat.Model, meter *work.Meter) ([]*Result, error) {
	part, count := connect(m, meter)
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	s := splitter{whole: m, part: part, results: make([]*Result, count), number: make([]flat.Var, len(m.Domains))}
	s.shareVariables()
	constants := make([]map[flat.Var]flat.Var, count)
	var scope []flat.Var
	for i, c := range m.Constraints {
		scope = flat.AppendScope(scope[:0], c)
		if !meter.Spend(int64(workPerRewrite + workPerOccurrence*len(scope))) {
			return nil, meter.Err()
		}
		var k int32
		for _, v := range scope {
			k = max(k, part[v])
		}
		if constants[k] == nil {
			constants[k] = map[flat.Var]flat.Var{flat.Zero: flat.Zero}
		}
		s.results[k].Model.Add(s.renaming(k, constants[k]).Constraint(c), m.Origins[i])
	}
	return s.results, nil
}

// connect numbers the components by size, and returns that of each variable.
func connect(m *flat.Model, meter *work.Meter) (part []int32, count int) {
	leader := make([]flat.Var, len(m.Domains))
	for v := range leader {
		leader[v] = flat.Var(v)
	}
	find := func(v flat.Var) flat.Var {
		for leader[v] != v {
			leader[v] = leader[leader[v]]
			v = leader[v]
		}
		return v
	}
	var scope []flat.Var
	for _, c := range m.Constraints {
		scope = slices.DeleteFunc(flat.AppendScope(scope[:0], c), m.Domains.Fixed)
		if !meter.Spend(int64(workPerVisit + 2*workPerOccurrence*len(scope))) {
			return nil, 0
		}
		for _, v := range scope {
			leader[find(v)] = find(scope[0])
		}
	}
	sizes := make([]int32, len(leader))
	var leaders []flat.Var
	for v := range leader {
		root := find(flat.Var(v))
		sizes[root]++
		if sizes[root] == 2 {
			leaders = append(leaders, root)
		}
	}
	slices.SortStableFunc(leaders, func(a, b flat.Var) int { return int(sizes[a] - sizes[b]) })
	part = make([]int32, len(leader))
	for k, root := range leaders {
		part[root] = int32(k)
	}
	for v := range part {
		part[v] = part[find(flat.Var(v))]
	}
	return part, max(len(leaders), 1)
}

type splitter struct {
	whole   *flat.Model
	part    []int32
	results []*Result
	// number holds each variable's number within its part.
	number []flat.Var
}

func (s *splitter) enter(k int32, v flat.Var) flat.Var {
	r := s.results[k]
	r.sources, r.Model.Domains = append(r.sources, v), append(r.Model.Domains, s.whole.Domains[v])
	return flat.Var(len(r.sources) - 1)
}

func (s *splitter) shareVariables() {
	m := s.whole
	for k := range s.results {
		s.results[k] = &Result{Model: &flat.Model{}, inputs: len(m.Domains)}
		s.enter(int32(k), flat.Zero)
		if m.Objective != nil {
			s.results[k].Model.Objective = &flat.Objective{Negated: m.Objective.Negated}
		}
	}
	for v := flat.Zero + 1; int(v) < len(m.Domains); v++ {
		s.number[v] = s.enter(s.part[v], v)
	}
	owner := func(v flat.Var) *flat.Model { return s.results[s.part[v]].Model }
	for _, v := range m.Declared {
		owner(v).Declared = append(owner(v).Declared, s.number[v])
	}
	for _, v := range m.Decision {
		owner(v).Decision = append(owner(v).Decision, s.number[v])
	}
	if m.Objective == nil {
		return
	}
	owner(flat.Zero).Objective.Offset = m.Objective.Offset
	for _, t := range m.Objective.Terms {
		o := owner(t.Var).Objective
		o.Terms = append(o.Terms, s.number[t.Var].Times(t.Coeff))
	}
}

// renaming numbers variables for a part, and copies the constants that it reads.
func (s *splitter) renaming(k int32, constants map[flat.Var]flat.Var) flat.Renaming {
	return func(v flat.Var) flat.Var {
		if s.part[v] == k {
			return s.number[v]
		}
		if _, copied := constants[v]; !copied {
			constants[v] = s.enter(k, v)
		}
		return constants[v]
	}
}
