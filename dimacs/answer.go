package dimacs

import (
	"cmp"
	"fmt"
	"io"
	"strings"
)

// Answer is what a SAT or MaxSAT solver printed.
type Answer struct {
	// Status is Satisfiable also for a model without a status line.
	Status Status
	// Models are in the order printed. Most solvers print one or none.
	Models []Model
}

// Model returns the last model, which is a MaxSAT solver's best, or nil.
func (a *Answer) Model() Model {
	if len(a.Models) == 0 {
		return nil
	}
	return a.Models[len(a.Models)-1]
}

// ReadAnswer reads a solver's whole output: the "s" and "v" lines of the
// competitions, MiniSat's result file, or a bare list of literals. It skips
// colour codes and all other lines. An output with neither a status nor a model
// is an error, and so is one that contradicts itself. Errors are of type [*Error].
func ReadAnswer(name string, r io.Reader) (*Answer, error) {
	p := answerParser{scanner: newScanner(name, r)}
	return p.read()
}

func (p *answerParser) read() (*Answer, error) {
	for p.skipSpace() != endOfInput {
		var line strings.Builder
		p.restOfLine(&line)
		if err := p.take(strings.TrimPrefix(withoutColours(line.String()), "\ufeff")); err != nil {
			return nil, cmp.Or(p.failure(), err)
		}
	}
	if err := p.failure(); err != nil {
		return nil, err
	}
	return p.finish()
}

type answerParser struct {
	scanner
	status     Status
	statusLine int
	maxSAT     bool
	weighted   *File       // the formula, if it is known to be WCNF
	values     []valueLine // the "v" lines
	bare       []valueLine // lines of numbers, which count only without "v" lines
}

// valueLine lists literals. A line of number 0 only separates two models.
type valueLine struct {
	number int
	text   string
}

func (p *answerParser) take(line string) error {
	line = strings.TrimSpace(line)
	first, rest := line, ""
	if end := strings.IndexAny(line, " \t"); end >= 0 {
		first, rest = line[:end], strings.TrimSpace(line[end:])
	}
	switch {
	case first == "v":
		p.values = append(p.values, valueLine{p.line, rest})
	case first == "o":
		p.maxSAT = true
		p.values = append(p.values, valueLine{})
	case first == "s":
		return p.takeStatus(rest)
	case strings.ContainsAny(line, "0123456789") && strings.Trim(line, "+-0123456789 \t") == "":
		p.bare = append(p.bare, valueLine{p.line, line})
	default:
		return p.takeStatus(line)
	}
	return nil
}

func (p *answerParser) takeStatus(text string) error {
	var status Status
	switch strings.ToUpper(text) {
	case "OPTIMUM FOUND":
		status, p.maxSAT = Satisfiable, true
	case "SATISFIABLE", "SAT":
		status = Satisfiable
	case "UNSATISFIABLE", "UNSAT":
		status = Unsatisfiable
	case "UNKNOWN", "INDETERMINATE", "INDET":
		p.statusLine = cmp.Or(p.statusLine, p.line)
		return nil
	default:
		return nil
	}
	if p.status != Unknown && p.status != status {
		return p.errorAt(p.line, "this status contradicts that of line %d", p.statusLine)
	}
	p.status, p.statusLine = status, p.line
	return nil
}

func (p *answerParser) finish() (*Answer, error) {
	models, err := p.models(p.values)
	if err == nil && len(models) == 0 && (p.statusLine == 0 || p.status == Satisfiable) {
		models, err = p.models(p.bare)
	}
	switch {
	case err != nil:
		return nil, err
	case len(models) == 0 && p.statusLine == 0:
		return nil, p.errorAt(1, `found neither a status line nor a model`)
	case len(models) == 0:
		return &Answer{Status: p.status}, nil
	case p.status == Unsatisfiable:
		return nil, p.errorAt(p.statusLine, "the output says unsatisfiable, yet holds a model")
	}
	return &Answer{Status: Satisfiable, Models: models}, nil
}

func (p *answerParser) models(lines []valueLine) ([]Model, error) {
	if p.weighted != nil && onlyBits(lines) {
		return mergeBits(lines, p.weighted.Vars), nil
	}
	var b modelBuilder
	for _, line := range lines {
		var err error
		switch {
		case line.number == 0:
			b.end()
		case b.open == nil && p.isBitString(line.text, len(lines)):
			b.models = append(b.models, NewModel(len(line.text), func(l Lit) bool { return line.text[l-1] == '1' }))
		default:
			err = b.addAll(line.text)
		}
		if err != nil {
			return nil, p.errorAt(line.number, "%w", err)
		}
	}
	b.end()
	return b.models, nil
}

// isBitString recognises the model of the MaxSAT Evaluations, a digit for each variable.
func (p *answerParser) isBitString(text string, lines int) bool {
	return text != "" && strings.Trim(text, "01") == "" && (p.maxSAT || lines == 1 && len(text) > 1)
}

// maxGaps keeps a few large literals from costing hundreds of megabytes. Solvers
// list nearly all variables, in order.
const maxGaps = 5_000_000

type modelBuilder struct {
	models []Model
	open   Model
	gaps   int // variables without a value, in all models
}

func (b *modelBuilder) addAll(text string) error {
	for word := range strings.FieldsSeq(text) {
		l, err := parseLit(word)
		if err == nil {
			err = b.add(l)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *modelBuilder) add(l Lit) error {
	if b.open == nil {
		b.open = Model{}
	}
	if missing := l.Var() - len(b.open); missing > 0 {
		if b.gaps += missing; b.gaps > maxGaps {
			return fmt.Errorf("the models pass the limit of %d variables without a value", maxGaps)
		}
		b.open = append(b.open, make(Model, missing)...)
	}
	switch {
	case l == 0:
		b.end()
	case b.open.Value(-l):
		return fmt.Errorf("variable %d is both true and false", l.Var())
	case !b.open.Value(l):
		b.open[l.Var()-1] = l
		b.gaps--
	}
	return nil
}

func (b *modelBuilder) end() {
	if b.open != nil {
		b.models, b.open = append(b.models, b.open), nil
	}
}

// withoutColours drops a terminal's control sequences: ESC [, parameters, a letter.
func withoutColours(line string) string {
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(line, "\x1b[")
		plain.WriteString(before)
		if !found {
			return plain.String()
		}
		after = strings.TrimLeft(after, "0123456789;:?")
		line = after[min(1, len(after)):]
	}
}
