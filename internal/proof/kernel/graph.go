// Package kernel is the logic of certificates: what a model says, and which steps
// follow from it. With csp and the reader in package certificate, it is all that a
// certificate trusts. So it imports nothing else of ours, and prefers plain to clever.
//
// A [Graph] unfolds a model into terms. Each term is a total function of the model's
// variables, and a constraint is a term that must be 1. A [State] keeps a domain for each
// term, and says whether a step holds. The steps follow DRCP (Flippo and others, 2024).
package kernel

import (
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Term numbers a node of a graph. Term i is the model's variable i, as far as those go.
type Term int32

// Op is the kind of a node.
type Op uint8

// The kinds of node. Those from Table on, and In, are 1 if they hold and otherwise 0.
const (
	Variable     Op = iota
	Constant        // Offset
	Linear          // Offset plus each of Args times its one of Coeffs
	In              // Args[0] is in Set
	Min             // the least of Args, which is also "and"
	Max             // the greatest of Args, which is also "or"
	Abs             // the magnitude of Args[0]
	Product         // Args[0] * Args[1]
	Quotient        // Args[0] / Args[1] as in csp, and 0 where that has no value
	Remainder       // likewise for %
	Power           // likewise for Args[0] to the power of Args[1]
	Element         // Args[1+Args[0]], and 0 if Args[0] names none of the others
	Tuple           // the position of the first tuple of Table that Args[1:] match, or -1; Args[0] says whether one does
	Table           // Args match a tuple of Table
	AllDifferent    // Args differ, apart from those in Set
	Cumulative      // the load never exceeds the limit; Args are starts, lengths, heights and that limit
	Connected       // with Args as successors from 0, the nodes that are not their own all reach each other
)

// OpNames spells each kind in a certificate.
var OpNames = [...]string{
	"variable", "constant", "linear", "in", "min", "max", "abs", "product", "quotient", "remainder", "power",
	"element", "tuple", "table", "alldifferent", "cumulative", "connected",
}

// Node says how a term follows from earlier ones. It never changes.
type Node struct {
	Op     Op
	depth  int32
	Args   []Term
	Coeffs []int64
	Offset int64
	Set    csp.Domain
	Table  *csp.Table
	// Range holds every value that the term takes within the declared domains.
	Range csp.Domain
	// rows is shared by the nodes of one table.
	rows sortedRows
}

// Limits that keep a hostile certificate from exhausting the stack or the memory. The size
// counts words, so this is 2 GiB. No model that can be proved comes near either.
const (
	maxDepth     = 200_000
	maxSize      = 1 << 28
	wordsPerNode = 32
)

// Graph holds terms. Equal nodes are one term, so to define a part of a constraint
// again is to name it. Its methods panic with a [Fault] on what they cannot build.
type Graph struct {
	model  *csp.Model
	nodes  []*Node
	ranges domains
	known  map[string]Term
	key    []byte
	size   int

	// Tables holds the model's distinct tables, in order of first appearance.
	Tables       []*csp.Table
	tableNumbers map[*csp.Table]int
	tableRows    []sortedRows
}

// NewGraph returns the graph that holds just the variables of a valid model.
func NewGraph(m *csp.Model) *Graph {
	g := &Graph{model: m, known: map[string]Term{}, tableNumbers: map[*csp.Table]int{}}
	for _, v := range m.Vars {
		g.nodes, g.ranges = append(g.nodes, &Node{Op: Variable, Range: v.Domain}), append(g.ranges, v.Domain)
	}
	g.numberTables(m.Constraints, map[digest]int{})
	return g
}

func (g *Graph) numberTables(constraints []csp.Constraint, byContent map[digest]int) {
	for _, c := range constraints {
		if logic, ok := c.(*csp.Logic); ok {
			g.numberTables(logic.Parts, byContent)
		}
		extension, ok := c.(*csp.Extension)
		if !ok {
			continue
		}
		if _, seen := g.tableNumbers[extension.Table]; seen {
			continue
		}
		content := digestOf(extension.Table)
		if _, seen := byContent[content]; !seen {
			byContent[content] = len(g.Tables)
			g.Tables, g.tableRows = append(g.Tables, extension.Table), append(g.tableRows, make(sortedRows, extension.Table.Arity))
		}
		g.tableNumbers[extension.Table] = byContent[content]
	}
}

// Model returns the model that the graph is about.
func (g *Graph) Model() *csp.Model { return g.model }

// Len returns the number of terms so far.
func (g *Graph) Len() int { return len(g.nodes) }

// Node returns the node of a term.
func (g *Graph) Node(t Term) *Node { return g.nodes[t] }

// TableNumber returns the position in Tables of one of the model's tables.
func (g *Graph) TableNumber(table *csp.Table) int { return g.tableNumbers[table] }

// add returns the term of a node, which is a constant if the node has only one value.
func (g *Graph) add(n Node) Term {
	g.spell(&n)
	if t, ok := g.known[string(g.key)]; ok {
		return t
	}
	key, node := string(g.key), new(n)
	for _, arg := range n.Args {
		node.depth = max(node.depth, g.nodes[arg].depth+1)
	}
	node.Range = g.ranges.evaluate(node, everything, Window{})
	g.size += wordsPerNode + 2*(len(n.Args)+len(n.Set)+len(node.Range))
	if node.depth > maxDepth || g.size > maxSize {
		panic(Fault("the terms are too many or too deeply nested"))
	}
	t := Term(len(g.nodes))
	if isFixed(node.Range) && n.Op != Constant {
		t = g.Constant(node.Range.Min())
	} else {
		node.Args = slices.Clone(n.Args)
		g.nodes, g.ranges = append(g.nodes, node), append(g.ranges, node.Range)
	}
	g.known[key] = t
	return t
}

// spell sets key to a text that only equal nodes share.
func (g *Graph) spell(n *Node) {
	g.key = append(g.key[:0], byte(n.Op))
	put := func(v int64) { g.key = binary.AppendVarint(g.key, v) }
	put(n.Offset)
	put(int64(g.tableNumbers[n.Table]))
	put(int64(len(n.Args)))
	for _, arg := range n.Args {
		put(int64(arg))
	}
	for _, coeff := range n.Coeffs {
		put(coeff)
	}
	for _, in := range n.Set {
		put(in.Min)
		put(in.Max)
	}
}
