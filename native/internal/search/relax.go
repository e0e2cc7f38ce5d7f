package search

// graph lists the constraints of each variable.
type graph struct {
	first, scopes []int32
	// visited holds the walk that last reached each variable.
	visited []int
	walk    int
	queue   []Var
}

func newGraph(e *Search) graph {
	g := graph{first: make([]int32, e.s.Vars()+1), visited: make([]int, e.s.Vars())}
	for v, degree := range e.degree {
		g.first[v+1] = g.first[v] + int32(degree)
	}
	g.scopes = make([]int32, g.first[e.s.Vars()])
	filled := make([]int32, e.s.Vars())
	for c, scope := range e.net.Scopes {
		e.s.Spend(10 + 5*len(scope))
		for _, v := range scope {
			g.scopes[g.first[v]+filled[v]] = int32(c)
			filled[v]++
		}
	}
	return g
}

// shuffle starts a new order, in which about size variables are to be relaxed.
func (n *neighbourhoods) shuffle(size int) {
	n.placed, n.wanted = 0, min(size, len(n.order))
	n.s.Spend(15 * len(n.order))
	for i := range n.order {
		n.swap(i, n.random.IntN(i+1))
	}
}

func (n *neighbourhoods) swap(i, j int) {
	n.order[i], n.order[j] = n.order[j], n.order[i]
	n.rank[n.order[i]], n.rank[n.order[j]] = int32(i), int32(j)
}

// relax moves a candidate to the front, unless it is there.
func (n *neighbourhoods) relax(v Var) {
	if at := int(n.rank[v]); at >= n.placed {
		n.swap(at, n.placed)
		n.placed++
	}
}

func (n *neighbourhoods) byConstraints() { n.spread(n.order[0]) }

// byCost spreads from terms of the objective that are far from their best.
func (n *neighbourhoods) byCost() {
	terms, seed, worst := n.model.Objective.Terms, n.order[0], int64(0)
	for range min(len(terms), 8) {
		t := terms[n.random.IntN(len(terms))]
		if loss := t.Coeff*n.guide[t.Var] - min(t.Coeff*n.s.Min(t.Var), t.Coeff*n.s.Max(t.Var)); loss > worst {
			seed, worst = t.Var, loss
		}
	}
	n.spread(seed)
}

// spread relaxes the variables of random constraints, outwards from a seed.
func (n *neighbourhoods) spread(seed Var) {
	n.walk++
	n.queue = n.queue[:0]
	n.reach(seed)
	for steps := 0; n.placed < n.wanted && steps < 20*n.wanted; steps++ {
		v := n.queue[n.random.IntN(len(n.queue))]
		scopes := n.scopes[n.first[v]:n.first[v+1]]
		if n.s.Spend(40); len(scopes) == 0 {
			continue
		}
		scope := n.net.Scopes[scopes[n.random.IntN(len(scopes))]]
		from, count := n.random.IntN(len(scope)), min(len(scope), n.wanted/2+1)
		n.s.Spend(5 * count)
		for k := range count {
			n.reach(scope[(from+k)%len(scope)])
		}
	}
}

func (n *neighbourhoods) reach(v Var) {
	if n.visited[v] != n.walk {
		n.visited[v], n.queue = n.walk, append(n.queue, v)
		n.relax(v)
	}
}

// byPosition relaxes a few stretches of variables as they were declared.
func (n *neighbourhoods) byPosition() {
	declared, stretches := n.model.Declared, 1+n.random.IntN(3)
	for k := 1; k <= stretches; k++ {
		from := n.random.IntN(len(declared))
		for i := 0; i < len(declared) && n.placed < n.wanted*k/stretches; i++ {
			n.relax(declared[(from+i)%len(declared)])
		}
	}
}

// byValue relaxes the variables whose values are near one or two others: a
// window of time, say, or the items of some bins.
func (n *neighbourhoods) byValue() {
	a, b := n.guide[n.order[0]], n.guide[n.order[n.random.IntN(2)*(len(n.order)-1)]]
	for radius := int64(0); n.placed < n.wanted; radius += radius/2 + 1 {
		n.s.Spend(4 * len(n.order))
		for i := n.placed; i < len(n.order) && n.placed < n.wanted; i++ {
			if x := n.guide[n.order[i]]; min(max(x-a, a-x), max(x-b, b-x)) <= radius {
				n.relax(n.order[i])
			}
		}
	}
}

// byPropagation relaxes variables that lose values when relaxed ones are fixed
// (Perron, Shaw and Furnon, 2004).
func (n *neighbourhoods) byPropagation() {
	s := n.s
	for i := 0; n.placed < n.wanted; i++ {
		v := n.order[i]
		n.relax(v)
		s.Push()
		if s.Fix(v, n.guide[v]) {
			s.Propagate()
		}
		n.touched = s.Touched(n.touched[:0])
		s.Pop()
		for range min(len(n.touched), n.wanted/4+2) {
			n.relax(n.touched[n.random.IntN(len(n.touched))])
		}
	}
}
