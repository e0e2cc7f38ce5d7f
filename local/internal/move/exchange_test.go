package move_test

import (
	"context"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// latinSquare returns the model, and the table of addition as a solution.
func latinSquare(n int) (m *csp.Model, solution []int64) {
	m = new(csp.Model)
	cells := csp.Terms(m.NewArray("x", csp.Range(0, int64(n-1)), n, n)...)
	m.Add(&csp.AllDifferentMatrix{Rows: slices.Collect(slices.Chunk(cells, n))})
	for cell := range cells {
		solution = append(solution, int64((cell/n+cell%n)%n))
	}
	return m, solution
}

// roundRobin has an opponent and a venue for each team and round.
func roundRobin(teams int) (m *csp.Model, solution []int64) {
	m = new(csp.Model)
	rounds := teams - 1
	opponent := csp.Terms(m.NewArray("opponent", csp.Range(0, int64(rounds)), teams, rounds)...)
	home := csp.Terms(m.NewArray("home", csp.Range(0, 1), teams, rounds)...)
	solution = make([]int64, len(m.Vars))
	for round := range rounds {
		var opponents, homes []csp.Expr
		for team := range teams {
			opponents, homes = append(opponents, opponent[team*rounds+round]), append(homes, home[team*rounds+round])
		}
		for team := range teams {
			m.Add(&csp.Element{List: opponents, Index: opponents[team], Condition: csp.Condition{Op: csp.Eq, Operand: csp.Int(team)}})
			m.Add(&csp.Element{List: homes, Index: opponents[team], Condition: csp.Condition{Op: csp.Ne, Operand: homes[team]}})
			other := (2*round - team + rounds) % rounds
			switch team {
			case rounds:
				other = round
			case round:
				other = rounds
			}
			solution[team*rounds+round] = int64(other)
			if team < other {
				solution[len(opponent)+team*rounds+round] = 1
			}
		}
	}
	for row := range slices.Chunk(opponent, rounds) {
		m.Add(&csp.AllDifferent{List: row})
	}
	return m, solution
}

func TestExchangesLeadFromSolutionToSolution(t *testing.T) {
	const tries, longest = 200, 1000
	values := func(m *move.Mover, s move.Step) bool { return m.ExchangeValues(s, longest) }
	lines := func(m *move.Mover, s move.Step) bool { return m.ExchangeSlices(s, false, longest) }
	names := func(m *move.Mover, s move.Step) bool { return m.ExchangeSlices(s, true, longest) }
	for _, c := range []struct {
		name     string
		build    func(size int) (*csp.Model, []int64)
		exchange func(*move.Mover, move.Step) bool
		// least is the number of tries that must succeed. Not every dimension suits an exchange.
		least int
	}{
		{"symbols", latinSquare, values, tries * 9 / 10},
		{"rows and columns", latinSquare, lines, tries * 3 / 4},
		{"rounds", roundRobin, lines, tries / 3},
		{"teams", roundRobin, names, tries * 2 / 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			model, solution := c.build(10)
			m := moverAt(model, solution)
			kept := 0
			for range tries {
				input := int32(m.Random.IntN(len(m.Inputs)))
				moved := c.exchange(m, move.Step{Input: input, Value: m.OtherValue(input)})
				if err := m.Net.Audit(); err != nil {
					t.Fatal(err)
				}
				for v, x := range m.Vars {
					solution[v] = m.Net.Value(x)
				}
				if moved && csp.Check(model, solution) == nil {
					kept++
					m.Keep()
				} else {
					m.Drop()
				}
			}
			if kept < c.least {
				t.Errorf("%d of %d tries led to a solution, want %d", kept, tries, c.least)
			}
		})
	}
}

func moverAt(model *csp.Model, solution []int64) *move.Mover {
	p := compile.Compile(model, params.Values{}, new(work.Meter))
	s := state.New(p, worker.Start(context.Background(), &oracle.Recorder{Model: model}), 0)
	// No cost is better than this, so nothing is reported.
	s.Solved, s.Best = true, -1
	var point state.Point
	for _, in := range p.Inputs {
		point = append(point, in.In(solution))
	}
	s.Go(point)
	m := move.New(s)
	m.Sync()
	return m
}
