package global

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// Entry is a constant of an array, and the literal that chooses it.
type Entry struct {
	Value  int64
	Chosen lcg.Lit
}

// leastEntry ties the lower bound of a result to the least constant that may still be
// chosen (Van Hentenryck and Carillon, "Generality versus specificity", 1988). It
// needs no literal for the values of the result, which mostly is a cost.
type leastEntry struct {
	id      lcg.ID
	entries []Entry // by increasing value
	result  lcg.View
	// The entries before first are ruled out.
	first int32
}

// LookUp makes result the value of the chosen entry. The literals are those of all
// values of index.
func LookUp(s Registry, index lcg.View, entries []Entry, result lcg.View) {
	const bytesPerEntry = 32
	s.Allocate(bytesPerEntry * len(entries))
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Value, b.Value) })
	mirrored := make([]Entry, len(entries))
	for i, e := range entries {
		mirrored[len(entries)-1-i] = Entry{-e.Value, e.Chosen}
	}
	for _, p := range []*leastEntry{{entries: entries, result: result}, {entries: mirrored, result: result.Neg()}} {
		p.id = s.Add(p, lcg.Cheap)
		s.OnDomain(p.id, index)
		s.OnMin(p.id, p.result)
	}
}

func (*leastEntry) Name() string { return "look-up" }

// raisedResult is the data of a reason for the result, where an entry's is its position.
const raisedResult = -1

func (p *leastEntry) Propagate(s *lcg.Store) bool {
	i := p.first
	// Some entry is chosen, so ruling out the last one leads to a conflict elsewhere.
	for ; int(i) < len(p.entries); i++ {
		e := p.entries[i]
		if s.IsFalse(e.Chosen) {
			continue
		}
		if e.Value >= s.Min(p.result) {
			break
		}
		if !s.Assign(e.Chosen.Not(), p.id.Lazy(i)) {
			return false
		}
	}
	s.Charge(3 * int(i-p.first))
	s.SetTrailed(&p.first, i)
	if int(i) == len(p.entries) {
		return true
	}
	why := p.id.Lazy(raisedResult)
	if s.IsTrue(p.entries[i].Chosen) {
		why = p.entries[i].Chosen.Implied()
	}
	return s.SetMin(p.result, p.entries[i].Value, why)
}

// Explain gives a raised result its bound before, and the entries from there on.
func (p *leastEntry) Explain(s *lcg.Store, denied int32, bound int64, before lcg.Moment) {
	if denied != raisedResult {
		s.BecauseMin(p.result, p.entries[denied].Value+1)
		return
	}
	from := s.MinBefore(p.result, before)
	s.BecauseMin(p.result, from)
	i, _ := slices.BinarySearchFunc(p.entries, from, func(e Entry, v int64) int { return cmp.Compare(e.Value, v) })
	for ; p.entries[i].Value < bound; i++ {
		s.Because(p.entries[i].Chosen.Not())
	}
}
