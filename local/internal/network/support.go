package network

// Support names the inputs on which a node depends, if they are at most two.
type Support struct {
	// Count is 0, 1, 2 or Many.
	Count  int32
	Inputs [2]Node
}

// Many is the Count of a support of more than two inputs.
const Many = 3

func (s *Support) include(other Support) {
	if other.Count == Many {
		s.Count = Many
		return
	}
	for _, x := range other.Inputs[:other.Count] {
		switch {
		case s.Count == Many, s.Count > 0 && s.Inputs[0] == x, s.Count > 1 && s.Inputs[1] == x:
		case s.Count == 2:
			s.Count = Many
		default:
			s.Inputs[s.Count] = x
			s.Count++
		}
	}
}

// Supports returns the support of every node among the inputs that count.
func (n *Network) Supports(counts func(input Node) bool) []Support {
	n.meter.Reserve(12 * int64(len(n.nodes)))
	supports := make([]Support, len(n.nodes))
	for i := range n.nodes {
		switch x := &n.nodes[i]; {
		case x.op == Input && counts(Node(i)):
			supports[i] = Support{1, [2]Node{Node(i), None}}
		case x.op == Tally && i > 0 && n.nodes[i-1].op == Tally && n.nodes[i-1].q == x.q:
			supports[i] = supports[i-1]
		default:
			n.meter.Charge(10 + 8*int64(x.args))
			for _, arg := range n.argsOf(x) {
				supports[i].include(supports[arg])
			}
		}
	}
	return supports
}
