package judge

import (
	"cmp"
	"slices"
)

// Independent returns how many of the answers can be picked so that no two share
// any reasoning. It picks the narrowest first, and so may miss a larger choice.
func Independent(answers []Answer) (n int) {
	answers = slices.Clone(answers)
	slices.SortStableFunc(answers, func(a, b Answer) int { return cmp.Compare(len(a.Reasoning), len(b.Reasoning)) })
	var used []string
	for _, a := range answers {
		if !slices.ContainsFunc(a.Reasoning, func(part string) bool { return slices.Contains(used, part) }) {
			used = append(used, a.Reasoning...)
			n++
		}
	}
	return n
}
