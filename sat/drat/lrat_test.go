package drat

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

// square excludes each assignment of two variables.
func square() *dimacs.CNF {
	f := new(dimacs.CNF)
	f.Add(1, 2)
	f.Add(1, -2)
	f.Add(-1, 2)
	f.Add(-1, -2)
	return f
}

func TestLRATVerdicts(t *testing.T) {
	const fails = " does not follow from its hints: "
	for proof, want := range map[string]string{
		"5 1 0 1 2 0\n6 0 5 3 4 0\n":                                   "{2 2 0}",
		"c hello\n4 d 0\n5 1 0 1 2 0\n5 d 1 2 0\n9000000000 0 5 3 4 0": "{2 2 0}",
		"a\x0a\x02\x00\x02\x04\x00d\x02\x00a\x0c\x00\x0a\x06\x08\x00":  "{2 2 0}",
		"5 1 0 -3 1 -4 2 0\n6 0 5 3 4 0\n":                             "{2 2 1}",
		"5 3 1 0 0\n6 -3 -1 0 -5 0\n7 1 0 1 2 0\n8 0 7 3 4 0\n":        "{4 4 2}",
		"5 1 0 1 2 0\n":                         "p: the proof ends before the formula is refuted",
		"5 1 0 1 0\n":                           "p:1: step 1: the lemma [1]" + fails + "they lead to no conflict",
		"5 0 1 0\n":                             "p:1: step 1: the empty clause" + fails + "clause 1 is not a unit",
		"4 d 2 0\n5 1 0 1 2 0\n":                "p:2: step 2: the lemma [1]" + fails + "there is no clause 2",
		"5 1 0 -3 1 -3 1 0\n":                   "p:1: step 1: the lemma [1]" + fails + "they leave out a clause with the negated pivot",
		"5 1 0 -3 1 -1 2 0\n":                   "p:1: step 1: the lemma [1]" + fails + "there is no clause 1 with the negated pivot",
		"5 1 0 -3 1 -4 0\n":                     "p:1: step 1: the lemma [1]" + fails + "on its resolvent with clause 4, they lead to no conflict",
		"3 1 0 7 0\n4 0 3 0\n":                  "p:1: step 1: the lemma [1]" + fails + "there is no clause 7",
		"5 1 0 1 2 0\n6 0 5 x 0\n":              `p:2: expected a clause's number of an LRAT proof, found "x"`,
		"c by a solver\no 1 1 2 0\n":            "p: this is a FRAT proof, and only DRAT and LRAT can be checked",
		"o\x01\x02\x04\x00":                     "p: this is a FRAT proof, and only DRAT and LRAT can be checked",
		"pseudo-Boolean proof version 2.0\nf 4": "p: this is a VeriPB proof, and only DRAT and LRAT can be checked",
	} {
		report, err := Check(t.Context(), square(), "p", strings.NewReader(proof))
		got := fmt.Sprint(report)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", proof, got, want)
		}
	}
}

func TestWholeOutputAndLongFirstStep(t *testing.T) {
	var long []byte
	for v := range uint64(bufferSize) {
		long = binary.AppendUvarint(long, 2*(v+3))
	}
	for name, proof := range map[string]string{
		"text":            "c solver\nc\n1 0\nc restart\n0\ns UNSATISFIABLE\nc bye",
		"binary":          "c solver\nc\na\x02\x00c restart\na\x00s UNSATISFIABLE\nc bye",
		"a long lemma":    "a" + string(long) + "\x00a\x02\x00",
		"a long deletion": "d" + string(long) + "\x00a\x02\x00",
		"long LRAT":       "d" + string(long[4:]) + "\x00a\x0a\x02\x00\x02\x04\x00a\x0c\x00\x0a\x06\x08\x00",
	} {
		if _, err := Check(t.Context(), square(), "p", strings.NewReader(proof)); err != nil {
			t.Error(name, err)
		}
	}
}

