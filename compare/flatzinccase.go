package compare

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/flatzinc"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

// builtIns are the predicates that every FlatZinc solver must have, with a letter for each
// argument: i is an integer variable, b a Boolean one, c a constant and s a set. A capital
// is an array. Those with a ? also have a reified form.
var builtIns = strings.Fields(`int_eq:ii? int_ne:ii? int_le:ii? int_lt:ii? int_lin_eq:CIc? int_lin_ne:CIc? int_lin_le:CIc? set_in:is?
	int_abs:ii int_plus:iii int_times:iii int_div:iii int_mod:iii int_min:iii int_max:iii bool2int:bi bool_eq:bb? bool_le:bb? bool_lt:bb?
	bool_not:bb bool_and:bbb bool_or:bbb bool_xor:bbb bool_clause:BB bool_lin_eq:CBi bool_lin_le:CBc array_bool_and:Bb array_bool_or:Bb
	array_bool_xor:B array_int_element:iCi array_var_int_element:iIi array_var_bool_element:iBb`)

// flatZincDraws is how often a small case is drawn before one without a solution will do.
// Most have none, and those test little.
const flatZincDraws = 3

// drawFlatZinc makes a large case of a random model, with its globals decomposed.
func drawFlatZinc(seed uint64, large bool) []byte {
	if large {
		var text bytes.Buffer
		if flatzinc.Write(&text, forPrograms(generate.Model(seed, generate.Options{Large: true}), false)) == nil {
			return text.Bytes()
		}
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for draws := 1; ; draws++ {
		w := &dialectWriter{Rand: random}
		w.flatZinc()
		text := []byte(w.text.String())
		if f, err := flatzinc.Read("", bytes.NewReader(text)); err != nil || draws == flatZincDraws || oracle.Solve(f.Model).Count > 0 {
			return text
		}
	}
}

// flatZinc writes a few built-ins on variables that are all outputs.
func (w *dialectWriter) flatZinc() {
	integers, booleans := 1+w.IntN(4), 1+w.IntN(3)
	for v := range integers {
		w.line(fmt.Sprintf("var %s: x%d :: output_var;", randomSet(w.Rand), v))
	}
	for v := range booleans {
		w.line(fmt.Sprintf("var bool: b%d :: output_var;", v))
	}
	const constantEvery = 8
	term := func(kind rune) string {
		switch constant := w.IntN(constantEvery) == 0; {
		case kind == 's':
			return randomSet(w.Rand)
		case kind == 'b' && constant:
			return strconv.FormatBool(w.IntN(2) == 0)
		case kind == 'b':
			return fmt.Sprint("b", w.IntN(booleans))
		case kind == 'c' || constant:
			return strconv.Itoa(w.IntN(7) - 3)
		}
		return fmt.Sprint("x", w.IntN(integers))
	}
	for range 1 + w.IntN(3) {
		w.builtIn(term)
	}
	w.line("solve", []string{"satisfy;", "satisfy;", "minimize x0;", "maximize x0;"}[w.IntN(4)])
}

func (w *dialectWriter) builtIn(term func(kind rune) string) {
	name, signature, _ := strings.Cut(builtIns[w.IntN(len(builtIns))], ":")
	signature, reifiable := strings.CutSuffix(signature, "?")
	if reifiable && w.IntN(2) == 0 {
		name, signature = name+"_reif", signature+"b"
	}
	length := 1 + w.IntN(4)
	var arguments []string
	for i, kind := range strings.ToLower(signature) {
		if kind == rune(signature[i]) {
			arguments = append(arguments, term(kind))
			continue
		}
		items := make([]string, length)
		for j := range items {
			items[j] = term(kind)
		}
		arguments = append(arguments, "["+strings.Join(items, ",")+"]")
	}
	w.line(fmt.Sprintf("constraint %s(%s);", name, strings.Join(arguments, ",")))
}

// randomSet is a small range around 0, which now and then has holes.
func randomSet(random *rand.Rand) string {
	lo := random.Int64N(6) - 4
	hi := lo + random.Int64N(7)
	if random.IntN(3) > 0 {
		return fmt.Sprintf("%d..%d", lo, hi)
	}
	members := []string{strconv.FormatInt(lo, 10)}
	for value := range csp.Range(lo+1, hi).All() {
		if random.IntN(2) == 0 {
			members = append(members, strconv.FormatInt(value, 10))
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}
