package network

// mostSuspected bounds the nodes that Suspects visits, and the arguments of each.
const mostSuspected = 256

// suspicion is a node with the way that it should go: down if negative, up if positive,
// and either way if 0.
type suspicion struct {
	node Node
	way  int64
}

// Suspects returns the inputs that have not moved and whose change may lower a penalty.
// Where [Adviser.Advise] walks down one path, it walks down all, so an input may be listed
// twice. It leaves out what lies below a very wide node. The next call reuses the list.
func (a *Adviser) Suspects(penalty Node) []Node {
	a.suspects = a.suspects[:0]
	a.suspicions = append(a.suspicions[:0], suspicion{penalty, -1})
	for i := 0; i < len(a.suspicions) && i < mostSuspected; i++ {
		s := a.suspicions[i]
		x := &a.nodes[s.node]
		switch {
		case x.op == Input && !x.moved:
			a.suspects = append(a.suspects, s.node)
		case x.op == Element:
			args := a.argsOf(x)
			a.suspect(args[0], 0)
			a.suspect(args[1+a.Value(args[0])], s.way)
		case x.args <= mostSuspected:
			a.meter.Add(3 * int64(x.args))
			a.suspectArgs(x, s.way)
		}
	}
	a.meter.Charge(a.workPerNode / 2 * int64(len(a.suspicions)))
	return a.suspects
}

// suspect queues a node unless it is at the end of its way.
func (a *Adviser) suspect(x Node, way int64) {
	value, e := a.Value(x), &a.extents[x]
	if way <= 0 && value > e.lo || way >= 0 && value < e.hi {
		a.suspicions = append(a.suspicions, suspicion{x, way})
	}
}

func (a *Adviser) suspectArgs(x *node, way int64) {
	args := a.argsOf(x)
	for i, arg := range args {
		switch value := a.Value(arg); x.op {
		case Sum:
			a.suspect(arg, way*sign(a.weightsOf(x)[i]))
		case Clamp, Min, Max, All:
			a.suspect(arg, way)
		case Gap:
			a.suspect(arg, way*(truth(value > x.q)-truth(value < x.p)))
		case Tally:
			if way <= 0 && value == x.p {
				a.suspect(arg, 0)
			}
		case Tracked:
			if a.Moved(arg) {
				a.suspectEquals(args, value)
			}
		default:
			a.suspect(arg, 0)
		}
	}
}

// suspectEquals suspects the arguments that a moved one has run into.
func (a *Adviser) suspectEquals(args []Node, value int64) {
	a.meter.Add(2 * int64(len(args)))
	for _, arg := range args {
		if a.Value(arg) == value && !a.Moved(arg) {
			a.suspect(arg, 0)
		}
	}
}

func sign(x int64) int64 { return min(max(x, -1), 1) }
