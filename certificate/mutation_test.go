package certificate_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/certificate"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/solve"
)

var mutants = flag.Int("mutants", 600, "how many changed certificates TestMutantsProveNothingFalse checks")

const (
	mutantsPerCertificate = 10
	// enumerable keeps the enumeration of a model to a few milliseconds.
	enumerable = 100_000
)

// TestMutantsProveNothingFalse changes a step, loosens the model, or does both. The hash is made
// to fit, so that it is the steps that have to fail.
func TestMutantsProveNothingFalse(t *testing.T) {
	var tried, accepted, madeFalse int
	for seed := uint64(0); tried < *mutants; seed++ {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		steps, claim := prove(t, m)
		r := rand.New(rand.NewPCG(seed, 0))
		for i := 0; steps != nil && i < mutantsPerCertificate; i++ {
			model, lines := m, steps
			if i%3 != 0 {
				if model = loosened(r, m); !isTrue(model, claim) {
					madeFalse++
				}
			}
			if i%3 != 1 {
				lines = mutated(r, steps)
			}
			text := header(model) + strings.Join(lines, "")
			got, err := check(model, text)
			if _, rejected := errors.AsType[*certificate.Rejection](err); !rejected && (err != nil || !isTrue(model, got)) {
				t.Fatalf("seed %d: got %+v, %v of\n%s\n%s", seed, got, err, oracle.Describe(model), text)
			}
			if tried++; err == nil {
				accepted++
			}
		}
	}
	t.Logf("of %d mutants, %d were accepted and true; %d loosened models made the claim false", tried, accepted, madeFalse)
	if accepted < tried/20 || madeFalse < tried/20 {
		t.Error("too few mutants test anything")
	}
}

// prove returns the steps of a certificate and its claim, or nil where there is nothing to change.
func prove(t *testing.T, m *csp.Model) ([]string, certificate.Claim) {
	if oracle.Space(m) > enumerable {
		return nil, certificate.Claim{}
	}
	answer := solve.Result{Status: csp.Unsatisfiable}
	for values := range oracle.Solutions(m) {
		if m.Objective == nil {
			return nil, certificate.Claim{}
		}
		if cost := m.Objective.Cost(values); answer.Cost == nil || m.Objective.Better(cost, answer.Cost) {
			answer = solve.Result{Status: csp.Optimal, Solution: solve.Solution{Values: slices.Clone(values), Cost: cost}}
		}
	}
	var text strings.Builder
	_, err := solve.Certify(t.Context(), &solve.Problem{Model: m}, answer, solve.Options{}, &text)
	claim, checkErr := check(m, text.String())
	if err = errors.Join(err, checkErr); err != nil || claim.Status != answer.Status {
		t.Fatalf("got %+v, %v of\n%s", claim, err, oracle.Describe(m))
	}
	if !strings.Contains(text.String(), "infer") {
		return nil, claim
	}
	return slices.Collect(strings.Lines(text.String()))[2:], claim
}

var (
	numbers    = regexp.MustCompile(`-?\d+`)
	atoms      = regexp.MustCompile(` \d+[<>=!]=-?\d+`)
	relations  = regexp.MustCompile(`[<>=!]=`)
	kinds      = regexp.MustCompile(`min|max|product|quotient|remainder|power`)
	wholeLine  = regexp.MustCompile(`.+`)
	conclusion = regexp.MustCompile(`unsatisfiable|optimal`)
)

// mutated returns the lines with one changed or dropped.
func mutated(r *rand.Rand, lines []string) []string {
	pick := func(words ...string) func(string) string {
		return func(string) string { return words[r.IntN(len(words))] }
	}
	nudge := func(word string) string {
		v, _ := strconv.ParseInt(word, 10, 64)
		return strconv.FormatInt([]int64{v + 1, v - 1, -v, 0}[r.IntN(4)], 10)
	}
	changes := []struct {
		where *regexp.Regexp
		to    func(string) string
	}{
		{numbers, nudge}, {numbers, nudge}, {atoms, pick("")}, {relations, pick(">=", "<=", "==", "!=")},
		{kinds, pick("min", "max", "product", "quotient")}, {wholeLine, pick("")},
		{conclusion, pick("unsatisfiable", "optimal", "bound "+strconv.Itoa(r.IntN(21)-10))},
	}
	for {
		i, change := r.IntN(len(lines)), changes[r.IntN(len(changes))]
		if places := change.where.FindAllStringIndex(lines[i], -1); places != nil {
			at := places[r.IntN(len(places))]
			if line := lines[i][:at[0]] + change.to(lines[i][at[0]:at[1]]) + lines[i][at[1]:]; line != lines[i] {
				return slices.Concat(lines[:i], []string{line}, lines[i+1:])
			}
		}
	}
}

// loosened returns a model in which a constraint is gone, has an exception or has a term that is
// off by one, or in which a variable has more values.
func loosened(r *rand.Rand, m *csp.Model) *csp.Model {
	for {
		var loose csp.Model
		for _, v := range m.Vars {
			loose.NewVar(v.Name, v.Domain)
		}
		var rename func(csp.Expr) csp.Expr
		renameAll := func(list []csp.Expr) (renamed []csp.Expr) {
			for _, e := range list {
				renamed = append(renamed, rename(e))
			}
			return renamed
		}
		rename = func(e csp.Expr) csp.Expr {
			switch e := e.(type) {
			case *csp.Var:
				return loose.Vars[e.Index]
			case *csp.Call:
				return e.Op.Of(renameAll(e.Args)...)
			}
			return e
		}
		for _, c := range m.Constraints {
			loose.Add(csp.Map(c, rename))
		}
		if m.Objective != nil {
			o := *m.Objective
			o.List, o.Coeffs, loose.Objective = renameAll(o.List), renameAll(o.Coeffs), &o
		}
		x := loose.Vars[r.IntN(len(m.Vars))]
		switch k := r.IntN(max(len(m.Constraints), 1)); {
		case len(m.Constraints) == 0 || r.IntN(3) == 0:
			x.Domain = csp.Union(append(slices.Clone(x.Domain), csp.Range(x.Domain.Min()-1, x.Domain.Min()+1)[0], csp.Range(x.Domain.Max()-1, x.Domain.Max()+1)[0])...)
		case r.IntN(4) == 0:
			loose.Constraints[k] = &csp.Intension{Expr: csp.Int(1)}
		case r.IntN(3) == 0:
			exception := &csp.Intension{Expr: csp.Eq.Of(x, csp.Int(x.Domain.Max()))}
			loose.Constraints[k] = &csp.Logic{Op: csp.Or, Parts: []csp.Constraint{loose.Constraints[k], exception}}
		default:
			countdown := r.IntN(4)
			loose.Constraints[k] = csp.Map(loose.Constraints[k], func(e csp.Expr) csp.Expr {
				if countdown--; countdown == -1 {
					return csp.Add.Of(e, csp.Int(2*r.Int64N(2)-1))
				}
				return e
			})
		}
		if loose.Validate() == nil {
			return &loose
		}
	}
}
