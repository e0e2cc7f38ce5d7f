package chart

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"
)

func drawn(t *testing.T, p Page) *etree.Document {
	var text strings.Builder
	if err := p.WriteSVG(&text); err != nil {
		t.Fatal(err)
	}
	document := etree.NewDocument()
	if err := document.ReadFromString(text.String()); err != nil || strings.Contains(text.String(), "NaN") {
		t.Fatalf("the page is broken (%v):\n%s", err, &text)
	}
	return document
}

func TestNamesStayText(t *testing.T) {
	const name = `<b a="1">&é`
	mark, unit := Mark{Labels: []string{name}, Tip: name + "\x00\xff"}, Span{0, 1}
	document := drawn(t, Page{Title: name, Subtitle: name, Faults: []string{name}, Panels: []Panel{
		&Lanes{Heading: name, Span: unit, Lanes: []Lane{{Name: name, Bars: []Bar{{mark, unit}}}}},
		&Routes{Routes: []Route{{name, []Stop{{mark, 0, unit}}}}},
		&Load{Name: name},
		&Boxes{Boxes: []Box{{mark, unit, unit}}},
		&Curves{Curves: []Curve{{Name: name, Points: []Point{{0, 1}}}, {Name: "empty"}}},
	}})
	texts := slices.DeleteFunc(document.FindElements("//text"), func(e *etree.Element) bool { return e.Text() != name })
	if len(texts) != 11 || document.FindElement("//b") != nil {
		t.Errorf("the name is shown %d times as text, want 11", len(texts))
	}
}

func TestOverlappingBarsGetLevelsOfTheirOwn(t *testing.T) {
	lane := Lane{Bars: []Bar{{Span: Span{4, 6}}, {Span: Span{0, 4}}, {Span: Span{3, 5}}}}
	if levels, count := lane.levels(); count != 2 || !slices.Equal(levels, []int{0, 0, 1}) {
		t.Errorf("got %v of %d", levels, count)
	}
}

func TestTicksAreRound(t *testing.T) {
	for span, want := range map[Span]string{
		{0, 3}: "0 1 2 3", {-7, 31}: "0 10 20 30", {5, 5}: "5 6", {990, 1730}: "1000 1200 1400 1600",
		{0, math.Ldexp(1, 61)}: "0 1000000000000000000 2000000000000000000",
	} {
		var got []string
		newScale(span, 0, 400).eachTick(100, func(_ float64, text string) { got = append(got, text) })
		if strings.Join(got, " ") != want {
			t.Errorf("%v has the ticks %v, want %s", span, got, want)
		}
	}
}

func TestFarFirstValueDoesNotFlattenTheCurves(t *testing.T) {
	curves := &Curves{Seconds: 10, Curves: []Curve{{Points: []Point{{0, 9000}, {0.1, 120}, {5, 110}}}, {Points: []Point{{0, 100}}}}}
	if got := curves.span(); got != (Span{100, 140}) {
		t.Errorf("the axis spans %v", got)
	}
	drawn(t, Page{Panels: []Panel{curves}})
}
