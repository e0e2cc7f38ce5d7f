package translate

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// sum is a comparison of terms with a bound. No term is fixed, each has the
// least value 0, and they are sorted by span, or first by size if they are few.
type sum struct {
	terms       []term
	bound, span int64
}

// newSum takes over the slice.
func newSum(terms []term, bound int64) sum {
	s := sum{terms: terms[:0], bound: bound}
	for _, x := range terms {
		s.bound -= x.min()
		if x.size > 1 {
			s.terms = append(s.terms, x.plus(-x.min()))
			s.span += x.span()
		}
	}
	slices.SortStableFunc(s.terms, func(x, y term) int {
		if len(s.terms) <= 3 && x.size != y.size {
			return cmp.Compare(x.size, y.size)
		}
		return cmp.Compare(x.span(), y.span())
	})
	return s
}

// mirrored returns the sum that is at most its bound when s is at least its own.
func (s sum) mirrored() sum {
	terms := make([]term, len(s.terms))
	for i, x := range s.terms {
		terms[i] = x.times(-1).plus(x.span())
	}
	return sum{terms, s.span - s.bound, s.span}
}

// shape describes the values of a partial sum.
type shape struct {
	count      float64
	span, step int64
	// even says that all terms have the same step, and no holes.
	even bool
}

func shapeOf(x term) shape {
	if x.size == 2 {
		return shape{2, x.span(), x.span(), true}
	}
	return shape{float64(x.size), x.span(), x.stride(), len(x.domain) == 1}
}

// joined returns the shape of a + b, without the values that decide the
// comparison with any bound from lo to s.bound.
func (s sum) joined(a, b shape, lo int64) shape {
	out := shape{span: a.span + b.span, step: gcd(a.step, b.step), even: a.even && b.even && a.step == b.step}
	undecided := min(out.span, s.bound+1) - max(0, lo-(s.span-out.span))
	out.count = min(a.count*b.count, float64(max(undecided, 0)/out.step+2), float64(out.span/out.step+1))
	return out
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// subtreeSize estimates a totalizer over some of the terms.
func (s sum) subtreeSize(terms []term, lo int64) (shape, float64) {
	if len(terms) == 1 {
		return shapeOf(terms[0]), 0
	}
	a, left := s.subtreeSize(terms[:len(terms)/2], lo)
	b, right := s.subtreeSize(terms[len(terms)/2:], lo)
	out := s.joined(a, b, lo)
	return out, left + right + logic.MergeSize(a.count, b.count, out.even)
}

// isLopsided reports whether the last term has far more values than the others
// can tell apart.
func (s sum) isLopsided() bool {
	n := len(s.terms)
	return n <= 3 && 8*tuples(s.terms[:n-1]) < float64(s.terms[n-1].size)
}

// treeSize estimates one direction of sumByTree.
func (s sum) treeSize() float64 {
	n := len(s.terms)
	switch {
	case s.span > logic.MaxSpan:
		return math.Inf(1)
	case n < 2:
		return 1
	case s.isLopsided():
		const perLiteral = 4
		return perLiteral * tuples(s.terms[:n-1])
	case n == 2:
		return float64(s.terms[0].size+s.terms[1].size) / 2
	}
	a, left := s.subtreeSize(s.terms[:(n-1)/2], s.bound)
	b, right := s.subtreeSize(s.terms[(n-1)/2:n-1], s.bound)
	c := float64(s.terms[n-1].size)
	return left + right + min(a.count*b.count, a.count*c, b.count*c) + c
}

// diagramSize estimates the decision diagram that reads the widest term first.
func (s sum) diagramSize() float64 {
	n := len(s.terms)
	if n <= 3 || s.span > logic.MaxSpan {
		return math.Inf(1)
	}
	below := make([]float64, n)
	rest := shape{count: 1}
	for i, x := range s.terms {
		rest = s.joined(rest, shapeOf(x), s.bound)
		below[i] = rest.count
	}
	var size float64
	above := shape{count: 1}
	for i, x := range slices.Backward(s.terms) {
		size += min(above.count, below[i]) * float64(x.size)
		above = s.joined(above, shapeOf(x), s.bound)
	}
	return size
}

// clausesPerAdder is the size of a full adder.
const clausesPerAdder = 14

func (s sum) adderSize() float64 {
	var inputs int
	for _, x := range s.terms {
		if x.size == 2 {
			inputs += bits.OnesCount64(uint64(x.span()))
		} else {
			inputs += x.width() * bits.OnesCount64(uint64(x.stride()))
		}
	}
	return clausesPerAdder * float64(inputs)
}

func (s sum) estimate(rel flat.Rel) estimate {
	unary := min(s.treeSize(), s.diagramSize())
	if rel != flat.Le {
		unary *= 2
	}
	return estimate{unary, s.adderSize()}
}
