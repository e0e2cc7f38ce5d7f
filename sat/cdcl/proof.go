package cdcl

import (
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
)

// proofBufferSize makes the cost of each write negligible.
const proofBufferSize = 1 << 16

// proof writes DRAT. After a failure it writes nothing more.
type proof struct {
	out    io.Writer
	binary bool
	buffer []byte
	err    error
	// units is how much of the root trail the proof states.
	units int
}

func (p *proof) start(out io.Writer, binary bool) { p.out, p.binary = out, binary }

func (p *proof) add(clause []Literal) {
	if p.out != nil {
		p.write('a', clause)
	}
}

func (p *proof) delete(clause []Literal) {
	if p.out != nil {
		p.write('d', clause)
	}
}

func (p *proof) write(step byte, clause []Literal) {
	if p.binary {
		p.buffer = append(p.buffer, step)
		for _, l := range clause {
			p.buffer = binary.AppendUvarint(p.buffer, uint64(l)+2)
		}
		p.buffer = append(p.buffer, 0)
	} else {
		if step == 'd' {
			p.buffer = append(p.buffer, "d "...)
		}
		for _, l := range clause {
			p.buffer = append(strconv.AppendInt(p.buffer, int64(l.toDIMACS()), 10), ' ')
		}
		p.buffer = append(p.buffer, "0\n"...)
	}
	if len(p.buffer) >= proofBufferSize {
		_ = p.flush()
	}
}

func (p *proof) flush() error {
	if len(p.buffer) > 0 && p.err == nil {
		if _, err := p.out.Write(p.buffer); err != nil {
			p.err = fmt.Errorf("writing the proof: %w", err)
		}
	}
	p.buffer = p.buffer[:0]
	return p.err
}

// proveUnits states the root's units, before the clauses that imply them go.
func (s *Solver) proveUnits() {
	for p := &s.proof; p.out != nil && p.units < len(s.trail.lits) && s.trail.vars[s.trail.lits[p.units].variable()].level == 0; p.units++ {
		p.add(s.trail.lits[p.units : p.units+1])
	}
}
