package flatzinc

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

// meaning is a built-in as the standard defines it. Each argument is a list of numbers.
type meaning struct {
	name, signature string
	holds           func(a [][]int64) bool
}

func dot(a [][]int64) (sum int64) {
	for i, coeff := range a[0] {
		sum += coeff * a[1][i]
	}
	return sum
}

func at(a [][]int64) bool {
	i := a[0][0]
	return i >= 1 && i <= int64(len(a[1])) && a[1][i-1] == a[2][0]
}

// ternary has x op y = z, where op may have no value.
func ternary(op func(x, y int64) (int64, bool)) func([][]int64) bool {
	return func(a [][]int64) bool {
		z, defined := op(a[0][0], a[1][0])
		return defined && z == a[2][0]
	}
}

var meanings = []meaning{
	{"int_eq", "ii", func(a [][]int64) bool { return a[0][0] == a[1][0] }},
	{"int_ne", "ii", func(a [][]int64) bool { return a[0][0] != a[1][0] }},
	{"int_le", "ii", func(a [][]int64) bool { return a[0][0] <= a[1][0] }},
	{"int_lt", "ii", func(a [][]int64) bool { return a[0][0] < a[1][0] }},
	{"bool2int", "bi", func(a [][]int64) bool { return a[0][0] == a[1][0] }},
	{"bool_eq", "bb", func(a [][]int64) bool { return a[0][0] == a[1][0] }},
	{"bool_le", "bb", func(a [][]int64) bool { return a[0][0] <= a[1][0] }},
	{"bool_lt", "bb", func(a [][]int64) bool { return a[0][0] < a[1][0] }},
	{"bool_not", "bb", func(a [][]int64) bool { return a[0][0] != a[1][0] }},
	{"bool_xor", "bb", func(a [][]int64) bool { return a[0][0] != a[1][0] }},
	{"bool_xor", "bbb", ternary(func(x, y int64) (int64, bool) { return x ^ y, true })},
	{"bool_and", "bbb", ternary(func(x, y int64) (int64, bool) { return x & y, true })},
	{"bool_or", "bbb", ternary(func(x, y int64) (int64, bool) { return x | y, true })},
	{"bool_clause", "BB", func(a [][]int64) bool { return slices.Contains(a[0], 1) || slices.Contains(a[1], 0) }},
	{"array_bool_and", "Bb", func(a [][]int64) bool { return slices.Contains(a[0], 0) == (a[1][0] == 0) }},
	{"array_bool_or", "Bb", func(a [][]int64) bool { return slices.Contains(a[0], 1) == (a[1][0] == 1) }},
	{"array_bool_xor", "B", func(a [][]int64) bool { return strings.Count(fmt.Sprint(a[0]), "1")%2 == 1 }},
	{"int_abs", "ii", func(a [][]int64) bool { return max(a[0][0], -a[0][0]) == a[1][0] }},
	{"int_plus", "iii", ternary(func(x, y int64) (int64, bool) { return x + y, true })},
	{"int_times", "iii", ternary(func(x, y int64) (int64, bool) { return x * y, true })},
	{"int_min", "iii", ternary(func(x, y int64) (int64, bool) { return min(x, y), true })},
	{"int_max", "iii", ternary(func(x, y int64) (int64, bool) { return max(x, y), true })},
	{"int_div", "iii", ternary(func(x, y int64) (int64, bool) { return int64(float64(x) / float64(y)), y != 0 })},
	{"int_mod", "iii", ternary(func(x, y int64) (int64, bool) { return int64(math.Mod(float64(x), float64(y))), y != 0 })},
	{"int_pow", "iii", ternary(func(x, y int64) (int64, bool) { return int64(math.Pow(float64(x), float64(y))), x != 0 || y >= 0 })},
	{"int_lin_eq", "CIc", func(a [][]int64) bool { return dot(a) == a[2][0] }},
	{"int_lin_eq", "CIc", func(a [][]int64) bool { return dot(a) == a[2][0] }},
	{"int_lin_ne", "CIc", func(a [][]int64) bool { return dot(a) != a[2][0] }},
	{"int_lin_le", "CIc", func(a [][]int64) bool { return dot(a) <= a[2][0] }},
	{"bool_lin_eq", "CBi", func(a [][]int64) bool { return dot(a) == a[2][0] }},
	{"bool_lin_le", "CBc", func(a [][]int64) bool { return dot(a) <= a[2][0] }},
	{"array_int_maximum", "iI", func(a [][]int64) bool { return a[0][0] == slices.Max(a[1]) }},
	{"array_int_minimum", "iI", func(a [][]int64) bool { return a[0][0] == slices.Min(a[1]) }},
	{"array_int_element", "iCi", at},
	{"array_var_int_element", "iIi", at},
	{"array_var_bool_element", "iBb", at},
	{"set_in", "is", func(a [][]int64) bool { return slices.Contains(a[1], a[0][0]) }},
}

