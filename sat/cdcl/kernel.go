package cdcl

import "slices"

// Blank is a literal that is always true. On the trail above the root, it holds
// the place of a fact that has no literal, such as a bound.
const Blank Literal = 0

// Kernel is a solver that its caller drives step by step, and whose trail also
// holds what a [Theory] derives. It eliminates no variable and writes no proof.
type Kernel struct {
	solver Solver
	levels []kernelLevel
	// spare holds the variables that are free for reuse.
	spare, standIns []Literal
	backdated       int
	credited        []uint32
	creditsReasons  bool
}

type kernelLevel struct {
	// blanks is their number when the level was opened.
	blanks    int
	backdated []Literal
}

// NewKernel returns a kernel whose only variable is that of [Blank].
func NewKernel(theory Theory) *Kernel {
	k := &Kernel{}
	s := &k.solver
	s.start(Config{})
	s.theory = theory
	s.order.stable = true
	s.trail.assign(k.NewLiteral(), noReason)
	return k
}

// NewLiteral returns the positive literal of an unassigned variable that is in no
// clause. Its first value will be false.
func (k *Kernel) NewLiteral() Literal {
	s, l := &k.solver, k.takeSpare()
	s.flags[l.variable()] &^= eliminated
	s.order.heap.scores[l.variable()] = 0
	s.phases.set(l.not())
	s.order.heap.push(uint32(l.variable()))
	return l
}

// takeSpare returns a literal that no decision will touch.
func (k *Kernel) takeSpare() Literal {
	s := &k.solver
	if last := len(k.spare) - 1; last >= 0 {
		l := k.spare[last]
		k.spare = k.spare[:last]
		return l
	}
	// The focused mode leaves a new variable out of the heap.
	s.order.stable = false
	l := s.newVar()
	s.order.stable, s.flags[l.variable()] = true, eliminated
	return l
}

// Add adds a clause at the root, and may change it. It returns false once the
// clauses are refuted.
func (k *Kernel) Add(clause []Literal) bool {
	k.solver.addOriginal(clause)
	return !k.solver.refuted
}

// Values holds 1 for each true literal, -1 for each false one and otherwise 0. The
// slice is the kernel's, and stays up to date until a literal is made or cited.
func (k *Kernel) Values() []int8 { return k.solver.trail.values }

// Trail returns the true literals in their order. The slice is the kernel's.
func (k *Kernel) Trail() []Literal { return k.solver.trail.lits }

// Position returns where on the trail an assigned literal got its value.
func (k *Kernel) Position(l Literal) int { return int(k.solver.trail.vars[l.variable()].position) }

// Level returns the level on which an assigned literal got its value. The root is 0.
func (k *Kernel) Level(l Literal) int { return int(k.solver.trail.vars[l.variable()].level) }

// Reason returns the clause that implied a true literal, perhaps without that, or nil. It
// lasts until the next call, and for a literal of the root until [Kernel.Reduce].
func (k *Kernel) Reason(l Literal) []Literal {
	if why := k.solver.trail.vars[l.variable()].reason; why == noReason || why == lazyReason {
		return nil
	}
	return k.solver.antecedents(l.variable())
}

// Open starts a level, once the clauses are propagated. Its decision, if it has one,
// is the next literal assigned.
func (k *Kernel) Open() {
	s := &k.solver
	s.trail.openLevel()
	k.levels = append(k.levels, kernelLevel{blanks: s.trail.blanks})
}

// Assign makes an unassigned literal true. The theory will be asked why, if ever
// that matters.
func (k *Kernel) Assign(l Literal) { k.solver.trail.assign(l, lazyReason) }

// AssignBecause makes an unassigned literal true, as one true premise implies it.
func (k *Kernel) AssignBecause(l, premise Literal) {
	k.solver.trail.assign(l, binaryReason|reason(premise.not()))
}

// AssignBlank puts [Blank] on the trail, above the root.
func (k *Kernel) AssignBlank() { k.solver.trail.assignBlank() }

// Propagate appends to the trail what the clauses imply. It returns a false
// clause, which belongs to the kernel, or nil.
func (k *Kernel) Propagate() (conflict []Literal) {
	s := &k.solver
	if len(s.watches.unwatched) > 0 {
		s.watchAdded()
	}
	s.conflict.clause = 0
	if s.propagate() {
		return nil
	}
	return s.conflict.lits
}

// Backtrack undoes the levels above the given one.
func (k *Kernel) Backtrack(level int) {
	s := &k.solver
	if level >= len(k.levels) {
		return
	}
	s.theory.Undo(level)
	for _, undone := range k.levels[level:] {
		s.unassign(undone.backdated)
		k.backdated -= len(undone.backdated)
	}
	s.backtrack(level)
	s.trail.blanks, k.levels = k.levels[level].blanks, k.levels[:level]
	s.trail.values[Blank], s.trail.values[Blank.not()] = 1, -1
}

// Reduce drops the less useful learnt clauses and the satisfied ones, at the
// propagated root. Each unassigned variable that is then in no clause is offered to
// release, and is reused if that returns true.
func (k *Kernel) Reduce(release func(Literal) bool) {
	s := &k.solver
	for r := range s.arena.all {
		if slices.ContainsFunc(s.arena.lits(r), func(l Literal) bool { return s.trail.values[l] > 0 }) {
			s.arena[r] |= garbage
		}
	}
	s.reduce()
	used := make([]bool, len(s.trail.vars))
	for r := range s.arena.all {
		for _, l := range s.arena.lits(r) {
			used[l.variable()] = true
		}
	}
	s.clock.ticks += int64(len(s.arena)>>2 + len(s.trail.vars)>>1)
	for v := range uint32(len(s.trail.vars)) {
		if l := positive(v); !used[v] && s.decidable(v) && len(s.watches.partners(l))+len(s.watches.partners(l.not())) == 0 && release(l) {
			s.flags[v] |= eliminated
			k.spare = append(k.spare, l)
		}
	}
}

// Work returns the work done since the last call, in units of roughly a nanosecond.
func (k *Kernel) Work() int64 { return k.solver.clock.takeWork(k.solver.size()) }

// Bytes returns about how much memory the kernel holds. Beyond 4 GiB it may panic.
func (k *Kernel) Bytes() int64 { return int64(k.solver.bytes()) }
