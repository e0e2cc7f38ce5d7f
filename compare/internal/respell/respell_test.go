package respell_test

import (
	"bytes"
	"flag"
	"regexp"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/compare/internal/respell"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/xcsp"
)

var seeds = flag.Uint64("seeds", 2000, "the number of models to respell")

// listing returns each solution, followed by its cost. Its variable i goes to place order[i].
func listing(m *csp.Model, order []int) (rows [][]int64) {
	for values := range oracle.Solutions(m) {
		row := slices.Clone(values)
		for i, place := range order {
			row[place] = values[i]
		}
		if m.Objective != nil {
			row = append(row, m.Objective.Cost(values)...)
		}
		rows = append(rows, row)
	}
	slices.SortFunc(rows, slices.Compare)
	return rows
}

func TestEverySpellingHasTheSameSolutions(t *testing.T) {
	var all []byte
	for seed := range *seeds {
		m := generate.Model(seed, generate.Options{Corners: seed%3 == 0})
		text, order, err := respell.Write(m, seed)
		if err != nil {
			t.Fatal(err)
		}
		read, err := xcsp.Read("in.xml", bytes.NewReader(text))
		if err != nil || !slices.EqualFunc(listing(read, order), listing(m, nil), slices.Equal) {
			t.Fatalf("seed %d: other solutions, or %v, in\n%s\nfor\n%s", seed, err, text, oracle.Describe(m))
		}
		all = append(all, text...)
	}
	for _, form := range []string{
		`<slide>`, `<slide circular`, `%\.\.\.`, `</args>\s*<args>`, `<block`, `<function>`, ` 1x\d`, `for="others"`,
		`<var [^>]*as=`, `<array [^>]*as=`, `<domain [^>]*as=`, `reifiedBy`, `hreifiedFrom`, `hreifiedTo`,
		`<matrix> a\d\[\]\[\] `, `<origins> a\d\[\]\[\] </origins>\s*<lengths> [^(]`, `\[1\.\.\d\]\[\d\]`,
	} {
		if !regexp.MustCompile(form).Match(all) {
			t.Errorf("no spelling has %s", form)
		}
	}
}
