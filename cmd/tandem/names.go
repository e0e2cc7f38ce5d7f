package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/solve"
)

// names finds a problem's variables as a user writes them: by name, as a slice of
// an array, or in the Boolean formats by number.
type names struct {
	// model is nil for plain CNF.
	model    *csp.Model
	numbered int
	byName   map[string]*csp.Var
}

func namesIn(p *solve.Problem) names {
	n := names{model: p.Model, byName: map[string]*csp.Var{}}
	if p.Model == nil {
		n.numbered = p.CNF.Vars
		return n
	}
	if p.Format() != "xcsp3" && p.FlatZinc() == nil {
		n.numbered = len(p.Model.Vars)
	}
	for _, v := range p.Model.Vars {
		n.byName[v.Name] = v
	}
	return n
}

// words splits lists at commas and spaces, but not at the spaces around "=", nor within quotes.
func words(lists ...string) []string {
	var all []string
	for _, parts := range wordPattern().FindAllStringSubmatch(strings.Join(lists, " "), -1) {
		all = append(all, strings.Join(parts[1:], ""))
	}
	return all
}

var wordPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([-~]?"[^"]*"|=?[^\s,=]+|=)(?:\s*(=)\s*([^\s,]*))?`)
})

// variables returns the positions that references such as x, y[][2], 7 or 3..9 cover.
func (n names) variables(references []string) ([]int, error) {
	positions := []int{}
	for _, reference := range references {
		covered := n.covered(reference)
		if covered == nil {
			return nil, n.unknown(reference)
		}
		positions = append(positions, covered...)
	}
	slices.Sort(positions)
	return slices.Compact(positions), nil
}

func (n names) covered(reference string) (positions []int) {
	if v := n.byName[reference]; v != nil {
		return []int{v.Index}
	}
	if first, last, ok := span(reference, 1, n.numbered); ok && reference != "" {
		for v := first; v <= last; v++ {
			positions = append(positions, v-1)
		}
		return positions
	}
	if n.model == nil {
		return nil
	}
	name, indexes, sliced := strings.Cut(strings.TrimSuffix(reference, "]"), "[")
	for _, a := range n.model.Arrays {
		switch {
		case a.Name == name && sliced:
			return cells(a, strings.Split(indexes, "]["))
		case a.Name == name:
			return cells(a, make([]string, len(a.Size)))
		}
	}
	return nil
}

// span reads "i", "i..j" or "", which is all from least to most.
func span(text string, least, most int) (first, last int, ok bool) {
	if text == "" {
		return least, most, true
	}
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		to = from
	}
	first, err := strconv.Atoi(from)
	last, lastErr := strconv.Atoi(to)
	return first, last, err == nil && lastErr == nil && least <= first && first <= last && last <= most
}

// cells returns the variables in a slice of an array, in row-major order.
func cells(a *csp.Array, indexes []string) (positions []int) {
	if len(indexes) != len(a.Size) {
		return nil
	}
	spans := make([]layout.Span, len(indexes))
	for dimension, index := range indexes {
		first, last, ok := span(index, 0, a.Size[dimension]-1)
		if !ok {
			return nil
		}
		spans[dimension] = layout.Span{Lo: first, Hi: last}
	}
	layout.EachCell(a.Size, spans, func(cell int) {
		if v := a.Cells[cell]; v != nil {
			positions = append(positions, v.Index)
		}
	})
	return positions
}

func (n names) unknown(reference string) error {
	if n.model == nil || n.numbered > 0 && strings.Trim(reference, "0123456789.") == "" {
		return fmt.Errorf("%q is not a variable: they are 1 to %d", reference, n.numbered)
	}
	known := make([]string, len(n.model.Vars))
	for i, v := range n.model.Vars {
		known[i] = v.Name
	}
	if closest := suggest.Closest(reference, known); closest != "" {
		return fmt.Errorf("%q is not a variable; did you mean %q?", reference, closest)
	}
	return fmt.Errorf("%q is not a variable", reference)
}

// assignments reads words such as x=3, colour=red, or in the Boolean formats 7 and -x2.
func (n names) assignments(words []string) (all []solve.Assignment, err error) {
	for _, word := range words {
		quoted := strings.LastIndexByte(word, '"') + 1
		reference, text, valued := strings.Cut(word[quoted:], "=")
		reference = word[:quoted] + reference
		switch {
		case valued:
		case n.numbered == 0:
			return nil, fmt.Errorf("expected NAME=VALUE, found %.40q", word)
		case word == "0":
			// It ends a list of literals.
			continue
		case strings.ContainsAny(word[:1], "-~"):
			reference, text = word[1:], "0"
		default:
			text = "1"
		}
		positions, err := n.variables([]string{reference})
		if err != nil {
			return nil, err
		}
		for _, at := range positions {
			value, err := n.value(at, text)
			if err != nil {
				return nil, fmt.Errorf("in %.40q: %w", word, err)
			}
			all = append(all, solve.Assignment{Var: at, Value: value})
		}
	}
	return all, nil
}

// assignment gives a value to exactly one variable.
func (n names) assignment(name, text string) (a solve.Assignment, err error) {
	positions := n.covered(name)
	if len(positions) != 1 {
		return a, n.unknown(name)
	}
	a.Var = positions[0]
	a.Value, err = n.value(a.Var, text)
	if err == nil && n.model == nil && a.Value != 0 && a.Value != 1 {
		err = fmt.Errorf("%d is neither 0 nor 1", a.Value)
	}
	if err != nil {
		return a, fmt.Errorf("the value of %s: %w", name, err)
	}
	return a, nil
}

func (n names) isSymbol(word string) bool {
	return n.model != nil && slices.Contains(n.model.Symbols, word)
}

func (n names) value(at int, text string) (int64, error) {
	if n.model != nil && n.model.Vars[at].Symbolic {
		return int64(slices.Index(n.model.Symbols, text)), suggest.OneOf("symbol", text, n.model.Symbols)
	}
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not an integer", text)
	}
	return value, nil
}

// spell writes an assignment as assignments reads it.
func (n names) spell(a solve.Assignment) string {
	if n.model != nil && (n.numbered == 0 || n.model.Arrays == nil) {
		v := n.model.Vars[a.Var]
		return v.Name + "=" + n.model.FormatValue(v, a.Value)
	}
	switch a.Value {
	case 1:
		return strconv.Itoa(a.Var + 1)
	case 0:
		return strconv.Itoa(-a.Var - 1)
	}
	return fmt.Sprintf("%d=%d", a.Var+1, a.Value)
}
