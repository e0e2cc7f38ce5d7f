package clausal

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// A table on a wide variable, such as a distance or a time, often tells apart only a few
// ranges of it. Then one literal stands for each run of values that the same edges read,
// and the values need none. If the edges a and b read 0..99, and b alone 100..499, the
// layer gets the labels 0 and 100, whose literals say x in 0..99 and x in 100..499.

// runs splits the labels wherever their readers change or the domain has a value between.
func (l *layer) runs(d csp.Domain) (runs []csp.Interval) {
	for i, value := range l.values {
		for len(d) > 0 && i > 0 && d[0].Max <= l.values[i-1] {
			d = d[1:]
		}
		adjacent := i > 0 && (len(d) == 0 || max(d[0].Min, l.values[i-1]+1) >= value)
		if adjacent && slices.Equal(l.readers[i], l.readers[i-1]) {
			runs[len(runs)-1].Max = value
		} else {
			runs = append(runs, csp.Interval{Min: value, Max: value})
		}
	}
	return runs
}

// byRuns returns a layer and its variable with each run shrunk to its first value, or
// both as they are if the runs are too short.
func byRuns[L comparable](l *layer, x Variable[L]) (*layer, Variable[L]) {
	if x.Within == nil {
		return l, x
	}
	runs := l.runs(x.Domain)
	if len(runs)*x.MinRunLength > len(l.values) {
		return l, x
	}
	short := &layer{edges: make([]edge, len(l.edges)), wild: l.wild, leaving: l.leaving, entering: l.entering}
	for i, e := range l.edges {
		short.edges[i].from = e.from
	}
	lits := make([]L, len(runs))
	for i, run := range runs {
		readers := l.readers[l.label(run.Min)]
		short.values, short.readers = append(short.values, run.Min), append(short.readers, readers)
		for _, e := range readers {
			short.edges[e].values = append(short.edges[e].values, run.Min)
		}
		lits[i] = x.Within(run.Min, run.Max)
	}
	shrunk := x
	shrunk.Domain = csp.Union(slices.Concat(x.Domain.Without(csp.Union(runs...)), csp.Values(short.values...))...)
	shrunk.Equals = func(value int64) L {
		if i, found := slices.BinarySearch(short.values, value); found {
			return lits[i]
		}
		return x.Equals(value)
	}
	return short, shrunk
}
