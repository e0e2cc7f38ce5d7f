package lcg

import (
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/system/grow"
)

// triggers says what each change sets off besides clauses.
type triggers struct {
	hooks  []hook // by literal
	linked []links

	// By view: who hears that its lower bound rose.
	listeners [][]listener
	outgoing  [][]edge

	// By integer: who hears that it lost a value between its bounds, or is fixed.
	holeListeners, fixListeners [][]ID

	atMostOnes  [][]Lit
	differences []difference
}

// hook is all that most literals need, so that they are quick to pass over.
type hook struct {
	links      int32 // position in linked, or 0
	equalityOf View  // or NoView
}

var noHook = hook{equalityOf: NoView}

// links is what a true literal sets off.
type links struct {
	listeners []listener
	// constraints holds positions in atMostOnes and, complemented, in differences.
	constraints []int32
}

// listener is a propagator, and by how much a unit of change lowers its slack.
type listener struct {
	id     ID
	weight int64
}

func newTriggers() triggers { return triggers{linked: make([]links, 1)} }

const bytesPerListener = 24

// OnMin wakes the propagator when the lower bound of any of the views rises.
func (s *Solver) OnMin(id ID, views ...View) {
	for _, x := range views {
		if !s.Fixed(x) {
			s.listeners[x] = append(s.listeners[x], listener{id: id})
		}
	}
	s.Allocate(bytesPerListener * len(views))
}

// OnBounds wakes the propagator when either bound of any of the views moves.
func (s *Solver) OnBounds(id ID, views ...View) {
	for _, x := range views {
		s.OnMin(id, x, x.Neg())
	}
}

// OnDomain wakes the propagator when any of the views loses a value.
func (s *Solver) OnDomain(id ID, views ...View) {
	s.OnBounds(id, views...)
	for _, x := range views {
		s.holeListeners[x>>1] = append(s.holeListeners[x>>1], id)
	}
}

// OnFixed wakes the propagator when any of the views is down to one value.
func (s *Solver) OnFixed(id ID, views ...View) {
	for _, x := range views {
		s.fixListeners[x>>1] = append(s.fixListeners[x>>1], id)
	}
}

// OnTrue wakes the propagator when l becomes true.
func (s *Solver) OnTrue(id ID, l Lit) { s.listen(l, listener{id: id}) }

func (s *Solver) listen(l Lit, who listener) {
	if s.values[l] == 0 {
		k := s.linksOf(l)
		k.listeners = append(k.listeners, who)
	}
}

func (s *Solver) linksOf(l Lit) *links {
	const bytesPerLinks = 64
	if s.hooks[l].links == 0 {
		s.hooks[l].links = int32(len(s.linked))
		s.linked = append(grow.Room(s.linked, 1), links{})
		s.Allocate(bytesPerLinks)
	}
	s.Allocate(bytesPerListener)
	return &s.linked[s.hooks[l].links]
}

// AddAtMostOne lets at most one of the literals hold. One that occurs twice is
// false. The solver keeps the slice.
func (s *Solver) AddAtMostOne(lits []Lit) {
	if len(lits) <= params.PairwiseAtMostOne.In(s.Params) {
		s.Clauses().NoPair(lits)
		return
	}
	id := int32(len(s.atMostOnes))
	s.atMostOnes = append(s.atMostOnes, lits)
	if r := s.recording; r != nil {
		r.ofAtMostOne = append(r.ofAtMostOne, r.posting)
	}
	for i, l := range lits {
		if s.IsTrue(l) {
			s.Clauses().NoneBut(lits, i)
			return
		}
		k := s.linksOf(l)
		if n := len(k.constraints); n > 0 && k.constraints[n-1] == id {
			s.AddClause(l.Not())
		}
		k.constraints = append(k.constraints, id)
	}
}

// excludeOthers follows up on l, which is one of an at-most-one.
func (s *Solver) excludeOthers(l Lit, lits []Lit) bool {
	s.count(3 * len(lits))
	for _, other := range lits {
		if s.values[other] >= 0 && other != l && !s.Assign(other.Not(), l.Implied()) {
			return false
		}
	}
	return true
}

// Clauses returns a writer of encodings into the solver, for use at the root.
func (s *Solver) Clauses() *clausal.Writer[Lit] {
	if s.writer == nil {
		s.writer = clausal.NewWriter[Lit](sink{s}, True)
	}
	return s.writer
}

type sink struct{ *Solver }

func (sink) Not(l Lit) Lit        { return l.Not() }
func (s sink) Write(clause []Lit) { s.AddClause(clause...) }
