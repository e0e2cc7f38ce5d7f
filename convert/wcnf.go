package convert

import (
	"bufio"
	"bytes"
	"io"
	"math"

	"github.com/tandem-csp/tandem/dimacs"
)

// readFormula reads a CNF file, or the hard clauses of a WCNF file.
func readFormula(name string, r io.Reader) (*dimacs.File, error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, math.MaxInt32)
	return dimacs.Read(name, &hardClauses{lines: lines})
}

// hardClauses presents WCNF as CNF with the same line numbers, and passes CNF on.
type hardClauses struct {
	lines    *bufio.Scanner
	weighted bool
	pending  bytes.Buffer
}

func (h *hardClauses) Read(p []byte) (int, error) {
	for h.pending.Len() < len(p) && h.lines.Scan() {
		clause, hard := bytes.CutPrefix(h.lines.Bytes(), []byte("h "))
		if h.weighted = h.weighted || hard; hard || !h.weighted {
			h.pending.Write(clause)
		}
		h.pending.WriteByte('\n')
	}
	if h.pending.Len() == 0 && h.lines.Err() != nil {
		return 0, h.lines.Err()
	}
	return h.pending.Read(p)
}