// draft is a random file. Its first variables are integers, and the others Booleans.
type draft struct {
	domains     [][]int64
	shown       []int
	constraints []draftCall
	// objective is a variable, or -1.
	objective int
}

const draftIntegers, draftBooleans = 4, 3

// atom is a variable or, if variable is -1, a constant.
type atom struct {
	variable int
	value    int64
}

type draftCall struct {
	meaning
	suffix  string
	args    [][]atom
	defines int
}

func drawDraft(seed uint64) *draft {
	r := rand.New(rand.NewPCG(seed, 0))
	d := &draft{objective: r.IntN(2*draftIntegers) - draftIntegers}
	for v := range draftIntegers + draftBooleans {
		domain := []int64{0, 1}
		if v < draftIntegers {
			// The last integer is often wide enough for a definition to imply its domain.
			reach := int64(1 + r.IntN(2) + 4*r.IntN(2)*(v/(draftIntegers-1)))
			domain = nil
			for value := -reach * r.Int64N(2); value <= reach; value++ {
				if value == reach || r.IntN(12) > 0 {
					domain = append(domain, value)
				}
			}
		}
		if d.domains = append(d.domains, domain); r.IntN(2) == 0 {
			d.shown = append(d.shown, v)
		}
	}
	for range 1 + r.IntN(4) {
		d.constraints = append(d.constraints, drawCall(r))
	}
	return d
}

func drawCall(r *rand.Rand) draftCall {
	c := draftCall{meaning: meanings[r.IntN(len(meanings))], defines: -1}
	if plain := !slices.Contains(connectives, c.name); plain && r.IntN(2) == 0 {
		c.suffix, c.signature = []string{"_reif", "_reif", "_imp"}[r.IntN(3)], c.signature+"b"
	}
	length := 1 + r.IntN(4)
	for _, p := range c.signature {
		arg := make([]atom, 1)
		if strings.ContainsRune("BCIs", p) {
			arg = make([]atom, length)
		}
		for i := range arg {
			switch constant := r.IntN(6) == 0; {
			case (p == 'b' || p == 'B') && constant:
				arg[i] = atom{-1, r.Int64N(2)}
			case p == 'b' || p == 'B':
				arg[i].variable = draftIntegers + r.IntN(draftBooleans)
			case (p == 'i' || p == 'I') && !constant:
				arg[i].variable = r.IntN(draftIntegers)
			default:
				arg[i] = atom{-1, r.Int64N(5) - 2}
			}
			c.defines = max(c.defines, arg[i].variable)
		}
		c.args = append(c.args, arg)
	}
	return c
}

func (c draftCall) holdsAt(values []int64) bool {
	args := make([][]int64, len(c.args))
	for i, arg := range c.args {
		for _, a := range arg {
			if a.variable >= 0 {
				a.value = values[a.variable]
			}
			args[i] = append(args[i], a.value)
		}
	}
	holds, flag := c.holds(args), args[len(args)-1][0] == 1
	return map[string]bool{"": holds, "_reif": holds == flag, "_imp": holds || !flag}[c.suffix]
}

