package flatzinc

import (
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

const sample = `% A comment.
predicate tandem_all_different(array [int] of var int: xs, set of int: except);
array [1..2] of int: c = [1, -0x1];
array [1..2] of float: unused = [1.5, -2e-3];
set of int: odd = {1, 3, 0o5};
var 1..5: x :: mzn_path("a \"b\" ) ;");
var 1..5: y;
var bool: 'p q' :: output_var;
var 2..9: z :: output_var = y;
array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [x, y, 7, x];
array [1..0] of var bool: none :: output_array([1..0]) = [];
constraint int_lin_le_reif(c, [x, grid[2]], -1, 'p q') :: "a name" :: domain;
constraint set_in(x, odd);
solve :: seq_search([int_search([y, 3], first_fail, indomain_min, complete), restart_geometric(1.5, 100)])
  :: warm_start_array([warm_start([x], [3])]) maximize y;
`

func TestSample(t *testing.T) {
	f, err := Read("test.fzn", iotest.OneByteReader(strings.NewReader("\ufeff"+sample)))
	if err != nil {
		t.Fatal(err)
	}
	m := f.Model
	if got := fmt.Sprint(m.Vars, m.Decision, f.WarmStart, oracle.Solve(m)); got != "['p q' z grid[0][0] grid[0][1] grid[1][0] grid[1][1]] [z] map[grid[0][0]:3] {12 [5]}" {
		t.Errorf("got %s", got)
	}
	var text strings.Builder
	if err := f.WriteSolution(&text, []int64{1, 4, 3, 4, 7, 3}); err != nil {
		t.Fatal(err)
	}
	if want := "'p q' = true;\nz = 4;\ngrid = array2d(0..1, 1..2, [3, 4, 7, 3]);\nnone = array1d(1..0, []);\n----------\n"; text.String() != want {
		t.Errorf("got\n%swant\n%s", &text, want)
	}
}

func TestAnswers(t *testing.T) {
	f := mustRead(t, "var bool: b :: output_var; array [1..2] of var 0..9: a :: output_array([1..2]); solve satisfy;")
	for output, want := range map[string]string{
		"log\n% b = true;\nb = false;\na = [1,\n 2];\n----------\na = array1d({1,2}, [1,2]);\nb=0;\n----------\n==========\n": "{[[0 1 2] [0 1 2]] 1 true false}",
		"s SATISFIABLE\nv b = true;\nv a = array1d(1..2, [3, 4]);\nv ----------\n":                                            "{[[1 3 4]] 1 false false}",
		"b = true; a = [3, 4];":                          "{[[1 3 4]] 1 false false}",
		"b = true;\na = [3, 4];\n----------\nb = fa":     "{[[1 3 4]] 1 false false}",
		"=====UNSATISFIABLE=====\n":                      "{[] 0 false true}",
		"b = true;\n\nc = 1;\n----------\n":              `out:3: "c" is not an output of the model`,
		"b = true;\n----------\na = [1];\n----------\n ": "out:3: a has 1 values where 2 are needed",
	} {
		answer, err := f.ReadAnswer("out", output)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(*answer)
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", output, got, want)
		}
	}
}

