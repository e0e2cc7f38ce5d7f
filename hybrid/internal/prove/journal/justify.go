package journal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// Infer shows a nogood by a term. Where the checker's rule cannot tell, it splits a domain and
// tries both halves. That ends, since the rule is exact once all is fixed.
func (w *Writer) Infer(atoms []kernel.Atom, t kernel.Term) Nogood {
	if n, shown := w.InferDirectly(atoms, t); shown {
		return n
	}
	n, narrowed := w.graph.Node(t), w.under(atoms)
	if n.Op == kernel.Cumulative {
		if window, found := narrowed.overload(n); found && w.state.Infer(atoms, t, window) {
			return w.learn(atoms, w.out.Infer(atoms, t, window))
		}
	}
	subject, found := narrowed.subject(atoms, n)
	if !found {
		w.reject(atoms, fmt.Sprintf("%s(%d)", kernel.OpNames[n.Op], t))
	}
	low := kernel.Atom{Term: subject, Rel: kernel.AtMost, Value: middle(narrowed.domain(subject))}
	return w.Conclude(atoms, w.Infer(With(atoms, low), t), w.Infer(With(atoms, low.Not()), t))
}

// InferDirectly is Infer in a single step, if the rule allows that.
func (w *Writer) InferDirectly(atoms []kernel.Atom, t kernel.Term) (n Nogood, shown bool) {
	w.meter.Charge(int64(500 + 50*len(w.graph.Node(t).Args)))
	if !w.state.Infer(atoms, t, kernel.Window{}) {
		return Nogood{}, false
	}
	return w.learn(atoms, w.out.Infer(atoms, t, kernel.Window{})), true
}

// With returns a copy of some atoms with more.
func With(atoms []kernel.Atom, more ...kernel.Atom) []kernel.Atom { return slices.Concat(atoms, more) }

// middle returns the last value of the lower half. Holes come first, since rules see bounds best.
func middle(d csp.Domain) int64 {
	if len(d) > 1 {
		return d[len(d)/2-1].Max
	}
	return d.Min() + (d.Max()-d.Min())/2
}

// narrowed is the state under some atoms, as far as choosing an argument needs it.
type narrowed struct {
	*Writer
	domains map[kernel.Term]csp.Domain
}

func (w *Writer) under(atoms []kernel.Atom) narrowed {
	u := narrowed{w, map[kernel.Term]csp.Domain{}}
	for _, a := range atoms {
		u.domains[a.Term] = u.own(a.Term).Intersect(pose.Values(a))
	}
	return u
}

func (u narrowed) own(t kernel.Term) csp.Domain {
	if d, mentioned := u.domains[t]; mentioned {
		return d
	}
	return u.state.Domain(t)
}

// domain also heeds the bounds of a sum's arguments. The rule has failed, so it is not empty.
func (u narrowed) domain(t kernel.Term) csp.Domain {
	n := u.graph.Node(t)
	if n.Op != kernel.Linear {
		return u.own(t)
	}
	lo, hi := n.Offset, n.Offset
	for i, arg := range n.Args {
		a, b := n.Coeffs[i]*u.own(arg).Min(), n.Coeffs[i]*u.own(arg).Max()
		lo, hi = lo+min(a, b), hi+max(a, b)
	}
	if d := u.own(t).Intersect(csp.Range(lo, hi)); len(d) > 0 {
		return d
	}
	return u.own(t)
}

// subject returns the term to split: the smallest that the atoms mention, or else the smallest
// on the highest level of the node that has an open one.
func (u narrowed) subject(atoms []kernel.Atom, n *kernel.Node) (kernel.Term, bool) {
	if n.Op == kernel.Cumulative && len(atoms) > 0 {
		if start, found := u.moved(n, atoms[len(atoms)-1].Term); found {
			return start, true
		}
	}
	var mentioned []kernel.Term
	for _, a := range atoms {
		mentioned = append(mentioned, a.Term)
	}
	if t, found := u.smallest(mentioned); found {
		return t, true
	}
	seen := map[kernel.Term]bool{}
	for level := n.Args; len(level) > 0; {
		if t, found := u.smallest(level); found {
			return t, true
		}
		var next []kernel.Term
		for _, t := range level {
			if !seen[t] {
				seen[t], next = true, append(next, u.graph.Node(t).Args...)
			}
		}
		level = next
	}
	return 0, false
}

// smallest returns the open term with the fewest values. It passes over sums, whose arguments fix them.
func (u narrowed) smallest(terms []kernel.Term) (best kernel.Term, found bool) {
	var fewest int64
	for _, t := range terms {
		t = pose.Base(u.graph, t)
		size := u.domain(t).Size()
		if size > 1 && u.graph.Node(t).Op != kernel.Linear && (!found || size < fewest) {
			best, fewest, found = t, size, true
		}
	}
	return best, found
}

// moved returns the open start of the task that a term belongs to. The timetable moves a task
// across a stretch of time, while the rule sees only where it is sure to run.
func (u narrowed) moved(n *kernel.Node, t kernel.Term) (kernel.Term, bool) {
	tasks := len(n.Args) / 3
	for i, arg := range n.Args[:3*tasks] {
		if start := n.Args[i%tasks]; arg == t && u.domain(start).Size() > 1 {
			return start, true
		}
	}
	return 0, false
}

// overload looks for a window that is too short for the energy of the tasks within it.
func (u narrowed) overload(n *kernel.Node) (kernel.Window, bool) {
	type task struct {
		release, deadline int64
		energy            float64
	}
	var tasks []task
	count := len(n.Args) / 3
	for i, t := range n.Args[:count] {
		start, length, height := u.domain(t), u.domain(n.Args[count+i]).Min(), u.domain(n.Args[2*count+i]).Min()
		if length > 0 && height > 0 {
			tasks = append(tasks, task{start.Min(), start.Max() + length, float64(length) * float64(height)})
		}
	}
	slices.SortFunc(tasks, func(a, b task) int { return cmp.Compare(a.deadline, b.deadline) })
	u.meter.Charge(int64(2 * len(tasks) * len(tasks)))
	limit := float64(u.domain(n.Args[3*count]).Max())
	for _, first := range tasks {
		energy := 0.0
		for _, t := range tasks {
			if t.release < first.release {
				continue
			}
			if energy += t.energy; energy > limit*float64(t.deadline-first.release) {
				return kernel.Window{From: first.release, To: t.deadline}, true
			}
		}
	}
	return kernel.Window{}, false
}
