package dimacs

import (
	"fmt"
	"strings"
	"testing"
)

func TestReadAnswer(t *testing.T) {
	for text, want := range map[string]string{
		"c hi\ns SATISFIABLE\nv 1 -2\nc more\nv 3 0\n":          "1 [[1 -2 3]]",
		"$ run\n12\n\x1b[1;32ms SATISFIABLE\x1b[0m\r\nv -1 0\r": "1 [[-1]]",
		"SAT\n-1 2 0\n":                    "1 [[-1 2]]",
		"3\n-1":                            "1 [[-1 0 3]]",
		"v 1 0\nv -1 0\ns SATISFIABLE\n":   "1 [[1] [-1]]",
		"s SATISFIABLE\nv 0\n":             "1 [[]]",
		"s SATISFIABLE\n":                  "1 []",
		"o 2\ns OPTIMUM FOUND\nv 010\n":    "1 [[-1 2 -3]]",
		"o 2\nv 1 2\no 1\nv -1 2\n":        "1 [[1 2] [-1 2]]",
		"17\ns UNSATISFIABLE\n":            "2 []",
		"UNSAT\n":                          "2 []",
		"c s SATISFIABLE\ns UNKNOWN\n":     "0 []",
		"hello\n":                          "f:1: found neither a status line nor a model",
		"v 1 2\nv -1 0\n":                  "f:2: variable 1 is both true and false",
		"v 1 two 0\n":                      `f:1: expected a literal, found "two"`,
		"s SATISFIABLE\ns UNSATISFIABLE\n": "f:2: this status contradicts that of line 1",
		"v 1 0\ns UNSATISFIABLE\n":         "f:2: the output says unsatisfiable, yet holds a model",
	} {
		answer, err := ReadAnswer("f", strings.NewReader(text))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(uint8(answer.Status), answer.Models)
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestPartialModelSatisfiesOnlyWhatItDecides(t *testing.T) {
	var f CNF
	f.Add(1, 2)
	f.Add(-2)
	f.Add(3, -3)
	f.Add()
	var violated []int
	for i := range f.Violated(Model{1, 0}) {
		violated = append(violated, i)
	}
	if fmt.Sprint(violated) != "[1 3]" {
		t.Error(violated)
	}
}
