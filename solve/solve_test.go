package solve_test

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/solve"
)

// TestCases holds every engine to the known answers of testdata/xcsp3.
func TestCases(t *testing.T) { holdToCases(t, "../testdata/xcsp3/") }

func TestBooleanCases(t *testing.T) { holdToCases(t, "../testdata/boolean/") }

func TestDialectCases(t *testing.T) { holdToCases(t, "../testdata/dialects/") }

func TestPlainCountKeepsOnlyAWholeMultiplier(t *testing.T) {
	for lines, want := range map[string]int64{
		"c MUST MULTIPLY BY 8 0":                     24,
		"c MUST MULTIPLY BY 1/8 0":                   3,
		"c p weight 1 0.5 0\nc MUST MULTIPLY BY 8 0": 3,
	} {
		p, err := solve.Read(t.Context(), "f", strings.NewReader("p cnf 2 1\n1 2 0\n"+lines))
		if err != nil {
			t.Fatal(err)
		}
		if n, err := solve.Count(t.Context(), p, solve.Options{}); err != nil || n.Int64() != want {
			t.Errorf("%q: got %v, %v; want %d", lines, n, err, want)
		}
	}
}

// No search counts 60 dense equations beside a clause: the test ends only by elimination.
func TestParitiesBesideAClauseAreEliminated(t *testing.T) {
	const equations, free = 60, 60
	random := rand.New(rand.NewPCG(1, 1))
	text := fmt.Sprintf("p cnf %d %d\n%d %d 0\n", equations+free+2, equations+1, equations+free+1, equations+free+2)
	for pivot := 1; pivot <= equations; pivot++ {
		// Each equation starts further right, so they are independent.
		text += fmt.Sprint("x", pivot)
		for v := pivot + 1; v <= equations+free; v++ {
			if random.IntN(2) == 0 {
				text += fmt.Sprint(" ", v)
			}
		}
		text += " 0\n"
	}
	p, err := solve.Read(t.Context(), "f", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	if n, err := solve.Count(t.Context(), p, solve.Options{}); err != nil || n.Int64() != 3<<free {
		t.Errorf("got %v, %v", n, err)
	}
}

func holdToCases(t *testing.T, dir string) {
	table, err := os.Open(dir + "expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	reader := csv.NewReader(table)
	reader.Comma, reader.LazyQuotes = '\t', true
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		file, kind, want := row[0], row[1], row[2]
		p, err := solve.Load(t.Context(), dir+file)
		if err != nil {
			t.Fatal(err)
		}
		switch kind {
		case "unsat":
			want = "0"
		case "sat":
			want = csp.Satisfiable.String()
		}
		for _, engine := range solve.Engines() {
			// Nobody lists that many solutions.
			if len(want) > 12 && kind == "count" && engine != "auto" && engine != "sat" {
				continue
			}
			if got, err := answer(t, p, kind, solve.Options{Engine: engine}); got != want || err != nil {
				t.Errorf("%s with %s: got %s, %v; want %s", file, engine, got, err, want)
			}
		}
	}
}

func answer(t *testing.T, p *solve.Problem, kind string, options solve.Options) (string, error) {
	if kind != "optimum" && kind != "sat" {
		n, err := solve.WeightedCount(t.Context(), p, options)
		if err != nil {
			return "", err
		}
		digits, _ := n.FloatPrec()
		return n.FloatString(digits), nil
	}
	result, err := solve.Solve(t.Context(), p, options)
	if result.Status != csp.Optimal {
		return result.Status.String(), err
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(result.Cost), "[]"), " ", ","), err
}

// deciders are the engines that take turns in deciding the cases of a test.
var deciders = []string{"tree", "native", "hybrid", "sat"}

// favouring returns tunables under which an engine is the likely winner. Whoever has the first
// turn settles a small model, so the engines that would go before it are left out. Local
// search stays where it cannot win, and hands its solutions on.
func favouring(engine string, m *csp.Model) map[string]string {
	if engine == "tree" {
		return nil
	}
	set := map[string]string{"portfolio.elimination": "off", "portfolio.shortest-slice": "1"}
	for _, earlier := range deciders[1:slices.Index(deciders, engine)] {
		set["portfolio."+earlier+"-share"] = "0"
	}
	if m.Objective == nil && engine != "native" {
		set["portfolio.local-share"] = "0"
	}
	return set
}

// decisions counts the results that each engine has decided.
type decisions map[string]int

func (d decisions) add(result solve.Result) {
	if result.Provers != nil {
		d[result.Provers[0]]++
	} else {
		d[result.Engine]++
	}
}

func (d decisions) wantOfEach(t *testing.T, least int) {
	t.Helper()
	for _, engine := range deciders {
		if d[engine] < least {
			t.Errorf("%s decided fewer than %d cases: %v", engine, least, d)
		}
	}
}

func TestPortfolioAgainstEnumeration(t *testing.T) {
	decided := decisions{}
	defer decided.wantOfEach(t, 30)
	for seed := range uint64(400) {
		m := generate.Model(seed, generate.Options{Corners: true})
		p, truth := &solve.Problem{Model: m}, oracle.Solve(m)
		options := solve.Options{Threads: []int{1, 1, 1, 2, 8}[seed%5], Seed: seed, Set: favouring(deciders[seed%4], m)}

		result, err := solve.Solve(t.Context(), p, options)
		if options.Threads == 1 { // On more, who wins is chance.
			decided.add(result)
		}
		if err != nil || (result.Status == csp.Unsatisfiable) != (truth.Count == 0) || !slices.Equal(result.Cost, truth.Optimum) || result.Stopped != nil {
			t.Fatalf("seed %d: got %+v, %v; want %+v", seed, result, err, truth)
		}
		listed := map[string]bool{}
		for s, err := range solve.Solutions(t.Context(), p, options) {
			if err != nil || listed[fmt.Sprint(s.Values)] {
				t.Fatalf("seed %d: %v again, or %v", seed, s.Values, err)
			}
			listed[fmt.Sprint(s.Values)] = true
		}
		if n, err := solve.Count(t.Context(), p, options); err != nil || n.Int64() != truth.Count || int64(len(listed)) != truth.Count {
			t.Fatalf("seed %d: counted %v and listed %d (%v), want %d", seed, n, len(listed), err, truth.Count)
		}
	}
}

// On the clock of synctest, the losers always have the time to hand in their statistics.
func TestOneThreadRepeatsItsSearch(t *testing.T) { synctest.Test(t, searchTwice) }

func searchTwice(t *testing.T) {
	const marks = 8
	var m csp.Model
	x := m.NewArray("x", csp.Range(0, 60), marks)
	var distances []csp.Expr
	for i := range x {
		for j := range i {
			distances = append(distances, csp.Sub.Of(x[i], x[j]))
		}
	}
	m.Add(&csp.Ordered{List: csp.Terms(x...), Op: csp.Lt}, &csp.AllDifferent{List: distances})
	m.Minimize(x[marks-1])
	var traces [2]string
	for i := range traces {
		options := solve.Options{Threads: 1, Stats: map[string]int64{}, OnSolution: func(s solve.Solution) { traces[i] += fmt.Sprintln(s) }}
		if result, err := solve.Solve(t.Context(), &solve.Problem{Model: &m}, options); err != nil || result.Cost[0] != 34 {
			t.Fatalf("got %+v, %v", result, err)
		}
		traces[i] += fmt.Sprint(options.Stats)
	}
	if traces[0] != traces[1] {
		t.Errorf("first run:\n%s\nsecond run:\n%s", traces[0], traces[1])
	}
}
