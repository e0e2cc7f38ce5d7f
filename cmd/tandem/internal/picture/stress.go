package picture

import (
	"math"
	"math/rand/v2"
)

// placeByStress makes distances in the plane follow those in the graph, by
// stochastic gradient descent on the stress (Zheng, Pawar and Goodman).
func placeByStress(boxes []box, neighbours [][]int, nodes []int) {
	type pair struct {
		a, b     *box
		distance float64
	}
	random := rand.New(rand.NewPCG(1, 1))
	var pairs []pair
	diameter, widest, links := 1.0, 0.0, 0
	for i, v := range nodes {
		boxes[v].x, boxes[v].y = random.Float64(), random.Float64()
		widest, links = max(widest, boxes[v].width), links+len(neighbours[v])
		_, distances := reach(neighbours, v)
		for _, u := range nodes[:i] {
			pairs, diameter = append(pairs, pair{&boxes[u], &boxes[v], distances[u]}), max(diameter, distances[u])
		}
	}
	// A dense graph has a small diameter, so its edges must be longer.
	edge := (widest + 3*gap) * max(1, math.Sqrt(float64(links)/float64(len(nodes)))/1.5, math.Sqrt(float64(len(nodes)))/diameter)
	const rounds, lastStep = 40, 0.02
	for round := range rounds {
		step := diameter * diameter * math.Pow(lastStep/(diameter*diameter), float64(round)/(rounds-1))
		random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		for _, p := range pairs {
			dx, dy := p.a.x-p.b.x, p.a.y-p.b.y
			length := math.Sqrt(dx*dx+dy*dy) + 1e-9
			pull := min(step/(p.distance*p.distance), 1) * (length - edge*p.distance) / length / 2
			p.a.x, p.a.y, p.b.x, p.b.y = p.a.x-pull*dx, p.a.y-pull*dy, p.b.x+pull*dx, p.b.y+pull*dy
		}
	}
	const maxRounds = 200
	for round, moved := 0, true; moved && round < maxRounds; round++ {
		moved = false
		for _, p := range pairs {
			moved = separate(p.a, p.b) || moved
		}
	}
}

// separate pushes overlapping boxes apart the shorter way, and reports whether it did.
func separate(a, b *box) bool {
	across := (a.width+b.width+gap)/2 - math.Abs(a.x-b.x)
	down := (a.height+b.height+gap)/2 - math.Abs(a.y-b.y)
	switch {
	case across <= 0 || down <= 0:
		return false
	case across < down:
		push := math.Copysign(across/2+1, a.x-b.x)
		a.x, b.x = a.x+push, b.x-push
	default:
		push := math.Copysign(down/2+1, a.y-b.y)
		a.y, b.y = a.y+push, b.y-push
	}
	return true
}