var badInput = map[string]string{
	"var 1..2: x;\nvar 0.0..1.5: f;":                               "2: unsupported operation: the float variable f",
	"var set of 1..3: s;":                                          "1: unsupported operation: the set variable s",
	"var 1..2: x;\n\nconstraint my_global(x);":                     `3: unsupported operation: the predicate "my_global"`,
	"constraint int_le(1, 2.5);":                                   "1: unsupported operation: a float as argument 2 of int_le",
	"var 1..2: x;\n":                                               "2: the file is cut short: expected a solve item",
	"solve satisfy; solve satisfy;":                                "1: expected nothing after the solve item",
	"constraint int_le(x, 1);":                                     "1: x is not declared",
	"var bool: x;\nvar bool: x;":                                   "2: x is declared twice",
	"constraint int_le(1);":                                        "1: int_le takes 2 arguments, not 1",
	"var 0..2: x; constraint bool_clause([x], []);":                "1: argument 1 of bool_clause must be an array of Booleans",
	"constraint int_lin_le([1, 2], [1], 0);":                       "1: arguments 1 and 2 of int_lin_le differ in length",
	"array [1..3] of int: a = [1, 2];":                             "1: a has 2 elements, but is declared with 3",
	"array [0..1] of int: a = [1, 2];":                             "1: the index set of an array must be 1..n",
	"array [1..4000000000] of var bool: a;":                        "1: the array a must list its elements",
	"constraint int_le(1, 99999999999999999999);":                  "1: unsupported operation: a number reaches the limit",
	"constraint int_le(1, 12abc);":                                 `1: "12abc" is not a number`,
	"solve :: " + strings.Repeat("a(", 200):                        "1: brackets are nested deeper than the limit of 100",
	"include \"globals.mzn\";":                                     "1: this is MiniZinc, not FlatZinc",
	"var bool: b :: output_var :: a(\"b\n":                         `1: a closing " is missing`,
	"array [1..2] of int: a :: output_array([1..3]) = [1, 2];":     "1: the index sets of the output a do not fit its 2 elements",
	"\nconstraint tandem_table([1, 2], [1, 2, 3]); solve satisfy;": "2: extension: the tuples do not have the list's length",
	"{\"a\": 1}": `1: the JSON object has no "variables"`,
	"{\"variables\": {\n\"f\": {\"type\": \"float\"}}}":                             "2: unsupported operation: the float variable f",
	"{\"variables\": {\"x;\\n==========\": {\"type\": \"bool\"}}}":                  `1: "x;\n==========" is not a name`,
	"{\"constraints\": [\n\n{\"id\": \"odd\"}], \"variables\": {}, \"arrays\": {}}": `3: unsupported operation: the predicate "odd"`,
}

func TestBadInput(t *testing.T) {
	for text, want := range badInput {
		_, err := Read("f", strings.NewReader(text))
		if _, positioned := errors.AsType[*csp.Error](err); !positioned || !strings.HasPrefix(err.Error(), "f:"+want) {
			t.Errorf("%.80q: got %v, want %s", text, err, want)
		}
	}
}

func TestCutShort(t *testing.T) {
	for _, text := range []string{strings.TrimSpace(sample), drawDraft(1).json()} {
		for end := range len(text) {
			if _, err := Read("f", strings.NewReader(text[:end])); err == nil {
				t.Fatalf("no error for %q", text[:end])
			}
		}
	}
}

const outputs = "var 0..9: x :: output_var; var 0..9: y :: output_var; var 0..9: z :: output_var;\n"

