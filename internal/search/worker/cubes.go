package worker

import "github.com/tandem-csp/tandem/internal/model/flat"

// longestCube bounds the depth of the tree, and so its memory.
const longestCube = 200

// branch is a node of the tree by which workers split the search space, as guiding
// paths do (Zhang, Bonacina and Hsiang, "PSATO", 1996). A cube is the conjunction of
// the literals on a path.
//
// The tree only says where to search, and no answer rests on it. Whoever refutes a
// cube sends a clause that says so. When both children of a node are closed, the node
// becomes a leaf again, and the two clauses let the next worker refute it at once:
//
//	a b refuted and a ¬b refuted give the clauses ¬a ∨ ¬b and ¬a ∨ b,
//	on which assuming a fails by propagation.
type branch struct {
	lit      flat.Lit
	children [2]*branch
	closed   bool
	// workers counts the links whose path runs through here.
	workers int
}

func (b *branch) leaf() bool { return b.children[0] == nil }

// Cube returns the part of the search space that this worker should search. It stays
// the same until it is refuted or split. Crowded says that others search it too.
func (l *Link) Cube() (cube []flat.Lit, crowded bool) {
	l.exchange.mu.Lock()
	defer l.exchange.mu.Unlock()
	if !l.atOpenLeaf() {
		l.descend()
	}
	for _, b := range l.path[1:] {
		cube = append(cube, b.lit)
	}
	return cube, l.path[len(cube)].workers > 1 && len(cube) < longestCube
}

func (l *Link) atOpenLeaf() bool {
	for i := 1; i < len(l.path); i++ {
		b, siblings := l.path[i], l.path[i-1].children
		if b.closed || b != siblings[0] && b != siblings[1] {
			return false
		}
	}
	return len(l.path) > 0 && l.path[len(l.path)-1].leaf()
}

// descend moves to a leaf, by the open child with fewer workers at each step.
func (l *Link) descend() {
	for _, b := range l.path {
		b.workers--
	}
	l.path = l.path[:0]
	for b := l.exchange.root; ; {
		b.workers++
		l.path = append(l.path, b)
		if b.leaf() {
			return
		}
		first, second := b.children[0], b.children[1]
		b = first
		if first.closed || !second.closed && second.workers < first.workers {
			b = second
		}
	}
}

// Split divides the last Cube by a literal, unless another worker was quicker.
func (l *Link) Split(lit flat.Lit) {
	l.exchange.mu.Lock()
	defer l.exchange.mu.Unlock()
	if l.atOpenLeaf() {
		l.path[len(l.path)-1].children = [2]*branch{{lit: lit}, {lit: lit.Not()}}
	}
}

// Close says that the first length literals of the last Cube, at least one, are refuted.
func (l *Link) Close(length int) {
	l.exchange.mu.Lock()
	defer l.exchange.mu.Unlock()
	b, parent := l.path[length], l.path[length-1]
	b.closed, b.children = true, [2]*branch{}
	if !parent.leaf() && parent.children[0].closed && parent.children[1].closed {
		parent.children = [2]*branch{}
	}
}
