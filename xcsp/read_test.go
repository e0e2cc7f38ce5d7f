package xcsp

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
)

const threeVars = `<array id="x" size="[3]"> 0..2 </array>`

func TestFaults(t *testing.T) {
	constraint := func(text string) string { return instance(threeVars, text) }
	for _, c := range []struct {
		text, want  string
		unsupported bool
	}{
		{"", "in.xml:1: an XCSP3 file starts", false},
		{constraint("")[:70], "in.xml:2: malformed XML", false},
		{constraint("") + "<instance/>", "in.xml:5: <instance> after the end", false},
		{constraint("<sum></count>"), "in.xml:3: malformed XML: <sum> is closed by </count>", false},
		{constraint("stray"), "in.xml:3: unexpected text", false},
		{constraint("<a:block></b:block>"), "in.xml:3: malformed XML: <a:block> is closed by </b:block>", false},
		{constraint("<!DOCTYPE instance>"), "in.xml:3: malformed XML: a document type comes once", false},
		{constraint("<intension>&e;</intension>"), "in.xml:3: malformed XML", false},
		{constraint("<or><not>\n<allEqual>y</allEqual></not></or>"), "in.xml:4: undeclared variable y", false},
		{constraint("<ifThen><allEqual>x[]</allEqual></ifThen>"), "in.xml:3: ifThen: it cannot join 1", false},
		{constraint(group(`<sum type="odd"><list>%0</list><condition>(le,1)</condition></sum>`, "x[0]")), "attribute type", true},
		{instance(threeVars+`<var id="s" type="symbolic">a</var>`, "<intension>eq(x[0],y)</intension>"), "in.xml:3: undeclared variable y", false},
		{instance(threeVars+threeVars, ""), "in.xml:2: duplicate id x", false},
		{instance(`<var id="a"> 99999999999999999999 </var>`, ""), "in.xml:2: an integer of magnitude", true},
		{constraint("<allDifferent> x[0]\ny </allDifferent>"), "in.xml:4: undeclared variable y", false},
		{constraint("<allDifferent> x[1..3] </allDifferent>"), "in.xml:3: an index of x is out", false},
		{constraint("<extension><list>x[]</list><supports>(0,0,0)\n(1,2)</supports></extension>"), "in.xml:4: a tuple has 2", false},
		{constraint("<group><intension>ne(%0,%1)</intension>\n<args>x[]</args></group>"), "in.xml:4: 3 arguments", false},
		{constraint(group("<intension>ne(%0,%1)</intension>", "x[0] 1", "x[0] y")), "in.xml:5: undeclared variable y", false},
		{constraint(group("<intension>ne(%0,%1)</intension>", "x[0] 1..2")), "in.xml:4: expected", false},
		{constraint("<flow><list>x[0]</list><balance>1 -1</balance><arcs>(0,2)</arcs></flow>"), "in.xml:3: the arcs of a flow", false},
		{constraint("<intension>sub(1)</intension>"), "in.xml:3: intension: sub cannot take 1", false},
		{constraint("<mdd><list>x[]</list><transitions>(r,0,a)(a,0,a)(a,1,t)</transitions></mdd>"), "in.xml:3: the mdd has a cycle", false},
		{constraint(`<extension type="smart"/>`), `in.xml:3: type="smart" in <extension>`, true},
		{constraint("<stretch/>"), "in.xml:3: constraint <stretch>", true},
		{constraint("<allEqual><list>x[]</list>\n<weights/></allEqual>"), "in.xml:4: this <weights>", true},

		{instance(`<array id="x" size="[100000][100000]"> 0 </array>`, ""), "at most 16777216 variables", true},
		{constraint("<allEqual> 1x4000000000 </allEqual>"), "more than 16777216 items", true},
		{constraint("<intension>" + strings.Repeat("not(", 3_000_000) + "</intension>"), "more than 10000 deep", false},
		{constraint(strings.Repeat("<block>", 20000)), "more than 10000 deep", false},
		{constraint(strings.Repeat("<sum>", 20000)), "more than 10000 deep", false},
	} {
		_, err := Read("in.xml", strings.NewReader(c.text))
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, errors.ErrUnsupported) != c.unsupported {
			t.Errorf("got %v, want %s (unsupported: %v)", err, c.want, c.unsupported)
		}
	}
}

