package structure_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/native/structure"
	"github.com/tandem-csp/tandem/native/tree"
)

const vertices = 12

type matrix [vertices][vertices]bool

func randomGraph(seed uint64) (*structure.Hypergraph, matrix) {
	random := rand.New(rand.NewPCG(seed, 0))
	h, edges := &structure.Hypergraph{Vertices: vertices}, matrix{}
	for range random.IntN(25) {
		var edge []int32
		for _, v := range random.Perm(vertices)[:2+random.IntN(5)/4] {
			edge = append(edge, int32(v))
		}
		h.Edges = append(h.Edges, edge)
		edges.join(edge)
	}
	return h, edges
}

// join makes a clique, and returns the number of new edges.
func (m *matrix) join(clique []int32) (added int) {
	for i, u := range clique {
		for _, v := range clique[:i] {
			if !m[u][v] {
				m[u][v] = true
				m[v][u] = true
				added++
			}
		}
	}
	return added
}

func (m *matrix) neighbours(v int32, among []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(among), func(u int32) bool { return !m[u][v] })
}

// replay checks that each choice of a heuristic was a best one, leaves apart,
// and returns the width and the induced width.
func replay(t *testing.T, h structure.Heuristic, edges matrix, order []int32) (width, induced int) {
	filled := edges
	for i, v := range slices.Backward(order) {
		left := order[:i+1]
		score := func(u int32) int {
			switch trial := filled; h {
			case structure.MinWidth:
				return max(1, len(edges.neighbours(u, left)))
			case structure.MinInducedWidth:
				return max(1, len(filled.neighbours(u, left)))
			case structure.MinFill:
				return trial.join(filled.neighbours(u, left))
			}
			return -len(edges.neighbours(u, order[:i]))
		}
		rivals := left
		if h == structure.MaxCardinality {
			rivals = order[i:]
		}
		if slices.ContainsFunc(rivals, func(u int32) bool { return score(u) < score(v) }) {
			t.Fatalf("%s: %d is not a best choice in %v", h, v, order)
		}
		width, induced = max(width, len(edges.neighbours(v, left))), max(induced, len(filled.neighbours(v, left)))
		filled.join(filled.neighbours(v, left))
	}
	return width, induced
}

func checkDecomposition(t *testing.T, d *structure.Decomposition, edges matrix) {
	var tops [vertices]int
	var covered matrix
	for i, bag := range d.Bags {
		covered.join(bag)
		for _, v := range bag {
			if d.Parents[i] < 0 || !slices.Contains(d.Bags[d.Parents[i]], v) {
				tops[v]++
			}
		}
	}
	for u := range vertices {
		for v := range vertices {
			if tops[u] != 1 || edges[u][v] && !covered[u][v] {
				t.Fatalf("%v breaks at %d, %d", d, u, v)
			}
		}
	}
}

func TestOrdersWidthsAndDecompositions(t *testing.T) {
	for seed := range uint64(300) {
		h, edges := randomGraph(seed)
		g, _ := h.Graph()
		for _, heuristic := range []structure.Heuristic{structure.MinWidth, structure.MinInducedWidth, structure.MinFill, structure.MaxCardinality} {
			order, err := g.Order(t.Context(), heuristic)
			if err != nil || len(slices.Compact(slices.Sorted(slices.Values(order)))) != vertices {
				t.Fatalf("%s: %v, %v", heuristic, order, err)
			}
			width, induced := replay(t, heuristic, edges, order)
			d, err := g.Decompose(t.Context(), order)
			if err != nil || g.Width(order) != width || d.Width() != induced {
				t.Fatalf("seed %d, %s: want width %d and %d; got %d, %v, %v", seed, heuristic, width, induced, g.Width(order), d, err)
			}
			checkDecomposition(t, d, edges)
		}
	}
}

func TestACycleCutsetLeavesAForest(t *testing.T) {
	for seed := range uint64(300) {
		h, _ := randomGraph(seed)
		g, _ := h.Graph()
		cutset, err := g.CycleCutset(t.Context())
		if forest := g.Edges() == vertices-len(h.Components()); err != nil || forest != (len(cutset) == 0) {
			t.Fatalf("seed %d: %v, %v", seed, cutset, err)
		}
		for i, edge := range h.Edges {
			h.Edges[i] = slices.DeleteFunc(edge, func(v int32) bool { return slices.Contains(cutset, v) })
		}
		g, _ = h.Graph()
		if g.Edges() != vertices-len(h.Components()) {
			t.Fatalf("seed %d: %v leaves a cycle", seed, cutset)
		}
	}
}

func TestComponentsMultiplyToTheCount(t *testing.T) {
	for seed := range uint64(300) {
		m := generate.Model(seed, generate.Options{})
		m.Objective = nil
		product := int64(1)
		for _, part := range structure.Split(m) {
			if err := part.Validate(); err != nil {
				t.Fatal(err)
			}
			product *= oracle.Solve(part).Count
		}
		if want := oracle.Solve(m).Count; product != want {
			t.Fatalf("seed %d: got %d, want %d", seed, product, want)
		}
	}
}

func TestBinaryEncodingsAreEquivalent(t *testing.T) {
	for seed := range uint64(300) {
		m := generate.Model(seed, generate.Options{})
		if oracle.Space(m) > 500 || m.Objective != nil && m.Objective.Aggregate == csp.LexOf {
			continue
		}
		want := oracle.Solve(m)
		for _, encode := range []func(context.Context, *csp.Model) (*csp.Model, error){structure.Dual, structure.Hidden} {
			binary, err := encode(t.Context(), m)
			if err != nil || binary.Validate() != nil || slices.ContainsFunc(structure.HypergraphOf(binary).Edges, func(e []int32) bool { return len(e) > 2 }) {
				t.Fatalf("seed %d: not a valid binary model: %v", seed, err)
			}
			network, err := tree.Compile(t.Context(), binary, tree.Options{})
			if err != nil {
				t.Fatal(err)
			}
			count, _ := network.Count(t.Context(), nil)
			best, _ := network.Best(t.Context(), nil)
			if count.Int64() != want.Count || want.Optimum != nil && !slices.Equal(binary.Objective.Cost(best), want.Optimum) {
				t.Fatalf("seed %d: got %v solutions and %v, want %+v", seed, count, best, want)
			}
		}
	}
}

func Example() {
	m := &csp.Model{}
	ring := m.NewArray("x", csp.Range(1, 3), 5)
	for i, v := range ring {
		m.Require(csp.Ne.Of(v, ring[(i+1)%len(ring)]))
	}
	ctx := context.Background()
	g, _ := structure.HypergraphOf(m).Graph()
	order, _ := g.Order(ctx, structure.MinFill)
	d, _ := g.Decompose(ctx, order)
	fmt.Println(d.Width(), d.Bags)
	// Output: 2 [[2 3 4] [1 2 4] [0 1 4]]
}
