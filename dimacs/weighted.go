package dimacs

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Hard is the weight of a clause that must hold.
const Hard uint64 = math.MaxUint64

// maxTotalWeight is the greatest cost that the solvers can represent.
const maxTotalWeight = 1<<61 - 1

// weighing is the parser's state for WCNF.
type weighing struct {
	// weights is nil until the file is known to be WCNF.
	weights []uint64
	// top is the least weight of a hard clause, or 0 if only "h" marks them.
	top, total uint64
	// standardised is the count in the comments that the MaxSAT Evaluations put in
	// the header's place, as in: c "ncls": 186,
	standardised struct{ line, clauses int }
}

func (p *parser) noteAnnouncement(comment string) {
	if count, found := strings.CutPrefix(strings.TrimSpace(comment), `"ncls":`); found {
		// A comment that is no count announces none.
		p.standardised.clauses, _ = strconv.Atoi(strings.Trim(count, " \t,"))
		p.standardised.line = p.line
	}
}

// mayTurnWeighted reports whether a mark of WCNF is welcome here.
func (p *parser) mayTurnWeighted() bool {
	return p.weights != nil || p.extended && p.header.line == 0 && p.startLine == 0 && p.parities == nil
}

// weightedHeader reads what follows "p wcnf". Without a top weight, every clause is soft.
func (p *parser) weightedHeader() error {
	p.weights = []uint64{}
	if err := p.headerCounts(); err != nil {
		return err
	}
	if word := p.word(); word != "" {
		top, err := strconv.ParseUint(word, 10, 64)
		if errors.Is(err, strconv.ErrRange) {
			return p.errorAt(p.line, "the top weight %s passes the limit of 2^64 - 1: %w", word, errors.ErrUnsupported)
		}
		if err != nil || top == 0 {
			return p.errorAt(p.line, "expected a top weight from 1 to 2^64 - 1 in the header, found %q", word)
		}
		p.top = top
	}
	return p.endHeader()
}

func (p *parser) weightedClause(firstWord string) error {
	weight, err := p.weight(firstWord)
	if err != nil {
		return err
	}
	clause, err := p.clauseOnLine("")
	if err != nil {
		return err
	}
	for _, l := range clause {
		p.add(l)
	}
	p.add(0)
	p.weights = append(p.weights, weight)
	return nil
}

func (p *parser) weight(word string) (uint64, error) {
	if word == "h" {
		return Hard, nil
	}
	weight, err := strconv.ParseUint(word, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, p.errorAt(p.line, `expected a weight or "h", found %q`, word)
	case err == nil && p.top != 0 && weight >= p.top:
		return Hard, nil
	case err != nil || weight > maxTotalWeight-p.total:
		return 0, p.errorAt(p.line, "with the weight %s, the soft clauses pass the limit of 2^61 - 1 in all: %w", word, errors.ErrUnsupported)
	}
	p.total += weight
	return weight, nil
}

// clauseOnLine reads literals up to a 0, which must be on this line: otherwise a
// missing 0 would turn the next line's weight into a literal. It starts with word,
// unless that is empty.
func (p *parser) clauseOnLine(word string) ([]Lit, error) {
	if word == "" {
		word = p.word()
	}
	for p.scratch = p.scratch[:0]; word != ""; word = p.word() {
		l, err := p.literal(word)
		if err != nil || l == 0 {
			return p.scratch, err
		}
		p.scratch = append(p.scratch, l)
	}
	return nil, p.errorAt(p.line, "this line lacks its closing 0")
}
