package dimacs

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tandem-csp/tandem/internal/system/grow"
)

const (
	// maxVars is about twice the most that a competition has used.
	maxVars = 100_000_000
	// maxSize bounds the clauses, and the literals of all clauses together, so
	// that 32 bits can number them.
	maxSize = 2_000_000_000
	// maxReserved is how many clauses a header is trusted for in advance.
	maxReserved = 1 << 22
)

// Read reads a formula in the DIMACS CNF format from uncompressed text. The
// name appears in errors, which are of type [*Error]. A header that disagrees
// with the clauses draws a warning, unless it shows the file to be ambiguous.
func Read(name string, r io.Reader) (*File, error) {
	p := newParser(name, r)
	f, err := p.read()
	if err != nil {
		return nil, err
	}
	return f.File, nil
}

func newParser(name string, r io.Reader) parser {
	return parser{scanner: newScanner(name, r), file: &File{CNF: &CNF{}, Name: name}}
}

func (p *parser) read() (*Extended, error) {
	err := p.parse()
	// A word cut short by a failed read is no fault of the text.
	if err = cmp.Or(p.failure(), err); err == nil {
		err = p.finish()
	}
	if err != nil {
		return nil, err
	}
	if text, found := strings.CutSuffix(p.comments.String(), "\n"); found {
		p.file.Comments = strings.Split(text, "\n")
	}
	return &Extended{p.file, p.parities, p.weights}, nil
}

type parser struct {
	scanner
	file     *File
	comments strings.Builder // split only at the end, so that a refused file has cost little

	header struct{ line, vars, clauses int } // line is 0 if there is none

	lastLine   int // of the open clause's latest literal; 0 between clauses
	startLine  int // of the latest clause
	breaks     int // how often a clause's literals go on over a line end
	firstBreak int // the line before the first such break
	excessLine int // of the first literal beyond the header's variables

	// extended lets in parities and WCNF.
	extended bool
	parities []Parity
	scratch  []Lit
	weighing
}

func (p *parser) parse() error {
	if p.accept(0xef) && (!p.accept(0xbb) || !p.accept(0xbf)) {
		return p.errorAt(1, "not a DIMACS CNF file")
	}
	for {
		if p.weights == nil {
			p.commonLiterals()
		}
		var err error
		switch p.skipSpace() {
		case endOfInput:
			return nil
		case '%', '\x1a':
			return p.trailer()
		case 'c':
			p.comment()
		case 'p':
			err = p.readHeader()
		default:
			err = p.anyLiteral()
		}
		if err != nil {
			return err
		}
		if max(len(p.file.lits), p.file.Len()) > maxSize {
			return p.errorAt(p.line, "the formula passes the limit of %d clauses or literals: %w", maxSize, errors.ErrUnsupported)
		}
	}
}

// commonLiterals is the fast path. It takes plain literals of known variables
// from the buffer, and stops before anything else.
func (p *parser) commonLiterals() {
	const maxDigits = 9
	buf, pos := p.buf, p.pos
	for pos+maxDigits+2 < len(buf) {
		c := buf[pos]
		if c == ' ' || c == '\n' {
			if c == '\n' {
				p.line++
			}
			pos++
			continue
		}
		negative := 0
		if c == '-' {
			negative = 1
		}
		start := pos + negative
		end, v := start, 0
		for ; end < start+maxDigits && buf[end]-'0' <= 9; end++ {
			v = v*10 + int(buf[end]-'0')
		}
		c = buf[end]
		if end == start || v < negative || v > p.file.Vars || c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			break
		}
		p.add(Lit((v ^ -negative) + negative))
		if pos = end; c == ' ' {
			pos++
		}
	}
	p.pos = pos
}

func (p *parser) anyLiteral() error {
	word := p.word()
	if p.weights != nil || word == "h" && p.mayTurnWeighted() {
		return p.weightedClause(word)
	}
	switch word {
	case "a", "e":
		return p.otherFormat("QDIMACS (a quantified formula)")
	case "w":
		return p.cachetLine()
	case "h":
		return p.otherFormat("WCNF (weighted MaxSAT)")
	}
	if word[0] == 'x' && strings.Trim(word[1:], "-0123456789") == "" {
		if p.extended {
			return p.parity(word[1:])
		}
		return p.otherFormat("CNF with XOR clauses")
	}
	l, err := p.literal(word)
	if err == nil {
		p.add(l)
	}
	return err
}

// literal parses a word, and makes room for its variable.
func (p *parser) literal(word string) (Lit, error) {
	l, err := parseLit(word)
	if err != nil {
		return 0, p.errorAt(p.line, "%w", err)
	}
	if l.Var() > p.file.Vars {
		p.file.Vars = l.Var()
		p.excessLine = cmp.Or(p.excessLine, p.line)
	}
	return l, nil
}

func parseLit(word string) (Lit, error) {
	n, err := strconv.ParseInt(word, 10, 32)
	switch {
	case errors.Is(err, strconv.ErrSyntax), n == 0 && word[0] == '-':
		return 0, fmt.Errorf("expected a literal, found %.40q", word)
	case n > maxVars || n < -maxVars:
		return 0, fmt.Errorf("literal %.40s is too large: the limit is %d variables: %w", word, maxVars, errors.ErrUnsupported)
	}
	return Lit(n), nil
}

// add takes a literal, or the 0 that ends a clause.
func (p *parser) add(l Lit) {
	f := p.file
	if p.lastLine != p.line {
		p.noteLine(l)
	}
	if l == 0 {
		f.ends = append(grow.Room(f.ends, 1), len(f.lits))
		p.lastLine = 0
	} else {
		f.lits = append(grow.Room(f.lits, 1), l)
	}
}

// noteLine records that l starts a clause, or continues one on a new line.
func (p *parser) noteLine(l Lit) {
	if p.lastLine == 0 {
		if p.line != p.startLine+1 || p.startLine == 0 {
			p.file.runs = append(grow.Room(p.file.runs, 1), lineRun{uint32(p.file.Len()), uint32(p.line)})
		}
		p.startLine = p.line
	} else if l != 0 {
		p.breaks++
		p.firstBreak = cmp.Or(p.firstBreak, p.lastLine)
	}
	p.lastLine = p.line
}

func (p *parser) comment() {
	p.pos++
	p.accept(' ')
	late := p.startLine != 0
	// A byte beyond ASCII may start a space, such as the non-breaking one.
	if next := p.peek(); late && next < utf8.RuneSelf && !strings.ContainsRune(directiveStarts+" \t", rune(next)) {
		p.restOfLine(io.Discard)
		return
	}
	var text strings.Builder
	p.restOfLine(&text)
	if isDirective(text.String()) {
		p.keepDirective(text.String(), late)
	}
	if !late {
		p.noteAnnouncement(text.String())
		p.comments.WriteString(text.String())
		p.comments.WriteByte('\n')
	}
}

// trailer reads what follows SATLIB's "%" or the end-of-file mark of DOS.
func (p *parser) trailer() error {
	mark := p.line
	p.pos++
	for c := p.skipSpace(); c != endOfInput; c = p.skipSpace() {
		if c == 'c' {
			p.comment()
		} else if word := p.word(); strings.Trim(word, "0\x1a") != "" {
			return p.errorAt(p.line, "found %q after the end mark on line %d", word, mark)
		}
	}
	return nil
}

func (p *parser) otherFormat(name string) error {
	return p.errorAt(p.line, "this is %s, not plain CNF: %w", name, errors.ErrUnsupported)
}
