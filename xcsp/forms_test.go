package xcsp

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
)

// expect holds an instance, as read and as written again, to its count or optimum.
func expect(t *testing.T, text, want string) {
	t.Helper()
	original := mustRead(t, text)
	for _, m := range []*csp.Model{original, mustRead(t, written(t, original))} {
		count, best, _ := enumerate(m)
		got := fmt.Sprint(count)
		if m.Objective != nil {
			got = strings.ReplaceAll(formatCost(best), " ", ",")
		}
		if got != want {
			t.Errorf("got %s, want %s, for\n%s", got, want, text)
		}
	}
}

func TestForms(t *testing.T) {
	const folder = "../forms/"
	for _, row := range strings.Split(strings.TrimSpace(mustLoad(t, folder+"expected.tsv")), "\n")[1:] {
		fields := strings.Split(row, "\t")
		text := mustLoad(t, folder+fields[0])
		if fields[1] != "error" {
			expect(t, text, fields[2])
		} else if _, err := Read("in.xml", strings.NewReader(text)); !strings.HasPrefix(fmt.Sprint(err), "in.xml:"+fields[2]+":") {
			t.Errorf("%s: got %v", fields[0], err)
		}
	}
}

func TestShapesOfMatrices(t *testing.T) {
	for _, c := range []struct{ size, reference, want string }{
		{"[2][2]", "m[][1]", "[[m[0][1]] [m[1][1]]]"},
		{"[2][2]", "m[1][]", "[[m[1][0]] [m[1][1]]]"},
		{"[2][2]", "m[1..1][]", "[[m[1][0] m[1][1]]]"},
		{"[2][2]", "m[1][1]", "[[m[1][1]]]"},
		{"[2][2]", "m[1][] m[0][]", "[[m[1][0] m[1][1]] [m[0][0] m[0][1]]]"},
		{"[3]", "m[1..2]", "[[m[1]] [m[2]]]"},
		{"[1][2]", "m[][]", "[[m[0][0] m[0][1]]]"},
		{"[2][1][2]", "m[][][]", "[[m[0][0][0] m[0][0][1]] [m[1][0][0] m[1][0][1]]]"},
		{"[1][2][1]", "m[][][]", "[[m[0][0][0]] [m[0][1][0]]]"},
	} {
		m := mustRead(t, instance(`<array id="m" size="`+c.size+`"> 0 </array>`, "<allDifferent><matrix>"+c.reference+"</matrix></allDifferent>"))
		if got := fmt.Sprint(m.Constraints[0].(*csp.AllDifferentMatrix).Rows); got != c.want {
			t.Errorf("%s of size %s is %s, want %s", c.reference, c.size, got, c.want)
		}
	}
}

func regular(transitions string) string {
	return "<regular><list>x[]</list><transitions>" + transitions + "</transitions><start>a</start><final>a</final></regular>"
}

