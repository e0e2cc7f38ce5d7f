package count

import (
	"math"
	"slices"
)

const (
	// mostPairs bounds the resolutions that are tried for one variable.
	mostPairs = 2000
	// A longer resolvent would widen the tree decomposition by more than it saves.
	longestResolvent = 16
	// noResolvents, as a growth, peels off only what nothing else depends on.
	noResolvents = math.MinInt32
)

// eliminate replaces the clauses of a variable by their resolvents, wherever that adds
// few (Eén and Biere, "Effective preprocessing in SAT through variable and clause
// elimination", 2005). The other variables keep just the assignments that they had.
// It returns the variables that are gone.
func (s *simplifier) eliminate(allowed func(v int32) bool, mostGrowth int, budget int64) (gone []int32) {
	limit := s.meter.Total() + budget
	s.subsume(limit)
	// The cheapest eliminations come first, since they make others cheaper.
	growths := []int{noResolvents}
	for growth := 0; growth <= mostGrowth; growth = max(1, 2*growth) {
		growths = append(growths, growth)
	}
	for _, growth := range growths {
		candidates := s.inUse(everyVariable)
		for len(candidates) > 0 && s.meter.Total() < limit {
			s.sortByOccurrences(candidates)
			for _, v := range candidates {
				s.touched[v] = false
				if s.meter.Total() < limit && s.resolveAway(v, growth, allowed) {
					gone = append(gone, v)
					s.subsume(limit)
				}
			}
			candidates = s.inUse(func(v int32) bool { return s.touched[v] })
		}
	}
	return gone
}

// sortByOccurrences puts the rarest first, as of the last look at each.
func (s *simplifier) sortByOccurrences(vars []int32) {
	listed := func(v int32) int { return len(s.occurs[positive(v)]) + len(s.occurs[positive(v).not()]) }
	slices.SortStableFunc(vars, func(a, b int32) int { return listed(a) - listed(b) })
	s.meter.Charge(200*int64(len(vars)) + 2*int64(len(s.touched)))
}

func (s *simplifier) resolveAway(v int32, growth int, allowed func(v int32) bool) bool {
	l := positive(v)
	ifFalse, ifTrue := s.with(l), s.with(l.not())
	if s.values[l] != 0 || len(ifFalse)*len(ifTrue) > mostPairs || !allowed(v) {
		return false
	}
	gate := s.gate(l)
	if gate == nil {
		gate = s.gate(l.not())
	}
	var resolvents [][]literal
	for _, a := range ifFalse {
		s.meter.Charge(100 * int64(1+len(ifTrue)))
		for _, b := range ifTrue {
			// The resolvents between a gate and its uses imply all others.
			if gate != nil && slices.Contains(gate, a) == slices.Contains(gate, b) {
				continue
			}
			resolvent, tautology := resolve(s.clauses[a], s.clauses[b], v)
			if tautology {
				continue
			}
			resolvents = append(resolvents, resolvent)
			tooLong := len(resolvent) > max(longestResolvent, len(s.clauses[a]), len(s.clauses[b]))
			if tooLong || len(resolvents) > len(ifFalse)+len(ifTrue)+growth {
				return false
			}
		}
	}
	for _, id := range slices.Concat(ifFalse, ifTrue) {
		s.remove(id)
	}
	for _, resolvent := range resolvents {
		s.add(resolvent)
	}
	return true
}

func resolve(a, b []literal, v int32) (resolvent []literal, tautology bool) {
	return tidy(slices.DeleteFunc(slices.Concat(a, b), func(l literal) bool { return l.variable() == v }))
}

// gate returns clauses that make output the conjunction of other literals, or nil.
// For o = a ∧ b they are (¬o a), (¬o b) and (o ¬a ¬b).
func (s *simplifier) gate(output literal) []int32 {
	binaries := s.with(output.not())
	for _, long := range s.with(output) {
		gate := []int32{long}
		for _, l := range s.clauses[long] {
			if l == output {
				continue
			}
			at := slices.IndexFunc(binaries, func(id int32) bool {
				return len(s.clauses[id]) == 2 && slices.Contains(s.clauses[id], l.not())
			})
			if at < 0 {
				break
			}
			gate = append(gate, binaries[at])
		}
		s.meter.Add(4 * int64(len(gate)*len(binaries)))
		if len(gate) == len(s.clauses[long]) {
			return gate
		}
	}
	return nil
}

// truthTables hold the values of six variables under their 64 assignments.
var truthTables = [...]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// definedLocally reports whether the clauses of v show at a glance that usable variables define it.
func (s *simplifier) definedLocally(v int32, usable func(v int32) bool) bool {
	unusable := func(id int32) bool {
		return slices.ContainsFunc(s.clauses[id], func(l literal) bool { return !usable(l.variable()) })
	}
	for _, output := range [2]literal{positive(v), positive(v).not()} {
		if gate := s.gate(output); gate != nil && !unusable(gate[0]) {
			return true
		}
	}
	// Both values of v are possible only where its clauses hold without it.
	var inputs []int32
	undecided := ^uint64(0)
	for _, id := range slices.Concat(s.with(positive(v)), s.with(positive(v).not())) {
		s.meter.Add(50)
		if !unusable(id) {
			undecided &= truthTable(s.clauses[id], v, &inputs)
		}
	}
	return undecided == 0
}

// truthTable evaluates a clause without v, and adds its new variables to inputs.
// A clause for which they have no room counts as true.
func truthTable(clause []literal, v int32, inputs *[]int32) (table uint64) {
	extended := *inputs
	for _, l := range clause {
		if l.variable() == v {
			continue
		}
		if !slices.Contains(extended, l.variable()) {
			extended = append(extended, l.variable())
		}
		if len(extended) > len(truthTables) {
			return ^uint64(0)
		}
		column := truthTables[slices.Index(extended, l.variable())]
		if l != positive(l.variable()) {
			column = ^column
		}
		table |= column
	}
	*inputs = extended
	return table
}
