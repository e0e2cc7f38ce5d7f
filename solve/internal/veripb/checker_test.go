package veripb_test

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// This file checks the part of VeriPB's format that we write, so that the tests need only Go.
// It shares nothing with the prover, not even the readers. A false step is a panic.

// constraint is in normal form, with its coefficients by literal.
type constraint struct {
	coeffs map[string]*big.Int
	degree *big.Int
}

var one = big.NewInt(1)

func opposite(l string) string {
	if x, negative := strings.CutPrefix(l, "~"); negative {
		return x
	}
	return "~" + l
}

func number(word string) *big.Int {
	n, ok := new(big.Int).SetString(word, 10)
	require(ok, "%q is no number", word)
	return n
}

func require(holds bool, format string, args ...any) {
	if !holds {
		panic(fmt.Errorf(format, args...))
	}
}

func (c constraint) addTerm(coeff *big.Int, l string) {
	coeff = new(big.Int).Set(coeff)
	if old := c.coeffs[opposite(l)]; old != nil {
		coeff.Sub(coeff, old)
		c.degree.Sub(c.degree, old)
	} else if old := c.coeffs[l]; old != nil {
		coeff.Add(coeff, old)
	}
	delete(c.coeffs, l)
	delete(c.coeffs, opposite(l))
	if coeff.Sign() > 0 {
		c.coeffs[l] = coeff
	} else if coeff.Sign() < 0 {
		c.degree.Sub(c.degree, coeff)
		c.coeffs[opposite(l)] = coeff.Neg(coeff)
	}
}

// parse reads "2 x -1 ~y >= 1".
func parse(words []string) constraint {
	c := constraint{map[string]*big.Int{}, number(words[len(words)-1])}
	for i := 0; i < len(words)-2; i += 2 {
		c.addTerm(number(words[i]), words[i+1])
	}
	return c
}

func combination(c constraint, factor *big.Int, others ...constraint) constraint {
	sum := constraint{map[string]*big.Int{}, new(big.Int).Mul(c.degree, factor)}
	for l, coeff := range c.coeffs {
		sum.addTerm(new(big.Int).Mul(coeff, factor), l)
	}
	for _, other := range others {
		sum.degree.Add(sum.degree, other.degree)
		for l, coeff := range other.coeffs {
			sum.addTerm(coeff, l)
		}
	}
	return sum
}

func (c constraint) reversed() constraint { return combination(c, big.NewInt(-1)) }

func (c constraint) negation() constraint {
	n := c.reversed()
	n.degree.Add(n.degree, one)
	return n
}

func (c constraint) slack(holds map[string]bool) *big.Int {
	slack := new(big.Int).Neg(c.degree)
	for l, coeff := range c.coeffs {
		if !holds[opposite(l)] {
			slack.Add(slack, coeff)
		}
	}
	return slack
}

type checker struct {
	// database is by id, with the zero value for a deleted constraint.
	database []constraint
	// objective says that the cost is at least 0.
	objective *constraint
	known     map[string]bool
	best      *big.Int
}

func (k *checker) readOPB(text string) {
	for line := range strings.Lines(text) {
		switch words := strings.Fields(strings.ReplaceAll(line, ";", "")); {
		case words[0][0] == '*':
		case words[0] == "min:":
			k.objective = new(k.stated(append(words[1:], ">=", "0")))
		case words[0] == "max:":
			k.objective = new(k.stated(append(words[1:], ">=", "0")).reversed())
		default:
			relation := words[len(words)-2]
			if relation != "<=" {
				k.database = append(k.database, k.stated(words))
			}
			if relation != ">=" {
				k.database = append(k.database, k.stated(words).reversed())
			}
		}
	}
}

func (k *checker) readWCNF(text string) {
	var costs []string
	unavoidable := new(big.Int)
	for i, line := range slices.Collect(strings.Lines(text)) {
		words := strings.Fields(line)
		var terms []string
		for _, l := range words[1 : len(words)-1] {
			terms = append(terms, "1", strings.Replace("x"+l, "x-", "~x", 1))
		}
		switch unmet := "~_b" + strconv.Itoa(i+1); {
		case words[0] == "h":
		case len(terms) == 0:
			unavoidable.Sub(unavoidable, number(words[0]))
			continue
		case len(terms) == 2:
			costs = append(costs, words[0], opposite(terms[1]))
			continue
		default:
			terms, costs = append(terms, "1", unmet), append(costs, words[0], unmet)
		}
		k.database = append(k.database, k.stated(append(terms, ">=", "1")))
	}
	k.objective = new(k.stated(append(costs, ">=", unavoidable.String())))
}

// stated is parse for a constraint that may bring variables into being.
func (k *checker) stated(words []string) constraint {
	for i := 1; i < len(words)-2; i += 2 {
		k.known[words[i]], k.known[opposite(words[i])] = true, true
	}
	return parse(words)
}

func (k *checker) lookUp(word string) constraint {
	c := k.database[number(word).Int64()]
	require(c.degree != nil, "%s is deleted", word)
	return c
}

func (k *checker) propagatesToConflict(assumed constraint) bool {
	holds := map[string]bool{}
	for changed := true; changed; {
		changed = false
		for _, c := range append(slices.Clip(k.database), assumed) {
			if c.degree == nil {
				continue
			}
			slack := c.slack(holds)
			if slack.Sign() < 0 {
				return true
			}
			for l, coeff := range c.coeffs {
				if !holds[l] && !holds[opposite(l)] && coeff.Cmp(slack) > 0 {
					holds[l], changed = true, true
				}
			}
		}
	}
	return false
}