func TestSpellings(t *testing.T) {
	const flag = `<var id="b"> 0 1 </var>`
	different := func(attribute string) string { return "<allDifferent " + attribute + "> x[] </allDifferent>" }
	for text, want := range map[string]string{
		different(`reifiedBy="b"`) + "<intension>b</intension>": "6",
		different(`hreifiedFrom="b"`):                           "33",
		different(`hreifiedTo="b"`):                             "48",
		different(`reifiedBy="x[0]"`):                           "18",

		group(`<intension note="5%" reifiedBy="%0">eq(%1,1)</intension>`, "b x[0]", "b x[1]"):                                              "15",
		group(`<sum hreifiedFrom="%0"><list>%...</list><condition>(in,%1)</condition></sum>`, "b 0..1 x[]"):                                "31",
		group(`<or><intension>eq(%0,0)</intension><not><allEqual>%...</allEqual></not></or>`, "b x[0..1]", "b x[1..2]"):                    "39",
		`<slide><list>x[]</list><or><intension>lt(%0,%1)</intension><intension>b</intension></or></slide>`:                                 "28",
		`<slide reifiedBy="b"><list>x[]</list><intension>lt(%0,%1)</intension></slide><intension>b</intension>`:                            "1",
		`<not><slide><list>x[]</list><intension>le(%0,%1)</intension></slide></not>`:                                                       "34",
		`<not><flow><list>x[]</list><balance>2 0 -2</balance><arcs>(1,2)(2,3)(1,3)</arcs></flow></not>`:                                    "48",
		`<slide><list>x[]</list><list>b</list><intension>eq(%0,%1)</intension></slide>`:                                                    "2",
		`<allEqual><list>x[0] b</list><list>x[1] x[2]</list><except>(0,0)</except></allEqual>`:                                             "19",
		`<refutation><list>x[]</list><values>1x3</values></refutation>`:                                                                    "16",
		`<cardinality><list>x[]</list><values>0</values><occurs>[0, 3]</occurs></cardinality>`:                                             "18",
		`<block hreifiedFrom="b"><allEqual>x[]</allEqual><intension>x[0]</intension></block>`:                                              "28",
		"<not>" + group("<intension>ne(%0,0)</intension>", "x[0]", "x[1]", "b") + "</not>":                                                 "42",
		`<ordered case="strictlyIncreasing"> x[] </ordered>`:                                                                               "2",
		`<slide><list>x[]</list><intention>lt(%0,%1)</intention></slide>`:                                                                  "2",
		`<sum><list>x[]</list><coeffs>1..3</coeffs><condition>(LE,2)</condition></sum>`:                                                    "8",
		`<instantiation><list>x[] b</list><values>1 *x2 0</values></instantiation>`:                                                        "9",
		`<intension>and(in(x[0],1..2),notin(x[1],{0,2}))</intension>`:                                                                      "12",
		`<extension><list>x[]</list><supports>({0,1},1..2,≠0)</supports></extension>`:                                                      "16",
		`<circuit startIndex="-1"><list>b x[0..1]</list><size>2</size></circuit>`:                                                          "0",
		`<knapsack><list>x[]</list><weights>1x3</weights><profits>1 0 0</profits><limit>2</limit><condition>(ge,1)</condition></knapsack>`: "8",

		regular("(a,≠1,a)"):                "16",
		regular("(a,∁{0,2},a)"):            "2",
		regular("(a,≥1,b)(b,*,c)(c,﹤1,a)"): "12",
		regular("(a,-5..999999999,a)"):     "54",
		group(strings.Replace(regular("(a,≥1,a)"), "x[]", "%0", 1), "b", "x[0]"):                                                                             "18",
		"<mdd><list>x[]</list><transitions>(r,{0,1},1)(r,7..9,2)(2,0,3)(1,≤0,3)(3,1..2,t)</transitions></mdd>":                                               "8",
		group("<regular><list>%0</list><transitions>(b,0,01)(b,1,1x2)</transitions><start>%1</start><final>%2</final></regular>", "x[0] b 01", "x[1] b 1x2"): "6",
	} {
		expect(t, instance(threeVars+flag, text), want)
	}
}

func TestAnyWordIsASymbol(t *testing.T) {
	const variables = `<array id="s" size="[2]" type="symbolic"> a.b 0 n é+ </array><var id="n"> 0 1 </var>`
	for text, want := range map[string]string{
		"<extension><list>s[] n</list><supports>(0,n,0)(a.b,*,1)(1,0,0)(y,z,0)</supports></extension>":                          "5",
		"<extension><list>s[0]</list><conflicts>0 é+ z</conflicts></extension>":                                                 "16",
		"<extension><list>s[]</list><supports>({a.b,0},n)</supports></extension>":                                               "4",
		`<extension type="hybrid-2"><list>s[]</list><supports>(≠0,c0)</supports></extension>`:                                   "6",
		"<intension>and(eq(s[0],0),eq(n,0),ne(s[1],a.b))</intension>":                                                           "3",
		"<intension>or(eq(s[0],z),in(s[1],set(é+,1,y)))</intension>":                                                            "8",
		group("<intension>ne(%0,%1)</intension>", "s[0] 0", "n 0", "s[0] a.b", "s[1] z"):                                        "8",
		group("<intension>not(%0)</intension>", "ne(s[0],0)", "eq(s[0],a.b)"):                                                   "8",
		"<instantiation><list>s[] n</list><values>n 0 0</values></instantiation>":                                               "1",
		"<count><list>s[]</list><values>0 z</values><condition>(eq,2)</condition></count>":                                      "2",
		"<element><list>s[]</list><index>n</index><value>a.b</value></element>":                                                 "8",
		"<allDifferent><list>s[]</list><except>0 n</except></allDifferent>":                                                     "28",
		"<regular><list>s[]</list><transitions>(q,{'0', 'n'},q)(q,z,q)</transitions><start>q</start><final>q</final></regular>": "8",
	} {
		expect(t, instance(variables, text), want)
	}
	m := mustRead(t, instance(variables, ""))
	a, err := ReadAnswer("out", strings.NewReader(FormatInstantiation(m, []int64{1, 3, csp.Star}, false)), m)
	if err != nil || fmt.Sprint(a.Solutions[0].Values, a.Solutions[0].Missing) != "[1 3 0] [n]" {
		t.Errorf("got %+v, %v", a, err)
	}
}

func TestBorrowedDomains(t *testing.T) {
	expect(t, instance(`<var id="Δ"> 1..5 </var>
		<array id="a" size="[3]"><domain id="d" for="a[0]" as="Δ"/><domain id="e" for="a[1]"> 0 1 </domain><domain for="others" as="e"/></array>
		<var id="v" as="d"/><array id="w" size="[2]" as="e"/>`, "<intension>lt(Δ,3)</intension>"), "800")
}

