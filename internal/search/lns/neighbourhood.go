package lns

import (
	"math/rand/v2"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Neighbourhood is a solution with some of its variables set free.
type Neighbourhood struct {
	// Name and KeepOrder are those of its [Kind].
	Name      string
	KeepOrder bool
	// Solution holds a value for each variable, and Candidates is the [Config]'s.
	Solution   []int64
	Candidates []flat.Var
	// Size is the number of candidates to free.
	Size int
	// Free marks the released variables, candidates or not.
	Free []bool
	// Released lists the candidates among them.
	Released []flat.Var

	kind      int
	candidate []bool
	// reached lists all released variables.
	reached []flat.Var
	kept    []flat.Var
	random  *rand.Rand
	meter   *work.Meter
}

func newNeighbourhood(c Config) Neighbourhood {
	vars := len(c.Model.Domains)
	n := Neighbourhood{
		Candidates: c.Candidates, Free: make([]bool, vars), candidate: make([]bool, vars),
		random: c.Random, meter: c.Meter,
	}
	for _, v := range c.Candidates {
		n.candidate[v] = true
	}
	return n
}

func (n *Neighbourhood) reset() {
	for _, v := range n.reached {
		n.Free[v] = false
	}
	n.reached, n.Released = n.reached[:0], n.Released[:0]
}

// Release frees a variable. Only candidates count towards the size.
func (n *Neighbourhood) Release(v flat.Var) {
	n.meter.Add(10)
	if n.Free[v] {
		return
	}
	n.Free[v], n.reached = true, append(n.reached, v)
	if n.candidate[v] {
		n.Released = append(n.Released, v)
	}
}

// Full reports whether enough candidates are free.
func (n *Neighbourhood) Full() bool { return len(n.Released) >= n.Size }

// Kept returns the candidates that are not free, in a random order. The slice is reused.
func (n *Neighbourhood) Kept() []flat.Var {
	n.kept = n.kept[:0]
	for _, v := range n.Candidates {
		if !n.Free[v] {
			n.kept = append(n.kept, v)
		}
	}
	shuffle(n, n.kept)
	return n.kept
}

// releaseRuns frees count variables of a list, in runs of neighbours.
func (n *Neighbourhood) releaseRuns(list []flat.Var, count, runs int) {
	for range runs {
		first := n.random.IntN(len(list))
		for i := range (count + runs - 1) / runs {
			n.Release(list[(first+i)%len(list)])
		}
	}
}

// releaseUntilFull frees the variables of a list in their order.
func (n *Neighbourhood) releaseUntilFull(list []flat.Var) {
	for i := 0; i < len(list) && !n.Full(); i++ {
		n.Release(list[i])
	}
}

// portion scales the size from all candidates to a group of that many.
func (n *Neighbourhood) portion(group int) int {
	return min(max(n.Size*group/len(n.Candidates), 2), group)
}

func pick[T any](n *Neighbourhood, list []T) T { return list[n.random.IntN(len(list))] }

func shuffle[T any](n *Neighbourhood, list []T) {
	n.random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	n.meter.Add(15 * int64(len(list)))
}
