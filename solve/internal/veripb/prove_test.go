package veripb_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/opb"
	"github.com/tandem-csp/tandem/solve/internal/veripb"
)

var (
	seeds    = flag.Int("seeds", 60, "random files of each format")
	required = flag.Bool("required", false, "fail unless the program veripb is on the PATH")
)

// problem is a file with its meaning.
type problem struct {
	file
	formula   *veripb.Formula
	variables int
	optimises bool
	// sign is -1 for a maximisation.
	sign int64
	// cost is that of the file, times sign.
	cost func(values []int64) (cost int64, feasible bool)
}

func read(t *testing.T, f file) problem {
	t.Helper()
	if f.format == "wcnf" {
		w, err := dimacs.ReadWeighted("f", strings.NewReader(f.text))
		if err != nil {
			t.Fatal(err)
		}
		return problem{f, veripb.FromWCNF(w), w.File.Vars, true, 1, func(values []int64) (cost int64, feasible bool) {
			for i, clause := range w.File.Clauses() {
				if !slices.ContainsFunc(clause, func(l dimacs.Lit) bool { return values[l.Var()-1] == 1 == (l > 0) }) {
					if w.Weights[i] == dimacs.Hard {
						return 0, false
					}
					cost += int64(w.Weights[i])
				}
			}
			return cost, true
		}}
	}
	m, _, err := opb.Read("f", strings.NewReader(f.text))
	if err != nil {
		t.Fatal(err)
	}
	p := problem{file: f, variables: len(m.Vars), optimises: m.Objective != nil, sign: 1}
	if p.formula, err = veripb.FromOPB(m); err != nil {
		t.Fatal(err)
	}
	if p.optimises && m.Objective.Maximize {
		p.sign = -1
	}
	p.cost = func(values []int64) (cost int64, feasible bool) {
		if feasible = csp.Check(m, values) == nil; feasible && p.optimises {
			cost = p.sign * m.Objective.Cost(values)[0]
		}
		return cost, feasible
	}
	return p
}

// extremes returns the best and the worst solution, or nil.
func (p problem) extremes() (best, worst []int64) {
	var least, most int64
	for bits := range 1 << p.variables {
		values := make([]int64, p.variables)
		for v := range values {
			values[v] = int64(bits >> v & 1)
		}
		cost, feasible := p.cost(values)
		if feasible && (best == nil || cost < least) {
			best, least = values, cost
		}
		if feasible && (worst == nil || cost > most) {
			worst, most = values, cost
		}
	}
	return best, worst
}

// lineUps has each search alone. They reduce all the time, so that deletion is tested too.
var lineUps = []string{
	"cutting-planes=0 relaxation=0 reduce-interval=1",
	"clauses=0 relaxation=0 reduce-interval=1",
	"clauses=0 cutting-planes=0 reduce-interval=1",
}

func tuned(t *testing.T, settings string) context.Context {
	t.Helper()
	byName := map[string]string{}
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		byName["veripb."+name] = value
	}
	values, err := params.Parse(byName)
	if err != nil {
		t.Fatal(err)
	}
	return params.NewContext(t.Context(), values)
}

// prove returns a proof that the checkers accept, with the conclusion that Prove says it has.
func (p problem) prove(t *testing.T, claim veripb.Claim, settings string) (shown veripb.Claim, proof string) {
	t.Helper()
	var text strings.Builder
	shown, counterexample, err := veripb.Prove(tuned(t, settings), p.formula, claim, &text)
	if err != nil || counterexample != nil {
		t.Fatalf("%s\n%s: %v, %v", p.text, settings, counterexample, err)
	}
	if got, err := check(p.format, p.text, text.String()); err != nil || got != p.conclusion(shown) {
		t.Fatalf("%s\n%s: got %q, %v; want %q\n%s", p.text, settings, got, err, p.conclusion(shown), &text)
	}
	p.askVeriPB(t, text.String(), p.conclusion(shown))
	return shown, text.String()
}

func (p problem) conclusion(shown veripb.Claim) string {
	if !p.optimises {
		return "UNSAT"
	}
	upper := "INF"
	if shown.Best != nil {
		cost, _ := p.cost(shown.Best)
		upper = fmt.Sprint(cost)
	}
	if shown.Bound == nil {
		return upper + " " + upper
	}
	return fmt.Sprint(p.sign**shown.Bound, " ", upper)
}

