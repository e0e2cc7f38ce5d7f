package dimacs_test

import (
	"fmt"
	"math/bits"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
)

func TestDialectsAreWrittenAsRead(t *testing.T) {
	for text, want := range map[string]string{
		"c a\nh 1 -2 0\n3 2 0\n0 1 0\n7 0\n":                    "c a\nh 1 -2 0\n3 2 0\n0 1 0\n7 0\n",
		"p wcnf 2 3 9\n3 2 0\n9 1 -2 0\r\n10 -1 0":              "h 1 -2 0\nh -1 0\n3 2 0\n",
		"p wcnf 3 1\n99 1 0\n":                                  "h 3 -3 0\n99 1 0\n",
		"p cnf 1 1\n1 0\nw 1 .5\nc MUST MULTIPLY BY 2 0":        "c MUST MULTIPLY BY 2 0\np cnf 1 1\nw 1 .5\n1 0\n",
		"p cnf 3 2\nx1 -2 0\n3 0\n":                             "p cnf 3 2\n3 0\nx 1 -2 0\n",
		"p cnf 3 1\nx -1 2 0\n3 0\n":                            "p cnf 3 2\n3 0\nx -1 2 0\n",
		"p cnf 2 2\n1 0\nc p show 2 0\nc other\n2 0\nc ind 1 0": "c p show 2 0\nc ind 1 0\np cnf 2 2\n1 0\n2 0\n",
	} {
		f, err := dimacs.ReadExtended("f", strings.NewReader(text))
		var got strings.Builder
		if err != nil || f.File.Warnings != nil || f.Write(&got) != nil || got.String() != want {
			t.Errorf("%q: got %q, %v, %v", text, got.String(), err, f)
		}
	}
}

