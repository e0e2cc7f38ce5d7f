// Package record writes certificates in the format of docs/certificates.md. It checks nothing,
// and nothing trusts it.
package record

import (
	"bufio"
	"io"
	"strconv"

	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// Writer writes steps, and defines each term before its first use. A step that shows a nogood
// returns its number. The conclusion flushes, and returns the first error of any write.
type Writer struct {
	out *bufio.Writer
	g   *kernel.Graph
	// names holds one more than the number of each term that has been defined, and otherwise 0.
	names          []int64
	terms, nogoods int64
}

// NewWriter starts a certificate about the graph's model.
func NewWriter(out io.Writer, g *kernel.Graph) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, 1<<16), g: g}
	for range g.Model().Vars {
		w.terms++
		w.names = append(w.names, w.terms)
	}
	w.text("tandem-certificate 1\nproblem " + kernel.Fingerprint(g.Model()) + "\n")
	return w
}

// Require takes in the model's constraint k.
func (w *Writer) Require(k int) { w.line("require", int64(k)) }

// Solution gives a solution that beats the one before.
func (w *Writer) Solution(values []int64) { w.line("solution", values...) }

// Infer writes the step of [kernel.State.Infer].
func (w *Writer) Infer(atoms []kernel.Atom, t kernel.Term, window kernel.Window) int64 {
	source := w.name(t)
	if window.From < window.To {
		return w.nogood("infer", atoms, source, window.From, window.To)
	}
	return w.nogood("infer", atoms, source)
}

// Combine writes the step of [kernel.State.Combine].
func (w *Writer) Combine(atoms []kernel.Atom, terms []kernel.Term, multipliers []int64) int64 {
	pairs := make([]int64, 0, 2*len(terms))
	for i, t := range terms {
		pairs = append(pairs, multipliers[i], w.name(t))
	}
	return w.nogood("combine", atoms, pairs...)
}

// Nogood writes the step of [kernel.State.Resolve].
func (w *Writer) Nogood(atoms []kernel.Atom, hints []int64) int64 {
	return w.nogood("resolve", atoms, hints...)
}

// Delete says that no later step has these nogoods as hints.
func (w *Writer) Delete(nogoods []int64) {
	if len(nogoods) > 0 {
		w.line("delete", nogoods...)
	}
}

// Unsatisfiable concludes that there is no solution.
func (w *Writer) Unsatisfiable() error { return w.conclude("unsatisfiable") }

// Optimal concludes that the last solution is optimal.
func (w *Writer) Optimal() error { return w.conclude("optimal") }

// Bound concludes that the first of [kernel.Graph.Costs] is at least this in every solution.
func (w *Writer) Bound(least int64) error { return w.conclude("bound", least*w.g.Sign(0)) }

func (w *Writer) conclude(claim string, numbers ...int64) error {
	w.line("conclude "+claim, numbers...)
	return w.out.Flush()
}

func (w *Writer) nogood(step string, atoms []kernel.Atom, reasons ...int64) int64 {
	for _, a := range atoms {
		w.name(a.Term)
	}
	w.nogoods++
	w.text(step)
	w.number(" ", w.nogoods)
	for _, a := range atoms {
		w.number(" ", w.name(a.Term))
		w.number(kernel.RelNames[a.Rel], a.Value)
	}
	w.line(" :", reasons...)
	return w.nogoods
}

// name returns a term's number in the certificate, and defines it if it has none.
func (w *Writer) name(t kernel.Term) int64 {
	if int(t) >= len(w.names) {
		w.names = append(w.names, make([]int64, w.g.Len()-len(w.names))...)
	}
	if w.names[t] == 0 {
		w.define(w.g.Node(t))
		w.terms++
		w.names[t] = w.terms
	}
	return w.names[t] - 1
}

func (w *Writer) define(n *kernel.Node) {
	args := n.Args
	if n.Op == kernel.Tuple {
		// The others are those of the first.
		args = args[:1]
	}
	for _, arg := range args {
		w.name(arg)
	}
	w.number("define ", w.terms)
	w.text(" " + kernel.OpNames[n.Op])
	for _, arg := range args {
		w.number(" ", w.name(arg))
	}
	var numbers []int64
	switch n.Op {
	case kernel.Constant, kernel.Linear:
		numbers = append(append(numbers, n.Coeffs...), n.Offset)
	case kernel.Table:
		numbers = append(numbers, int64(w.g.TableNumber(n.Table)))
	}
	for _, in := range n.Set {
		numbers = append(numbers, in.Min, in.Max)
	}
	w.line(" :", numbers...)
}

func (w *Writer) line(start string, numbers ...int64) {
	w.text(start)
	for _, v := range numbers {
		w.number(" ", v)
	}
	w.text("\n")
}

// The buffer keeps the first error for the conclusion.
func (w *Writer) text(s string) { _, _ = w.out.WriteString(s) }

func (w *Writer) number(before string, v int64) {
	_, _ = w.out.Write(strconv.AppendInt(append(w.out.AvailableBuffer(), before...), v, 10))
}
