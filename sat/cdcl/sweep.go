package cdcl

import "slices"

const (
	// The first lap over the variables uses environments of this many clauses, and
	// each further lap doubles them.
	firstEnvironment = 512
	// A variable with more than this part of an environment's clauses would crowd out the rest.
	crowdingPart = 4
	// This part of an environment's variables lies deep enough in it to be examined.
	centralPart = 8
	// A longer clause brings many variables, and says little about them.
	maxSweptSize = 32

	// Sweeping starts from half the work of elimination, and earns more by its finds.
	sweepPercent    = 10
	leastSweepTicks = 1_500_000
	// A find earns ticksPerFind, until the allowance has grown mostEarned times.
	ticksPerFind, mostEarned = 50_000, 4
	// Each sweep in a row that finds nothing halves the allowance, up to this often.
	mostHalvings = 3
)

// sweepSchedule is what one sweep leaves to the next.
type sweepSchedule struct {
	// next is a variable, and clauses the size of its environment.
	next     uint32
	clauses  int
	halvings int
	// ranAt is in ticks of search.
	ranAt int64
}

// sweeper finds the literals that are fixed or equivalent by the clauses near them
// alone (Biere, Fazekas, Fleury and Froleyks, 2024). Unlike congruence it needs no
// gates, so it also merges circuits that compute one function in different ways.
type sweeper struct {
	*eliminator
	near *environment
	// inner holds, by variable, the environment's positive literal for it, or noLiteral.
	inner []Literal
	// outer is the reverse, by the environment's variables.
	outer    []Literal
	gathered []ref
}

// sweep goes on round the variables from where it last stopped, to the end of a lap at most.
func (e *eliminator) sweep() {
	plan := &e.progress.sweeps
	allowed := (e.clock.allowance(&plan.ranAt, sweepPercent, leastSweepTicks) - e.clock.ticks) >> plan.halvings
	start, before := e.clock.ticks, e.stats.swept
	e.limit = start + allowed
	w := &sweeper{eliminator: e, near: newEnvironment(e.Solver), inner: slices.Repeat([]Literal{noLiteral}, len(e.trail.vars))}
	for ; int(plan.next) < len(e.trail.vars) && e.working(); plan.next++ {
		if e.decidable(plan.next) && e.flags[plan.next]&swept == 0 {
			w.examine(positive(plan.next))
			e.limit = start + min(allowed+ticksPerFind*(e.stats.swept-before), mostEarned*allowed)
		}
	}
	plan.halvings = min(plan.halvings+1, mostHalvings)
	if e.stats.swept > before {
		plan.halvings = 0
	}
	if int(plan.next) == len(e.trail.vars) {
		plan.next = 0
		plan.clauses = min(2*plan.clauses, e.tuned.maxEnvironment)
		for v := range e.flags {
			e.flags[v] &^= swept
		}
	}
}

// examine looks for the equivalents of a variable and of those next to it.
func (w *sweeper) examine(centre Literal) {
	w.gather(centre)
	if w.near.findFirstModel() {
		for v, l := range w.outer[:1+len(w.outer)/centralPart] {
			if w.flags[l.variable()]&swept == 0 && !w.near.exhausted() {
				w.flags[l.variable()] |= swept
				w.near.findEquivalent(v)
			}
		}
	}
	w.clock.ticks += w.near.clock.ticks
	w.adopt()
	for _, l := range w.outer {
		w.inner[l.variable()] = noLiteral
	}
}

// gather copies the clauses around a variable to the environment, nearest first.
func (w *sweeper) gather(centre Literal) {
	w.near.reset()
	w.outer, w.gathered = w.outer[:0], w.gathered[:0]
	w.inward(centre)
	for i := 0; i < len(w.outer) && len(w.gathered) < w.progress.sweeps.clauses; i++ {
		l := w.outer[i]
		if len(w.occurrences[l])+len(w.occurrences[l.not()]) > w.progress.sweeps.clauses/crowdingPart {
			continue
		}
		for _, side := range [2]Literal{l, l.not()} {
			for _, r := range w.live(side) {
				w.include(r)
			}
		}
	}
	for _, r := range w.gathered {
		w.arena[r] &^= protected
	}
	w.near.watchAdded()
}

// include copies a clause once, and marks it protected meanwhile.
func (w *sweeper) include(r ref) {
	if w.arena.is(r, protected) || len(w.arena.lits(r)) > maxSweptSize {
		return
	}
	w.arena[r] |= protected
	w.gathered = append(w.gathered, r)
	w.buffer = w.buffer[:0]
	for _, l := range w.arena.lits(r) {
		w.buffer = append(w.buffer, w.inward(l))
	}
	w.clock.ticks += int64(len(w.buffer))
	w.near.addOriginal(w.buffer)
}

func (w *sweeper) inward(l Literal) Literal {
	if w.inner[l.variable()] == noLiteral {
		w.inner[l.variable()] = w.near.newVar()
		w.outer = append(w.outer, l&^1)
		w.clock.ticks += 2
	}
	return w.inner[l.variable()] | l&1
}

func (w *sweeper) outward(l Literal) Literal { return w.outer[l.variable()] | l&1 }

// adopt takes over what the environment has shown. The proof needs its lemmas
// for just that long.
func (w *sweeper) adopt() {
	units := w.near.units()
	if len(units) == 0 && len(w.near.equivalents) == 0 && !w.near.refuted {
		return
	}
	w.eachLemma(w.proof.add)
	if w.near.refuted {
		w.refute()
		return
	}
	for _, l := range units {
		w.stats.swept++
		w.derive([]Literal{w.outward(l)}, irredundant)
	}
	for _, pair := range w.near.equivalents {
		w.equate(w.outward(pair[0]), w.outward(pair[1]))
	}
	w.eachLemma(w.proof.delete)
	w.applyUnits()
}

func (w *sweeper) eachLemma(write func([]Literal)) {
	w.buffer = w.buffer[:0]
	for _, l := range w.near.lemmas {
		if l != noLiteral {
			w.buffer = append(w.buffer, w.outward(l))
			continue
		}
		write(w.buffer)
		w.buffer = w.buffer[:0]
	}
}

// equate puts one of two equivalent literals in the other's clauses, so that later
// environments reach further. Two binary clauses keep the other's value right.
func (w *sweeper) equate(a, b Literal) {
	count := func(l Literal) int { return len(w.live(l)) + len(w.live(l.not())) }
	if count(a) > count(b) {
		a, b = b, a
	}
	old := slices.Concat(w.occurrences[a], w.occurrences[a.not()])
	// An equivalence found before has left just its two clauses.
	if len(old) <= 2 {
		return
	}
	w.stats.swept++
	w.register(w.derive([]Literal{a, b.not()}, irredundant))
	w.register(w.derive([]Literal{a.not(), b}, irredundant))
	for _, r := range old {
		w.buffer = append(w.buffer[:0], w.arena.lits(r)...)
		for i, l := range w.buffer {
			if l.variable() == a.variable() {
				w.buffer[i] = b ^ l ^ a
			}
		}
		w.register(w.replace(r, w.buffer))
	}
}
