package lcg

import "math/bits"

// Outcome is how a Search ended.
type Outcome uint8

// The outcomes.
const (
	// Paused means that the budget is used up.
	Paused Outcome = iota
	// Solved means that every variable is fixed.
	Solved
	// Blocked means that assumption number Level() contradicts those before it.
	Blocked
	// Refuted means that there is no solution at all.
	Refuted
)

// Brancher chooses decisions.
type Brancher interface {
	// Branch returns an open atom, or false to leave the choice to the solver.
	Branch() (Atom, bool)
}

// Plan describes one Search.
type Plan struct {
	// Assume lists the first decisions, one level each.
	Assume []Atom
	// Brancher may be nil.
	Brancher Brancher
	// Conflicts is the budget. So is Work, if positive, which ends the search
	// at the first conflict beyond it.
	Conflicts, Work int64
	// Hurry puts off all but the cheap propagators until Cursor reaches it, or
	// until the first conflict.
	Hurry int
	// Until, if not nil, pauses the search once it returns true.
	Until func() bool
	// Guided follows the target rather than the last values.
	Guided bool
	// Calm restarts on Luby's schedule rather than whenever glue rises.
	Calm bool
	// Hopeful makes the longest assignment without a conflict the target.
	Hopeful bool
	// Shallow pauses as soon as the assumptions hold.
	Shallow bool
	// Steady does not restart at all.
	Steady bool
}

type restarts struct {
	fastGlue, slowGlue float64
	restartedAt        int64
	longest            int
	lubyIndex          uint
}

func (s *Solver) noteGlue(glue int) {
	s.fastGlue += (float64(glue) - s.fastGlue) / float64(min(s.Conflicts, 32))
	s.slowGlue += (float64(glue) - s.slowGlue) / float64(min(s.Conflicts, 4096))
}

// luby returns term i, from 1, of 1 1 2 1 1 2 4 ...
func luby(i uint) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(i)-1) - 1
	}
	return int64(i+1) / 2
}

func (s *Solver) restartDue(calm bool) bool {
	since := s.Conflicts - s.restartedAt
	if !calm {
		return since >= 20 && s.fastGlue > 1.1*s.slowGlue
	}
	if since < 100*luby(s.lubyIndex+1) {
		return false
	}
	s.lubyIndex++
	return true
}

// Restart returns to the root and propagates. It returns false once refuted.
func (s *Solver) Restart() bool {
	s.Backtrack(0)
	s.Cursor, s.longest, s.restartedAt = 0, 0, s.Conflicts
	if s.Propagate() && s.Conflicts >= s.reduceAt {
		s.reduce()
	}
	return !s.refuted
}

// Search goes on from the current decisions, which must agree with the plan's
// assumptions.
func (s *Solver) Search(p Plan) Outcome {
	conflicts, work := s.Conflicts+p.Conflicts, s.Work()+p.Work
	for start := s.Conflicts; ; {
		dearest := Costly
		if s.Cursor < p.Hurry && s.Conflicts == start && len(s.levels) > len(p.Assume) {
			dearest = Cheap
		}
		if !s.PropagateUpTo(dearest) {
			if p.Hopeful {
				s.aimAtLongest()
			}
			if s.learn(); s.refuted {
				return Refuted
			}
			if p.Work > 0 && s.Work() > work {
				conflicts = 0
			}
			continue
		}
		switch {
		case s.Conflicts >= conflicts && s.Conflicts > start:
			return Paused
		case !p.Steady && s.Conflicts >= s.reduceAt:
			s.Restart()
		case len(s.levels) < len(p.Assume):
			a := p.Assume[len(s.levels)]
			if s.Holds(a.Not()) {
				return Blocked
			}
			s.Charge(30)
			s.Decide(a)
		case p.Shallow || p.Until != nil && p.Until():
			return Paused
		case !p.Steady && s.restartDue(p.Calm):
			s.restartedAt = s.Conflicts
			s.Backtrack(len(p.Assume))
		default:
			a, found := s.choose(&p)
			switch {
			case found:
				s.Decisions++
				s.Decide(a)
			case s.due():
				p.Hurry = 0
			default:
				return Solved
			}
		}
	}
}

func (s *Solver) choose(p *Plan) (Atom, bool) {
	s.Charge(100)
	if p.Brancher != nil {
		if a, found := p.Brancher.Branch(); found {
			return a, true
		}
	}
	if l, found := s.kernel.Next(p.Guided); found {
		return Lit(l).Atom(), true
	}
	for ; s.completed < len(s.integers); s.completed++ {
		s.work += 2
		if x := View(2 * s.completed); !s.Fixed(x) {
			return s.Narrow(x), true
		}
	}
	return Atom{}, false
}

// Narrow returns a decision that moves x, which is not fixed, towards its
// preferred value.
func (s *Solver) Narrow(x View) Atom {
	n := &s.integers[x>>1]
	x &^= 1
	switch {
	case n.eager != NoView:
		x = n.eager
	case n.goal >= s.Max(x):
		x = x.Neg()
	case n.goal > s.Min(x):
		return x.AtLeast(n.goal)
	}
	// Refuting the values of a wide domain one by one would take for ever.
	const wide = 64
	if width := s.Max(x) - s.Min(x); width > wide && s.Weight(x) > 1 {
		return x.AtMost(s.Min(x) + width/2)
	}
	return x.AtMost(s.Min(x))
}

func (s *Solver) aimAtLongest() {
	if len(s.levels) == 0 {
		return
	}
	sound := s.kernel.Trail()[s.settled:s.levels[len(s.levels)-1].assigned]
	if len(sound) <= s.longest {
		return
	}
	s.longest = len(sound)
	for _, l := range sound {
		s.kernel.SetTarget(l)
	}
	s.Charge(2 * s.longest)
}