func (k *checker) pol(words []string) constraint {
	var stack []constraint
	for i := 0; i < len(words); i++ {
		word, next, top := words[i], strings.Join(words[i+1:min(i+2, len(words))], ""), len(stack)-1
		switch {
		case next == "*" || next == "d":
			by := number(word)
			require(by.Sign() > 0, "the factor %s", word)
			if i++; next == "*" {
				stack[top] = combination(stack[top], by)
				break
			}
			for _, n := range append(slices.Collect(maps.Values(stack[top].coeffs)), stack[top].degree) {
				n.Div(n.Sub(n.Add(n, by), one), by)
			}
		case next == "w":
			for _, l := range []string{word, opposite(word)} {
				if coeff := stack[top].coeffs[l]; coeff != nil {
					stack[top].addTerm(coeff, opposite(l))
				}
			}
			i++
		case word == "+":
			stack = append(stack[:top-1], combination(stack[top-1], one, stack[top]))
		case word == "s":
			require(stack[top].degree.Sign() > 0, "saturating a trivial constraint")
			for _, coeff := range stack[top].coeffs {
				if coeff.Cmp(stack[top].degree) > 0 {
					coeff.Set(stack[top].degree)
				}
			}
		case k.known[word]:
			stack = append(stack, parse([]string{"1", word, ">=", "0"}))
		default:
			stack = append(stack, combination(k.lookUp(word), one))
		}
	}
	require(len(stack) == 1, "%d constraints are left", len(stack))
	return stack[0]
}

// red takes only the two halves of the definition of a new variable.
func (k *checker) red(words []string) constraint {
	stated, witness := words[:len(words)-4], words[len(words)-3:]
	y, c := witness[0], parse(stated)
	if witness[2] == "0" {
		require(!k.known[y] && c.coeffs["~"+y].Cmp(c.degree) >= 0, "%s is not new, or does not guard", y)
		return k.stated(stated)
	}
	meaning := combination(k.database[len(k.database)-1], one)
	require(meaning.coeffs["~"+y] != nil, "the first half is missing")
	delete(meaning.coeffs, "~"+y)
	want := meaning.negation()
	want.addTerm(want.degree, y)
	require(fmt.Sprint(c.coeffs, c.degree) == fmt.Sprint(want.coeffs, want.degree), "this is not the converse")
	return c
}

// costOf checks a solution.
func (k *checker) costOf(lits []string) *big.Int {
	holds := map[string]bool{}
	for _, l := range lits {
		require(k.known[l] && !holds[opposite(l)], "%s is unknown, or has two values", l)
		holds[l] = true
	}
	require(2*len(holds) == len(k.known), "the solution is partial")
	for n, c := range k.database[1:] {
		require(c.degree == nil || c.slack(holds).Sign() >= 0, "the solution breaks %d", n+1)
	}
	return k.objective.slack(holds)
}

func (k *checker) costsAtLeast(bound *big.Int) constraint {
	return combination(*k.objective, one, constraint{degree: bound})
}

func (k *checker) conclude(words []string) string {
	refutes := func(n string) bool { return k.lookUp(n).slack(nil).Sign() < 0 }
	if words[0] == "UNSAT" {
		require(k.objective == nil && refutes(words[2]), "no refutation")
		return words[0]
	}
	lower, n, upper := words[1], words[3], words[4]
	require(upper == "INF" && k.best == nil || k.best.Cmp(number(upper)) == 0 && k.best.Cmp(number(lower)) >= 0, "the upper bound is not the solution's")
	// What is left after taking the premise from the bound must be trivial.
	require(refutes(n) || combination(k.lookUp(n), big.NewInt(-1), k.costsAtLeast(number(lower))).degree.Sign() <= 0, "the lower bound does not follow")
	return lower + " " + upper
}

// check returns the conclusion: UNSAT, or the two bounds.
func check(format, formula, proof string) (conclusion string, err error) {
	line := ""
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: %v", line, cause)
		}
	}()
	k := &checker{database: make([]constraint, 1), known: map[string]bool{}}
	map[string]func(string){"opb": k.readOPB, "wcnf": k.readWCNF}[format](formula)
	original := len(k.database) - 1
	body, begins := strings.CutPrefix(proof, "pseudo-Boolean proof version 3.0\n")
	body, ends := strings.CutSuffix(body, ";\nend pseudo-Boolean proof;\n")
	require(begins && ends, "the proof is not whole")
	for _, line = range strings.Split(body, ";\n") {
		switch words := strings.Fields(line); words[0] {
		case "f":
			require(words[1] == strconv.Itoa(original), "there are %d constraints", original)
		case "soli":
			k.best = k.costOf(words[1:])
			k.database = append(k.database, k.costsAtLeast(k.best).negation())
		case "rup":
			require(k.propagatesToConflict(parse(words[1:]).negation()), "no conflict")
			k.database = append(k.database, k.stated(words[1:]))
		case "pol":
			k.database = append(k.database, k.pol(words[1:]))
		case "red":
			k.database = append(k.database, k.red(words[1:]))
		case "del":
			for _, n := range words[2:] {
				k.lookUp(n)
				k.database[number(n).Int64()] = constraint{}
			}
		case "conclusion":
			conclusion = k.conclude(words[1:])
		default:
			require(line == "output NONE", "an unknown rule")
		}
	}
	return conclusion, nil
}
