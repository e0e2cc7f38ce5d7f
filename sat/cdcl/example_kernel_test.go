package cdcl_test

import (
	"fmt"

	"github.com/tandem-csp/tandem/sat/cdcl"
)

// atMost lets no more than limit of its literals hold.
type atMost struct {
	kernel    *cdcl.Kernel
	lits      []cdcl.Literal
	limit     int
	decisions []cdcl.Literal
}

// denied returns the negations of the literals that were true before a position.
func (p *atMost) denied(before int) (found []cdcl.Literal) {
	for _, l := range p.lits {
		if p.kernel.Values()[l] > 0 && p.kernel.Position(l) < before {
			found = append(found, l^1)
		}
	}
	return found
}

func (p *atMost) Explain(l cdcl.Literal, clause []cdcl.Literal, _ bool) ([]cdcl.Literal, bool) {
	if clause != nil {
		return clause, true
	}
	return p.denied(p.kernel.Position(l)), l != p.decisions[p.kernel.Level(l)-1]
}

func (p *atMost) Credit(l cdcl.Literal) cdcl.Literal           { return l }
func (p *atMost) Restate(learnt []cdcl.Literal) []cdcl.Literal { return learnt }
func (p *atMost) Undo(level int)                               { p.decisions = p.decisions[:level] }

// propagate returns a conflict, or nil at the fixed point.
func (p *atMost) propagate() []cdcl.Literal {
	for k := p.kernel; ; {
		if conflict := k.Propagate(); conflict != nil {
			return conflict
		}
		size := len(k.Trail())
		held := p.denied(size)
		if len(held) > p.limit {
			return held
		}
		for _, l := range p.lits {
			if len(held) == p.limit && k.Values()[l] == 0 {
				k.Assign(l ^ 1)
			}
		}
		if len(k.Trail()) == size {
			return nil
		}
	}
}

func (p *atMost) decide(l cdcl.Literal) {
	p.kernel.Open()
	p.kernel.Assign(l)
	p.decisions = append(p.decisions, l)
}

func (p *atMost) solve() bool {
	for {
		if conflict := p.propagate(); conflict != nil {
			if p.kernel.Learn(conflict) == 0 {
				return false
			}
		} else if l, open := p.kernel.Next(false); open {
			p.decide(l)
		} else {
			return true
		}
	}
}

func newAtMost(limit, of int) *atMost {
	p := &atMost{limit: limit}
	p.kernel = cdcl.NewKernel(p)
	for range of {
		p.lits = append(p.lits, p.kernel.NewLiteral())
	}
	return p
}

// It takes three corners of a pentagon to touch all its sides.
func ExampleKernel() {
	for limit := 2; limit <= 3; limit++ {
		p := newAtMost(limit, 5)
		for i, corner := range p.lits {
			p.kernel.Add([]cdcl.Literal{corner, p.lits[(i+1)%5]})
		}
		fmt.Println(limit, p.solve())
	}
	// Output:
	// 2 false
	// 3 true
}
