package opb_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/opb"
)

const variables = 4

// randomSum returns the text of a sum, and its value under each assignment.
func randomSum(random *rand.Rand) (string, [1 << variables]int64) {
	var text strings.Builder
	var values [1 << variables]int64
	for range 1 + random.IntN(4) {
		coeff := random.Int64N(9) - 4
		fmt.Fprintf(&text, []string{"%+d ", "%+d*", " %+d\n"}[random.IntN(3)], coeff)
		var mustBeTrue, mustBeFalse int
		for range 1 + random.IntN(3)/2*2 {
			v := random.IntN(variables)
			if random.IntN(3) == 0 {
				text.WriteByte('~')
				mustBeFalse |= 1 << v
			} else {
				mustBeTrue |= 1 << v
			}
			fmt.Fprintf(&text, "x%d ", v+1)
		}
		for a := range values {
			if a&mustBeTrue == mustBeTrue && a&mustBeFalse == 0 {
				values[a] += coeff
			}
		}
	}
	return text.String(), values
}

// randomProblem returns a text, and the cost of each of its solutions.
func randomProblem(random *rand.Rand, soft bool) (string, map[int]int64) {
	goal, costs := randomSum(random)
	text, top := "min: "+goal+";\n", int64(1000)
	if soft {
		top, costs = 2+random.Int64N(6), [1 << variables]int64{}
		text = fmt.Sprintf("soft: %d ;\n", top)
	}
	var violated [1 << variables]bool
	for range 1 + random.IntN(3) {
		sum, values := randomSum(random)
		limit, relation, weight := random.Int64N(5)-2, random.IntN(3), int64(0)
		if soft && random.IntN(3) > 0 {
			weight = 1 + random.Int64N(4)
			text += fmt.Sprintf("[%d] ", weight)
		}
		text += fmt.Sprintf("%s%s%d;\n", sum, []string{">=", "= ", " <= "}[relation], limit)
		for a, value := range values {
			if ![]bool{value >= limit, value == limit, value <= limit}[relation] {
				costs[a] += weight
				violated[a] = violated[a] || weight == 0
			}
		}
	}
	solutions := map[int]int64{}
	for a, cost := range costs {
		if !violated[a] && cost < top {
			solutions[a] = cost
		}
	}
	return "* #variable= 4 #constraint= 3\n" + text, solutions
}

func TestAgainstEnumeration(t *testing.T) {
	for seed := range uint64(600) {
		soft := seed%3 == 0
		text, want := randomProblem(rand.New(rand.NewPCG(seed, 0)), soft)
		m := hold(t, text, want)
		var written strings.Builder
		err := opb.Write(&written, m, "a comment\n+1 x1 >= 2 ;")
		if strings.Contains(text, "[") {
			err = opb.WriteSoft(&written, m)
		}
		if err != nil {
			t.Fatal(err)
		}
		hold(t, written.String(), want)
	}
}