func TestSavedVariants(t *testing.T) {
	clean := instance(threeVars, "<allDifferent> x[] </allDifferent>")
	want := written(t, mustRead(t, clean))
	for _, edit := range [][2]string{
		{"<instance", "\ufeff<instance"},
		{"<instance", "\n<?xml version='1.0' encoding='UTF-16'?>\n<!-- é -->\n<instance"},
		{"<instance", `<instance xmlns="urn:a" xmlns:b="urn:b" b:c="d"`},
		{"<instance", `<!DOCTYPE instance [<!ATTLIST var id ID #REQUIRED>]><instance`},
		{"\n", "\r\n"},
		{" ", "\t"},
		{" x[] ", "<![CDATA[ x[] ]]>"},
		{" x[] ", "&#120;[&#x5d;"},
		{" x[] ", "x[0]<!-- and --> <?pi?>x[1..2]"},
		{"<constraints>", "<constraints><block/><group></group>"},
	} {
		text := strings.ReplaceAll(clean, edit[0], edit[1])
		for _, in := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			if m, err := Read("in.xml", in); err != nil || written(t, m) != want {
				t.Errorf("%q gives another model, or %v", edit[1], err)
			}
		}
	}
}

func group(template string, args ...string) string {
	return "<group>" + template + "\n<args>" + strings.Join(args, "</args>\n<args>") + "</args></group>"
}

func TestSymbolsWithHyphens(t *testing.T) {
	m := mustRead(t, instance(`<var id="c" type="symbolic"> red red-yellow </var>`, "<intension>ne(c,red-yellow)</intension>"))
	if got, _, _ := enumerate(m); got != 1 || m.Symbols[1] != "red-yellow" {
		t.Errorf("got %d solutions with the symbols %v", got, m.Symbols)
	}
}

func TestFormsBeyondTheSamples(t *testing.T) {
	hybrid := func(tuples string) string {
		return `<extension type="hybrid-2"><list> x[] </list><supports>` + tuples + "</supports></extension>"
	}
	for text, want := range map[string]int64{
		hybrid("(≠1,1..2,*)"):               12,
		hybrid("(∁{0,2},﹤2,≥2)(0,0,{0,1})"): 4,
		hybrid("(*,﹥c0,=c0+c1)"):            2,
		hybrid("(c1-1,≤1,∁0..1)"):           1,

		group("<sum><list>%...</list><condition>(in,%0)</condition></sum>", "1..2 x[0..1]", "{0, 2} x[2]"):                                               10,
		group("<intension>in(add(%...),%0)</intension>", "set(0,6) x[]"):                                                                                 2,
		group("<ordered><list>%0 %1</list><operator>%2</operator></ordered>", "x[0..1] lt", "x[1..2] ge"):                                                8,
		group("<cardinality><list>x[]</list><values>%0</values><occurs>%1</occurs></cardinality>", "0 2..3", "1 1"):                                      3,
		group("<extension><list>x[]</list><conflicts>%...</conflicts></extension>", "(0,*,*) (1,1,1)", "(2,*,*)"):                                        8,
		group("<regular><list>%0</list><transitions>(a,0,b)(a,1,c)(a,2,c)</transitions><start>a</start><final>%1</final></regular>", "x[0] b", "x[1] c"): 6,

		"<flow><list>x[]</list><balance>2 0 -2</balance><arcs>(1,2)(2,3)(1,3)</arcs></flow>":                                                      3,
		"<flow><list>x[]</list><balance>2 0 -2</balance><arcs>(0,1)(1,2)(0,2)</arcs><weights>1 1 3</weights><condition>(le,5)</condition></flow>": 2,
		`<element reifiedBy="x[0]"><list>x[1..2]</list><value>2</value></element><intension>x[0]</intension>`:                                     5,

		"<binPacking><list> x[] </list><sizes> 1x3 </sizes><conditions>(eq,2)(eq,1)(eq,0)</conditions></binPacking>": 3,
		"<group><intension> eq(%0,add(%...)) </intension><args> 1 x[] </args></group>":                               3,
		"<group><intension> lt(%0,%1) </intension><args> x[0..1] </args><args> add(x[1],0) x[2] </args></group>":     1,
	} {
		if got, _, _ := enumerate(mustRead(t, instance(threeVars, text))); got != want {
			t.Errorf("%s has %d solutions, want %d", text, got, want)
		}
	}
}

