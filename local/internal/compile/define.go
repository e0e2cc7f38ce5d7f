package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// definition is a way to compute some variables from others.
type definition struct {
	// outputs may hold nil, for a value that no variable takes.
	outputs []*csp.Var
	inputs  []int32
	build   func() []Node
	// waiting counts the inputs that have no node yet.
	waiting int
}

// definer gives each variable a node. A definition is used once all its inputs have
// one. Where definitions wait for each other in a cycle, one variable of the cycle
// is searched: of x = y + 1 and y = x - 1, the one that was declared first.
type definer struct {
	*compiler
	definitions []definition
	// defining holds a definition of each variable, or -1.
	defining []int32
	// readers holds the definitions that wait for each variable.
	readers [][]int32
	ready   []int32
	// favoured marks the variables that moves can keep distinct, if they are searched.
	favoured []bool
	// trials counts the pairs of values on which equations have been tried.
	trials int64
}

func (c *compiler) bindVariables() {
	d := &definer{
		compiler: c, defining: slices.Repeat([]int32{-1}, len(c.Vars)),
		readers: make([][]int32, len(c.Vars)), favoured: make([]bool, len(c.Vars)),
	}
	for v := range c.Vars {
		c.Vars[v] = network.None
		if c.fixed(v) {
			c.Vars[v] = c.net.Constant(c.domains[v].Min())
		} else if v < c.given {
			d.search(v)
		}
	}
	structured := params.LocalStructure.In(c.params)
	if structured {
		d.keepCircuits()
	}
	if params.LocalDefinitions.In(c.params) {
		d.offerDefinitions()
		d.offerBounds()
	}
	if structured {
		d.makeChoices()
	}
	c.eachDistinctList(func(list []csp.Expr) {
		for _, v := range plainVars(list) {
			d.favoured[v.Index] = true
		}
	})
	c.Inputs = slices.Grow(c.Inputs, len(c.Vars)-min(len(d.definitions), len(c.Vars)))
	for v := range c.Vars {
		if !d.bound(int32(v)) && d.defining[v] < 0 {
			d.search(v)
		}
	}
	d.useReady()
	d.breakCycles()
	for _, k := range d.keptCircuits() {
		c.demandSize(k)
		c.penalizeDemands()
	}
}

func (d *definer) bound(v int32) bool { return d.Vars[v] != network.None }

func (d *definer) offer(def definition) {
	if !slices.ContainsFunc(def.outputs, d.isOpen) {
		return
	}
	d.meter.Charge(2*workPerConstraint + 3*workPerTerm*int64(len(def.inputs)))
	at := int32(len(d.definitions))
	for _, v := range def.inputs {
		if !d.bound(v) {
			def.waiting++
			d.readers[v] = append(d.readers[v], at)
		}
	}
	for _, v := range def.outputs {
		if v != nil && d.defining[v.Index] < 0 {
			d.defining[v.Index] = at
		}
	}
	if def.waiting == 0 {
		d.ready = append(d.ready, at)
	}
	d.definitions = append(d.definitions, def)
}

func (d *definer) isOpen(v *csp.Var) bool { return v != nil && !d.bound(int32(v.Index)) }

func (d *definer) bind(v int, x Node) {
	d.Vars[v] = x
	for _, at := range d.readers[v] {
		if d.definitions[at].waiting--; d.definitions[at].waiting == 0 {
			d.ready = append(d.ready, at)
		}
	}
	d.readers[v] = nil
}

// bindWithin makes a variable follow a node as far as its domain's range allows,
// which keeps all values within the model's limits, and penalises the rest.
func (d *definer) bindWithin(v int, x Node) {
	domain := d.domains[v]
	d.demand(d.outside(x, domain))
	d.penalizeDemands()
	d.bind(v, d.net.Clamp(x, domain.Min(), domain.Max()))
}

func (c *compiler) newInput(in Input, lo, hi int64) Node {
	in.Node, in.Group, in.Circuit = c.net.Input(lo, hi), -1, -1
	c.Inputs = append(c.Inputs, in)
	return in.Node
}

func (d *definer) search(v int) {
	domain := d.domains[v]
	d.bind(v, d.newInput(Input{Domain: domain, Var: v}, domain.Min(), domain.Max()))
}

func (d *definer) useReady() {
	for i := 0; i < len(d.ready); i++ {
		def := &d.definitions[d.ready[i]]
		if !slices.ContainsFunc(def.outputs, d.isOpen) {
			continue
		}
		for j, x := range def.build() {
			if d.isOpen(def.outputs[j]) {
				d.bindWithin(def.outputs[j].Index, x)
			}
		}
		def.build, def.inputs = nil, nil
	}
	d.ready = d.ready[:0]
}

// breakCycles walks from each open variable to one that it waits for, until the
// walk meets itself.
func (d *definer) breakCycles() {
	var path []int32
	onPath := make([]bool, len(d.Vars))
	pop := func() int32 {
		v := path[len(path)-1]
		path, onPath[v] = path[:len(path)-1], false
		return v
	}
	for start := int32(0); int(start) < len(d.Vars); {
		d.meter.Charge(3 * workPerTerm)
		next := start
		switch last := len(path) - 1; {
		case last >= 0 && d.bound(path[last]):
			pop()
			continue
		case last >= 0:
			next = d.awaited(path[last])
		case d.bound(start):
			start++
			continue
		}
		if !onPath[next] {
			path, onPath[next] = append(path, next), true
			continue
		}
		chosen := next
		for v := pop(); v != next; v = pop() {
			if !d.bound(v) && d.searchedRather(v, chosen) {
				chosen = v
			}
		}
		d.search(int(chosen))
		d.useReady()
	}
}

// awaited returns an open input of an open variable's definition.
func (d *definer) awaited(v int32) int32 {
	def := &d.definitions[d.defining[v]]
	for d.bound(def.inputs[0]) {
		def.inputs = def.inputs[1:]
	}
	return def.inputs[0]
}

func (d *definer) searchedRather(v, other int32) bool {
	if d.favoured[v] != d.favoured[other] {
		return d.favoured[v]
	}
	return v < other
}

// plainVars returns those terms that are variables.
func plainVars(list []csp.Expr) []*csp.Var {
	var vars []*csp.Var
	for _, e := range list {
		if v, ok := e.(*csp.Var); ok {
			vars = append(vars, v)
		}
	}
	return vars
}