func withObjectives(attributes, objectives string) string {
	text := strings.Replace(instance(threeVars, "<intension>ne(x[0],x[1])</intension>"), "CSP\">", "COP\">", 1)
	return strings.Replace(text, "</instance>", "<objectives "+attributes+">"+objectives+"</objectives></instance>", 1)
}

func TestRankedObjectives(t *testing.T) {
	for objectives, want := range map[string]string{
		"<maximize>x[0]</maximize>":                          "2",
		"<minimize>x[0]</minimize><maximize>x[1]</maximize>": "0,2",
		`<maximize type="sum"><list>x[]</list><coeffs>1 2 -1</coeffs></maximize><minimize type="maximum">x[]</minimize>`:    "5,2",
		`<minimize type="nValues">x[]</minimize><maximize type="product">x[]</maximize><minimize type="lex">x[]</minimize>`: "2,4,1,2,2",
		`<maximize type="nValues">x[0] add(x[1],1)</maximize><maximize type="minimum">x[]</maximize>`:                       "2,1",
		`<minimize type="nValues"><list>x[]</list><except>0</except></minimize>`:                                            "1",
	} {
		expect(t, withObjectives(`combination="lexico"`, objectives), want)
	}
}

func TestValidFormsAreRefusedByName(t *testing.T) {
	constraint := func(text string) string { return instance(threeVars, text) }
	const cumulative = "<cumulative><origins>x[]</origins><lengths>1x3</lengths><heights>1x3</heights><machines>x[]</machines><conditions>(le,1)</conditions></cumulative>"
	for text, name := range map[string]string{
		constraint(cumulative):                      "<machines>",
		constraint("<not>" + cumulative + "</not>"): "<machines>",
		constraint(group(cumulative, "x[0]")):       "<machines>",
		constraint("<ordered><matrix>(x[0],x[1])</matrix><operator>lt</operator></ordered>"):           "<matrix>",
		constraint("<ordered><set>x[]</set><set>x[]</set><operator>subset</operator></ordered>"):       "<set>",
		constraint("<cardinality><matrix>(x[0])</matrix><values>1</values><rowOccurs/></cardinality>"): "<matrix>",
		constraint("<allDifferent><mset>x[]</mset><mset>x[]</mset></allDifferent>"):                    "<mset>",
		constraint("<nValues><list>x[]</list><list>x[]</list><except>(0,0,0)</except></nValues>"):      "<list>",
		constraint("<circuit><graph>g</graph></circuit>"):                                              "<graph>",
		constraint("<adhoc><form>f</form></adhoc>"):                                                    "<adhoc>",
		constraint("<or><stretch/><seqbin/></or>"):                                                     "<stretch>",
		constraint(`<intension type="soft"><function>x[0]</function><cost>(le,1)</cost></intension>`):  "attribute type",
		constraint(`<extension><list as="l"/><supports>(1,2)</supports></extension>`):                  "attribute as",
		constraint("<intension>lt(x[0],1.5)</intension>"):                                              "no integer",
		constraint("<sum><list>x[]</list><coeffs>1/2 1 1</coeffs><condition>(le,1)</condition></sum>"): "no integer",
		constraint("<intension>in(x[0],union(set(1),set(2)))</intension>"):                             `"union"`,
		constraint("<a:allDifferent>x[]</a:allDifferent>"):                                             "<a:allDifferent>",
		constraint(`<allDifferent a:reifiedBy="x[0]">x[]</allDifferent>`):                              "a:reifiedBy",
		withObjectives("", "<minimize>x[0]</minimize><minimize>x[1]</minimize>"):                       "several objectives",
		`<!DOCTYPE instance [<!ATTLIST values closed CDATA "true">]>` + constraint(""):                 "attribute defaults",
		`<!DOCTYPE instance [<!ENTITY e "1">]>` + constraint("<intension>&e;</intension>"):             "an entity",
	} {
		if _, err := Read("in.xml", strings.NewReader(text)); !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), name) {
			t.Errorf("got %v, want a refusal of %s, for\n%s", err, name, text)
		}
	}
}

func TestLabels(t *testing.T) {
	m := mustRead(t, instance(threeVars, `<block class="rules"><group id="g" note="apart"><intension>ne(%0,1)</intension>
		<args>x[0]</args><args>x[1]</args></group><allEqual>x[]</allEqual></block><allEqual>x[]</allEqual>`))
	label := func(i int) *csp.Label { return m.Constraints[i].Where().Label }
	want := csp.Label{Element: "group", ID: "g", Note: "apart", Line: 3, Parent: label(2)}
	if *label(0) != want || want.String() != `block (rules) > group g "apart"` || label(1) != label(0) || label(2).Class != "rules" || label(3) != nil {
		t.Errorf("got %+v, %+v, %+v and %+v", label(0), label(1), label(2), label(3))
	}
}