func TestFolding(t *testing.T) {
	for text, want := range map[string]string{
		`var bool: p; var bool: q; constraint bool_clause([p], [q]); constraint int_lin_le_reif([1,-1], [x,y], -3, p); constraint int_eq_reif(z, 2, q);
			solve satisfy;`: "or(le(add(x,3),y),not(eq(z,2)))",
		`var bool: p; var 0..1: i; var 0..14: c; constraint int_eq_reif(x, 2, p); constraint bool2int(p, i);
			constraint int_lin_eq([5,1,-1], [i,y,c], 0) :: defines_var(c); solve minimize c;`: "[eq(x,2) y] [5 1]",
		`var 1..10: s; constraint int_lin_eq([1,-1], [x,s], -1) :: defines_var(s); constraint tandem_all_different([s,y], {}); constraint int_ne(s, z);
			solve satisfy;`: "allDifferent [add(x,1) y]; ne(add(x,1),z)",
		`var 1..3: r; var 5..6: c; var 1..6: i; constraint int_lin_eq([2,1,-1], [r,c,i], 6) :: defines_var(i);
			constraint array_int_element(i, [1,2,3,4,5,6], x); constraint array_var_int_element(i, [1,2,y,4,5,y], z);
			solve satisfy;`: "matrix r from 1, c from 5; matrix r from 1, c from 5",
		`var 2..4: i; constraint int_lin_eq([1,-1], [x,i], 3) :: defines_var(i); constraint array_int_element(i, [1,2,3,4,5], y);
			solve satisfy;`: "list [2 3 4] at x from 5",
	} {
		f := mustRead(t, outputs+text)
		var got []string
		for _, c := range f.Model.Constraints {
			switch c := c.(type) {
			case *csp.Intension:
				got = append(got, c.Expr.String())
			case *csp.AllDifferent:
				got = append(got, fmt.Sprint("allDifferent ", c.List))
			case *csp.ElementMatrix:
				got = append(got, fmt.Sprintf("matrix %v from %d, %v from %d", c.Row, c.RowStart, c.Col, c.ColStart))
			case *csp.Element:
				got = append(got, fmt.Sprintf("list %v at %v from %d", c.List, c.Index, c.Start))
			}
		}
		if o := f.Model.Objective; o != nil {
			got = append(got, fmt.Sprint(o.List, o.Coeffs))
		}
		if got := strings.Join(got, "; "); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

// TestMatrices compares an index that is folded with one that cannot be, as it is searched.
func TestMatrices(t *testing.T) {
	for width := 2; width <= 4; width++ {
		for lo := -2; lo <= 2; lo++ {
			for shift := -7; shift <= 7; shift++ {
				text := fmt.Sprintf(`var -1..2: r :: output_var; var %d..%d: c :: output_var; var 1..12: v :: output_var; var -40..40: i;
					constraint int_lin_eq([%d,1,-1], [r,c,i], %d) :: defines_var(i); constraint array_int_element(i, [1,2,3,4,5,6,7,8,9,10,11,12], v); solve`,
					lo, lo+1, width, shift)
				got, _ := outcomesOf(mustRead(t, text+" satisfy;"))
				want, _ := outcomesOf(mustRead(t, text+" :: int_search([i], a, b) satisfy;"))
				if !maps.Equal(got, want) {
					t.Fatalf("%s\ngot %v, want %v", text, got, want)
				}
			}
		}
	}
}

func TestUnbounded(t *testing.T) {
	for _, c := range []struct {
		text, assumed string
		cost          []int64
		covered       bool
	}{
		{"constraint int_lin_eq([1,-2], [u,x], 1); solve satisfy;", "", nil, true},
		{"constraint int_times(u, u, x); solve satisfy;", "", nil, true},
		{"constraint int_le(u, 1); constraint int_le(2, u); solve satisfy;", "", nil, true},
		{"var bool: p; var bool: q; constraint int_eq_reif(u, x, p); constraint int_eq_reif(u, 50, q); constraint bool_clause([p,q], []); solve satisfy;", "", nil, true},
		{"solve satisfy;", "-2147483647..2147483647", nil, true},
		{"solve minimize u;", "-2147483647..2147483647", []int64{-2147483647}, false},
		{"constraint int_le(x, u); solve minimize u;", "0..2147483647", []int64{5}, true},
		{"constraint int_le(x, u); solve minimize u;", "0..2147483647", nil, false},
		{"constraint int_le(x, u); solve maximize u;", "0..2147483647", []int64{2147483647}, false},
		{"constraint int_div(u, 4000000000, 1); solve satisfy;", "-2147483647..2147483647", nil, false},
		{"var int: s; constraint int_times(u, u, s); constraint int_ne(s, 4); solve satisfy;", "-16777216..16777216", nil, false},
	} {
		f := mustRead(t, outputs+"var int: u :: output_var;\n"+c.text)
		want := "<nil>"
		if c.assumed != "" {
			want = "test.fzn:2: u is unbounded, so " + c.assumed + " is assumed"
		}
		if got := fmt.Sprint(f.Assumed()); got != want || f.Covers(c.cost) != c.covered {
			t.Errorf("%s: got %s and %v, want %s and %v", c.text, got, f.Covers(c.cost), want, c.covered)
		}
	}
}

func TestBothBranchesOfAConditionalBoundAVariable(t *testing.T) {
	for second, bounded := range map[string]bool{"[b, q], []": true, "[q], [b]": false, "[c, q], []": false} {
		f := mustRead(t, `var bool: b :: output_var; var bool: c :: output_var; var int: x :: output_var; var bool: p; var bool: q;
			constraint int_eq_reif(x, 3, p); constraint int_eq_reif(x, 7, q);
			constraint bool_clause([p], [b]); constraint bool_clause(`+second+`); solve satisfy;`)
		if x := f.Model.Vars[2].Domain; (f.Assumed() == nil) != bounded || bounded && x.String() != "3..7" {
			t.Errorf("with %s, x is in %v: %v", second, x, f.Assumed())
		}
	}
}

// chain is a file with a long chain of partial sums, and reified comparisons of them.
func chain(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "var 0..9: X_INTRODUCED_%d_;\nvar 0..%d: S_INTRODUCED_%d_ :: var_is_introduced :: is_defined_var;\nvar bool: B_INTRODUCED_%d_ :: var_is_introduced :: is_defined_var;\n", i, 9*(i+1), i, i)
	}
	for i := n - 1; i > 0; i-- {
		fmt.Fprintf(&text, "constraint int_lin_eq([1,1,-1],[X_INTRODUCED_%d_,S_INTRODUCED_%d_,S_INTRODUCED_%d_],0):: defines_var(S_INTRODUCED_%[3]d_);\n", i, i-1, i)
		fmt.Fprintf(&text, "constraint int_lin_le_reif([1,-1],[X_INTRODUCED_%d_,X_INTRODUCED_%d_],-1,B_INTRODUCED_%[1]d_):: defines_var(B_INTRODUCED_%[1]d_);\n", i, i/2)
		fmt.Fprintf(&text, "constraint bool_clause([B_INTRODUCED_%d_],[B_INTRODUCED_%d_]);\n", i, i/3)
	}
	return text.String() + fmt.Sprintf("solve maximize S_INTRODUCED_%d_;\n", n-1)
}

