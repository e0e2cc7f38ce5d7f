package generate

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// likely returns a value that e may well take.
func (b *builder) likely(e csp.Expr) int64 {
	if x, ok := e.(*csp.Var); ok && !b.chance(5) {
		in := pick(b.dice, x.Domain...)
		return b.number(in.Min, in.Max)
	}
	return b.near(b.at(e))
}

func (b *builder) extension() csp.Constraint {
	list := b.slots(pick(b.dice, 2, 2, 2, 3, 3, 4))
	if b.corner(5) {
		list = list[:1]
	}
	c := &csp.Extension{List: list, Conflicts: b.chance(40)}
	n := pick(b.dice, 0, 1, 2, 4, 6, 9, 14, 25, 80, 200)
	if b.Large {
		n = int(min(400, math.Pow(float64(b.width), float64(len(list)))*(0.3+b.Float64()/2)))
	}
	stars := pick(b.dice, 0, 0, 0, 10, 30)
	if b.Large {
		stars /= 10
	}
	tuples := repeat(n, func() []int64 {
		return each(list, func(e csp.Expr) int64 {
			if b.chance(stars) {
				return csp.Star
			}
			return b.likely(e)
		})
	})
	hidden := each(list, b.at)
	if b.faithful && c.Conflicts {
		tuples = slices.DeleteFunc(tuples, func(t []int64) bool { return csp.NewTable(len(t), t).Matches(hidden) })
	} else if b.faithful {
		tuples = append(tuples, hidden)
	}
	if !b.corner(50) {
		slices.SortFunc(tuples, slices.Compare)
		tuples = slices.CompactFunc(tuples, slices.Equal)
	}
	c.Table = csp.NewTable(len(list), tuples...)
	return b.shared(c)
}

// shared sometimes puts an earlier table in the place of c's, as groups do.
func (b *builder) shared(c *csp.Extension) csp.Constraint {
	for _, other := range b.model.Constraints {
		if earlier, ok := other.(*csp.Extension); ok && len(earlier.List) == len(c.List) && b.chance(30) {
			c.Table = earlier.Table
		}
	}
	return c
}

func (b *builder) unary() csp.Constraint {
	term := b.slot()
	set := csp.Values(repeat(b.between(0, 4), func() int64 { return b.likely(term) })...)
	return &csp.Unary{Term: term, Set: set, Conflicts: b.chance(50)}
}

func (b *builder) instantiation() csp.Constraint {
	list := b.slots(b.between(1, 2))
	if b.faithful {
		return &csp.Instantiation{List: list, Values: each(list, b.at)}
	}
	return &csp.Instantiation{List: list, Values: each(list, b.likely)}
}

func (b *builder) regular() csp.Constraint {
	list := b.slots(b.length(2, 5))
	a := &csp.Automaton{States: b.length(1, 4)}
	a.Start = b.IntN(a.States)
	deterministic := b.chance(60)
	// step follows or adds a transition.
	step := func(from int, value int64) int {
		to := b.IntN(a.States)
		for _, t := range a.Transitions {
			if t.From == from && t.Value == value && (deterministic || t.To == to) {
				return t.To
			}
		}
		a.Transitions = append(a.Transitions, csp.Transition{From: from, To: to, Value: value})
		return to
	}
	for word := range b.between(1, 2*b.width) {
		state := a.Start
		for _, value := range b.word(list, word == 0) {
			state = step(state, value)
		}
		if word == 0 || b.chance(15) && !slices.Contains(a.Final, state) {
			a.Final = append(a.Final, state)
		}
	}
	return &csp.Regular{List: list, Automaton: a}
}

// word returns values for a list: the hidden ones, if asked and if faithful.
func (b *builder) word(list []csp.Expr, hidden bool) []int64 {
	if hidden && b.faithful {
		return each(list, b.at)
	}
	return each(list, b.likely)
}

// mdd threads words through a few nodes a layer, so that each node lies on a
// path from the root to the terminal.
func (b *builder) mdd() csp.Constraint {
	const root, terminal = 0, 1
	list := b.slots(b.length(2, 4))
	a := &csp.Automaton{States: 2, Start: root, Final: []int{terminal}}
	nodes := map[[2]int]int{}
	breadth, deterministic := b.length(1, 3), !b.corner(30)
	node := func(layer int) int {
		if layer == len(list) {
			return terminal
		}
		key := [2]int{layer, b.IntN(breadth)}
		if nodes[key] == 0 {
			nodes[key] = a.States
			a.States++
		}
		return nodes[key]
	}
	for word := range b.between(1, 3*b.width) {
		state := root
		for i, value := range b.word(list, word == 0) {
			known := slices.IndexFunc(a.Transitions, func(t csp.Transition) bool { return t.From == state && t.Value == value })
			if known < 0 || !deterministic {
				known = len(a.Transitions)
				a.Transitions = append(a.Transitions, csp.Transition{From: state, To: node(i + 1), Value: value})
			}
			state = a.Transitions[known].To
		}
	}
	return &csp.Regular{List: list, Automaton: a, MDD: true}
}
