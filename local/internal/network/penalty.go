package network

// Penalty is a node that should be 0, and is positive by a degree of violation
// when it is not.
type Penalty struct {
	Node Node
	// Goal marks a demand on the objective, which a solution may violate.
	Goal bool

	perStep float64
	place   int32 // in ledger.violated, plus one
}

// severity makes degrees comparable: a violation by one step counts 1. Half of
// that is for being violated at all, so that the last unit is worth removing.
func (p *Penalty) severity(degree int64) float64 {
	if degree == 0 {
		return 0
	}
	return (1 + float64(degree)*p.perStep) / 2
}

// ledger follows the penalties. They are known by their positions in its list.
type ledger struct {
	penalties []Penalty
	// Weights holds a factor for each penalty. It may be changed between moves.
	Weights []float64

	violated, worsened    []int32
	broken, settledBroken int
	delta, goalDelta      float64
}

// Penalize makes a node that is never negative a penalty.
func (n *Network) Penalize(x Node, goal bool) {
	if n.extents[x].hi == 0 {
		return
	}
	if at := n.nodes[x].penalty; at >= 0 {
		n.penalties[at].Goal = n.penalties[at].Goal && goal
		return
	}
	n.nodes[x].penalty = int32(len(n.penalties))
	n.penalties = append(grown(n, n.penalties, 1), Penalty{Node: x, Goal: goal, perStep: 1 / n.extents[x].step})
}

func (n *Network) openLedger() {
	n.Weights = n.EvenWeights()
	for i, p := range n.penalties {
		n.account(int32(i), 0, n.Value(p.Node))
		n.list(int32(i), n.Value(p.Node) > 0)
	}
	n.Commit()
}

// EvenWeights returns a new list of weights that are all 1.
func (n *Network) EvenWeights() []float64 {
	weights := make([]float64, len(n.penalties))
	for i := range weights {
		weights[i] = 1
	}
	return weights
}

func (l *ledger) account(at int32, old, degree int64) {
	p := &l.penalties[at]
	delta := l.Weights[at] * (p.severity(degree) - p.severity(old))
	if p.Goal {
		l.goalDelta += delta
		return
	}
	l.delta += delta
	l.broken += int(truth(degree > 0) - truth(old > 0))
	if degree > old {
		l.worsened = append(l.worsened, at)
	}
}

func (l *ledger) list(at int32, violated bool) {
	switch p := &l.penalties[at]; {
	case violated && p.place == 0:
		l.violated = append(l.violated, at)
		p.place = int32(len(l.violated))
	case !violated && p.place > 0:
		last := l.violated[len(l.violated)-1]
		l.violated[p.place-1], l.penalties[last].place = last, p.place
		l.violated, p.place = l.violated[:len(l.violated)-1], 0
	}
}

// Penalties returns all penalties.
func (l *ledger) Penalties() []Penalty { return l.penalties }

// Violated returns the penalties, goals included, that were positive at the last commit.
func (l *ledger) Violated() []int32 { return l.violated }

// Worsened returns the penalties other than goals that have risen during this
// move, in that order. Some may have fallen again.
func (l *ledger) Worsened() []int32 { return l.worsened }

// Broken returns the number of positive penalties other than goals.
func (l *ledger) Broken() int { return l.broken }

// Delta returns by how much this move has changed the weighted violation of the
// constraints, and that of the goals.
func (l *ledger) Delta() (constraints, goals float64) { return l.delta, l.goalDelta }

// Violation returns the total severity of the broken penalties at the last commit.
func (n *Network) Violation() float64 {
	n.meter.Charge(n.workPerNode * int64(len(n.violated)))
	var total float64
	for _, at := range n.violated {
		if p := &n.penalties[at]; !p.Goal {
			total += p.severity(n.Value(p.Node))
		}
	}
	return total
}
