package compare

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/shrink"
)

// Among the kinds of constraint, these stand for the formats beyond XCSP3 and plain CNF.
const (
	wcnfKind      = "wcnf"
	opbKind       = "opb"
	parityKind    = "parity"
	projectedKind = "projected"
	weightedKind  = "weighted"
	flatZincKind  = "flatzinc"
)

var dialects = []string{wcnfKind, opbKind, parityKind, projectedKind, weightedKind, flatZincKind}

// dialect returns one of dialects, or "" for XCSP3 and plain CNF. An instance in a
// dialect cannot be rebuilt from its model or its clauses, only from its text.
func dialect(in *judge.Instance) string {
	switch format := in.Format(); {
	case format == wcnfKind || format == opbKind || format == flatZincKind:
		return format
	case in.Extended != nil:
		return parityKind
	case isWeighted(in.Problem):
		return weightedKind
	case countingOf(in.Problem).Shown != nil:
		return projectedKind
	}
	return ""
}

// shrinkText drops lines, and then the words within each. Our reader sorts out
// what is no longer well-formed, and our writer mends the header.
func (w *witness) shrinkText(ctx context.Context) {
	var text strings.Builder
	if w.in.Write(&text) != nil {
		return
	}
	keeps := func(lines []string) bool {
		draft, err := judge.OfText([]byte(strings.Join(lines, "\n") + "\n"))
		if err != nil || draft.Format() != w.in.Format() {
			return false
		}
		if draft.FlatZinc() != nil {
			return w.try(ctx, draft)
		}
		var mended bytes.Buffer
		if draft.Problem.Write(&mended) != nil {
			return false
		}
		in, err := judge.OfText(mended.Bytes())
		return err == nil && w.try(ctx, in)
	}
	lines := strings.Split(strings.TrimSpace(text.String()), "\n")
	lines = shrink.List(ctx, lines, keeps)
	if w.in.FlatZinc() != nil {
		// Of a line's words, only annotations could go, and with them the outputs.
		return
	}
	for i := range lines {
		words := shrink.List(ctx, strings.Fields(lines[i]), func(rest []string) bool {
			return keeps(slices.Replace(slices.Clone(lines), i, i+1, strings.Join(rest, " ")))
		})
		lines[i] = strings.Join(words, " ")
	}
	shrink.List(ctx, lines, keeps)
}
