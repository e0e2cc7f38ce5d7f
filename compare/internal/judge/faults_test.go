package judge

import (
	"fmt"
	"strings"
	"testing"
)

// Solvers with the same initial share their reasoning.
func TestWhoIsBlamedForACount(t *testing.T) {
	for counts, want := range map[string]string{
		"a=3 b=3 c=":              "",
		"a=4 b=3 c=3":             "a wrong-count;",
		"a=4 b1=3 b2=3 b3=3":      "b1 disagreement;b2 disagreement;b3 disagreement;",
		"a=3 b=4 c=":              "b disagreement;",
		"enumeration=4 a=3 b=3":   "a wrong-count;b wrong-count;",
		"a=0 b=0 solved=1":        "a wrong-count;b wrong-count;",
		"a=1 b=2 c=2 d=3 e=4 f=2": "a disagreement;d disagreement;e disagreement;",
	} {
		var answers []Answer
		for word := range strings.FieldsSeq(counts) {
			name, count, _ := strings.Cut(word, "=")
			answers = append(answers, Answer{Solver: name, Count: count, Solved: name == "solved", Reasoning: []string{name[:1]}})
		}
		got := ""
		for _, f := range Faults(nil, answers) {
			got += fmt.Sprintf("%s %s;", f.Solver, f.Kind)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", counts, got, want)
		}
	}
}
