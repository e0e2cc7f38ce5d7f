package portfolio

import (
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/opb"
)

func TestClausesWrittenAsSums(t *testing.T) {
	for text, want := range map[string]bool{
		"+1 x1 +1 ~x2 >= 1 ;":       true,
		"+1 x1 -1 x2 -1 x3 >= -1 ;": true,
		"-1 x1 -1 x2 -1 x3 >= -1 ;": false,
		"+1 x1 +1 x2 = 1 ;":         false,
		"+2 x1 +1 x2 +1 x3 >= 2 ;":  false,
		"+1 x1 x2 +1 x3 >= 1 ;":     false,
	} {
		m, _, err := opb.Read("f", strings.NewReader(text))
		if err != nil || isClause(m.Constraints[0]) != want {
			t.Errorf("%s: want %v, with the error %v", text, want, err)
		}
	}
}