// checkTrimmed holds the LRAT of a DRAT proof to our checker, and to each
// outside one that is installed. It returns the text form.
func checkTrimmed(t *testing.T, f *dimacs.CNF, proof string) (string, Report) {
	t.Helper()
	var lrat bytes.Buffer
	var report Report
	for _, binary := range []bool{true, false} {
		lrat.Reset()
		_, err := Trim(t.Context(), f, "p", strings.NewReader(proof), &lrat, binary)
		if err == nil {
			report, err = Check(t.Context(), f, "trimmed", bytes.NewReader(lrat.Bytes()))
		}
		if err != nil {
			t.Fatalf("%v\n%s\n%q", err, proof, &lrat)
		}
		checkOutside(t, f, lrat.Bytes(), "cake_lpr", "s VERIFIED UNSAT")
	}
	checkOutside(t, f, lrat.Bytes(), "lrat-check", "c VERIFIED")
	return lrat.String(), report
}

func checkOutside(t *testing.T, f *dimacs.CNF, lrat []byte, program, verdict string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		return
	}
	var formula bytes.Buffer
	dir := t.TempDir()
	formulaPath, proofPath := filepath.Join(dir, "f.cnf"), filepath.Join(dir, "p.lrat")
	if err := errors.Join(dimacs.Write(&formula, f), os.WriteFile(formulaPath, formula.Bytes(), 0o600), os.WriteFile(proofPath, lrat, 0o600)); err != nil {
		t.Fatal(err)
	}
	if out, _ := exec.Command(program, formulaPath, proofPath).CombinedOutput(); !bytes.Contains(out, []byte(verdict)) {
		t.Errorf("%s says %s on\n%s%q", program, out, &formula, lrat)
	}
}

func TestTrim(t *testing.T) {
	f := square()
	f.Add(3, 4)
	got, _ := checkTrimmed(t, f, "3 4 5 0\n1 0\n")
	if want := "5 d 5 0\n6 1 0 1 2 0\n6 d 1 2 0\n7 2 0 6 3 0\n7 d 3 0\n8 0 6 7 4 0\n"; got != want {
		t.Errorf("got\n%s", got)
	}
	var repeats, empty dimacs.CNF
	repeats.Add(1, 1)
	repeats.Add(-1, 2, 2)
	repeats.Add(-2, -1, -2)
	checkTrimmed(t, &repeats, "")
	empty.Add(1)
	empty.Add()
	checkTrimmed(t, &empty, "")
}

func TestTrimWritesNothingOfAFalseProof(t *testing.T) {
	var lrat bytes.Buffer
	_, err := Trim(t.Context(), cube(), "p", strings.NewReader("1 2 0\n0\n"), &lrat, false)
	if _, rejected := errors.AsType[*Rejection](err); !rejected || lrat.Len() > 0 {
		t.Errorf("%v: %q", err, &lrat)
	}
}

func TestTrimProofsOfCadical(t *testing.T) {
	f := sattest.Pigeons(6)
	checkTrimmed(t, f, string(cadicalProof(t, f, "--binary=true")))
}

// checkWeakened replaces a clause of a refuted formula by a harmless one, and
// perhaps alters a number of its LRAT proof. If the formula now has a solution,
// no proof may pass. It reports whether there was such a formula.
func checkWeakened(t *testing.T, rng *rand.Rand, f *dimacs.CNF, lrat string) (tried bool) {
	t.Helper()
	var weaker dimacs.CNF
	replaced := rng.IntN(f.Len())
	for i, clause := range f.Clauses() {
		if i == replaced {
			clause = append([]dimacs.Lit{dimacs.Lit(f.Vars + 1)}, clause...)
		}
		weaker.Add(clause...)
	}
	if sattest.Count(&weaker) == 0 {
		return false
	}
	altered := lrat
	for range 20 {
		if _, err := Check(t.Context(), &weaker, "p", strings.NewReader(altered)); err == nil {
			t.Fatalf("accepted for a satisfiable formula:\n%s", altered)
		}
		words := strings.Split(lrat, " ")
		words[rng.IntN(len(words))] = strconv.Itoa(rng.IntN(2*f.Len()) - f.Len())
		altered = strings.Join(words, " ")
	}
	return true
}
