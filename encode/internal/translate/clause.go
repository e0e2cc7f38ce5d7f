package translate

import (
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

type clauseEncoder struct{ *flat.Clause }

func (c clauseEncoder) write(t *Translation) { t.Add(t.literals(c.Lits)...) }

type xorEncoder struct{ *flat.Xor }

func (c xorEncoder) write(t *Translation) { t.Odd(t.literals(c.Lits)) }

type bindEncoder struct{ *flat.Bind }

func (c bindEncoder) write(t *Translation) {
	l, x := t.literal(c.Lit), t.terms[c.Bool]
	if x.size == 2 && x.atMost.count == 0 && l.Var() != logic.True.Var() {
		x.atMost.put(0, signed(l, x.base == 1), 1)
	} else {
		t.Equate(logic.True, t.equals(x, 1), l)
	}
	if source := t.terms[c.Lit.Var]; c.Lit.Rel <= flat.Ne && source.size > 2 {
		t.groups.addEquality(source.variable, signed(l, c.Lit.Rel == flat.Eq))
	}
}
