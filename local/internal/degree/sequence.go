package degree

import (
	"cmp"
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// Rejections returns the function that runs an automaton on a word. Where no
// transition fits it counts one, and goes on as if any value had been read. A
// run that ends in no final state counts one more.
func Rejections(a *csp.Automaton) network.Func {
	leaving := make([][]csp.Transition, a.States)
	for _, t := range a.Transitions {
		leaving[t.From] = append(leaving[t.From], t)
	}
	for _, list := range leaving {
		slices.SortStableFunc(list, func(s, t csp.Transition) int { return cmp.Compare(s.Value, t.Value) })
	}
	final, reached := make([]bool, a.States), make([]bool, a.States)
	for _, state := range a.Final {
		final[state] = true
	}
	var current, next []int
	follow := func(transitions []csp.Transition) {
		for _, t := range transitions {
			if !reached[t.To] {
				reached[t.To] = true
				next = append(next, t.To)
			}
		}
	}
	return func(word []int64) (faults, work int64) {
		current = append(current[:0], a.Start)
		for _, value := range word {
			next = next[:0]
			for _, state := range current {
				follow(reading(leaving[state], value))
			}
			work += 22 * int64(len(current))
			if len(next) == 0 {
				faults++
				for _, state := range current {
					follow(leaving[state])
					work += 3 * int64(len(leaving[state]))
				}
			}
			for _, state := range next {
				reached[state] = false
			}
			current, next = next, current
		}
		if !slices.ContainsFunc(current, func(state int) bool { return final[state] }) {
			faults++
		}
		return faults, work
	}
}

// reading returns the transitions on a value, from a list that is sorted by value.
func reading(list []csp.Transition, value int64) []csp.Transition {
	from := sort.Search(len(list), func(i int) bool { return list[i].Value >= value })
	to := from
	for to < len(list) && list[to].Value == value {
		to++
	}
	return list[from:to]
}

// LexOrder returns the function that is 1 unless the first half of its arguments
// comes before the second, or equals it and need not be strictly before.
func LexOrder(strict bool) network.Func {
	return func(args []int64) (degree, work int64) {
		order := slices.Compare(args[:len(args)/2], args[len(args)/2:])
		if order > 0 || order == 0 && strict {
			return 1, 10
		}
		return 0, 10
	}
}

// Precedence returns the function that counts the values which first occur too
// early or, if they must be covered, not at all.
func Precedence(values []int64, covered bool) network.Func {
	return func(list []int64) (faults, work int64) {
		previous := -1
		for k, value := range values {
			first := slices.Index(list, value)
			if first < 0 && covered || first >= 0 && k > 0 && (previous < 0 || previous >= first) {
				faults++
			}
			previous = first
		}
		return faults, int64(len(values) * (5 + len(list)/2))
	}
}

// Detours returns the function that counts the nodes, loops aside, that are not
// on the cycle reached from the first such node. Successors count from 0.
func Detours(nodes int) network.Func {
	visited := make([]int64, nodes)
	return func(next []int64) (detours, work int64) {
		work = 5 * int64(nodes)
		var members, at int64
		for i, successor := range slices.Backward(next) {
			if successor != int64(i) {
				members, at = members+1, int64(i)
			}
		}
		if members == 0 {
			return 1, work
		}
		clear(visited)
		step := int64(1)
		for ; visited[at] == 0; step++ {
			visited[at] = step
			at = next[at]
		}
		if next[at] == at {
			return members, work
		}
		return members - (step - visited[at]), work
	}
}

// Excepted is the fingerprint of an excepted list, and of no other.
const Excepted = 0

// Fingerprint returns a hash function for lists. Should two lists collide, a solution is
// missed; none is made up.
func Fingerprint(except [][]int64) network.Func {
	return func(list []int64) (fingerprint, work int64) {
		work = int64(2*len(list) + 5*len(except))
		if slices.ContainsFunc(except, func(tuple []int64) bool { return slices.Equal(tuple, list) }) {
			return Excepted, work
		}
		var hash uint64
		for _, value := range list {
			hash = (hash ^ hash>>29 + uint64(value) + 1) * 0x9e3779b97f4a7c15
		}
		return 1 + int64(hash>>4), work
	}
}