// askVeriPB has the real checker confirm a proof, if it is there.
func (p problem) askVeriPB(t *testing.T, proof, conclusion string) {
	t.Helper()
	program, err := exec.LookPath("veripb")
	if err != nil && *required {
		t.Fatal(err)
	} else if err != nil {
		return
	}
	dir := t.TempDir()
	formulaPath, proofPath := filepath.Join(dir, "f."+p.format), filepath.Join(dir, "f.pbp")
	if err := errors.Join(os.WriteFile(formulaPath, []byte(p.text), 0o600), os.WriteFile(proofPath, []byte(proof), 0o600)); err != nil {
		t.Fatal(err)
	}
	want := "UNSATISFIABLE"
	if p.optimises {
		want = "BOUNDS " + strings.Replace(conclusion, " ", " <= obj <= ", 1)
	}
	output, err := exec.CommandContext(t.Context(), program, formulaPath, proofPath).CombinedOutput()
	if err != nil || !strings.HasSuffix(string(output), "s VERIFIED "+want+"\n") {
		t.Fatalf("%s\n%s\nVeriPB says %s (%v), want %s", p.text, proof, output, err, want)
	}
}

func randomProblem(t *testing.T, seed uint64) (problem, *rand.Rand) {
	r := rand.New(rand.NewPCG(seed, 1))
	return read(t, []func(*rand.Rand, int) file{randomOPB, randomWCNF}[seed%2](r, 1+r.IntN(11))), r
}

func TestAgainstEnumeration(t *testing.T) {
	used := map[string]bool{}
	for seed := range uint64(2 * *seeds) {
		p, r := randomProblem(t, seed)
		best, worst := p.extremes()
		if best != nil && !p.optimises {
			continue
		}
		for _, lineUp := range lineUps {
			claim, optimum := veripb.Claim{Best: best}, int64(0)
			if best != nil && r.IntN(2) == 0 {
				// A search that was cut short has a worse solution, or none, and perhaps a weaker bound.
				optimum, _ = p.cost(best)
				claim = veripb.Claim{Best: [][]int64{worst, nil}[r.IntN(2)], Bound: new(p.sign * (optimum - r.Int64N(2)))}
			}
			shown, proof := p.prove(t, claim, lineUp)
			if shown.Bound != nil && (claim.Bound == nil || p.sign**shown.Bound < p.sign**claim.Bound || p.sign**shown.Bound > optimum) {
				t.Fatalf("%s\n%s: showed %s, want %s", p.text, lineUp, p.conclusion(shown), p.conclusion(claim))
			}
			for word := range strings.FieldsSeq(strings.ReplaceAll(proof, ";", " ")) {
				used[word] = true
			}
		}
	}
	for _, word := range strings.Fields("soli rup pol red del d s w UNSAT BOUNDS INF") {
		if !used[word] {
			t.Errorf("no proof has %q", word)
		}
	}
}

func TestFalseClaimsGetCounterexamples(t *testing.T) {
	for seed := range uint64(*seeds) {
		p, _ := randomProblem(t, seed)
		best, worst := p.extremes()
		if best == nil {
			continue
		}
		optimum, _ := p.cost(best)
		worstCost, _ := p.cost(worst)
		// The counterexample to each claim may cost at most its key.
		claims := map[int64]veripb.Claim{math.MaxInt64: {}}
		if worstCost > optimum {
			claims[worstCost-1] = veripb.Claim{Best: worst}
		}
		if p.optimises {
			claims[optimum] = veripb.Claim{Bound: new(p.sign * (optimum + 1))}
		}
		for limit, claim := range claims {
			for _, lineUp := range lineUps {
				_, found, err := veripb.Prove(tuned(t, lineUp), p.formula, claim, io.Discard)
				if err != nil || found == nil {
					t.Fatalf("%s\n%s: no counterexample to %s: %v", p.text, lineUp, p.conclusion(claim), err)
				}
				if cost, feasible := p.cost(found); !feasible || cost > limit {
					t.Fatalf("%s\n%s: %v does not contradict %s", p.text, lineUp, found, p.conclusion(claim))
				}
			}
		}
	}
}
