package flatzinc

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// The lines by which a solver ends a solution, and its search.
const (
	solutionEnd   = "----------"
	searchEnd     = "=========="
	unsatisfiable = "=====UNSATISFIABLE====="
	unknown       = "=====UNKNOWN====="
)

// WriteSolution writes the outputs of a solution, and the line that ends it. A
// variable with the value [csp.Star] is written as _.
func (f *File) WriteSolution(w io.Writer, values []int64) error {
	var text []byte
	for _, o := range f.outputs {
		text = append(append(text, o.name...), " = "...)
		if o.indexSets != nil {
			text = fmt.Appendf(text, "array%dd(%s, [", len(o.indexSets), spellIndexSets(o.indexSets))
		}
		for i, cell := range o.cells {
			if i > 0 {
				text = append(text, ", "...)
			}
			switch n := values[cell.(*csp.Var).Index]; {
			case n == csp.Star:
				text = append(text, '_')
			case o.boolean:
				text = strconv.AppendBool(text, n == 1)
			default:
				text = strconv.AppendInt(text, n, 10)
			}
		}
		if o.indexSets != nil {
			text = append(text, "])"...)
		}
		text = append(text, ";\n"...)
	}
	_, err := w.Write(append(text, solutionEnd+"\n"...))
	return err
}

func spellIndexSets(ranges []interval) string {
	words := make([]string, len(ranges))
	for i, r := range ranges {
		words[i] = fmt.Sprintf("%d..%d", r.lo, r.hi)
	}
	return strings.Join(words, ", ")
}

// WriteEnd writes the line that follows the solutions, if the outcome has one.
// Complete says that there are no others, or no better ones.
func WriteEnd(w io.Writer, solved, complete bool) (err error) {
	switch {
	case solved && complete:
		_, err = fmt.Fprintln(w, searchEnd)
	case complete:
		_, err = fmt.Fprintln(w, unsatisfiable)
	case !solved:
		_, err = fmt.Fprintln(w, unknown)
	}
	return err
}

// Answer is what a FlatZinc solver printed.
type Answer struct {
	// Solutions has the outputs, and the variables that follow from them. Any other
	// has the value [csp.Star].
	Solutions [][]int64
	// Distinct is the number of different ones. A solver may repeat a solution for each
	// value of a variable that is no output.
	Distinct int
	// Complete is the claim that there are no others, or no better ones, and
	// Unsatisfiable that there are none.
	Complete, Unsatisfiable bool
}

// ReadAnswer reads a solver's whole output, or the assignments of one solution. It
// passes over lines of log, and takes "v" lines too. An error is a *[csp.Error].
func (f *File) ReadAnswer(name, output string) (_ *Answer, err error) {
	defer catch(name, &err)
	a := &Answer{}
	var pending strings.Builder
	number, first, inAssignment := 0, 1, false
	finishSolution := func() {
		a.Solutions = append(a.Solutions, f.readSolution(newScanner(strings.NewReader(pending.String()), first)))
		pending.Reset()
		first, inAssignment = number+1, false
	}
	for line := range strings.Lines(output) {
		number++
		line = strings.TrimSpace(line)
		if rest, tagged := strings.CutPrefix(line, "v "); tagged && !startsAssignment(line) {
			line = rest
		}
		switch {
		case line == solutionEnd:
			finishSolution()
			continue
		case line == searchEnd:
			a.Complete = true
		case line == unsatisfiable:
			a.Unsatisfiable = true
		case inAssignment || startsAssignment(line):
			pending.WriteString(line)
			inAssignment = !strings.Contains(line, ";")
		}
		pending.WriteByte('\n')
	}
	// After other solutions, one without its last line is from a solver that was killed.
	if a.Solutions == nil && strings.TrimSpace(pending.String()) != "" {
		finishSolution()
	}
	a.Distinct = len(slices.CompactFunc(slices.SortedFunc(slices.Values(a.Solutions), slices.Compare), slices.Equal))
	definitions := f.definitions()
	for _, values := range a.Solutions {
		f.complete(values, definitions)
	}
	return a, nil
}

func startsAssignment(line string) bool {
	if quoted, ok := strings.CutPrefix(line, "'"); ok {
		_, rest, _ := strings.Cut(quoted, "'")
		line = "name" + rest
	}
	name, _, found := strings.Cut(line, "=")
	return found && isName(strings.TrimSpace(name))
}

func (f *File) readSolution(s *scanner) []int64 {
	values := slices.Repeat([]int64{csp.Star}, len(f.Model.Vars))
	next := 0
	for s.token != endToken {
		// Most solvers keep the order of the file, so the search begins after the last output.
		at := -1
		for i := 0; i < len(f.outputs) && at < 0; i++ {
			if candidate := (next + i) % len(f.outputs); f.outputs[candidate].name == string(s.text()) {
				at = candidate
			}
		}
		if at < 0 {
			s.fail("%.80q is not an output of the model", s.text())
		}
		o := f.outputs[at]
		s.next()
		s.expect('=')
		given := readValues(s)
		if len(given) != len(o.cells) {
			s.fail("%s has %d values where %d are needed", o.name, len(given), len(o.cells))
		}
		for i, cell := range o.cells {
			values[cell.(*csp.Var).Index] = given[i]
		}
		s.expect(';')
		next = at + 1
	}
	return values
}

// readValues reads a scalar, a list, or a call such as array2d, whose index sets say nothing new.
func readValues(s *scanner) (values []int64) {
	scalar := func() {
		switch {
		case s.acceptWord("true"):
			values = append(values, 1)
		case s.acceptWord("false"):
			values = append(values, 0)
		case s.acceptWord("_"):
			values = append(values, csp.Star)
		default:
			values = append(values, s.integer())
		}
	}
	switch {
	case s.token == '[':
		s.list('[', ']', scalar)
	case strings.HasPrefix(string(s.text()), "array") && s.accept(nameToken):
		for s.expect('('); s.token != '['; {
			s.skip(nil)
		}
		s.list('[', ']', scalar)
		s.expect(')')
	default:
		scalar()
	}
	return values
}
