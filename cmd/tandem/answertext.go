package main

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// textStyle prints an answer for people.
type textStyle struct{}

func (textStyle) improved(*answer, solve.Solution) {}

func (textStyle) listed(a *answer, s solve.Solution) error {
	w := bufio.NewWriter(a.out)
	fmt.Fprintln(w, "solution", a.found)
	writeValues(w, a.problem, s.Values)
	return w.Flush()
}

func (textStyle) finish(a *answer) error {
	w := bufio.NewWriter(a.out)
	line := func(name string, value any) { fmt.Fprintf(w, "%-10s %v\n", name, value) }
	if a.result.Values != nil {
		writeValues(w, a.problem, a.result.Values)
	}
	line("status", strings.ToLower(a.status()))
	if reason := a.reason(); reason != "" {
		line("stopped", reason)
	}
	if conflict := a.conflict(); conflict != nil {
		line("conflict", joinConflict(conflict))
	}
	if a.listing {
		line("solutions", a.found)
	}
	if a.result.Cost != nil {
		line("cost", formatCost(a.result.Cost))
	}
	if a.result.Bound != nil {
		line("bound", *a.result.Bound)
	}
	if a.certificate != nil {
		line("answer", a.certificate)
	}
	line("time", fmt.Sprintf("%.2f s", time.Since(a.start).Seconds()))
	printStats(w, a.stats)
	return w.Flush()
}

// openValue stands for a variable that is undefined or open.
const openValue = "."

// writeValues ends with an empty line.
func writeValues(w io.Writer, p *solve.Problem, values []int64) {
	defer fmt.Fprintln(w)
	if isDIMACS(p) {
		for i, value := range values {
			if value != csp.Star {
				fmt.Fprintf(w, "%d = %d\n", i+1, value)
			}
		}
		return
	}
	for _, array := range asArrays(p.Model) {
		texts, width, anyValue := make([]string, len(array.Cells)), 0, false
		for i, v := range array.Cells {
			texts[i] = openValue
			if v != nil && values[v.Index] != csp.Star {
				texts[i], anyValue = p.Model.FormatValue(v, values[v.Index]), true
			}
			width = max(width, utf8.RuneCountInString(texts[i]))
		}
		if anyValue {
			writeArray(w, array.Name, array.Size, texts, width)
		}
	}
}

// isDIMACS reports whether the variables have numbers, and no names.
func isDIMACS(p *solve.Problem) bool { return p.Format() == "cnf" || p.Format() == "wcnf" }

// section is a part of an array that stands under one heading: a row, or a matrix.
type section[Cell any] struct {
	heading string
	size    []int
	cells   []Cell
}

// sectionsOf splits more than two dimensions into one matrix after another.
func sectionsOf[Cell any](name string, size []int, cells []Cell) (sections []section[Cell]) {
	if len(size) <= 2 {
		return []section[Cell]{{name, size, cells}}
	}
	stride := len(cells) / size[0]
	for i := range size[0] {
		sections = append(sections, sectionsOf(name+"["+strconv.Itoa(i)+"]", size[1:], cells[i*stride:][:stride])...)
	}
	return sections
}

// writeArray writes a row on one line, and a matrix as a line for each row.
func writeArray(w io.Writer, name string, size []int, texts []string, width int) {
	for _, b := range sectionsOf(name, size, texts) {
		if len(b.size) <= 1 {
			fmt.Fprintf(w, "%s =%s\n", b.heading, aligned(b.cells, width))
			continue
		}
		fmt.Fprintln(w, b.heading, "=")
		for row := range slices.Chunk(b.cells, b.size[1]) {
			fmt.Fprintln(w, " "+aligned(row, width))
		}
	}
}

func aligned(texts []string, width int) string {
	var row strings.Builder
	for _, text := range texts {
		fmt.Fprintf(&row, " %*s", width, text)
	}
	return row.String()
}
