package dimacs

import (
	"errors"
	"strconv"
)

const fewerClauses = "the header announces %d clauses, but there are only %d: the file may be truncated"

func (p *parser) readHeader() error {
	const malformed = `expected the header "p cnf VARIABLES CLAUSES"`
	if word := p.word(); word != "p" {
		return p.errorAt(p.line, "%s, found %q", malformed, word)
	}
	switch format := p.word(); {
	case p.header.line != 0:
		return p.errorAt(p.line, "a second header; the first is on line %d", p.header.line)
	case p.startLine != 0:
		return p.errorAt(p.line, "the header comes after a clause")
	case format == "wcnf" && p.mayTurnWeighted():
		return p.weightedHeader()
	case p.weights != nil:
		return p.errorAt(p.line, `expected the header "p wcnf VARIABLES CLAUSES TOP", found the format %q`, format)
	case format == "wcnf":
		return p.otherFormat("WCNF (weighted MaxSAT)")
	case format == "inccnf", format == "knf", format == "gcnf", format == "sat", format == "edge":
		return p.otherFormat("the DIMACS format " + strconv.Quote(format))
	case format != "cnf":
		return p.errorAt(p.line, "%s, found the format %q", malformed, format)
	}
	if err := p.headerCounts(); err != nil {
		return err
	}
	// The counting competition may add the number of shown variables, which nothing needs.
	if c := p.skipBlanks(); c >= '0' && c <= '9' {
		if _, err := p.headerCount("shown variables", maxVars); err != nil {
			return err
		}
	}
	return p.endHeader()
}

func (p *parser) headerCounts() (err error) {
	p.header.vars, err = p.headerCount("variables", maxVars)
	if err == nil {
		p.header.clauses, err = p.headerCount("clauses", maxSize)
	}
	return err
}

func (p *parser) endHeader() error {
	if c := p.skipBlanks(); !endsLine(c) && c != 'c' {
		return p.errorAt(p.line, "found %q after the header", p.word())
	}
	p.header.line = p.line
	p.file.Vars = p.header.vars
	reserved := min(p.header.clauses, maxReserved)
	p.file.ends = make([]int, 0, reserved)
	p.file.lits = make([]Lit, 0, 3*reserved)
	return nil
}

func (p *parser) headerCount(what string, limit uint64) (int, error) {
	word := p.word()
	n, err := strconv.ParseUint(word, 10, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		return 0, p.errorAt(p.line, "expected the number of %s in the header, found %q", what, word)
	}
	if n > limit {
		return 0, p.errorAt(p.line, "the header announces %s %s: the limit is %d: %w", word, what, limit, errors.ErrUnsupported)
	}
	return int(n), nil
}

// finish closes the last clause and holds the clauses against the header.
func (p *parser) finish() error {
	unterminated := p.lastLine != 0
	if unterminated {
		p.file.ends = append(p.file.ends, len(p.file.lits))
	}
	found, announced := p.file.Len(), p.header.clauses
	if p.parities != nil && found != announced {
		announced -= len(p.parities)
	}
	switch {
	case p.header.line == 0 && p.weights != nil:
		if found < p.standardised.clauses {
			p.warn(p.standardised.line, fewerClauses, p.standardised.clauses, found)
		} else if found == 0 {
			p.warn(1, "there are no clauses: the file may be truncated")
		}
		return nil
	case p.header.line == 0:
		return p.finishHeadless(unterminated)
	case p.breaks > 0 && found+p.breaks == announced:
		return p.errorAt(p.firstBreak, "this line lacks its closing 0: the file has the %d clauses of its header if lines end them, but %d if only zeros do", announced, found)
	case unterminated && found < announced:
		return p.errorAt(p.startLine, "the file is truncated: it ends inside clause %d of %d", found, announced)
	case found == announced+1 && p.weights == nil && len(p.file.Clause(found-1)) == 0:
		p.file.ends = p.file.ends[:announced]
		p.warn(p.startLine, "ignoring a stray 0 after the %d clauses of the header", announced)
	}
	p.warnOfHeader()
	return nil
}

func (p *parser) warnOfHeader() {
	found, announced := p.file.Len(), p.header.clauses
	if found != announced {
		found += len(p.parities)
	}
	switch {
	case found < announced:
		p.warn(p.header.line, fewerClauses, announced, found)
	case found > announced:
		p.warn(p.header.line, "the header announces %d clauses, but there are %d", announced, found)
	}
	if p.excessLine != 0 {
		p.warn(p.excessLine, "the header announces %d variables, but the clauses use up to %d", p.header.vars, p.file.Vars)
	}
}

func (p *parser) finishHeadless(unterminated bool) error {
	switch {
	case p.file.Len() == 0 && p.parities == nil:
		return p.errorAt(1, "found neither a header nor a clause")
	case unterminated && (p.breaks > 0 || p.file.Len() == 1):
		return p.errorAt(p.startLine, "this clause lacks its closing 0, and there is no header to tell where clauses end")
	}
	p.warn(p.file.Line(0), `no "p cnf" header: taking %d variables and %d clauses`, p.file.Vars, p.file.Len())
	return nil
}

func (p *parser) warn(line int, format string, args ...any) {
	p.file.Warnings = append(p.file.Warnings, p.errorAt(line, format, args...))
}
