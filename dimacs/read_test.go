package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
)

func TestReadAccepts(t *testing.T) {
	for _, c := range []struct{ name, text, clauses, warning string }{
		{"plain", "p cnf 2 2\n1 -2 0\n2 0\n", "[1 -2][2]", ""},
		{"CRLF and tabs", "c x\r\np\tcnf  2 2 \r\n\t1\t-2\t0\r\n2 0\r\n", "[1 -2][2]", ""},
		{"CR alone", "c x\rp cnf 2 2\r1 -2 0\rc y\r2 0", "[1 -2][2]", ""},
		{"byte-order mark", "\ufeff\n\np cnf 1 1\n+1 0", "[1]", ""},
		{"free layout", "p cnf 2 2 c small\n1\nc within\n-2 0 2 0 c after\n", "[1 -2][2]", ""},
		{"no final zero", "p cnf 2 2\n1 -2 0\n2", "[1 -2][2]", ""},
		{"percent trailer", "p cnf 1 1\n1 0\n%\n0\n\n", "[1]", ""},
		{"DOS end mark", "p cnf 1 1\n1 0\n\x1a", "[1]", ""},
		{"third number", "p cnf 2 1 2\n1 0\n", "[1]", ""},
		{"Cachet's weights", "p cnf 2 1\nw\t1\t0.5\n1 0\n", "[1]", ""},
		{"empty formula", "p cnf 0 0", "", ""},
		{"empty clause", "p cnf 1 2\n1 0\n0\n", "[1][]", ""},
		{"stray zero", "p cnf 1 1\n1 0\n0\n", "[1]", "f:3: ignoring a stray 0"},
		{"no header", "c x\n1 0\n0\n", "[1][]", `f:2: no "p cnf" header`},
		{"more variables", "p cnf 1 2\n1 0\n-3 0\n", "[1][-3]", "f:3: the header announces 1 variables, but the clauses use up to 3"},
		{"more clauses", "p cnf 1 1\n1 0\n-1 0\n", "[1][-1]", "f:1: the header announces 1 clauses, but there are 2"},
		{"fewer clauses", "p cnf 1 2\n1 0\n", "[1]", "may be truncated"},
	} {
		f, err := Read("f", strings.NewReader(c.text))
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if clausesOf(f.CNF) != c.clauses || (len(f.Warnings) == 0) != (c.warning == "") || !strings.Contains(fmt.Sprint(f.Warnings), c.warning) {
			t.Errorf("%s: %s", c.name, outcome(f, nil))
		}
	}
}

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "f:1: found neither",
		"c nothing else\n":                  "f:1: found neither",
		"p cnf 2\n1 0":                      "f:1: expected the number of clauses",
		"p cnf -2 1\n":                      "f:1: expected the number of variables",
		"p cnf 2 1 1 2 0\n":                 `f:1: found "2" after the header`,
		"p dnf 2 1\n":                       "f:1: expected the header",
		"p cnf 1 1\np cnf 1 1\n":            "f:2: a second header",
		"1 0\np cnf 1 1\n":                  "f:2: the header comes after",
		"p cnf 1700000000 1\n":              "f:1: the header announces 1700000000 variables: the limit is 100000000",
		"p cnf 1 99999999999999999999999\n": "f:1: the header announces 99999999999999999999999 clauses: the limit",
		"p cnf 1 1\n-4294967297 0\n":        "f:2: literal -4294967297 is too large",
		"p cnf 2 1\n1-2 0\n":                `f:2: expected a literal, found "1-2"`,
		"p cnf 2 1\n1 -0\n":                 `f:2: expected a literal, found "-0"`,
		"p cnf 2 3\n1 0\n2 -1":              "f:3: the file is truncated",
		"p cnf 2 3\n1 0\n2\n-1 0\n":         "f:3: this line lacks its closing 0",
		"1 2\n-1 2\n":                       "f:1: this clause lacks its closing 0",
		"p cnf 1 2\n1 0\n% note\n-1 0\n":    `f:3: found "note" after the end mark`,
		"p wcnf 1 1 9\n":                    "f:1: this is WCNF",
		"3 1 0\nh 1 0\n":                    "f:2: this is WCNF",
		"p cnf 1 1\ne 1 0\n":                "f:2: this is QDIMACS",
		"p cnf 2 1\nx1 2 0\n":               "f:2: this is CNF with XOR",
	} {
		_, err := Read("f", strings.NewReader(text))
		if err == nil || !strings.HasPrefix(err.Error(), want) || errors.Is(err, errors.ErrUnsupported) != regexp.MustCompile("this is|limit|too large").MatchString(want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestReadFailureComesFirst(t *testing.T) {
	broken := errors.New("broken disk")
	for _, text := range []string{"p cnf 1 1\n1 0\n", "p cnf 1 1\n-"} {
		if _, err := Read("f", io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken))); !errors.Is(err, broken) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestCommentsAndLines(t *testing.T) {
	long := strings.Repeat("x", 3*bufferSize)
	got := outcome(Read("f", strings.NewReader("c  a\nc\np cnf 2 4\nc "+long+"\n1 0\n2 0 1\n2 0\nc late\n-1 0\n")))
	if want := "2[1][2][1 2][-1][5 6 6 9] [ a  " + long + "] []"; got != want {
		t.Errorf("got %.80s", got)
	}
}

func BenchmarkRead(b *testing.B) {
	for _, clauses := range []int{1e5, 1e6} {
		rng := rand.New(rand.NewPCG(1, 1))
		var f CNF
		for range clauses {
			lit := func() Lit { return Lit((1 + rng.IntN(100_000)) * (1 - 2*rng.IntN(2))) }
			f.Add([]Lit{lit(), lit(), lit(), lit()}[:2+rng.IntN(3)]...)
		}
		var text bytes.Buffer
		if err := Write(&text, &f); err != nil {
			b.Fatal(err)
		}
		b.Run(fmt.Sprint(clauses), func(b *testing.B) {
			b.SetBytes(int64(text.Len()))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Read("f", bytes.NewReader(text.Bytes())); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
