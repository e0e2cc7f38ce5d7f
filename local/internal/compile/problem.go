// Package compile turns a model into a network for local search. It decides which
// variables are searched and which are computed from them, writes each constraint
// as degrees of violation, and notes the structure that moves can keep.
package compile

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// Node is short for the type that nearly every line here handles.
type Node = network.Node

// Problem is a model as a sealed network. While each input lies in its domain and
// each circuit is one, the values of Vars are a solution if no penalty is broken.
type Problem struct {
	Model *csp.Model
	Net   *network.Network
	// Vars holds the node of each variable of the model.
	Vars []Node
	// Inputs describes the network's inputs, which all else here knows by number.
	Inputs []Input

	// Cost is to be minimised: the objective, negated if it is maximised. It is
	// constant if there is none.
	Cost Node
	// Bound is a parameter. The goals among the penalties ask for Cost <= Bound.
	Bound Node
	// Shaped says that the goals tell apart moves that leave Cost as it is.
	Shaped bool
	// Lead is nil unless some terms of Cost outrank the others.
	Lead *Lead
	// Hopeless says that some constraint can never hold here.
	Hopeless bool
	// CheckWork estimates the work of one csp.Check.
	CheckWork int64

	// Distinct lists the inputs that must differ, the tightest lists first.
	Distinct [][]int32
	// Groups are some of these lists, which share no input.
	Groups   [][]int32
	Layouts  []*Layout
	Bags     []Bag
	Circuits []Circuit
	Packings []Packing
}

// Input is a searched variable, or a choice among 0/1 variables of which one is 1.
type Input struct {
	Node   Node
	Domain csp.Domain
	// Var is the variable's index, or -1 for a choice or a constant successor.
	Var int
	// Options holds the variable for each value of a choice.
	Options []*csp.Var
	// Group and Circuit are positions in the problem's lists, or -1. Place is the
	// input's position in that group or circuit.
	Group, Circuit, Place int32
	// Peers are inputs with which a swap keeps some constraint, and Siblings those
	// of the same array. Either may be empty.
	Peers, Siblings []int32
	// Layout is nil for an input that lies in no array. Cell is its position there.
	Layout *Layout
	Cell   int32
}

// In returns the input's value in a solution of the model.
func (in *Input) In(solution []int64) int64 {
	if in.Var >= 0 {
		return solution[in.Var]
	}
	for value, option := range in.Options {
		if solution[option.Index] == 1 {
			return int64(value)
		}
	}
	return in.Domain.Min()
}

// Bag is a list of inputs in which values should occur given numbers of times.
type Bag struct {
	Members        []int32
	Values, Counts []int64
}

// Circuit is a circuit constraint that has no penalty: the moves must keep it.
// In return its inputs may leave their domains, at a penalty.
type Circuit struct {
	// Successors holds an input for each node. Its values count from Start.
	Successors []int32
	Start      int64
}

// Packing is a noOverlap in several dimensions, with a row for each box.
type Packing struct{ Origins, Lengths [][]Node }

// compiler holds what is needed only while a problem is built.
type compiler struct {
	*Problem
	net    *network.Network
	meter  *work.Meter
	params params.Values
	// given counts the first variables, which are neither narrowed nor computed.
	given int

	constraints []csp.Constraint
	domains     []csp.Domain
	scopes      scopes
	// absorbed marks the constraints that hold by construction.
	absorbed []bool
	// demands is a stack of degrees that must be 0 for the constraint or the
	// comparison in hand to hold.
	demands []Node
	// nesting counts the Logic constraints around the one in hand.
	nesting int
	// scratch is an assignment for asking csp about one constraint at a time.
	scratch []int64

	tallies   map[csp.Constraint][]Node
	inverses  map[*csp.Channel]inversion
	constants map[listKey]*network.Table
	automata  map[*csp.Automaton]network.Func
	tables    map[tableKey]*compiledTable
	distincts map[Node]valueList
	rankings  map[domainKey]*ranking
}

// Compile builds the problem for a valid model. It must be called within [work.Run].
func Compile(m *csp.Model, tunables params.Values, meter *work.Meter) *Problem {
	return Given(m, 0, tunables, meter)
}

// Given is [Compile] for a caller that sets the first few variables itself. Each of those is an
// input with its whole domain, unless that has one value.
func Given(m *csp.Model, given int, tunables params.Values, meter *work.Meter) *Problem {
	const bytesPerVar = 250
	meter.Reserve(bytesPerVar * int64(len(m.Vars)))
	net := network.New(meter, len(m.Vars)+len(m.Constraints))
	constraints := split(m.Constraints)
	c := &compiler{
		Problem: &Problem{Model: m, Net: net, Vars: make([]Node, len(m.Vars))},
		net:     net, meter: meter, params: tunables, given: given,
		constraints: constraints, absorbed: make([]bool, len(constraints)), scratch: make([]int64, len(m.Vars)),
		tallies: map[csp.Constraint][]Node{}, inverses: map[*csp.Channel]inversion{},
		constants: map[listKey]*network.Table{}, automata: map[*csp.Automaton]network.Func{},
		tables: map[tableKey]*compiledTable{}, distincts: map[Node]valueList{},
		rankings: map[domainKey]*ranking{},
	}
	c.readScopes()
	if c.narrowDomains(); c.Hopeless {
		return c.Problem
	}
	c.bindVariables()
	for i, constraint := range constraints {
		if !c.absorbed[i] {
			c.post(constraint)
		}
		c.penalizeDemands()
	}
	c.objective()
	c.findGroups()
	c.findPeers()
	c.findLayouts()
	net.Seal(c.wanted())
	return c.Problem
}

// split replaces knapsacks and conjunctions of constraints by their parts, each of which may
// then define a variable or show some structure.
func split(constraints []csp.Constraint) []csp.Constraint {
	parts := make([]csp.Constraint, 0, len(constraints))
	for _, constraint := range constraints {
		if k, ok := constraint.(*csp.Knapsack); ok {
			parts = append(parts, sumsOf(k)...)
		} else if k, ok := constraint.(*csp.Logic); ok && k.Op == csp.And {
			parts = append(parts, split(k.Parts)...)
		} else {
			parts = append(parts, constraint)
		}
	}
	return parts
}

func sumsOf(k *csp.Knapsack) []csp.Constraint {
	return []csp.Constraint{
		&csp.Sum{List: k.List, Coeffs: k.Weights, Condition: k.Weight},
		&csp.Sum{List: k.List, Coeffs: k.Profits, Condition: k.Profit},
	}
}

func (c *compiler) demand(degree Node) { c.demands = append(c.demands, degree) }

// collect returns the total of what build demands, instead of demanding it.
func (c *compiler) collect(build func()) Node {
	mark := len(c.demands)
	build()
	return c.withdraw(mark)
}

// withdraw takes the demands from mark on off the stack, and returns their total.
func (c *compiler) withdraw(mark int) Node {
	total := c.all(c.demands[mark:]...)
	c.demands = c.demands[:mark]
	return total
}

func (c *compiler) penalizeDemands() {
	for _, degree := range c.demands {
		if lo, _ := c.net.Bounds(degree); lo > 0 {
			c.Hopeless = true
		}
		c.net.Penalize(degree, false)
	}
	c.demands = c.demands[:0]
}

// wanted lists the nodes that searches read, beside the penalties.
func (c *compiler) wanted() []Node {
	wanted := append([]Node{c.Cost}, c.Vars...)
	if c.Lead != nil {
		wanted = append(wanted, c.Lead.Cost)
	}
	return wanted
}
