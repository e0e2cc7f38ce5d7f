package count

import "encoding/binary"

// component is a connected part of the formula under an assignment.
type component struct {
	// vars are its unassigned variables, and clauses its unsatisfied clauses of
	// three or more literals, both in order. The binary ones follow from vars.
	vars, clauses []int32
	branch        int32
}

// Labels of the splitter, other than the number of a component plus one.
const (
	outside  = 0
	unplaced = -1
)

// splitter finds components by a breadth-first search.
type splitter struct {
	formula *propagator
	// clausesOf lists the original long clauses of each variable.
	clausesOf             [][]int32
	varLabel, clauseLabel []int32
	// occurrences counts a variable's unsatisfied clauses, as of the last split.
	occurrences []int32
	queue       []int32
	key         []byte
}

func newSplitter(p *propagator) splitter {
	vars := len(p.levels)
	s := splitter{
		formula: p, clausesOf: make([][]int32, vars),
		varLabel: make([]int32, vars), clauseLabel: make([]int32, p.originals), occurrences: make([]int32, vars),
	}
	for id, c := range p.clauses[:p.originals] {
		for _, l := range c.lits {
			s.clausesOf[l.variable()] = append(s.clausesOf[l.variable()], int32(id))
		}
	}
	return s
}

// split returns what a component falls into, and its variables that are left in no clause.
func (s *splitter) split(whole *component) (parts []*component, free []int32) {
	values := s.formula.values
	for _, v := range whole.vars {
		if values[positive(v)] == 0 {
			s.varLabel[v], s.occurrences[v] = unplaced, 0
		}
	}
	for _, id := range whole.clauses {
		if !s.formula.satisfied(id) {
			s.clauseLabel[id] = unplaced
		}
	}
	for _, v := range whole.vars {
		if s.varLabel[v] != unplaced {
			continue
		}
		vars, clauses := s.flood(v, int32(len(parts)+1))
		if vars == 1 {
			s.varLabel[v], free = outside, append(free, v)
			continue
		}
		room := make([]int32, vars+clauses)
		parts = append(parts, &component{vars: room[:0:vars], clauses: room[vars:vars]})
	}
	s.deal(whole, parts)
	s.formula.meter.Charge(10*int64(len(whole.vars)) + 25*int64(len(whole.clauses)))
	return parts, free
}

// flood labels all that is connected to a variable, and returns how much that is.
func (s *splitter) flood(start, label int32) (vars, clauses int) {
	s.queue = s.queue[:0]
	s.reach(start, label)
	for head := 0; head < len(s.queue); head++ {
		v := s.queue[head]
		for _, l := range [2]literal{positive(v), positive(v).not()} {
			for _, other := range s.formula.implied[l] {
				s.reach(other.variable(), label)
			}
		}
		for _, id := range s.clausesOf[v] {
			if s.clauseLabel[id] != unplaced {
				continue
			}
			s.clauseLabel[id] = label
			clauses++
			for _, l := range s.formula.clauses[id].lits {
				s.reach(l.variable(), label)
			}
		}
		s.formula.meter.Add(4 * int64(len(s.clausesOf[v])+len(s.formula.implied[positive(v)])))
	}
	return len(s.queue), clauses
}

func (s *splitter) reach(v, label int32) {
	s.occurrences[v]++
	if s.varLabel[v] == unplaced {
		s.varLabel[v], s.queue = label, append(s.queue, v)
	}
}

// deal fills the parts in the order of the whole, and wipes the labels.
func (s *splitter) deal(whole *component, parts []*component) {
	for _, v := range whole.vars {
		if label := s.varLabel[v]; label > 0 {
			parts[label-1].vars = append(parts[label-1].vars, v)
		}
		s.varLabel[v] = outside
	}
	for _, id := range whole.clauses {
		if label := s.clauseLabel[id]; label > 0 {
			parts[label-1].clauses = append(parts[label-1].clauses, id)
		}
		s.clauseLabel[id] = outside
	}
}

// keyOf spells a component exactly, so that no two share a cached count. The result
// lasts until the next call.
func (s *splitter) keyOf(part *component) []byte {
	s.key = binary.AppendUvarint(s.key[:0], uint64(len(part.vars)))
	for _, list := range [2][]int32{part.vars, part.clauses} {
		last := int32(0)
		for _, n := range list {
			s.key, last = binary.AppendUvarint(s.key, uint64(n-last)), n
		}
	}
	return s.key
}
