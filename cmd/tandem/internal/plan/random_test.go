package plan

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/chart"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/xcsp"
)

var brokenNumber = regexp.MustCompile(`NaN|Inf|(width|height)="-`)

func drawn(t *testing.T, panels []chart.Panel) string {
	var text strings.Builder
	if err := (&chart.Page{Panels: panels}).WriteSVG(&text); err != nil || brokenNumber.MatchString(text.String()) {
		t.Fatalf("the page is broken (%v):\n%s", err, &text)
	}
	return text.String()
}

func TestAnyValuesCanBeDrawnAndSolutionsHaveNoRed(t *testing.T) {
	packing := generate.Options{Kinds: []string{"noOverlap", "cumulative", "binPacking"}, Corners: true}
	solutions, marked := 0, 0
	for seed := range uint64(900) {
		m := generate.Model(seed, []generate.Options{packing, packing, packing, packing, {Shape: generate.Schedule}, {Shape: generate.Routes, Large: true}}[seed%6])
		random, values := rand.New(rand.NewPCG(seed, 0)), make([]int64, len(m.Vars))
		for i, v := range m.Vars {
			part := v.Domain[random.IntN(len(v.Domain))]
			values[i] = part.Min + random.Int64N(part.Max-part.Min+1)
		}
		if seed%5 == 0 {
			values[random.IntN(len(values))] = []int64{-1000, math.MaxInt64, math.MinInt64 + 1}[random.IntN(3)]
		}
		panels, err := Panels(t.Context(), m, xcsp.Solution{Values: values})
		if err != nil {
			t.Fatal(err)
		}
		switch red := strings.Contains(drawn(t, panels), "#d92d20"); {
		case csp.Check(m, values) != nil && red:
			marked++
		case red:
			t.Errorf("seed %d: a solution has red marks", seed)
		case csp.Check(m, values) == nil && panels != nil:
			solutions++
		}
	}
	if solutions < 20 || marked < 200 {
		t.Errorf("only %d solutions were drawn, and %d wrong assignments marked", solutions, marked)
	}
}
