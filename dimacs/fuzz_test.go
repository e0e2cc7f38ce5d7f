package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func clausesOf(f *CNF) string {
	var text strings.Builder
	for _, clause := range f.Clauses() {
		fmt.Fprint(&text, clause)
	}
	return text.String()
}

// outcome spells out all that Read returned.
func outcome(f *File, err error) string {
	if err != nil {
		return err.Error()
	}
	var lines []int
	for i := range f.Len() {
		lines = append(lines, f.Line(i))
	}
	return fmt.Sprint(f.Vars, clausesOf(f.CNF), lines, f.Comments, f.Warnings)
}

func requirePosition(t *testing.T, err error) {
	t.Helper()
	if e, ok := errors.AsType[*Error](err); !ok || e.File != "f" || e.Line < 1 {
		t.Fatalf("error without a position: %v", err)
	}
}

// FuzzRead holds the fast path to the slow one, which alone runs on single
// bytes, and the reader to the writer.
func FuzzRead(f *testing.F) {
	f.Add("c a\np cnf 3 3\n1 -2 0\n2\n3 0 -1 -3 0\nc the end of the file\n")
	f.Add("p cnf 20 2\r\n10\t-20 0\r\n+4 5 0\r\n%\r\n0\r\n")
	f.Add("1 2 0\n-1 0\n-2 1 2 1 2 1 2")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read("f", strings.NewReader(text))
		if fast, slow := outcome(file, err), outcome(Read("f", iotest.OneByteReader(strings.NewReader(text)))); fast != slow {
			t.Fatalf("whole: %s\nbyte by byte: %s", fast, slow)
		}
		if err != nil {
			requirePosition(t, err)
			return
		}
		var written bytes.Buffer
		if err := Write(&written, file.CNF, file.Comments...); err != nil {
			t.Fatal(err)
		}
		again, err := Read("f", &written)
		if err != nil || len(again.Warnings) > 0 || again.Vars != file.Vars ||
			clausesOf(again.CNF) != clausesOf(file.CNF) || !slices.Equal(again.Comments, file.Comments) {
			t.Fatalf("read %s\nbut after writing, %s", outcome(file, nil), outcome(again, err))
		}
	})
}

func FuzzReadAnswer(f *testing.F) {
	f.Add("c hello\n\x1b[32ms SATISFIABLE\x1b[0m\nv 1 -2\nv 3 0\n")
	f.Add("SAT\n-1 2 0\n")
	f.Add("90000000")
	f.Add("o 3\ns OPTIMUM FOUND\nv 0110\n")
	f.Fuzz(func(t *testing.T, text string) {
		answer, err := ReadAnswer("f", strings.NewReader(text))
		if err != nil {
			requirePosition(t, err)
			return
		}
		for _, m := range answer.Models {
			if len(m) > 1<<16 {
				t.Skip("one large literal makes a model too long to copy at every run")
			}
			var written bytes.Buffer
			if err := WriteModel(&written, m); err != nil {
				t.Fatal(err)
			}
			if again, err := ReadAnswer("f", &written); err != nil || !slices.Equal(again.Model(), m) {
				t.Fatalf("model %v came back as %v, %v", m, again, err)
			}
		}
	})
}
