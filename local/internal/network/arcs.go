package network

// SmallForm bounds the nodes in a form that is read as a precedence or a bound.
const SmallForm = 24

// Arc says that the input numbered After is at least Lag above the one numbered Before.
type Arc struct {
	Before, After int32
	Lag           Form
}

// Alternatives returns the degrees of which a penalty wants one to be 0.
func (n *Network) Alternatives(x Node) []Node {
	if n.Op(x) != Min {
		return []Node{x}
	}
	var list []Node
	for _, arg := range n.Args(x) {
		list = append(list, n.Alternatives(arg)...)
	}
	return list
}

// Arcs reads a degree as bounds on the difference of two inputs that count. No other node
// that counts may occur in it.
func (n *Network) Arcs(degree Node, counts func(Node) bool) []Arc {
	if n.Op(degree) != Gap {
		return nil
	}
	sum := n.Args(degree)[0]
	if n.Op(sum) != Sum || len(n.Args(sum)) > SmallForm {
		return nil
	}
	f := n.Expand(sum, SmallForm)
	added, subtracted := int32(-1), int32(-1)
	rest := Form{Offset: f.Offset}
	for _, t := range f.Terms {
		switch input := int32(n.InputNumber(t.Node)); {
		case !counts(t.Node):
			rest.Terms = append(rest.Terms, t)
		case input >= 0 && t.Coeff == 1 && added < 0:
			added = input
		case input >= 0 && t.Coeff == -1 && subtracted < 0:
			subtracted = input
		default:
			return nil
		}
	}
	if added < 0 || subtracted < 0 {
		return nil
	}
	var arcs []Arc
	lo, hi := n.Params(degree)
	least, most := n.Bounds(sum)
	if hi < most {
		arcs = append(arcs, Arc{added, subtracted, Form{rest.Terms, rest.Offset - hi}})
	}
	if lo > least {
		lag := Form{Offset: lo - rest.Offset}
		for _, t := range rest.Terms {
			lag.Add(t.Node, -t.Coeff)
		}
		arcs = append(arcs, Arc{subtracted, added, lag})
	}
	return arcs
}