func hold(t *testing.T, text string, want map[int]int64) *csp.Model {
	m, _, err := opb.Read("f", strings.NewReader(text))
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	for a := range 1 << variables {
		values := make([]int64, variables)
		for v := range values {
			values[v] = int64(a >> v & 1)
		}
		cost, solution := want[a]
		if (csp.Check(m, values) == nil) != solution || solution && m.Objective.Cost(values)[0] != cost {
			t.Fatalf("%v is misjudged in\n%s", values, text)
		}
	}
	return m
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"+1 x1 >= 1\n+1 x2 >= 1 ;":                      `f:1: the constraint lacks its closing ";"`,
		"min: +1 x1\n+1 x2 >= 1 ;":                      `f:1: the objective lacks its closing ";"`,
		"* c\r\n+1 x1 >= 1 ;\r\n+1.5 x1 >= 1 ;":         `f:3: expected an integer, found "1.5"`,
		"+9999999999999999999 x1 >= 1 ;":                "f:1: 9999999999999999999 is beyond the limit",
		"\n+2305843009213693951 x1 +2 x2 >= 1 ;":        "f:2: ",
		"+1 >= 1 ;":                                     `f:1: expected a variable, found ">="`,
		"+1 x1 ==> 1 ;":                                 `f:1: expected a term or a relation`,
		"[2] +1 x1 >= 1 ;":                              `f:1: a soft constraint needs a "soft:" line`,
		"+1 x1 >= 1 ;\n+1 x2 >= 1\n":                    `f:2: the constraint lacks its closing ";"`,
		"+1 x1 >= 1":                                    `f:1: the constraint lacks its closing ";"`,
		"+1 x1 >= 1 +1 x2 >= 1\n":                       `f:1: the constraint lacks its closing ";"`,
		"+1 \"a b >= 1 ;":                               `f:1: the name "a b >= 1 ; lacks its closing quote`,
		"y1 ==> +1 x1 >= 1 ;":                           "f:1: a constraint that is reified with ==>",
		"x1 >= 1 ;":                                     `f:1: expected a coefficient, found "x1"`,
		"min: +1 x1 ;\nmin: +1 x2 ;":                    "f:2: a file has one objective",
		"models: count\n+1 x1 >= 1 ;":                   `f:1: the "models:" line lacks its closing ";"`,
		"+1 x1 >=":                                      "f:1: expected an integer, but the file ends",
		"* #variable= 99999999999 #constraint= 0\n+1 x": "f:1: the header announces",
	} {
		if _, _, err := opb.Read("f", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// TestDialects compares the names, and then the file as it is written.
func TestDialects(t *testing.T) {
	for text, want := range map[string]string{
		"+1 x1 +1 x2 >= 2\n+1 x2 = 1":                           "x1 x2|+1 x1 +1 x2 >= 2 ;|+1 x2 = 1 ;",
		"−1 ¬x1\u00a0≥ 0 ;\n+1 x1 ≤ 1 ; * why\n+1 x1 == 1;":     "x1|+1 x1 >= 1 ;|-1 x1 >= -1 ;|+1 x1 = 1 ;",
		"models: count ;\nmin: +1 x1 ;\n@c-1 +1 x1 >= 1 ;":      "x1|min: +1 x1 ;|+1 x1 >= 1 ;",
		`+1 "a; b" +1 "x2" +1 x2 >= 1 ;`:                        `"a; b" x2|+1 x1 +1 x2 +1 x2 >= 1 ;`,
		"+1 x[1] +1 y_{2}^a -1 ~at-2 +1 at-2b >= 1 ;":           "x[1] y_{2}^a at-2 at-2b|+1 x1 +1 x2 +1 x3 +1 x4 >= 2 ;",
		"3*a-2*b>=1; 1 x1-2 x2-3x3 >= 0;":                       "a b x1 x2 x3|+3 x1 -2 x2 >= 1 ;|+1 x3 -2 x4 -3 x5 >= 0 ;",
		"* #variable= 4 #constraint= 1\n+1 a +1 x3 +1 b >= 1 ;": "x1 x3 a b|+1 x3 +1 x2 +1 x4 >= 1 ;",
	} {
		f, err := opb.ReadFile("f", strings.NewReader(text))
		if err != nil || f.Warnings != nil {
			t.Errorf("%q: %v, %v", text, f, err)
			continue
		}
		var names []string
		for _, v := range f.Model.Vars {
			names = append(names, v.Name)
		}
		_, body, _ := strings.Cut(strings.TrimSpace(rewritten(t, text)), "\n")
		if got := strings.Join(names, " ") + "|" + strings.ReplaceAll(body, "\n", "|"); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func rewritten(t *testing.T, text string) string {
	m, _, err := opb.Read("f", strings.NewReader(text))
	var written strings.Builder
	if err == nil && opb.WriteSoft(&written, m) != nil {
		err = opb.Write(&written, m)
	}
	if err != nil {
		t.Fatal(err)
	}
	return written.String()
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"\n* #variable= 1 #constraint= 2\n+1 x1 >= 1 ;":       "[f:2: the header announces 2 constraints, but there are only 1: the file may be truncated]",
		"* #variable= 1 #constraint= 0\n+1 x1 >= 1 ;":         "[f:1: the header announces 0 constraints, but there are 1]",
		"* #variable= 1 #constraint= 1\n+1 x1 +1 x2 >= 1 ;":   "[f:1: the header announces 1 variables, but there are 2]",
		"* #variable= 1 #constraint= 1\nsoft: ;\n[1] 1 x1=1;": "[]",
		"project: x1 ;\n+1 x1 >= 1 ;":                         `[f:1: ignoring the variables of the "project:" line`,
		"preserved: x1 ;\n+1 x1 >= 1 ;":                       `[f:1: ignoring the variables of the "preserved:" line`,
	} {
		if f, err := opb.ReadFile("f", strings.NewReader(text)); err != nil || !strings.HasPrefix(fmt.Sprint(f.Warnings), want) {
			t.Errorf("%q: got %v, %v", text, f, err)
		}
	}
}

func TestWrittenFormFollowsTheCompetition(t *testing.T) {
	for text, want := range map[string]string{
		"min: +9 ~x1 ; +3 x1 -4 x2 = 1 ;":      "* #variable= 2 #constraint= 1 #equal= 1 intsize= 4\nmin: +9 ~x1 ;\n+3 x1 -4 x2 = 1 ;\n",
		"+1 x1 ~x2 +1 x1 ~x2 +1 x1 x2 >= 1 ;":  "* #variable= 2 #constraint= 1 #equal= 0 intsize= 3 #product= 2 sizeproduct= 4\n+1 x1 ~x2 +1 x1 ~x2 +1 x1 x2 >= 1 ;\n",
		"soft: 9 ; [8] +1 x1 = 1 ;":            "* #variable= 1 #constraint= 1 #equal= 1 intsize= 4 #soft= 1 mincost= 8 maxcost= 8 sumcost= 8\nsoft: 9 ;\n[8] +1 x1 = 1 ;\n",
		"* #variable= 1\nmin: ; >= 1 ; <= 1 ;": "* #variable= 1 #constraint= 2 #equal= 0 intsize= 2\nmin: +0 x1 ;\n+1 x1 >= 2 ;\n+1 x1 >= 0 ;\n",
		"= 0 ;":                                "* #variable= 1 #constraint= 2 #equal= 0 intsize= 2\n+1 x1 >= 0 ;\n+1 x1 >= 1 ;\n",
	} {
		if got := rewritten(t, text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestSolutionsReadBack(t *testing.T) {
	var m csp.Model
	want := make([]int64, 30)
	for i := range want {
		m.NewVar(fmt.Sprintf([]string{"x%d", `"x %d"`}[i%2], i+1), csp.Range(0, 1))
		want[i] = int64(i % 3 % 2)
	}
	var text strings.Builder
	for range 2 {
		if err := opb.WriteSolution(&text, &m, want); err != nil {
			t.Fatal(err)
		}
	}
	got, err := opb.ReadSolutions("f", text.String(), &m)
	if err != nil || len(got) != 2 || !slices.Equal(got[1], want) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := opb.ReadSolutions("f", "s SATISFIABLE\nv x1 -x1", &m); err == nil || !strings.HasPrefix(err.Error(), "f:2:") {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("* #variable= 2 #constraint= 1\nmin: +1 x1 ~x2 ;\n-3 x1 >= -2 ;")
	f.Add("soft: 5 ;\n[2] +1 x1 = 1 ;")
	f.Fuzz(func(t *testing.T, text string) {
		if _, announced, _ := strings.Cut(text, "#variable="); len(strings.TrimSpace(announced))-len(strings.TrimLeft(strings.TrimSpace(announced), "0123456789")) > 4 {
			t.Skip("a large header only takes long")
		}
		m, _, err := opb.Read("f", strings.NewReader(text))
		if err != nil && !strings.HasPrefix(err.Error(), "f:") || err == nil && m.Validate() != nil {
			t.Errorf("got %v", err)
		}
	})
}
