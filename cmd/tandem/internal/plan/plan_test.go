package plan

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/chart"
	"github.com/tandem-csp/tandem/xcsp"
)

// sketch spells the panels of an assignment, a line for each row. A "!" follows what is wrong.
func sketch(t *testing.T, variables, constraints, objective, list, values string) string {
	kind := "CSP"
	if objective != "" {
		kind, objective = "COP", "<objectives>"+objective+"</objectives>"
	}
	m, err := xcsp.Read("model", strings.NewReader(fmt.Sprintf(
		`<instance format="XCSP3" type="%s"><variables>%s</variables><constraints>%s</constraints>%s</instance>`, kind, variables, constraints, objective)))
	if err != nil {
		t.Fatal(err)
	}
	answer, err := xcsp.ReadAnswer("solution", strings.NewReader("<instantiation><list>"+list+"</list><values>"+values+"</values></instantiation>"), m)
	if err != nil {
		t.Fatal(err)
	}
	panels, err := Panels(t.Context(), m, answer.Solutions[0])
	if err != nil {
		t.Fatal(err)
	}
	drawn(t, panels)
	var text strings.Builder
	flag := map[bool]string{true: "!"}
	for _, panel := range panels {
		switch p := panel.(type) {
		case *chart.Lanes:
			for _, lane := range p.Lanes {
				fmt.Fprintf(&text, "\n%s%s:", lane.Name, flag[lane.Wrong])
				for _, b := range lane.Bars {
					fmt.Fprintf(&text, " %s@%v-%v%s", b.Labels[0], b.From, b.To, flag[b.Wrong])
				}
			}
		case *chart.Load:
			fmt.Fprintf(&text, "\n%s%s: %v %s", p.Name, flag[p.Wrong], p.Steps, p.Note)
		case *chart.Boxes:
			for _, b := range p.Boxes {
				fmt.Fprintf(&text, "\n%s%s: %v %v", b.Labels[0], flag[b.Wrong], b.X, b.Y)
			}
		case *chart.Routes:
			for _, route := range p.Routes {
				fmt.Fprintf(&text, "\n%s:", route.Name)
				for _, s := range route.Stops {
					fmt.Fprintf(&text, " %s@%v%s", s.Labels[0], s.At, flag[s.Wrong])
				}
			}
		}
	}
	return text.String()
}

func intensions(format string, rows ...[]any) (text string) {
	for _, row := range rows {
		text += "<intension>" + fmt.Sprintf(format, row...) + "</intension>"
	}
	return text
}

func TestSchedulesAndPackings(t *testing.T) {
	const (
		variables = `<array id="s" size="[3]">0..50</array><array id="b" size="[3]">0..1</array>`
		machine   = `<noOverlap id="saw"><origins>s[]</origins><lengths>2 3 4</lengths></noOverlap>`
		crew      = `<cumulative><origins>s[]</origins><lengths>2 3 4</lengths><heights>1 2 2</heights><condition>(le,3)</condition></cumulative>`
		boxes     = `<noOverlap><origins>(s[0],b[0])(s[1],b[1])(s[2],b[2])</origins><lengths>(2,2)(3,1)(4,1)</lengths></noOverlap>`
		bins      = `<binPacking><list>b[]</list><sizes>2 3 4</sizes><condition>(le,6)</condition></binPacking>`
	)
	pairs := intensions("or(le(add(s[%[1]d],%[2]d),s[%[3]d]),le(add(s[%[3]d],%[4]d),s[%[1]d]))", []any{0, 2, 1, 3}, []any{0, 2, 2, 4}, []any{1, 3, 2, 4})
	for _, c := range []struct{ name, constraints, values, want string }{
		{"machine", machine, "0 2 5 0 0 0", "saw: s[0]@0-2 s[1]@2-5 s[2]@5-9"},
		{"overlap", machine, "0 2 4 0 0 0", "saw!: s[0]@0-2 s[1]@2-5! s[2]@4-8!"},
		{"precedence", machine + "<intension>lt(s[1],s[0])</intension>", "0 2 5 0 0 0", "saw: s[0]@0-2! s[1]@2-5! s[2]@5-9"},
		{"outside the domain", machine, "0 2 60 0 0 0", "saw: s[0]@0-2 s[1]@2-5 s[2]@60-64!"},
		{"no value", machine, "0 * 5 0 0 0", "saw: s[0]@0-2 s[2]@5-9"},
		{"disjunctions", pairs, "0 2 5 0 0 0", "machine 0: s[0]@0-2 s[1]@2-5 s[2]@5-9"},
		{"optional", strings.NewReplacer("1 2 2", "b[]", "le,3", "le,1").Replace(crew), "0 0 5 1 0 1", "machine 0: s[0]@0-2 s[2]@5-9"},
		{"rows", strings.Replace(boxes, "(2,2)", "(2,1)", 1), "0 0 5 1 0 1", "machine 0: s[1]@0-3\nmachine 1: s[0]@0-2 s[2]@5-9"},
		{"load", crew, "0 1 4 0 0 0", "tasks: s[0]@0-2 s[1]@1-4 s[2]@4-8\nresource 0: [{0 1} {1 3} {2 2} {8 0}] 3 / 3"},
		{"overload", crew, "0 2 4 0 0 0", "tasks: s[0]@0-2 s[1]@2-5! s[2]@4-8!\nresource 0!: [{0 1} {2 2} {4 4} {5 2} {8 0}] 4 / 3"},
		{"boxes", boxes, "0 2 1 0 0 1", "s[0]!: {0 2} {0 2}\ns[1]: {2 5} {0 1}\ns[2]!: {1 5} {1 2}"},
		{"bins", bins, "0 0 0 0 1 1", "bin 0: b[0]@0-2\nbin 1!: b[1]@0-3 b[2]@3-7!"},
		{"no shape", "<allDifferent>s[]</allDifferent>", "0 1 2 0 0 0", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := strings.TrimSpace(sketch(t, variables, c.constraints, "", "s[] b[]", c.values)); got != c.want {
				t.Errorf("got\n%s\nwant\n%s", got, c.want)
			}
		})
	}
}