func TestLongChainsAreCut(t *testing.T) {
	for _, c := range mustRead(t, chain(1000)).Model.Constraints {
		if n := len(csp.Scope(c)); n > 2*maxFoldDepth {
			t.Fatalf("a constraint has %d variables", n)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	text := chain(200_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		mustRead(b, text)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	for text := range badInput {
		f.Add(text)
	}
	for seed := range uint64(20) {
		f.Add(drawDraft(seed).text(0))
		f.Add(drawDraft(seed).json())
	}
	examples := map[rune]string{'i': "u", 'b': "true", 'c': "1", 's': "0..1", 'I': "[x,u]", 'B': "[true,false]", 'C': "[1,2]", 'S': "[{1},2..3]"}
	for _, p := range globals() {
		args := spellAll([]rune(p.signature), func(r rune) string { return examples[r] })
		f.Add(fmt.Sprintf("%svar int: u; constraint %s(%s); solve minimize u;", outputs, p.names, strings.Join(args, ",")))
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read("f", strings.NewReader(text))
		if err != nil {
			return
		}
		if err := file.Model.Validate(); err != nil {
			t.Fatal(err)
		}
		values := make([]int64, len(file.Model.Vars))
		for i, v := range file.Model.Vars {
			values[i] = v.Domain.Min()
		}
		csp.Check(file.Model, values)
		file.Covers([]int64{0})
		var solution strings.Builder
		_ = file.WriteSolution(&solution, values)
		if answer, err := file.ReadAnswer("out", solution.String()); err != nil || len(answer.Solutions) != 1 || answer.Complete {
			t.Fatalf("%v, %v for %q", answer, err, &solution)
		}
		_, _ = file.ReadAnswer("out", text)
	})
}
