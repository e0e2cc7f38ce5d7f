package dimacs

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A count is exact, so it has about as many digits as all weights together, and reducing
// a fraction takes time that is quadratic in those. An exponent announces many in a few bytes.
const (
	// maxDigits bounds one number, written out. It is reduced in a tenth of a second.
	maxDigits = 100_000
	// All numbers together may have spareDigits, and digitsPerWeight more for each,
	// which is enough for any float64.
	spareDigits     = 1_000_000
	digitsPerWeight = 400
	// maxHalved bounds the variables that weigh a half because no "w" line lists them.
	maxHalved = 100_000
)

// number reads a decimal, perhaps with an exponent, or a fraction.
func (r *countingReader) number(word string) (*big.Rat, error) {
	malformed := fmt.Errorf("expected a weight such as 0.3, 3e-1 or 3/10, found %.40q", word)
	if strings.Trim(word, "0123456789+-./eE") != "" {
		return nil, malformed
	}
	above, below, isFraction := strings.Cut(word, "/")
	exponent := int64(0)
	if at := strings.IndexAny(above, "eE"); at >= 0 {
		// One that is out of range comes back as the nearest in range, and a malformed one fails below.
		exponent, _ = strconv.ParseInt(above[at+1:], 10, 32)
	}
	if err := r.spendDigits(word, int64(len(word))+max(exponent, -exponent)); err != nil {
		return nil, err
	}
	if strings.ContainsAny(word, "xXbBoOpP_") {
		return nil, malformed
	}
	// Package big would take "010/3" as octal.
	n, ok := new(big.Rat).SetString(above)
	divisor := big.NewInt(1)
	if ok && isFraction {
		divisor, ok = divisor.SetString(below, 10)
	}
	if !ok || divisor.Sign() == 0 {
		return nil, malformed
	}
	return n.Quo(n, new(big.Rat).SetInt(divisor)), nil
}

func (r *countingReader) spendDigits(word string, digits int64) error {
	r.excessDigits += digits - digitsPerWeight
	switch {
	case digits > maxDigits:
		return fmt.Errorf("the number %.20q passes the limit of %d digits when written out: %w", word, maxDigits, errors.ErrUnsupported)
	case r.excessDigits > spareDigits:
		return fmt.Errorf("written out, the weights pass the limit of %d digits, plus %d for each: %w", spareDigits, digitsPerWeight, errors.ErrUnsupported)
	}
	return nil
}

// takeWeight reads "LITERAL WEIGHT", perhaps with a closing 0.
func (r *countingReader) takeWeight(words []string) error {
	if len(words) < 2 || len(words) > 3 || len(words) == 3 && words[2] != "0" {
		return errors.New("expected a literal, its weight and 0")
	}
	l, err := parseLit(words[0])
	if err != nil || l == 0 || l.Var() > r.file.Vars {
		return fmt.Errorf("%.20q has a weight, but the variables are 1 to %d", words[0], r.file.Vars)
	}
	weight, err := r.number(words[1])
	if err != nil {
		return err
	}
	if r.cachet && weight.Cmp(big.NewRat(-1, 1)) == 0 {
		// This is how Cachet says that a variable is not weighted.
		return errors.Join(r.setWeight(l, big.NewRat(1, 1)), r.setWeight(-l, big.NewRat(1, 1)))
	}
	return r.setWeight(l, weight)
}

// takeAllWeights reads miniC2D's line, which has the weights of 1, -1, 2, -2 and so on.
func (r *countingReader) takeAllWeights(words []string) error {
	if len(words) != 2*r.file.Vars {
		return fmt.Errorf(`"c weights" needs two weights for each of the %d variables, but has %d in all`, r.file.Vars, len(words))
	}
	for i, word := range words {
		weight, err := r.number(word)
		if err == nil {
			err = r.setWeight(Lit((i/2+1)*(1-i%2*2)), weight)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *countingReader) setWeight(l Lit, weight *big.Rat) error {
	switch old := r.Weights[l]; {
	case old != nil && old.Cmp(weight) != 0:
		return fmt.Errorf("literal %d has another weight on line %d", l, r.weightLines[l])
	case r.Weights == nil:
		r.Weights = map[Lit]*big.Rat{}
	}
	r.Weights[l], r.weightLines[l] = weight, r.line
	return nil
}

// followsCachet reports whether the weights are all "w VARIABLE PROBABILITY". The
// competition of 2020 had "w" lines too, but of literals, and with a closing 0.
func followsCachet(directives []directive) (found bool) {
	for _, d := range directives {
		switch words := strings.Fields(d.text); {
		case d.cachet && len(words) == 3 && words[1][0] != '-':
			found = true
		case d.cachet || words[0] == "weights" || words[1] == "weight":
			return false
		}
	}
	return found
}

// completeWeights takes a lone weight as a probability.
func (r *countingReader) completeWeights() error {
	one := big.NewRat(1, 1)
	for _, l := range slices.Sorted(maps.Keys(r.Weights)) {
		weight := r.Weights[l]
		switch r.line = r.weightLines[l]; {
		case r.Weights[-l] != nil:
		case weight.Sign() < 0 || weight.Cmp(one) > 0:
			return fmt.Errorf("literal %d has no weight, and that of %d is no probability to take it from", -l, l)
		default:
			r.Weights[-l] = new(big.Rat).Sub(one, weight)
			if !r.cachet {
				r.Inferred = append(r.Inferred, -l)
			}
		}
	}
	if r.cachet {
		return r.halveUnlisted()
	}
	return nil
}

// halveUnlisted gives Cachet's default weight to the variables that have none.
func (r *countingReader) halveUnlisted() error {
	if unlisted := r.file.Vars - len(r.Weights)/2; unlisted > maxHalved {
		return fmt.Errorf(`%d variables have no "w" line, and the limit is %d: %w`, unlisted, maxHalved, errors.ErrUnsupported)
	}
	for v := range Lit(r.file.Vars) {
		if l := v + 1; r.Weights[l] == nil {
			r.Weights[l], r.Weights[-l] = big.NewRat(1, 2), big.NewRat(1, 2)
		}
	}
	return nil
}

// takeFactor reads what follows "MUST MULTIPLY". Older versions of Arjun write a power, as 2**10.
func (r *countingReader) takeFactor(words []string) (err error) {
	switch {
	case len(words) < 2 || len(words) > 3 || words[0] != "BY" || len(words) == 3 && words[2] != "0":
		return errors.New(`expected "c MUST MULTIPLY BY NUMBER 0"`)
	case r.Factor != nil:
		return errors.New(`a second "MUST MULTIPLY" line`)
	}
	power, isPower := strings.CutPrefix(words[1], "2**")
	if !isPower {
		r.Factor, err = r.number(words[1])
		return err
	}
	exponent, err := strconv.ParseUint(power, 10, 32)
	if errors.Is(err, strconv.ErrSyntax) {
		return fmt.Errorf("expected a power such as 2**10, found %.40q", words[1])
	}
	const bitsPerDigit = 3
	if err := r.spendDigits(words[1], int64(exponent)/bitsPerDigit); err != nil {
		return err
	}
	r.Factor = new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(exponent)))
	return nil
}
