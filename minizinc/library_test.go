package minizinc_test

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/minizinc"
	"github.com/tandem-csp/tandem/solve"
)

// globalCase is a constraint on v, an array of n variables in lo..hi. In it, at(k, list)
// is a list whose index set starts at k, and maybe(p, s) is s if p is above 0.
type globalCase struct {
	includes   string
	n, lo, hi  int
	constraint string
}

var globalCases = []globalCase{
	{"all_different", 3, -1, 2, "all_different(at(-2, v))"},
	{"alldifferent_except", 3, -1, 2, "alldifferent_except(at(0, v), {-1, 2})"},
	{"alldifferent_except_0", 3, -1, 1, "alldifferent_except_0(at(4, v))"},
	{"count", 4, 0, 2, "count(at(0, [v[1], v[2], 1]), v[3], v[4])"},
	{"nvalue", 4, 0, 2, "nvalue(v[4], at(3, v[1..3]))"},
	{"global_cardinality", 5, 0, 2, "global_cardinality(at(0, v[1..3]), at(2, [2, 0]), at(2, v[4..5]))"},
	{"global_cardinality", 5, 0, 2, "global_cardinality(v[1..3], [1, 1], at(1, v[4..5]))"},
	{"global_cardinality", 3, -1, 2, "global_cardinality(at(0, v), at(5, [2, -1]), at(5, [1, 0]), at(5, [2, 1]))"},
	{"arg_max", 4, -1, 1, "maximum_arg(at(-1, v[1..3]), v[4])"},
	{"arg_min arg_max", 4, 0, 2, "minimum_arg(at(0, v[1..3]), v[4])"},
	{"arg_max", 4, 0, 2, "maximum_arg(at(0, [v[i] > 0 | i in 1..3]), v[4])"},
	{"arg_min arg_max", 4, 0, 2, "minimum_arg(at(0, [v[i] > 0 | i in 1..3]), v[4])"},
	{"", 4, 0, 2, "v[4] = if v[1] = 0 then v[2] elseif v[2] = 1 then v[3] else v[1] endif"},
	{"", 3, 0, 2, "v[3] = if v[1] = 0 then 2 elseif v[2] = 1 then 0 else 1 endif"},
	{"", 2, 0, 19, "v[2] = " + longConditional(18)},
	{"lex_less", 5, 0, 1, "lex_less(at(0, v[1..2]), at(3, v[3..5]))"},
	{"lex_less", 4, 0, 2, "lex_less([x > 0 | x in v[1..2]], at(0, [x > 1 | x in v[3..4]]))"},
	{"lex_lesseq", 5, 0, 1, "lex_lesseq(at(-1, v[1..3]), v[4..5])"},
	{"lex_lesseq", 4, 0, 2, "lex_lesseq([x > 0 | x in v[1..2]], [x > 1 | x in v[3..4]])"},
	{"value_precede", 3, -1, 2, "value_precede(2, -1, at(0, v))"},
	{"value_precede_chain", 3, -1, 2, "value_precede_chain([2, -1, 1], at(0, v))"},
	{"seq_precede_chain", 3, -1, 4, "seq_precede_chain(at(0, v))"},
	{"table", 2, -1, 2, "table(at(0, v), array2d(2..5, 0..1, [-1, 2, 0, 0, 7, 1, 0, 0]))"},
	{"table", 3, 0, 1, "table([x = 1 | x in v], [|true, false, true|false, false, true|])"},
	{"regular", 3, 0, 3, "regular(at(0, v), 2, 2, [|1, 2|1, 0|], 1, {1, 2})"},
	{"regular", 3, -2, 1, "regular(at(0, v), 2, -1..0, array2d(1..2, -1..0, [1, 2, 1, 0]), 1, {2})"},
	{"regular_nfa nosets", 3, 0, 2, "regular_nfa(at(0, v), 3, 2, [|{1}, {1, 2}|{3}, {3}|{}, {}|], 1, {3})"},
	{"mdd", 2, 0, 3, "mdd(v, 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0}, 2..3, {1, 3}, {0}], [2, 3, 0, 0])"},
	{"mdd_nondet", 2, 0, 3, "mdd_nondet(v, 3, [1, 2, 2], 4, [1, 1, 2, 3], [0..2, 2..3, {1, 3}, {0}], [2, 3, 0, 0])"},
	{"circuit", 4, -1, 2, "circuit(at(-1, v))"},
	{"circuit", 3, 1, 5, "circuit(at(2, v))"},
	{"subcircuit", 4, 0, 4, "subcircuit(at(0, v))"},
	{"subcircuit", 3, 1, 5, "subcircuit(at(2, [4] ++ v))"},
	{"inverse", 4, -1, 2, "inverse(at(-1, v[1..2]), at(1, v[3..4]))"},
	{"bin_packing", 3, -1, 1, "bin_packing(3, at(0, v), at(0, [2, 1, 2]))"},
	{"bin_packing_capa", 3, 0, 3, "bin_packing_capa([3, 2], at(0, v), at(0, [2, 0, 2]))"},
	{"bin_packing_capa", 3, -2, 1, "bin_packing_capa(at(-1, [3, 2]), v, [2, 1, 2])"},
	{"bin_packing_load", 4, 0, 3, "bin_packing_load(v[1..2], at(1, v[3..4]), [1, 2])"},
	{"bin_packing_load", 4, 0, 3, "bin_packing_load(at(2, v[1..2]), at(0, v[3..4]), at(0, [1, 2]))"},
	{"cumulative", 5, 0, 2, "cumulative(at(0, [v[1], v[2], 1]), at(0, [v[3], 2, 1]), at(0, [2, v[4], 1]), v[5])"},
	{"cumulative_opt", 5, 0, 2, "cumulative(at(0, [maybe(v[1], v[2]), maybe(v[3], 1), 0]), at(0, [2, v[4], 2]), at(0, [2, 1, v[5]]), 2)"},
	{"disjunctive", 4, -1, 2, "disjunctive(at(0, [v[1], v[2], -1]), at(0, [v[3], v[4], 2]))"},
	{"disjunctive_strict", 4, -1, 2, "disjunctive_strict(at(0, [v[1], v[2], -1]), at(0, [v[3], v[4], 2]))"},
	{"disjunctive_opt", 5, 0, 2, "disjunctive(at(0, [maybe(v[1], v[2]), maybe(v[3], v[4]), 0]), at(0, [v[5], 1, 2]))"},
	{"disjunctive_strict_opt", 5, 0, 2, "disjunctive_strict(at(0, [maybe(v[1], v[2]), maybe(v[3], v[4]), 0]), at(0, [v[5], 1, 2]))"},
	{"alternative disjunctive", 6, 0, 2, "alternative(maybe(v[1], v[2]), v[3], at(0, [maybe(v[4], 1), maybe(v[5], v[6])]), at(0, [2, v[6]])) /\\ disjunctive([v[1], v[2], v[3]], [v[4], v[5], v[6]])"},
	{"diffn", 4, 0, 3, "diffn(at(0, [v[1], 0]), at(0, [v[2], 1]), at(0, [v[3], 3]), at(0, [1, v[4]]))"},
	{"diffn_nonstrict", 4, 0, 3, "diffn_nonstrict(at(0, [v[1], 0]), at(0, [v[2], 1]), at(0, [v[3], 3]), at(0, [1, v[4]]))"},
	{"diffn_k", 4, 0, 2, "diffn_k([|v[1], v[2], v[3]|0, 1, 0|], [|v[4], 1, 1|2, 2, 2|])"},
	{"diffn_nonstrict_k", 4, 0, 2, "diffn_nonstrict_k([|v[1], v[2], v[3]|0, 1, 0|], [|v[4], 1, 1|2, 2, 2|])"},
}