func TestFlowShopByPlaces(t *testing.T) {
	constraints := "<allDifferent>job[]</allDifferent>"
	for place := range 3 {
		for stage, lengths := range []string{"2 3 4", "5 1 6"} {
			constraints += fmt.Sprintf("<element><list>%s</list><index>job[%d]</index><value>d[%[2]d][%d]</value></element>", lengths, place, stage)
			if place > 0 {
				constraints += intensions("le(add(e[%d][%d],d[%d][%[2]d]),e[%[3]d][%[2]d])", []any{place - 1, stage, place})
			}
		}
		constraints += intensions("le(add(e[%d][0],d[%[1]d][1]),e[%[1]d][1])", []any{place})
	}
	got := sketch(t, `<array id="job" size="[3]">0..2</array><array id="d" size="[3][2]">1..6</array><array id="e" size="[3][2]">0..200</array>`,
		constraints+"<intension>ge(e[0][0],d[0][0])</intension>", "<minimize>e[2][1]</minimize>", "job[] d[][] e[][]", "0 2 1  2 5 4 6 3 1  2 7 6 13 9 14")
	if want := "\nstage 0: e[0][0]@0-2 e[1][0]@2-6 e[2][0]@6-9\nstage 1: e[0][1]@2-7 e[1][1]@7-13 e[2][1]@13-14"; got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}

// Nodes 0 and 1 are the depot. A leg into customer j takes j minutes, and loads one crate.
func TestRoutes(t *testing.T) {
	const variables = `<array id="next" size="[8]">0..7</array>
		<array id="at" size="[8]"><domain for="at[0..1]">0</domain><domain for="at[3]">10..40</domain><domain for="at[7]">0..16</domain><domain for="others">0..40</domain></array>
		<array id="load" size="[8]"><domain for="load[0..1]">0</domain><domain for="others">0..4</domain></array>`
	constraints := "<circuit>next[]</circuit>"
	for from := range 8 {
		constraints += intensions("ne(next[%d],%[1]d)", []any{from})
		for to := 2; to < 8; to++ {
			if from != to {
				constraints += intensions("imp(eq(next[%d],%d),and(ge(at[%[2]d],add(at[%[1]d],%[2]d)),gt(load[%[2]d],load[%[1]d])))", []any{from, to})
			}
		}
	}
	for _, c := range []struct{ name, values, want string }{
		{"right", "2 7 3 4 1 6 0 5  0 0 2 10 14 12 18 7  0 0 1 2 3 2 3 1",
			"route 0: 2@2 3@10 4@14\nroute 1: 7@7 5@12 6@18\nroute 0: 2@0-1 3@1-2 4@2-3\nroute 1: 7@0-1 5@1-2 6@2-3"},
		{"late and overloaded", "2 6 3 4 5 7 0 1  0 0 2 10 14 19 6 16  0 0 1 2 3 4 1 4",
			"route 0: 2@2 3@10 4@14 5@19 7@26!\nroute 1: 6@6\nroute 0!: 2@0-1 3@1-2 4@2-3 5@3-4 7@4-5!\nroute 1: 6@0-1"},
		{"a cycle of its own", "2 7 3 4 1 6 5 0  0 0 2 10 14 12 18 7  0 0 1 2 3 2 3 1",
			"route 0: 2@2 3@10 4@14\nroute 1: 7@7\nroute 0: 2@0-1 3@1-2 4@2-3\nroute 1: 7@0-1\n: 5@0-1! 6@1-2!"},
		{"no such node", "2 7 3 4 1 6 0 99  0 0 2 10 14 12 18 7  0 0 1 2 3 2 3 1", ": 2@0-1! 3@1-2! 4@2-3! 5@3-4! 6@4-5! 7@5-6!"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := strings.TrimSpace(sketch(t, variables, constraints, "", "next[] at[] load[]", c.values)); got != c.want {
				t.Errorf("got\n%s\nwant\n%s", got, c.want)
			}
		})
	}
}
