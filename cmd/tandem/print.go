package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// printStats prints a "c" line per statistic.
func printStats(w io.Writer, stats map[string]int64) {
	for _, name := range slices.Sorted(maps.Keys(stats)) {
		fmt.Fprintf(w, "c %s %d\n", name, stats[name])
	}
}

func formatCost(cost []int64) string {
	words := make([]string, len(cost))
	for i, n := range cost {
		words[i] = strconv.FormatInt(n, 10)
	}
	return strings.Join(words, " ")
}

// oneLine spells an error so that it fits in a "c" line.
func oneLine(err error) string { return strings.Join(strings.Fields(inPlainWords(err)), " ") }

// inPlainWords spells an error without the wording of [errors.ErrUnsupported].
func inPlainWords(err error) string {
	return strings.ReplaceAll(err.Error(), errors.ErrUnsupported.Error(), "Tandem does not support this")
}
