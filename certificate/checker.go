package certificate

import (
	"bytes"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// The first line of a certificate.
const (
	signature = "tandem-certificate"
	version   = 1
)

// checker holds each step to the kernel as it is read.
type checker struct {
	in    *scanner
	g     *kernel.Graph
	state *kernel.State
	// terms holds the term of each number: the model's variables, and then the definitions.
	terms    []kernel.Term
	nogoods  map[int64][]kernel.Atom
	solution []int64

	// These are reused from step to step.
	atoms   []kernel.Atom
	reasons []int64
	hints   [][]kernel.Atom
}

func (c *checker) check() Claim {
	c.header()
	c.state = kernel.NewState(c.g)
	for i := range c.g.Model().Vars {
		c.terms = append(c.terms, kernel.Term(i))
	}
	for {
		c.in.mustGoOn()
		switch step := c.in.word(); string(step) {
		case "require":
			c.state.Require(position("constraint", number(c.in.word()), len(c.g.Model().Constraints)))
		case "solution":
			c.solution = c.in.numbers(nil)
			if err := c.state.Solution(c.solution); err != nil {
				fail("solution: %v", err)
			}
		case "define":
			c.define()
		case "infer":
			c.nogood("infer", c.infer, "evaluating the term leaves it a value")
		case "combine":
			c.nogood("combine", c.combine, "the weighted total can be 0")
		case "resolve":
			c.nogood("resolve", c.resolve, "the hints lead to no conflict")
		case "delete":
			for _, id := range c.in.numbers(c.reasons[:0]) {
				c.known(id)
				delete(c.nogoods, id)
			}
		case "conclude":
			claim := c.conclude()
			if c.in.endLine(); c.in.next() {
				fail("a step follows the conclusion")
			}
			return claim
		default:
			fail("%.40q is no step", step)
		}
		c.in.endLine()
	}
}

func (c *checker) header() {
	if c.in.mustGoOn(); bytes.HasPrefix(c.in.rest, []byte("pseudo-Boolean proof")) {
		fail("this is a VeriPB proof: check it with \"veripb FILE PROOF\"")
	}
	if !bytes.HasPrefix(c.in.rest, []byte(signature)) || string(c.in.word()) != signature {
		fail("this is no certificate: it does not start with %q", signature)
	}
	if v := number(c.in.word()); v != version {
		fail("the format has version %d, and this Tandem reads version %d", v, version)
	}
	c.in.endLine()
	if c.in.mustGoOn(); string(c.in.word()) != "problem" {
		fail("expected the problem's hash")
	}
	if got, want := c.in.word(), kernel.Fingerprint(c.g.Model()); string(got) != want {
		fail("the certificate is for another problem: it has %.80q, and this one has %q", got, want)
	}
	c.in.endLine()
}

// position returns a number that names one of n things.
func position(what string, v int64, n int) int {
	if v < 0 || v >= int64(n) {
		fail("there is no %s %d", what, v)
	}
	return int(v)
}

func (c *checker) term(v int64) kernel.Term { return c.terms[position("term", v, len(c.terms))] }

func (c *checker) known(id int64) []kernel.Atom {
	nogood, ok := c.nogoods[id]
	if !ok {
		fail("there is no nogood %d, or it has been deleted", id)
	}
	return nogood
}

func (c *checker) atom(word []byte) kernel.Atom {
	if at := bytes.IndexByte(word, '='); at > 0 {
		// The first "=" ends a relation, unless it starts "==".
		if word[at-1] >= '0' && word[at-1] <= '9' && at+1 < len(word) {
			at++
		}
		for rel, name := range kernel.RelNames {
			if string(word[at-1:at+1]) == name {
				return kernel.Atom{Term: c.term(number(word[:at-1])), Rel: kernel.Rel(rel), Value: number(word[at+1:])}
			}
		}
	}
	fail("expected an atom such as 3>=5, found %.40q", word)
	return kernel.Atom{}
}

// nogood reads a step that shows one, and keeps it if it follows.
func (c *checker) nogood(step string, follows func() bool, otherwise string) {
	id := number(c.in.word())
	if _, taken := c.nogoods[id]; taken {
		fail("there is a nogood %d already", id)
	}
	c.atoms = c.atoms[:0]
	for word := range c.in.beforeColon {
		c.atoms = append(c.atoms, c.atom(word))
	}
	if c.reasons = c.in.numbers(c.reasons[:0]); !follows() {
		fail("%s %d does not follow: %s", step, id, otherwise)
	}
	c.nogoods[id] = slices.Clone(c.atoms)
	c.state.Learn(c.atoms)
}

func (c *checker) infer() bool {
	var window kernel.Window
	if len(c.reasons) == 3 {
		window = kernel.Window{From: c.reasons[1], To: c.reasons[2]}
	} else if len(c.reasons) != 1 {
		fail("infer takes a term, and perhaps the two ends of a window")
	}
	return c.state.Infer(c.atoms, c.term(c.reasons[0]), window)
}

func (c *checker) combine() bool {
	if len(c.reasons)%2 != 0 {
		fail("combine takes pairs of a multiplier and a term")
	}
	var terms []kernel.Term
	var multipliers []int64
	for pair := range slices.Chunk(c.reasons, 2) {
		multipliers, terms = append(multipliers, pair[0]), append(terms, c.term(pair[1]))
	}
	return c.state.Combine(c.atoms, terms, multipliers)
}

func (c *checker) resolve() bool {
	c.hints = c.hints[:0]
	for _, id := range c.reasons {
		c.hints = append(c.hints, c.known(id))
	}
	return c.state.Resolve(c.atoms, c.hints)
}

func (c *checker) conclude() Claim {
	objective, best := c.g.Model().Objective, c.state.Best()
	var claim Claim
	if best != nil {
		claim = Claim{Status: csp.Satisfiable, Values: c.solution, Cost: objective.Cost(c.solution)}
	}
	switch what := string(c.in.word()); {
	case what == "bound" && objective == nil:
		fail("the problem has no objective to bound")
	case what == "bound":
		// A solution either beats the best one given, and then lies in the domains, or does not.
		claim.Bound = number(c.in.word())
		least := claim.Bound * c.g.Sign(0)
		if best != nil && best[0] < least || !c.state.Refuted() && c.state.Domain(c.g.Costs()[0]).Min() < least {
			fail("the steps do not show the bound %d", claim.Bound)
		}
	case what != "unsatisfiable" && what != "optimal":
		fail("%.40q is no conclusion", what)
	case !c.state.Refuted():
		fail("the steps reach no contradiction, so they do not show %q", what)
	case what == "optimal" && best != nil:
		claim.Status, claim.Bound = csp.Optimal, claim.Cost[0]
	case what == "unsatisfiable" && best == nil:
		claim.Status = csp.Unsatisfiable
	default:
		fail("a certificate ends in \"optimal\" if it holds a solution, and otherwise in \"unsatisfiable\"")
	}
	return claim
}