func TestDialectErrors(t *testing.T) {
	for text, want := range map[string]string{
		"h 1 2\n3 1 0\n":                        "f:1: this line lacks its closing 0",
		"h 1 0\n-3 1 0\n":                       `f:2: expected a weight or "h", found "-3"`,
		"h 1 0\n2305843009213693951 1 0\n1 0\n": "f:3: with the weight 1, the soft clauses pass the limit",
		"p wcnf 1 1 1.5\n":                      "f:1: expected a top weight",
		"p cnf 2 1\nh 1 0\n":                    "f:2: this is WCNF",
		"p cnf 2 2\nx1 2\n1 0\n":                "f:2: this line lacks its closing 0",
		"p cnf 2 2\n1\nx1 2 0\n":                "f:2: this line lacks its closing 0",
	} {
		if _, err := dimacs.ReadExtended("f", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestWeightedFileThatIsCutShort(t *testing.T) {
	for _, text := range []string{"c\np wcnf 1 3 9\n9 1 0\n", "c{\nc \"ncls\": 3,\nc}\nh 1 0\n"} {
		f, err := dimacs.ReadWeighted("f", strings.NewReader(text))
		if err != nil || !strings.HasPrefix(fmt.Sprint(f.File.Warnings), "[f:2: the header announces 3 clauses, but there are only 1") {
			t.Errorf("%q: got %v, %v", text, f, err)
		}
	}
}

func TestMaxSATAnswers(t *testing.T) {
	for _, c := range []struct{ formula, output, want string }{
		{"h 3 0", "s SATISFIABLE\nv 0 1 1\n", "[[-1 2 3]]"},
		{"h 3 0", "o 1\nv 01\nc more\nv 1\n", "[[-1 2 3]]"},
		{"h 3 0", "v 011\nv 101\n", "[[-1 2 3] [1 -2 3]]"},
		{"h 3 0", "o 2\nv 01\no 1\nv 10\n", "[[-1 2] [1 -2]]"},
		{"h 3 0", "v 1\nv -2 3 0\n", "[[1 -2 3]]"},
		{"h 2 0", "v 1 0\n", "[[1 -2]]"},
		{"h -1 0", "s SATISFIABLE\nv 0\n", "[[-1]]"},
		{"3 0", "o 3\ns OPTIMUM FOUND\nv \n", "[[]]"},
	} {
		f, err := dimacs.ReadWeighted("f", strings.NewReader(c.formula))
		if err != nil {
			t.Fatal(err)
		}
		if answer, err := f.ReadAnswer("out", strings.NewReader(c.output)); err != nil || fmt.Sprint(answer.Models) != c.want {
			t.Errorf("%q: got %v, %v; want %s", c.output, answer, err, c.want)
		}
	}
}

func TestCounting(t *testing.T) {
	for comments, want := range map[string]string{
		"c ind ustrial\nc t is the time\n":                      "[] map[]",
		"c t pwmc\nc p show 3 1 0\nc ind 1 0\nc p weight 1 .25": "[1 3] map[-1:3/4 1:1/4]",
		"c p weight 2 010/4 0\nc p weight -2 -1e1 0":            "[] map[-2:-10/1 2:5/2]",
		"c p show 4 0":                                 `f:3: "4" is shown, but the variables are 1 to 3`,
		"c p show 1":                                   "[1] map[]",
		"c weights .3 .7 1 1 2e0 0":                    "[] map[-3:0/1 -2:1/1 -1:7/10 1:3/10 2:1/1 3:2/1]",
		"c weights .3 .7":                              `f:3: "c weights" needs two weights for each of the 3 variables, but has 2`,
		"c weights 1 1 1 1 1 0,5":                      "f:3: expected a weight",
		"c weights 1 1 1 1 1 1\nc p weight 2 .5 0":     "f:4: literal 2 has another weight on line 3",
		"c weights 1 to 9\nc weights\nc w 1 .5":        "[] map[]",
		"c t mc\nc p show 1 0":                         "f:3: the task mc has no projection",
		"c t pmc\nc p show 0\nc p weight 1 .5":         "f:3: the task pmc has no weights",
		"c t pmc":                                      "f:3: the task pmc is projected",
		"c t mc\nc t wmc":                              "f:4: the task wmc contradicts the task mc of line 3",
		"c p weight 1 2 0":                             "f:3: literal -1 has no weight",
		"c p weight 1 1e999999 0":                      `f:3: the number "1e999999" passes the limit`,
		"c p weight 1 0." + strings.Repeat("3", 1e6):   `f:3: the number "0.333333333333333333" passes the limit`,
		strings.Repeat("c p weight 1 1e-99000\n", 11):  "f:13: written out, the weights pass the limit",
		"c p weight 1 0x1 0":                           "f:3: expected a weight",
		"c t amc-complex":                              `f:3: the algebraic task`,
		"w 1 0.25\nw\t2\t-1":                           "[] map[-3:1/2 -2:1/1 -1:3/4 1:1/4 2:1/1 3:1/2]",
		"w 1 0.25 0\nw -1 2 0":                         "[] map[-1:2/1 1:1/4]",
		"w":                                            "f:3: expected a literal, its weight and 0",
		"c MUST MULTIPLY BY 8 0":                       "[] map[] 8/1",
		"c\u00a0MUST MULTIPLY BY\u00a05":               "[] map[] 5/1",
		"c MUST MULTIPLY BY 2**10":                     "[] map[] 1024/1",
		"c t mc\nc p show 1 0\nc MUST MULTIPLY BY 3/4": "[1] map[] 3/4",
		"c MUST MULTIPLY BY 2**99999999999":            `f:3: the number "2**99999999999" passes the limit`,
		"c MUST MULTIPLY BY two":                       "f:3: expected a weight",
		"c MUST MULTIPLY BY 2\nc MUST MULTIPLY BY 2":   "f:4: a second",
		"c p weight 1 .5\nc p weight 1 .4":             "f:4: literal 1 has another weight on line 3",
	} {
		f, err := dimacs.Read("f", strings.NewReader("p cnf 3 1\n1 0\n"+comments))
		if err != nil {
			t.Fatal(err)
		}
		asked, err := f.Counting()
		got := fmt.Sprint(asked.Shown, asked.Weights, asked.Factor)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%.80q: got %s, want %s", comments, got, want)
		}
	}
}

func TestParityKeepsItsModelsOnce(t *testing.T) {
	for n := range 9 {
		var f dimacs.CNF
		lits := make([]dimacs.Lit, n)
		for i := range lits {
			lits[i] = dimacs.Lit(i + 1)
		}
		f.AddParity(lits...)
		extensions := make([]int, 1<<n)
		for a := range 1 << f.Vars {
			if f.Check(dimacs.NewModel(f.Vars, func(l dimacs.Lit) bool { return a>>(l-1)&1 == 1 })) == nil {
				extensions[a%(1<<n)]++
			}
		}
		for a, got := range extensions {
			if got != bits.OnesCount(uint(a))%2 {
				t.Fatalf("%d literals: %b has %d extensions", n, a, got)
			}
		}
	}
}

func FuzzReadExtended(f *testing.F) {
	f.Add("p wcnf 2 2 5\n5 1 -2 0\n3 2 0\n")
	f.Add("c t pwmc\np cnf 2 1\nx1 2 0\nc p show 1 0\nc p weight 1 1/3 0\n")
	f.Fuzz(func(t *testing.T, text string) {
		read, err := dimacs.ReadExtended("f", strings.NewReader(text))
		if err != nil {
			return
		}
		if _, err := read.File.Counting(); err != nil && !strings.HasPrefix(err.Error(), "f:") {
			t.Errorf("the error %v has no place", err)
		}
		var written strings.Builder
		if err := read.Write(&written); err != nil || read.File.Vars == 0 {
			return
		}
		again, err := dimacs.ReadExtended("f", strings.NewReader(written.String()))
		if err != nil || again.File.Vars != read.File.Vars || len(again.Parities) != len(read.Parities) {
			t.Errorf("%q is read back as %v, %v", written.String(), again, err)
		}
	})
}