func TestReadErrorIsKept(t *testing.T) {
	in := io.MultiReader(strings.NewReader(instance(threeVars, "")), iotest.ErrReader(io.ErrClosedPipe))
	if _, err := Read("in.xml", in); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestGeneratedModelsSurviveWriting(t *testing.T) {
	for seed := range uint64(2000) {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		text := written(t, m)
		want, wantBest, _ := enumerate(m)
		if got, best, _ := enumerate(mustRead(t, text)); got != want || formatCost(best) != formatCost(wantBest) {
			t.Fatalf("seed %d: %d solutions and best %v, want %d and %v, in\n%s", seed, got, best, want, wantBest, text)
		}
	}
}

const answerModel = `<instance format="XCSP3" type="COP"><variables>
<array id="x" size="[3]"><domain for="x[0] x[2]"> 0..2 </domain></array>
<var id="c" type="symbolic"> red box </var></variables>
<objectives><maximize type="sum"> x[] </maximize></objectives></instance>`

func TestAnswers(t *testing.T) {
	m := mustRead(t, answerModel)
	of := func(values string) string {
		return "<instantiation> <list> x[] c </list> <values> " + values + " </values> </instantiation>\n"
	}
	for text, want := range map[string]string{
		"v " + FormatInstantiation(m, []int64{1, 2, 1}, true):                   "",
		"log <\n\x1b[32mo 4 0.1s\x1b[0m\r\ns OPTIMUM FOUND\nv " + of("2 * 2 *"): "",
		"c no <instantiation> yet\n" + of("2 *x1 2 boxx1"):                      "",
		"o 3\nv " + of("2 * 2 red"):                                             "claims a cost of 3, but it is 4",
		"v " + of("2 * 9 red") + "v " + of("2 * 2 red"):                         "x[2]=9 is outside",
		of("*x4"): "x[0] has no value",
		"o 4\rv " + strings.Replace(of("2 * 2 *"), "<values>", "\rv <values>", 1): "",
		"s SATISFIABLE":                     "no solution is given",
		"s UNSATISFIABLE\n" + of("0 * 0 *"): "but a solution is given",
		"\n" + of("2 * 2"):                  "out:2: 3 values for 4",
		of("2x3 red"):                       "must be *",
		of("2 * 2 0"):                       "wrong type",
		of("2 * 2 red")[:40]:                "cut short",
	} {
		got := ""
		if a, err := ReadAnswer("out", strings.NewReader(text), m); err != nil {
			got = err.Error()
		} else if faults := a.Check(m); faults != nil {
			got = faults[0].Message
		} else if len(a.Solutions) != 1 {
			got = "not one solution"
		}
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
	a, err := ReadAnswer("out", strings.NewReader("s UNSUPPORTED\nd FOUND SOLUTIONS 12\n"), m)
	if err != nil || !a.Unsupported || a.Status != csp.Unknown || a.Count.Int64() != 12 {
		t.Errorf("got %+v, %v", a, err)
	}
}

func TestAllListsTogetherHaveALimit(t *testing.T) {
	for repeats, refused := range map[string]bool{"1000": false, "100000": true} {
		err := func() (err error) {
			defer catch(&err)
			r := newReader("in.xml", &csp.Model{})
			r.listed = maxListed // as if a gigabyte of lists had come before
			r.open(strings.NewReader(instance(threeVars, "<allEqual> 1x"+repeats+" </allEqual>")), 1)
			r.document()
			return nil
		}()
		if (err != nil) != refused || refused && !strings.Contains(err.Error(), "in.xml:3: the lists pass the limit of 67108864") {
			t.Errorf("%s repeats: got %v", repeats, err)
		}
	}
}
