package compile

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Layout is the arrays of one shape. Their cells at one position tend to describe one thing,
// such as the opponent and the venue of a game.
type Layout struct {
	// Size is the extent of each dimension.
	Size   []int
	Layers []Layer
}

// Layer is one array of a layout.
type Layer struct {
	// Inputs holds the input of each cell in row-major order, or -1. A choice lies in the
	// cell of its first option.
	Inputs []int32
	// Span holds the values of the inputs.
	Span csp.Interval
}

// findLayouts notes where in the model's arrays the inputs lie.
func (c *compiler) findLayouts() {
	inputOfVar := slices.Repeat([]int32{-1}, len(c.Vars))
	for number, in := range c.Inputs {
		switch {
		case in.Circuit >= 0:
		case in.Options != nil:
			inputOfVar[in.Options[0].Index] = int32(number)
		default:
			inputOfVar[in.Var] = int32(number)
		}
	}
	layouts := map[string]*Layout{}
	for _, a := range c.Model.Arrays {
		c.meter.Charge(workPerConstraint + workPerTerm*int64(len(a.Cells)))
		shape := fmt.Sprint(a.Size)
		if layouts[shape] == nil {
			layouts[shape] = &Layout{Size: a.Size}
			c.Layouts = append(c.Layouts, layouts[shape])
		}
		inputs := slices.Repeat([]int32{-1}, len(a.Cells))
		var nodes []Node
		for cell, v := range a.Cells {
			if v != nil && inputOfVar[v.Index] >= 0 {
				inputs[cell] = inputOfVar[v.Index]
				in := &c.Inputs[inputs[cell]]
				in.Layout, in.Cell = layouts[shape], int32(cell)
				nodes = append(nodes, in.Node)
			}
		}
		if nodes != nil {
			layouts[shape].Layers = append(layouts[shape].Layers, Layer{inputs, c.span(nodes)})
		}
	}
}
