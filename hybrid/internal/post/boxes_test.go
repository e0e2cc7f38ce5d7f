package post

import (
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

func TestBoxesGetOnlyTheOrdersThatTheyNeed(t *testing.T) {
	for _, c := range []struct {
		about   string
		secondX csp.Domain
		orders  int
	}{
		{"they cannot meet", csp.Range(3, 9), 0},
		{"they must overlap horizontally", csp.Range(0, 1), 2},
		{"they can lie apart on both axes", csp.Range(0, 2), 4},
	} {
		const x0, x1, y0, y1, side flat.Var = 1, 2, 3, 4, 5
		f := &flat.Model{Domains: flat.Domains{
			flat.Zero: csp.Range(0, 0), x0: csp.Range(0, 1), x1: c.secondX, y0: csp.Range(0, 9), y1: csp.Range(0, 9), side: csp.Range(2, 2),
		}}
		sides := []flat.Var{side, side}
		f.Add(&flat.Boxes{X: []flat.Var{x0, x1}, Y: []flat.Var{y0, y1}, Widths: sides, Heights: sides}, nil)
		if got := len(Build(lcg.New(&work.Meter{}, params.Values{}), f).Orders); got != c.orders {
			t.Errorf("%s: %d orders, want %d", c.about, got, c.orders)
		}
	}
}
