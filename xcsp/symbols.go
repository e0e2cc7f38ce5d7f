package xcsp

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tandem-csp/tandem/csp"
)

// Any word can be a symbol, even 7 or the name of a variable. So its place
// decides: a word is a symbol where it stands for a value of a symbolic variable.

// punctuation ends a word inside a tuple, a set or an expression.
const punctuation = ",(){}"

// token reads a word of any characters, up to white space or one of the stops.
func (s *scanner) token(stops string) string {
	word := s.nextToken(stops)
	if word == "" {
		s.expected("a name")
	}
	if !utf8.ValidString(word) || strings.ContainsFunc(word, unicode.IsControl) || strings.Contains(word, "]]>") {
		s.here().fail("%.20q is not XML text", word)
	}
	s.pos += len(word)
	return word
}

// nextToken returns what token would read.
func (s *scanner) nextToken(stops string) string {
	s.more()
	end := s.pos
	for end < len(s.text) {
		c := s.text[end]
		if !isLetter(c) && !isDigit(c) && (isSpace(c) || strings.IndexByte(stops, c) >= 0) {
			break
		}
		end++
	}
	return s.text[s.pos:end]
}

// declareSymbols reads a symbolic domain.
func (s *scanner) declareSymbols() csp.Domain {
	r := s.r
	var values []int64
	for s.more() {
		if next := s.nextToken(""); next == "*" || next[0] == '%' {
			s.expected("a symbol")
		}
		name := s.token("")
		if _, known := r.symbols[name]; !known {
			r.symbols[name] = int64(len(r.model.Symbols))
			r.model.Symbols = append(r.model.Symbols, strings.Clone(name))
		}
		values = append(values, r.symbols[name])
	}
	return csp.Values(values...)
}

// symbol returns the value of a word. One that is in no domain gets a negative
// value of its own, which no symbolic variable can take.
func (r *reader) symbol(name string) int64 {
	if value, known := r.symbols[name]; known {
		return value
	}
	// PyCSP3 leaves Python's quotes in a set that labels a transition.
	if value, known := r.symbols[strings.Trim(name, "'")]; known {
		return value
	}
	if _, seen := r.strangers[name]; !seen {
		r.strangers[name] = -1 - int64(len(r.strangers))
	}
	return r.strangers[name]
}

// about notes that n, which may be nil, holds values of the terms of a list.
func (r *reader) about(list []csp.Expr, n *node) *node {
	if n == nil || len(r.symbols) == 0 {
		return n
	}
	columns := make([]bool, len(list))
	for i, e := range list {
		columns[i] = isSymbolic(e)
	}
	if !slices.Equal(columns, n.symbolic) {
		n.symbolic, n.parsed = columns, nil
	}
	return n
}

// enter prepares the scanner for a value of term i of the list that it is about.
func (s *scanner) enter(i int) {
	if i < len(s.columns) {
		s.symbolic = s.columns[i]
	}
}

// atVariable reports whether a variable or a reference to an array comes next.
func (s *scanner) atVariable() bool {
	word := s.nextToken(punctuation)
	array, _, indexed := strings.Cut(word, "[")
	return s.r.vars[word] != nil || indexed && s.r.arrays[array] != nil
}

// atWord reports whether the next operand is neither a variable, a parameter nor a call.
func (s *scanner) atWord() bool {
	word := s.nextToken(punctuation)
	rest := strings.TrimLeft(s.text[s.pos+len(word):], " \t\r\n")
	return word != "" && word[0] != '%' && !strings.HasPrefix(rest, "(") && !s.atVariable()
}

// pushWord pushes a symbol or, inside a call, a word for settleWords.
func (s *scanner) pushWord(depth int) {
	word := s.token(punctuation)
	if depth == 0 {
		s.r.stack = append(s.r.stack, csp.Int(s.r.symbol(word)))
	} else {
		s.r.stack = append(s.r.stack, verbatim{text: word})
	}
}

// settleWords gives the words among the operands of an equality or a membership
// their values. In eq(s,7) the word is a symbol if s is symbolic, and else a number.
func (s *scanner) settleWords(args []csp.Expr) {
	symbolic := slices.ContainsFunc(args, func(e csp.Expr) bool {
		word, ok := e.(verbatim)
		if !ok {
			return isSymbolic(e)
		}
		_, known := s.r.symbols[word.text]
		_, notNumber := strconv.ParseInt(word.text, 10, 64)
		return known && notNumber != nil
	})
	for i, e := range args {
		word, ok := e.(verbatim)
		switch {
		case ok && symbolic:
			args[i] = csp.Int(s.r.symbol(word.text))
		case ok:
			alone := s.r.scanText(word.text, s.line)
			args[i] = alone.expr(0)
			alone.end()
		}
	}
}
