package veripb_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/opb"
	"github.com/tandem-csp/tandem/solve/internal/veripb"
)

// pigeons puts one more of them in the holes than fit.
func pigeons(holes int) file {
	var text strings.Builder
	for pigeon := range holes + 1 {
		for hole := range holes {
			fmt.Fprintf(&text, "+1 p%d_%d ", pigeon, hole)
		}
		text.WriteString(">= 1 ;\n")
	}
	for hole := range holes {
		for pigeon := range holes + 1 {
			fmt.Fprintf(&text, "+1 p%d_%d ", pigeon, hole)
		}
		text.WriteString("<= 1 ;\n")
	}
	return file{"opb", text.String()}
}

// evenColouring asks for half of the edges at each corner of a ring, in which each corner has four.
// Their number is odd, so it has only fractional solutions (Markström, 2006).
func evenColouring(corners int) file {
	var text strings.Builder
	const chord = 5
	for v := range corners {
		fmt.Fprintf(&text, "+1 a%d +1 a%d +1 b%d +1 b%d = 2 ;\n", v, (v+1)%corners, v, (v+chord)%corners)
	}
	// One edge is cut in two by a further corner.
	return file{"opb", strings.Replace(text.String(), "a0", "cut", 1) + "+1 a0 +1 cut = 1 ;\n"}
}

// exclusive wants all of some variables, of which at most one may be true.
func exclusive(variables int) file {
	var text strings.Builder
	for v := 1; v <= variables; v++ {
		for other := 1; other < v; other++ {
			fmt.Fprintf(&text, "h -%d -%d 0\n", v, other)
		}
		fmt.Fprintf(&text, "1 %d 0\n", v)
	}
	return file{"wcnf", text.String()}
}

var errFull = errors.New("the disk is full")

// disk takes so many bytes.
type disk int

func (d *disk) Write(text []byte) (int, error) {
	if *d -= disk(len(text)); *d < 0 {
		return 0, errFull
	}
	return len(text), nil
}

func TestEachTechniqueShortensAProof(t *testing.T) {
	const alone = "cutting-planes=0 relaxation=0 "
	for _, c := range []struct {
		file          file
		best          []int64
		with, without string
	}{
		{pigeons(12), nil, "clauses=0 cutting-planes=0", alone},
		{evenColouring(30), nil, "clauses=0 relaxation=0", "clauses=0 cutting-planes=0"},
		{exclusive(12), append(make([]int64, 11), 1), alone, alone + "cliques=0"},
	} {
		p, claim := read(t, c.file), veripb.Claim{Best: c.best}
		_, proof := p.prove(t, claim, c.with)
		if _, _, err := veripb.Prove(tuned(t, c.without), p.formula, claim, new(disk(2*len(proof)))); !errors.Is(err, errFull) {
			t.Errorf("with %s, the proof is not twice as long as with %s: %v", c.without, c.with, err)
		}
	}
}

func TestCoresAreMinimized(t *testing.T) {
	// Propagation needs x1 to see that x2 is impossible, but a search does not.
	p := read(t, file{"wcnf", "h -2 3 4 0\nh -2 3 -4 0\nh -2 -3 4 0\nh -2 -3 -4 0\nh -1 3 0\n1 1 0\n1 2 0\n"})
	for settings, want := range map[string]bool{"cliques=0 harden=0": true, "cliques=0 harden=0 minimize=0": false} {
		// Only a core that a smaller one replaces is deleted.
		if _, proof := p.prove(t, veripb.Claim{Best: []int64{1, 0, 1, 0}}, settings); strings.Contains(proof, "del id") != want {
			t.Errorf("%s:\n%s", settings, proof)
		}
	}
}

func TestCostsAreHardened(t *testing.T) {
	// After the first core, a solution that is better than 3 cannot pay for x3.
	p := read(t, file{"opb", "min: +2 x1 +2 x2 +2 x3 +1 x4 +1 x5 ;\n+1 x1 +1 x2 >= 1 ;\n+1 x3 +1 x4 +1 x5 >= 1 ;\n"})
	for settings, want := range map[string]bool{"cliques=0": true, "cliques=0 harden=0": false} {
		if _, proof := p.prove(t, veripb.Claim{Best: []int64{1, 0, 0, 1, 0}}, settings); strings.Contains(proof, "rup 1 ~x3 >= 1;") != want {
			t.Errorf("%s:\n%s", settings, proof)
		}
	}
}

