package dimacs

import (
	"errors"
	"fmt"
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
	// Inferred lists the literals that should have had a weight in the file, and got
	// one minus that of their negation.
	Inferred []Lit
	// Factor, unless it is nil, multiplies the count. A preprocessor leaves it for
	// the part of the formula that it took away. Package sat/count leaves it to its caller.
	Factor *big.Rat
	// Task is what the "c t" line says, such as "pmc", or "".
	Task string
}

var taskNames = []string{"mc", "wmc", "pmc", "pwmc", "wpmc"}

// Counting reads the lines "c t", "c p show", "c p weight", the older "c ind", Arjun's
// "c MUST MULTIPLY BY", Cachet's "w" and miniC2D's "c weights".
// An error is an [*Error] at the line that is malformed or contradicts another.
func (f *File) Counting() (Counting, error) {
	r := countingReader{file: f, weightLines: map[Lit]int{}, cachet: followsCachet(f.directives)}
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
	weightLines    map[Lit]int
	cachet         bool
	// excessDigits counts those beyond digitsPerWeight.
	excessDigits int64
}

func (r *countingReader) take(words []string) error {
	switch {
	case words[0] == "t":
		return r.takeTask(words[1])
	case words[0] == "w":
		return r.takeWeight(words[1:])
	case words[0] == "weights":
		return r.takeAllWeights(words[1:])
	case words[0] == "MUST":
		return r.takeFactor(words[2:])
	case words[0] == "ind":
		return r.takeShown(words[1:])
	case words[1] == "show":
		return r.takeShown(words[2:])
	}
	return r.takeWeight(words[2:])
}

func (r *countingReader) takeTask(task string) error {
	switch {
	case strings.HasPrefix(task, "amc"):
		return fmt.Errorf("the algebraic task %.20q: %w", task, errors.ErrUnsupported)
	case !slices.Contains(taskNames, task):
		return fmt.Errorf("the task %.20q is none of mc, wmc, pmc and pwmc", task)
	case r.Task != "" && r.Task != task:
		return fmt.Errorf("the task %s contradicts the task %s of line %d", task, r.Task, r.taskLine)
	}
	r.Task, r.taskLine = task, r.line
	return nil
}

func (r *countingReader) takeShown(words []string) error {
	if last := len(words) - 1; last >= 0 && words[last] == "0" {
		words = words[:last]
	}
	if r.Shown == nil {
		r.Shown = []int{}
	}
	for _, word := range words {
		v, err := strconv.Atoi(word)
		if err != nil || v < 1 || v > r.file.Vars {
			return fmt.Errorf("%.20q is shown, but the variables are 1 to %d", word, r.file.Vars)
		}
		r.Shown = append(r.Shown, v)
	}
	return nil
}

func (r *countingReader) finish() error {
	slices.Sort(r.Shown)
	r.Shown = slices.Compact(r.Shown)
	r.line = r.taskLine
	switch projected, weighted := strings.Contains(r.Task, "p"), strings.Contains(r.Task, "w"); {
	case r.Task == "":
	// Arjun keeps the task of its input, and shows the variables that define the others.
	case !projected && r.Shown != nil && len(r.Shown) < r.file.Vars && r.Factor == nil:
		return fmt.Errorf("the task %s has no projection, but the file shows only some variables", r.Task)
	case !weighted && r.Weights != nil:
		return fmt.Errorf("the task %s has no weights, but the file gives some", r.Task)
	case projected && r.Shown == nil:
		return fmt.Errorf(`the task %s is projected, but the file has no "c p show" line`, r.Task)
	}
	return r.completeWeights()
}