// outcomes returns, for each combination of the outputs, the least cost that it can have.
func (d *draft) outcomes() map[string]int64 {
	found, values := map[string]int64{}, make([]int64, len(d.domains))
	due := make([][]draftCall, len(d.domains))
	for _, c := range d.constraints {
		due[max(c.defines, 0)] = append(due[max(c.defines, 0)], c)
	}
	var extend func(v int)
	extend = func(v int) {
		if v == len(values) {
			var shown []int64
			for _, v := range d.shown {
				shown = append(shown, values[v])
			}
			var cost int64
			if d.objective >= 0 {
				cost = values[d.objective]
			}
			keepLeast(found, shown, cost)
			return
		}
		for _, values[v] = range d.domains[v] {
			if all(due[v], func(c draftCall) bool { return c.holdsAt(values) }) {
				extend(v + 1)
			}
		}
	}
	extend(0)
	return found
}

func keepLeast(found map[string]int64, shown []int64, cost int64) {
	key := fmt.Sprint(shown)
	if known, seen := found[key]; !seen || cost < known {
		found[key] = cost
	}
}

func outcomesOf(f *File) (found map[string]int64, solutions int) {
	found = map[string]int64{}
	for values := range oracle.Solutions(f.Model) {
		var cost int64
		if solutions++; f.Model.Objective != nil {
			cost = f.Model.Objective.Cost(values)[0]
		}
		keepLeast(found, values[:f.Outputs], cost)
	}
	return found, solutions
}

func variableName(v int) string { return fmt.Sprint("v", v) }

// argument is the JSON of an argument, which differs from its text only in quotes and sets.
func (c draftCall) argument(i int) any {
	p := c.signature[i]
	var items []any
	for _, a := range c.args[i] {
		switch {
		case a.variable >= 0:
			items = append(items, variableName(a.variable))
		case p == 'b' || p == 'B':
			items = append(items, a.value == 1)
		case p == 's':
			items = append(items, []int64{a.value, a.value})
		default:
			items = append(items, a.value)
		}
	}
	switch p {
	case 's':
		return map[string]any{"set": items}
	case 'B', 'C', 'I':
		return items
	}
	return items[0]
}

// text leaves out the domains of the variables in open, and states them as constraints.
func (d *draft) text(open ...int) string {
	var declarations, constraints strings.Builder
	for v, domain := range d.domains {
		set := "{" + strings.Join(spellAll(domain, spellInt), ",") + "}"
		if v >= draftIntegers {
			set = "bool"
		} else if slices.Contains(open, v) {
			fmt.Fprintf(&constraints, "constraint set_in(v%d,%s);\n", v, set)
			set = "int"
		}
		fmt.Fprintf(&declarations, "var %s: v%d%s;\n", set, v, map[bool]string{true: " :: output_var"}[slices.Contains(d.shown, v)])
	}
	for _, c := range d.constraints {
		var args []string
		for i, p := range c.signature {
			text, _ := json.Marshal(c.argument(i))
			if p == 's' {
				text = fmt.Appendf(nil, "{%s}", strings.Join(spellAll(c.args[i], func(a atom) string { return spellInt(a.value) }), ","))
			}
			args = append(args, strings.ReplaceAll(string(text), `"`, ""))
		}
		fmt.Fprintf(&constraints, "constraint %s%s(%s) :: defines_var(v%d);\n", c.name, c.suffix, strings.Join(args, ","), max(c.defines, 0))
	}
	goal := "satisfy"
	if d.objective >= 0 {
		goal = "minimize " + variableName(d.objective)
	}
	return declarations.String() + constraints.String() + "solve " + goal + ";\n"
}