// crowded pays for each pigeon without a hole, and for a variable that must be true. Only
// the second is easy to prove by clauses.
func crowded(t *testing.T) problem {
	f := pigeons(9)
	costs := "min: +3 must "
	for pigeon := range 10 {
		costs += fmt.Sprintf("+1 out%d ", pigeon)
		f.text = strings.Replace(f.text, fmt.Sprintf("+1 p%d_0 +1 p%[1]d_1", pigeon), fmt.Sprintf("+1 out%d +1 p%[1]d_0 +1 p%[1]d_1", pigeon), 1)
	}
	return read(t, file{"opb", costs + ";\n+1 must >= 1 ;\n" + f.text})
}

func TestSettlingForLessGivesAWholeProof(t *testing.T) {
	for turns, want := range []int64{0, 3} {
		enough := func() bool { turns--; return turns < 0 }
		var proof strings.Builder
		p := crowded(t)
		shown, _, err := veripb.Prove(t.Context(), p.formula, veripb.Claim{Bound: new(int64(4)), Enough: enough}, &proof)
		if err != nil || shown.Bound == nil || *shown.Bound != want {
			t.Fatalf("got %s, %v; want the bound %d", p.conclusion(shown), err, want)
		}
		// Our checker would take too long over the many clauses that were learnt.
		if !strings.HasSuffix(proof.String(), " INF;\nend pseudo-Boolean proof;\n") {
			t.Errorf("the proof is not whole")
		}
		p.askVeriPB(t, proof.String(), p.conclusion(shown))
	}
}

func TestSearchesTakeTurns(t *testing.T) {
	p := crowded(t)
	var proofs [2]strings.Builder
	for i := range proofs {
		shown, _, err := veripb.Prove(t.Context(), p.formula, veripb.Claim{Bound: new(int64(4))}, &proofs[i])
		if err != nil || *shown.Bound != 4 {
			t.Fatalf("got %s, %v", p.conclusion(shown), err)
		}
	}
	if proofs[0].String() != proofs[1].String() {
		t.Error("two runs differ")
	}
	p.askVeriPB(t, proofs[0].String(), "4 INF")
}

func TestTheEndOfTheContextIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := veripb.Prove(ctx, read(t, pigeons(12)).formula, veripb.Claim{}, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestWhatVeriPBDoesNotReadIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"+1 x1 >= 1 ;\n+1 x1 ~x2 >= 1 ;": "2: VeriPB reads no products",
		"min: +1 x1 x2 ;":                "1: VeriPB reads no products",
		"soft: ;\n[2] +1 x1 >= 1 ;":      "1: VeriPB reads no soft constraints",
		"+1 x1 > 0 ;":                    "1: VeriPB reads only the relations",
		"+1 x1 != 0 ;":                   "1: VeriPB reads only the relations",
		"+1 a >= 1 ;":                    "1: VeriPB does not read the name a:",
		`+1 "a; b" >= 1 ;`:               `1: VeriPB does not read the name "a; b":`,
	} {
		m, _, err := opb.Read("f", strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := veripb.FromOPB(m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// The sample must pass, and must fail once any one constraint is loosened.
func TestSample(t *testing.T) {
	formula, errFormula := os.ReadFile("../../../testdata/veripb/cover.opb")
	proof, errProof := os.ReadFile("../../../testdata/veripb/cover.pbp")
	if err := errors.Join(errFormula, errProof); err != nil {
		t.Fatal(err)
	}
	p := read(t, file{"opb", string(formula)})
	if got, err := check(p.format, p.text, string(proof)); err != nil || got != "3 3" {
		t.Errorf("got %q, %v", got, err)
	}
	p.askVeriPB(t, string(proof), "3 3")
	lines := slices.Collect(strings.Lines(p.text))
	for i := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, ">=") }); i < len(lines); i++ {
		loosened := slices.Clone(lines)
		loosened[i] = strings.Replace(lines[i], ">= 1", ">= 0", 1)
		if _, err := check(p.format, strings.Join(loosened, ""), string(proof)); err == nil {
			t.Errorf("the proof passes without line %d", i+1)
		}
	}
}
