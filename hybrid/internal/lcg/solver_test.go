package lcg

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

func unlimited() *Solver { return New(new(work.Meter), params.Values{}) }

// Tasks on one machine cannot end before the sum of their lengths, and proving
// so takes many clauses on bounds.
func TestReductionKeepsTheOptimum(t *testing.T) {
	for seed := range uint64(10) {
		s, random := unlimited(), rand.New(rand.NewPCG(seed, 0))
		end := s.NewInt(csp.Range(0, 1e9))
		var starts []View
		var lengths []int64
		var total int64
		for range 6 {
			x, length := s.NewInt(csp.Range(0, 1e9)), 1+random.Int64N(1000)
			s.AddLinear(True, []Term{x.Times(1), end.Times(-1)}, -length)
			for j, y := range starts {
				first := s.NewLit()
				s.AddLinear(first, []Term{x.Times(1), y.Times(-1)}, -length)
				s.AddLinear(first.Not(), []Term{y.Times(1), x.Times(-1)}, -lengths[j])
			}
			starts, lengths, total = append(starts, x), append(lengths, length), total+length
		}
		var best int64
		recycled := false
		for s.Restart() {
			recycled = recycled || slices.ContainsFunc(s.booleans, func(b boolean) bool { return b.temporary && b.owner == NoView })
			if s.Search(Plan{Conflicts: 40, Restarts: NoRestarts}) == Solved {
				best = s.Min(end)
				s.Restart()
				s.Require(end.AtMost(best - 1))
			}
			s.reduceAt = 0
		}
		if best != total || !recycled {
			t.Errorf("seed %d: got %d, want %d; literals recycled: %v", seed, best, total, recycled)
		}
	}
}

// climber raises x in steps of 1 up to top, while on holds.
type climber struct {
	on      Lit
	x       View
	top     int64
	longest int
}

func (*climber) Name() string { return "climber" }

func (c *climber) Propagate(s *Store) bool {
	c.longest = max(c.longest, len(s.events))
	v := s.Min(c.x)
	return !s.IsTrue(c.on) || v >= c.top || s.SetMin(c.x, v+1, s.Given(c.on.Atom(), c.x.AtLeast(v)))
}

func TestCondensedEventsKeepTheirCauses(t *testing.T) {
	const maxEvents, top = 100, 1000
	s := New(new(work.Meter), params.Values{}.With(params.MaxLevelEvents.Tunable, maxEvents))
	c := &climber{on: s.NewLit(), x: s.NewInt(csp.Range(0, 2*top)), top: top}
	id := s.Add(c, Cheap)
	s.OnTrue(id, c.on)
	s.OnMin(id, c.x)
	assumed := []Atom{c.on.Atom(), c.x.AtMost(top - 1)}
	if got := s.Search(Plan{Assume: assumed, Conflicts: 10}); got != Blocked || s.Min(c.x) != top {
		t.Fatalf("got outcome %d at bound %d", got, s.Min(c.x))
	}
	if core := s.Core(assumed[1]); !slices.Equal(core, []int{0}) || c.longest >= top {
		t.Errorf("got core %v and a trail of %d", core, c.longest)
	}
	if s.Restart(); s.Min(c.x) != 0 {
		t.Errorf("the bound %d outlived its decision", s.Min(c.x))
	}
}

type liar struct {
	l Lit
	x View
}

func (liar) Name() string { return "liar" }

func (p liar) Propagate(s *Store) bool { return !s.IsTrue(p.l) || s.SetMin(p.x, 5, s.Given()) }

func TestAuditCatchesAMissingPremise(t *testing.T) {
	build := func() (*Solver, Lit) {
		s := unlimited()
		p := liar{s.NewLit(), s.NewInt(csp.Range(0, 9))}
		s.OnTrue(s.Add(p, Cheap), p.l)
		return s, p.l
	}
	s, l := build()
	twin, _ := build()
	s.AuditWith(twin)
	s.Search(Plan{Assume: []Atom{l.Atom()}, AssumptionsOnly: true})
	defer func() {
		if recover() == nil {
			t.Error("the audit accepted the explanation")
		}
	}()
	s.Restart()
}

func TestAuditAcceptsACycleThroughConstraintsThatTheTwinLacks(t *testing.T) {
	for _, lateVariable := range []bool{false, true} {
		build := func() (s *Solver, on Lit, x, y View) {
			s = unlimited()
			return s, s.NewLit(), s.NewInt(csp.Range(0, 1e9)), s.NewInt(csp.Range(0, 1e9))
		}
		s, on, x, y := build()
		twin, _, _, _ := build()
		s.AuditWith(twin)
		rising := []Term{x.Times(1), y.Times(-1)}
		if lateVariable {
			rising = append(rising, s.NewInt(csp.Range(0, 9)).Times(1))
			on = s.NewLit()
		}
		s.AddLinear(on, rising, -1)
		s.AddLinear(on, []Term{y.Times(1), x.Times(-1)}, -1)
		if outcome := s.Search(Plan{Assume: []Atom{on.Atom()}, AssumptionsOnly: true, Conflicts: 10}); outcome != Blocked {
			t.Errorf("a cycle of pushes ended in %v", outcome)
		}
	}
}
