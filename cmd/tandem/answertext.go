package main

import (
	"bufio"
	"fmt"
	"io"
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
	line("time", fmt.Sprintf("%.2f s", time.Since(a.start).Seconds()))
	printStats(w, a.stats)
	return w.Flush()
}

// writeValues ends with an empty line. An undefined or open variable shows as a dot.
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
			texts[i] = "."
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

// writeArray writes a row on one line, a matrix as a line for each row, and more
// dimensions as one matrix after another.
func writeArray(w io.Writer, name string, size []int, texts []string, width int) {
	if len(size) <= 1 {
		fmt.Fprintf(w, "%s =%s\n", name, aligned(texts, width))
		return
	}
	if len(size) == 2 {
		fmt.Fprintln(w, name, "=")
	}
	stride := len(texts) / size[0]
	for i := range size[0] {
		part := texts[i*stride:][:stride]
		if len(size) == 2 {
			fmt.Fprintln(w, " "+aligned(part, width))
		} else {
			writeArray(w, name+"["+strconv.Itoa(i)+"]", size[1:], part, width)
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
