package dimacs

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Counting is what a file's comments ask of a model counter, in the format of the
// Model Counting Competition.
type Counting struct {
	// Shown, unless it is nil, lists in order the variables whose assignments count.
	Shown []int
	// Weights, unless it is nil, holds the weights of both literals of some
	// variables. Other literals weigh 1.
	Weights map[Lit]*big.Rat
}

// directive is a comment for a counter, wherever it stands.
type directive struct {
	line int
	text string
	// late says that it follows a clause, so that it is not among File.Comments.
	late bool
}

var taskNames = []string{"mc", "wmc", "pmc", "pwmc", "wpmc"}

// isDirective leaves out comments that merely start alike, as "c ind ustrial".
func isDirective(comment string) bool {
	comment = strings.TrimSpace(comment)
	if comment == "" || !strings.ContainsAny(comment[:1], "pti") {
		return false
	}
	words := strings.Fields(comment)
	switch {
	case len(words) < 2:
		return false
	case words[0] == "p":
		return words[1] == "show" || words[1] == "weight"
	case words[0] == "ind":
		return strings.Trim(words[1], "-0123456789") == ""
	}
	return words[0] == "t" && len(words) == 2 && strings.HasSuffix(words[1], "mc")
}

// allComments returns Comments, and then the lines for a counter that stand among
// the clauses. These are the comments that a copy of the file must keep.
func (f *File) allComments() []string {
	comments := slices.Clip(f.Comments)
	for _, d := range f.directives {
		if d.late {
			comments = append(comments, d.text)
		}
	}
	return comments
}

// Counting reads the lines "c t", "c p show", "c p weight" and the older "c ind".
// An error is an [*Error] at the line that is malformed or contradicts another.
func (f *File) Counting() (Counting, error) {
	r := countingReader{file: f, weightLines: map[Lit]int{}}
	for _, d := range f.directives {
		r.line = d.line
		if err := r.take(strings.Fields(d.text)); err != nil {
			return Counting{}, &Error{File: f.Name, Line: r.line, Err: err}
		}
	}
	if err := r.finish(); err != nil {
		return Counting{}, &Error{File: f.Name, Line: r.line, Err: err}
	}
	return r.Counting, nil
}

type countingReader struct {
	Counting
	file           *File
	line, taskLine int
	task           string
	weightLines    map[Lit]int
}

func (r *countingReader) take(words []string) error {
	switch {
	case words[0] == "t":
		return r.takeTask(words[1])
	case words[0] == "ind":
		return r.takeShown(words[1:])
	case words[1] == "show":
		return r.takeShown(words[2:])
	}
	return r.takeWeight(words[2:])
}

func (r *countingReader) takeTask(task string) error {
	switch {
	case !slices.Contains(taskNames, task):
		return fmt.Errorf("the task %.20q is none of mc, wmc, pmc and pwmc", task)
	case r.task != "" && r.task != task:
		return fmt.Errorf("the task %s contradicts the task %s of line %d", task, r.task, r.taskLine)
	}
	r.task, r.taskLine = task, r.line
	return nil
}

func (r *countingReader) takeShown(words []string) error {
	if len(words) == 0 || words[len(words)-1] != "0" {
		return errors.New("this list of shown variables lacks its closing 0")
	}
	if r.Shown == nil {
		r.Shown = []int{}
	}
	for _, word := range words[:len(words)-1] {
		v, err := strconv.Atoi(word)
		if err != nil || v < 1 || v > r.file.Vars {
			return fmt.Errorf("%.20q is shown, but the variables are 1 to %d", word, r.file.Vars)
		}
		r.Shown = append(r.Shown, v)
	}
	return nil
}

func (r *countingReader) takeWeight(words []string) error {
	if len(words) < 2 || len(words) > 3 || len(words) == 3 && words[2] != "0" {
		return errors.New(`expected "c p weight LITERAL WEIGHT 0"`)
	}
	l, err := parseLit(words[0])
	if err != nil || l == 0 || l.Var() > r.file.Vars {
		return fmt.Errorf("%.20q has a weight, but the variables are 1 to %d", words[0], r.file.Vars)
	}
	weight, ok := parseWeight(words[1])
	switch old := r.Weights[l]; {
	case !ok:
		return fmt.Errorf("expected a weight such as 0.3, 3e-1 or 3/10, found %.40q", words[1])
	case old != nil && old.Cmp(weight) != 0:
		return fmt.Errorf("literal %d has another weight on line %d", l, r.weightLines[l])
	case r.Weights == nil:
		r.Weights = map[Lit]*big.Rat{}
	}
	r.Weights[l], r.weightLines[l] = weight, r.line
	return nil
}

func parseWeight(word string) (*big.Rat, bool) {
	// A longer exponent would fill the memory with digits.
	const longestExponent = len("-9999")
	_, exponent, _ := strings.Cut(strings.ToLower(word), "e")
	if len(exponent) > longestExponent || strings.Trim(word, "0123456789+-./eE") != "" || strings.ContainsAny(word, "xXbBoOpP_") {
		return nil, false
	}
	// Package big would take "010/3" as octal.
	above, below, isFraction := strings.Cut(word, "/")
	weight, ok := new(big.Rat).SetString(above)
	if !ok || !isFraction {
		return weight, ok
	}
	divisor, ok := new(big.Int).SetString(below, 10)
	if !ok || divisor.Sign() == 0 {
		return nil, false
	}
	return weight.Quo(weight, new(big.Rat).SetInt(divisor)), true
}

func (r *countingReader) finish() error {
	slices.Sort(r.Shown)
	r.Shown = slices.Compact(r.Shown)
	r.line = r.taskLine
	switch projected, weighted := strings.Contains(r.task, "p"), strings.Contains(r.task, "w"); {
	case r.task == "":
	case !projected && r.Shown != nil && len(r.Shown) < r.file.Vars:
		return fmt.Errorf("the task %s has no projection, but the file shows only some variables", r.task)
	case !weighted && r.Weights != nil:
		return fmt.Errorf("the task %s has no weights, but the file gives some", r.task)
	case projected && r.Shown == nil:
		return fmt.Errorf(`the task %s is projected, but the file has no "c p show" line`, r.task)
	}
	return r.completeWeights()
}

// completeWeights takes a lone weight as a probability.
func (r *countingReader) completeWeights() error {
	one := big.NewRat(1, 1)
	for _, l := range slices.Sorted(maps.Keys(r.Weights)) {
		weight := r.Weights[l]
		switch {
		case r.Weights[-l] != nil:
		case weight.Sign() < 0 || weight.Cmp(one) > 0:
			r.line = r.weightLines[l]
			return fmt.Errorf("literal %d has no weight, and that of %d is no probability to take it from", -l, l)
		default:
			r.Weights[-l] = new(big.Rat).Sub(one, weight)
		}
	}
	return nil
}
