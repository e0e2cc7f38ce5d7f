package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/tandem-csp/tandem/solve"
)

// inProcess runs a command, and returns its standard output with any error but an exit status.
func inProcess(t *testing.T, args ...string) string {
	var out bytes.Buffer
	root := rootCommand(args...)
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&out)
	if err := root.ExecuteContext(t.Context()); err != nil && !errors.As(err, new(exitStatus)) {
		out.WriteString(err.Error())
	}
	return out.String()
}

func saved(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// shapes has every shape of declaration, and names that are also words of the output.
const shapes = `<instance format="XCSP3" type="COP"><variables>
<var id="c"> 1 2 </var> <var id="status"> -3 4 </var> <var id="cost" type="symbolic"> red green </var>
<array id="row" size="[2]"> 0 1 </array> <array id="column" size="[2][1]"> 5 </array>
<array id="cube" size="[2][2][2]"> <domain for="cube[0][][] cube[1][1][0]"> 7 </domain> </array>
</variables><constraints><allDifferent> row[] </allDifferent><intension> eq(cost,green) </intension></constraints>
<objectives><minimize type="lex"> c status </minimize></objectives></instance>`

func TestEveryStyleIsReadBack(t *testing.T) {
	for _, c := range []struct{ name, text, checked string }{
		{"shapes.xml", shapes, "OK 1 -3\n"},
		{"plain.cnf", "p cnf 3 2\n-1 0\n2 3 0\n", "OK\n"},
		{"nothing.cnf", "p cnf 0 0\n", "OK\n"},
		{"parity.cnf", "p cnf 2 1\nx1 2 0\n", "OK\n"},
		{"weighted.wcnf", "h 1 2 0\n3 -1 0\n4 -2 0\n", "OK 3\n"},
		{"nothing.wcnf", "3 0\n", "OK 3\n"},
		{"names.opb", "min: +1 \"a = b\" +2 x[1] ;\n+1 \"a = b\" +1 x[1] >= 1 ;\n", "OK 1\n"},
	} {
		problem := saved(t, c.name, c.text)
		p, err := solve.Load(t.Context(), problem)
		if err != nil {
			t.Fatal(err)
		}
		var wantHint []solve.Assignment
		for _, style := range styleNames {
			printed := inProcess(t, "solve", problem, "--threads=1", "--stats", "--verbose", "--output", style)
			for _, text := range []string{printed, strings.ReplaceAll(printed, "\n", "\r\n")} {
				if got := inProcess(t, "check", problem, saved(t, "out", text)); got != c.checked {
					t.Errorf("%s: check says %q of\n%s", c.name, got, text)
				}
			}
			hint, err := readHint(t.Context(), saved(t, "out", printed), p)
			if style == styleNames[0] {
				wantHint = hint
			}
			if m, _ := p.AsModel(); err != nil || len(hint) != len(m.Vars) || !slices.Equal(hint, wantHint) {
				t.Errorf("%s: the hint in the style %s is %v, %v; want %v", c.name, style, hint, err, wantHint)
			}
			listed := inProcess(t, "solve", problem, "--threads=1", "--all", "--output", style)
			if got := inProcess(t, "check", problem, saved(t, "out", listed)); !strings.HasPrefix(got, "OK") {
				t.Errorf("%s: check says %q of\n%s", c.name, got, listed)
			}
		}
	}
}

func TestFaultsInPrintedAnswers(t *testing.T) {
	model, formula := saved(t, "shapes.xml", shapes), saved(t, "f.cnf", "p cnf 2 1\n1 2 0\n")
	const rest, footer = "c = 1\nstatus = -3\ncost = green\n", "\nstatus     satisfiable\ntime       0.00 s\n"
	for _, c := range []struct{ problem, answer, want string }{
		{model, rest + "row = 1 1\n" + footer, "shapes.xml:5: allDifferent"},
		{model, rest + "row = 1 .\n" + footer, "row[1] has no value"},
		{model, rest + "row = 1 0 1\n" + footer, "out:4: row has too many values"},
		{model, "row = 1\n" + rest + footer, "out:2: row lacks 1 values"},
		{model, rest + "rows = 1\n" + footer, `out:4: "rows" is not a variable`},
		{model, rest + "row = 1 0\nstatus     satisfiable\ncost       1 -4\ntime       0.00 s\n", "claims a cost of 1 -4, but it is 1 -3"},
		{model, `{"values": {"c": 1}, "variables": [{"name": "c", "value": 2}]}`, "out:1: a variable has two values: c=1 and c=2"},
		{model, `{"variables": [{"name": "row", "value": [1]}]}`, "out:1: row has 1 values for 2 cells"},
		{model, `{"values": {"c": 1.5}}`, `out:1: the value of c: "1.5" is not an integer`},
		{model, `{"status": "SATISFIABLE"}`, "no solution is given"},
		{formula, "{\"model\": [-1, -2]}\n{\"model\": [1]}\n", "f.cnf:2: clause 1 [1 2] has no true literal"},
		{formula, "{\"model\": [1]}\n{\"model\": [1", "out:2: the JSON object is cut short"},
		{formula, `{"model": [2000000000]}`, "they are 1 to 2"},
		{formula, "{\"log\": 1}\ns SATISFIABLE\nv 1 0\n", "OK"},
		{formula, "1 = 2\n" + footer, "out:1: the value of 1: 2 is neither 0 nor 1"},
		{formula, "1 = 0\n" + footer, "has no true literal"},
	} {
		if got := inProcess(t, "check", c.problem, saved(t, "out", c.answer)); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.answer, got, c.want)
		}
	}
}

// A shell of Windows saves what it redirects as UTF-16.
func TestOutputsSavedAsUTF16(t *testing.T) {
	formula := saved(t, "f.cnf", "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n")
	for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
		wide := func(text string) string {
			encoded, err := unicode.UTF16(unicode.LittleEndian, mark).NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return saved(t, "wide", encoded)
		}
		for _, proof := range []string{"d 1 2 3 0\r\n1 0\r\n0\r\n", "5 1 0 1 2 0\r\n6 0 5 3 4 0\r\n"} {
			if got := inProcess(t, "check", formula, "--proof", wide(proof)); got != "OK\n" {
				t.Errorf("%q: got %q", proof, got)
			}
		}
		if got := inProcess(t, "decode", "../../testdata/formats/map-1.cnf", wide(projectFile(t, "testdata/formats/map-1.out"))); !strings.HasPrefix(got, "o 20\n") {
			t.Errorf("decode: got %q", got)
		}
	}
}
