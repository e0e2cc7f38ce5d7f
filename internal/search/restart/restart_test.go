package restart

import (
	"slices"
	"testing"
)

func TestLuby(t *testing.T) {
	// The sequence so far comes twice, and then the next power of two.
	want := []int64{1}
	for power := int64(2); power <= 1024; power *= 2 {
		want = slices.Concat(want, want, []int64{power})
	}
	var l Luby
	for i, term := range want {
		if l.Term() != term {
			t.Fatalf("term %d is %d, want %d", i+1, l.Term(), term)
		}
		l.Advance()
	}
}

func TestGeometricStartsOverAtAGrowingLimit(t *testing.T) {
	g := Geometric{First: 1, Growth: 2, Limit: 4, LimitGrowth: 4}
	for i, want := range []int64{2, 4, 1, 2, 4, 8, 16, 1, 2} {
		if got := g.Next(); got != want {
			t.Fatalf("run %d has length %d, want %d", i+1, got, want)
		}
	}
}

func TestGlueRisesAndSettles(t *testing.T) {
	g := Glue{Fast: 4, Slow: 1000, Margin: 1.1}
	for _, phase := range []struct {
		glue, conflicts int
		rising          bool
	}{{5, 10, false}, {5, 500, false}, {9, 3, true}, {5, 20, false}} {
		for range phase.conflicts {
			g.Add(phase.glue)
		}
		if g.Rising() != phase.rising {
			t.Fatalf("after %+v, Rising is %v", phase, g.Rising())
		}
	}
}

// After 2 and 8, the plain means are both 5. With decay, the fast average is
// (8 + 2/2) / (1 + 1/2) = 6.
func TestGlueDecaysAtOnceOnlyIfAsked(t *testing.T) {
	for _, atOnce := range []bool{false, true} {
		g := Glue{Fast: 2, Slow: 1000, Margin: 1.1, DecayAtOnce: atOnce}
		g.Add(2)
		g.Add(8)
		if g.Rising() != atOnce {
			t.Errorf("with DecayAtOnce %v, Rising is %v", atOnce, g.Rising())
		}
	}
}