func longConditional(branches int) string {
	var text strings.Builder
	for i := range branches {
		fmt.Fprintf(&text, "if v[1] <= %d then %d else", i, i*7%19)
	}
	return text.String() + " v[1] endif"
}

const preamble = `
function array[int] of $T: at(int: k, array[int] of $T: x) = array1d(k..k + length(x) - 1, x);
function array[int] of var $T: at(int: k, array[int] of var $T: x) = array1d(k..k + length(x) - 1, x);
function array[int] of var opt int: at(int: k, array[int] of var opt int: x) = array1d(k..k + length(x) - 1, x);
function var opt int: maybe(var int: p, var int: s) = [<>, s][1 + (p > 0)];
`

// TestGlobals holds each global to the standard decomposition, and its negation to the rest.
func TestGlobals(t *testing.T) {
	if _, err := exec.LookPath("minizinc"); err != nil {
		t.Skip("minizinc is missing")
	}
	configuration, err := minizinc.Register(t.TempDir(), "1.0.0", os.Args[0])
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range globalCases {
		t.Run(c.includes, func(t *testing.T) {
			t.Parallel()
			want, _ := c.solutions(t, c.constraint, "--solver", configuration, "-G", "std")
			got, whole := c.solutions(t, c.constraint, "--solver", configuration)
			others, wholeNegated := c.solutions(t, "not ("+c.constraint+")", "--solver", configuration)
			space := int(math.Pow(float64(c.hi-c.lo+1), float64(c.n)))
			switch {
			case len(want) == 0 || len(want) == space:
				t.Errorf("%s tests nothing, with %d solutions", c.constraint, len(want))
			case !whole || !wholeNegated:
				t.Errorf("%s is decomposed (whole: %v, negated: %v)", c.constraint, whole, wholeNegated)
			case !maps.Equal(got, want):
				t.Errorf("%s has the solutions\n%v\nwant\n%v", c.constraint, slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
			}
			maps.Copy(got, others)
			if len(got) != space || len(others) != space-len(want) {
				t.Errorf("not %s has %d solutions, and with the others %d; want %d and %d", c.constraint, len(others), len(got), space-len(want), space)
			}
		})
	}
}

// solutions also reports whether a predicate of ours is left in the FlatZinc.
func (c globalCase) solutions(t *testing.T, constraint string, flags ...string) (found map[string]bool, whole bool) {
	model := fmt.Sprintf("%sarray[1..%d] of var %d..%d: v;\nconstraint %s;\n", preamble, c.n, c.lo, c.hi, constraint)
	for name := range strings.FieldsSeq(c.includes) {
		model += fmt.Sprintf("include %q;\n", name+".mzn")
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "minizinc", append(flags, "--compile", "--input-from-stdin", "--output-fzn-to-stdout", "--no-output-ozn")...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(model), &complaints
	text, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", constraint, flags, err, &complaints)
	}
	whole = bytes.Contains(text, []byte("constraint tandem_"))
	if whole && slices.Contains(flags, "std") {
		t.Fatal("the standard library was not used")
	}
	p, err := solve.Read(t.Context(), "model.fzn", bytes.NewReader(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	found = map[string]bool{}
	for s, err := range solve.Solutions(t.Context(), p, solve.Options{Engine: "hybrid", Threads: 1}) {
		if err != nil {
			t.Fatal(err)
		}
		found[fmt.Sprint(s.Values[:c.n])] = true
	}
	return found, whole
}

func TestRegisterReplacesAnOlderLibrary(t *testing.T) {
	folder := t.TempDir()
	stale := filepath.Join(folder, "tandem-library", "fzn_gone.mzn")
	if _, err := minizinc.Register(folder, "1", "old"); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(stale, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	path, err := minizinc.Register(folder, "2", `/a & "b"/tandem`, "flatzinc")
	if err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	if !regexp.MustCompile(`"/a & \\"b\\"/tandem",\s+"flatzinc"`).Match(text) {
		t.Errorf("the configuration lacks the command:\n%s", text)
	}
	entries, _ := os.ReadDir(folder)
	if _, err := os.Stat(stale); err == nil || len(entries) != 2 {
		t.Errorf("files are left behind: %v, and %s: %v", entries, stale, err)
	}
}