// json has its keys in alphabetical order, so that the variables come last.
func (d *draft) json() string {
	variables, constraints := map[string]any{}, []any{}
	for v, domain := range d.domains {
		var ranges [][]int64
		for _, in := range csp.Values(domain...) {
			ranges = append(ranges, []int64{in.Min, in.Max})
		}
		variables[variableName(v)] = map[string]any{"type": map[bool]string{true: "int", false: "bool"}[v < draftIntegers], "domain": ranges}
	}
	for _, c := range d.constraints {
		var args []any
		for i := range c.args {
			args = append(args, c.argument(i))
		}
		constraints = append(constraints, map[string]any{"id": c.name + c.suffix, "args": args, "defines": variableName(max(c.defines, 0))})
	}
	goal := map[string]any{"method": "satisfy"}
	if d.objective >= 0 {
		goal = map[string]any{"method": "minimize", "objective": variableName(d.objective)}
	}
	text, _ := json.MarshalIndent(map[string]any{
		"variables": variables, "arrays": struct{}{}, "constraints": constraints, "output": spellAll(d.shown, variableName), "solve": goal, "version": "1.0",
	}, "", " ")
	return string(text)
}

func mustRead(t testing.TB, text string) *File {
	t.Helper()
	f, err := Read("test.fzn", strings.NewReader(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return f
}

// TestAgainstTheDefinitions holds merging, folding and derived bounds to enumeration.
func TestAgainstTheDefinitions(t *testing.T) {
	shrunk := 0
	for seed := range uint64(1500) {
		d := drawDraft(seed)
		want := d.outcomes()
		text := []string{d.text(), d.json(), d.text(0, 3)}[seed%3]
		f := mustRead(t, text)
		got, solutions := outcomesOf(f)
		if !maps.Equal(got, want) || f.Assumed() != nil {
			t.Fatalf("seed %d: got %v, want %v; assumed: %v\n%s\n%s", seed, got, want, f.Assumed(), text, oracle.Describe(f.Model))
		}
		if f.Shown() == nil && solutions != len(want) {
			t.Fatalf("seed %d: %d solutions have %d outputs, and there is no projection\n%s", seed, solutions, len(want), text)
		}
		if len(f.Model.Constraints) < len(d.constraints) {
			shrunk++
		}
		if seed%4 == 0 {
			checkAnswer(t, f)
		}
	}
	if shrunk < 100 {
		t.Errorf("only %d models lost a constraint by folding", shrunk)
	}
}

// checkAnswer reads a solution back. Whatever is computed from its outputs must be right.
func checkAnswer(t *testing.T, f *File) {
	for values := range oracle.Solutions(f.Model) {
		var text strings.Builder
		if err := f.WriteSolution(&text, values); err != nil {
			t.Fatal(err)
		}
		answer, err := f.ReadAnswer("output", text.String())
		if err != nil || len(answer.Solutions) != 1 {
			t.Fatalf("%v\n%s", err, &text)
		}
		for i, value := range answer.Solutions[0] {
			if value != values[i] && (value != csp.Star || f.Shown() == nil) {
				t.Fatalf("read %v for %v\n%s", answer.Solutions[0], values, oracle.Describe(f.Model))
			}
		}
		return
	}
}

// TestDerivedBoundsLoseNothing drops domains. If the reader assumes nothing, it must have
// kept every solution that there was with them.
func TestDerivedBoundsLoseNothing(t *testing.T) {
	derived := 0
	for seed := range uint64(1500) {
		d := drawDraft(seed)
		d.shown = []int{0, 1, 2, 3}
		_, rest, _ := strings.Cut(d.text(), ": v0")
		f, err := Read("test.fzn", strings.NewReader("var int: v0"+rest))
		if err != nil || f.Assumed() != nil {
			continue
		}
		derived++
		d.domains[0], d.shown = slices.Collect(csp.Range(-30, 30).All()), []int{0}
		for value := range d.outcomes() {
			var n int64
			if _, _ = fmt.Sscanf(value, "[%d]", &n); !f.Model.Vars[0].Domain.Contains(n) {
				t.Fatalf("seed %d: %v lacks %d\n%s", seed, f.Model.Vars[0].Domain, n, d.text())
			}
		}
	}
	if derived < 100 {
		t.Errorf("bounds were derived only %d times", derived)
	}
}
